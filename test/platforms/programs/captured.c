/* A library with functions of the same names as Node's own, reached in each way that needs a relocation. */
#include <string.h>

extern char **environ;

unsigned uv_version(void) { return 7; }
unsigned long adler32(unsigned long start, const void *bytes, unsigned length) { return 11; }
unsigned (*in_data)(void) = uv_version;

int called(void) { return uv_version() + adler32(1, "a", 1); }
int through_data(void) { return in_data(); }
int by_address(void) {
  unsigned (*volatile taken)(void) = uv_version;
  return taken();
}
int sees_environment(void) {
  for (char **entry = environ; entry && *entry; entry++)
    if (!strncmp(*entry, "QEMU_LD_PREFIX=", 15)) return 1;
  return 0;
}
