/* A library that crashes, hangs and keeps state, for testing the pool. */
#include <stdint.h>

typedef enum { RISKY_OK, RISKY_NEGATIVE, RISKY_DAMAGED } risky_status;
typedef enum { RISKY_BYTE, RISKY_FLOAT } risky_type;

typedef struct { double x, y; } risky_point;
typedef union { uint64_t bits; double real; } risky_word;
typedef struct { risky_point ends[2]; char label[8]; int64_t id; risky_word word; } risky_line;
typedef struct { int rows, columns; risky_type type; void *cells; } risky_grid;
typedef struct { risky_grid grid; risky_point origin; } risky_chart;
typedef struct risky_file risky_file;

int risky_pid(void);
void risky_crash(void);
void risky_quit(int status);
/* Writes its process id to a file, then never returns. */
void risky_hang(const char *mark);
/* Creates one file, then waits for another. */
int risky_meet(const char *mine, const char *theirs);
const char *risky_variable(const char *name);
risky_status risky_first_byte(const char *file, int *byte);

risky_line risky_reverse(risky_line line);
risky_status risky_roots(int count, const double *values, double *roots);
risky_status risky_ramp(int rows, int columns, risky_chart *map);
double risky_sum(const risky_grid *grid);
void risky_chart_free(risky_chart *map);

risky_file *risky_open(void);
void risky_close(risky_file *file);
int risky_apply(int (*function)(int), int value);
int risky_dispose(void);
int risky_then(void);
