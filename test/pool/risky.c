/* The tests put risky.h before this. */
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/resource.h>
#include <unistd.h>

int risky_pid(void) { return getpid(); }

void risky_crash(void) {
  setrlimit(RLIMIT_CORE, &(struct rlimit){0, 0});
  *(volatile int *)0 = 1;
}

void risky_quit(int status) { _exit(status); }

static void mark_pid(const char *name) {
  FILE *file = fopen(name, "w");
  fprintf(file, "%d\n", getpid());
  fclose(file);
}

void risky_hang(const char *mark) {
  mark_pid(mark);
  for (;;) pause();
}

int risky_meet(const char *mine, const char *theirs) {
  mark_pid(mine);
  while (access(theirs, F_OK) != 0) usleep(1000);
  return getpid();
}

const char *risky_variable(const char *name) { return getenv(name) ? getenv(name) : "unset"; }

risky_status risky_first_byte(const char *name, int *byte) {
  FILE *file = fopen(name, "r");
  if (!file) return RISKY_DAMAGED;
  *byte = fgetc(file);
  fclose(file);
  return *byte == EOF ? RISKY_DAMAGED : RISKY_OK;
}

risky_line risky_reverse(risky_line line) {
  risky_point first = line.ends[0];
  line.ends[0] = line.ends[1];
  line.ends[1] = first;
  line.id = -line.id;
  return line;
}

risky_status risky_roots(int count, const double *values, double *roots) {
  risky_status status = RISKY_OK;
  for (int i = 0; i < count; i++) {
    for (roots[i] = -1; (roots[i] + 1) * (roots[i] + 1) <= values[i];) roots[i]++;
    if (values[i] < 0) status = RISKY_NEGATIVE;
  }
  return status;
}

risky_status risky_ramp(int rows, int columns, risky_chart *map) {
  float *cells = malloc(sizeof(float) * rows * columns);
  for (int i = 0; i < rows * columns; i++) cells[i] = i;
  *map = (risky_chart){{rows, columns, RISKY_FLOAT, cells}, {rows, columns}};
  return RISKY_OK;
}

double risky_sum(const risky_grid *grid) {
  double sum = 0;
  for (int i = 0; i < grid->rows * grid->columns; i++) sum += ((float *)grid->cells)[i];
  return sum;
}

void risky_chart_free(risky_chart *map) { free(map->grid.cells); }

risky_file *risky_open(void) { return malloc(1); }
void risky_close(risky_file *file) { free(file); }
int risky_apply(int (*function)(int), int value) { return function(value); }
int risky_dispose(void) { return 7; }
int risky_then(void) { return 8; }
