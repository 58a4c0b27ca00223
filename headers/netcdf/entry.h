#include <netcdf.h>
/* For the switch that stops HDF5 from printing the errors that netCDF expects and handles. */
#include <H5Epublic.h>
