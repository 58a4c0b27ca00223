/* HDF-EOS uses HDF4's types, and does not include them itself. */
#include <mfhdf.h>

#include <HdfEosDef.h>
