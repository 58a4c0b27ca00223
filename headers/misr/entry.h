#include <MisrToolkit.h>
/* The toolkit's Fid functions take handles that only HDF-EOS can open. */
#include <HdfEosDef.h>
