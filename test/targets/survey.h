/* A made-up library with each way in which targets can differ. */
#include <stdint.h>

#define SAME 7
#define LONG_BYTES sizeof(long)

typedef struct { double x, y; } point;
typedef struct { char tag; long count; point at; } tally;

#ifdef _WIN32
#define ONLY_WINDOWS 1
typedef enum { SLOW, FAST, OVERLAPPED } mode;
typedef struct { void *handle; int32_t size; } source;
int attach_console(int process);
#else
typedef enum { SLOW, FAST } mode;
typedef struct { int descriptor; int32_t size; } source;
int descriptor_of(source from);
#endif
typedef struct { source from; mode how; } job;

double length(point p);
long total(tally t, long more);
int32_t size_of(job j);
