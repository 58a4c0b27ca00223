#include "machine.h"
#include <limits.h>
#include <stdarg.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <string.h>

#ifdef _WIN32
__declspec(dllimport) void Sleep(unsigned long milliseconds);
static void nap(void) { Sleep(1); }
int m_only_on_windows(void) { return 1; }
#else
#include <unistd.h>
static void nap(void) { usleep(1000); }
#endif

const char *m_system(void) { return M_SYSTEM; }
int m_char_minimum(void) { return CHAR_MIN; }
int m_long_size(void) { return sizeof(long); }

m_floats m_rotate(m_floats v) { return (m_floats){ v.y, v.z, v.x }; }
m_mixed m_next(m_mixed v) { return (m_mixed){ v.tag + 1, v.count + 1, v.weight + 1 }; }
double m_last_cell(m_large v) { return v.id + v.cells[39]; }
m_flags m_flip(m_flags v) { return (m_flags){ v.low + 1, -v.mid, !v.on, v.wide + 1 }; }
m_floats m_third(m_floats a, m_floats b, m_floats c, m_floats d) { return c; }
double m_after(m_doubles a, m_doubles b, m_doubles c, double last) { return last + c.d; }

double m_sum(const char *kinds, ...) {
  va_list args;
  double sum = 0;
  va_start(args, kinds);
  for (; *kinds; kinds++) {
    if (*kinds == 'i') sum += va_arg(args, int);
    if (*kinds == 'l') sum += va_arg(args, int64_t);
    if (*kinds == 'd') sum += va_arg(args, double);
    if (*kinds == 's') sum += strlen(va_arg(args, char *));
  }
  va_end(args);
  return sum;
}

int m_ten(int (*each)(int, int, int, int, int, int, int, int, int, int)) {
  return each(1, 2, 3, 4, 5, 6, 7, 8, 9, 10);
}
double m_nine(double (*each)(double, double, double, double, double, double, double, double, double)) {
  return each(1, 2, 3, 4, 5, 6, 7, 8, 9);
}
m_floats m_relay(m_floats (*pick)(m_floats, m_floats, m_floats, m_floats)) {
  return pick((m_floats){ 1, 2, 3 }, (m_floats){ 4, 5, 6 }, (m_floats){ 7, 8, 9 }, (m_floats){ 10, 11, 12 });
}

void m_double_all(int n, const long *values, long *doubled) {
  while (n--) doubled[n] = 2 * values[n];
}
int m_letters(int n, const char **words) { return n ? strlen(*words) + m_letters(n - 1, words + 1) : 0; }
double m_weigh(int n, const m_mixed *items) {
  return n ? items->count * items->weight + m_weigh(n - 1, items + 1) : 0;
}
void m_bump(int32_t *anywhere) { ++*anywhere; }

void m_ramp(int rows, int columns, m_grid *grid) {
  float *cells = malloc(rows * columns * sizeof *cells);
  for (int i = 0; i < rows * columns; i++) cells[i] = i;
  *grid = (m_grid){ rows, columns, M_FLOAT, cells };
}
double m_total(const m_grid *given) {
  double sum = 0;
  for (int i = 0; i < given->rows * given->columns; i++) sum += ((float *)given->cells)[i];
  return sum;
}
void m_grid_free(m_grid *grid) { free(grid->cells); }

static char *given[1000];
static int distinct;

char *m_copy(const char *text) {
  char *copy = strcpy(malloc(strlen(text) + 1), text);
  int i = 0;
  while (i < distinct && given[i] != copy) i++;
  if (i == distinct && distinct < 1000) given[distinct++] = copy;
  return copy;
}
int m_addresses(void) {
  int count = distinct;
  distinct = 0;
  return count;
}

bool m_meet(int milliseconds) {
  static atomic_int inside, met;
  if (++inside > 1) met = 1;
  while (!met && milliseconds-- > 0) nap();
  inside--;
  return met;
}

void m_crash(void) { *(volatile int *)8 = 0; }
void m_hang(void) { for (;;) nap(); }
