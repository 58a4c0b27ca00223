/* Has a function that Node also exports, uses a variable that Node has copied, and needs much stack. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include "loading.h"

extern char **environ;

unsigned long crc32(unsigned long seed, const unsigned char *bytes, unsigned count) {
  while (count--) seed += *bytes++;
  return seed;
}
int sum(void) { return crc32(0, (const unsigned char *)"abc", 3); }
int shared(void) { char *text = strdup("a"); free(text); return (environ != 0) + (fflush(stdout) == 0); }

static int walk(int depth) {
  volatile char scratch[200];
  scratch[0] = 1;
  return depth ? walk(depth - 1) + scratch[0] : 0;
}
int deep(void) { return walk(20000); }

static row (*rows)(void);
static triple (*triples)(void);
void keep(row (*first)(void), triple (*second)(void)) { rows = first, triples = second; }
int use_kept(void) { return rows().v[4] + triples().v[2]; }

#ifdef PROGRAM
int main(void) { printf("[%d, %d, %d]", sum(), shared(), deep()); }
#endif
