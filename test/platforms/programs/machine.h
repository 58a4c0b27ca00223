/* A made-up library with each mechanism that rests on the platform. */
#include <stdbool.h>
#include <stdint.h>

#if defined(_WIN32)
#define M_SYSTEM "windows"
int m_only_on_windows(void);
#elif defined(__aarch64__)
#define M_SYSTEM "arm64"
#else
#define M_SYSTEM "x64"
#endif

typedef enum { M_BYTE, M_FLOAT } m_type;
typedef struct { float x, y, z; } m_floats;
typedef struct { double a, b, c, d; } m_doubles;
typedef struct { char tag; long count; double weight; } m_mixed;
typedef struct { int64_t id; double cells[40]; } m_large;
typedef struct { char low : 3; int mid : 7; bool on : 1; uint64_t wide : 53; } m_flags;
typedef struct { int rows, columns; m_type type; void *cells; } m_grid;

const char *m_system(void);
int m_char_minimum(void);
int m_long_size(void);

m_floats m_rotate(m_floats v);
m_mixed m_next(m_mixed v);
double m_last_cell(m_large v);
m_flags m_flip(m_flags v);
m_floats m_third(m_floats a, m_floats b, m_floats c, m_floats d);
double m_after(m_doubles a, m_doubles b, m_doubles c, double last);
double m_sum(const char *kinds, ...);

int m_ten(int (*each)(int, int, int, int, int, int, int, int, int, int));
double m_nine(double (*each)(double, double, double, double, double, double, double, double, double));
m_floats m_relay(m_floats (*pick)(m_floats a, m_floats b, m_floats c, m_floats d));

void m_double_all(int n, const long *values, long *doubled);
int m_letters(int n, const char **words);
double m_weigh(int n, const m_mixed *items);
void m_bump(int32_t *anywhere);
void m_ramp(int rows, int columns, m_grid *grid);
double m_total(const m_grid *given);
void m_grid_free(m_grid *grid);

char *m_copy(const char *text);
/* How many different addresses m_copy has given since this was last asked. */
int m_addresses(void);

/* Waits for another thread to be inside too, and says whether one was. */
bool m_meet(int milliseconds);
void m_crash(void);
void m_hang(void);
