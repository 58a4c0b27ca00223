/* Global state that goes wrong unless threads take turns. */
#include <sched.h>
#include <unistd.h>

static volatile int total;

int state_add(void) {
  int before = total;
  if (before % 512 == 0) sched_yield();
  return total = before + 1;
}

int state_total(void) { return total; }

void state_nap(int microseconds) { usleep(microseconds); }
