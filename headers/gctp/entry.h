#include <cproj.h>
