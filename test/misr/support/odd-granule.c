/* Writes small synthetic HDF4 files of kinds that the toolkit mishandles.
   usage: odd-granule FILE bare|blocks|conventional CORE_METADATA */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include <mfhdf.h>

#include <HdfEosDef.h>

#define CHECK(call) check(call, #call)

static int32 check(int32 status, const char *what) {
  if (status != FAIL) return status;
  fprintf(stderr, "%s failed\n", what);
  exit(1);
}

/* A grid over path 37's block 1: the first of 180 if stacked, or else all there is. */
static int32 make_grid(int32 file, char *name, int32 resolution, int stacked) {
  float64 upper_left[] = {7460750, 1090650}, lower_right[] = {7601550, 527450};
  float64 parameters[16] = {6378137, -0.006694348, 0, 98018013.752, 72008017.58, 0, 0, 0, 98.88};
  parameters[11] = stacked ? 180 : 0;
  int32 grid = CHECK(
      GDcreate(file, name, 140800 / resolution, 563200 / resolution, upper_left, lower_right));
  CHECK(GDdefproj(grid, GCTP_SOM, -1, 12, parameters));
  CHECK(GDwriteattr(grid, "Block_size.resolution_x", DFNT_INT32, 1, &resolution));
  CHECK(GDwriteattr(grid, "Block_size.resolution_y", DFNT_INT32, 1, &resolution));
  return grid;
}

static void write_blocks(int32 file) {
  float64 series[100];
  for (int i = 0; i < 100; i++) series[i] = i / 4.0;
  int32 grid = make_grid(file, "Fine", 17600, 1);
  CHECK(GDwriteattr(grid, "series", DFNT_FLOAT64, 100, series));
  CHECK(GDwriteattr(grid, "note", DFNT_CHAR8, 35, "synthetic, and longer than one byte"));
  CHECK(GDdefdim(grid, "SpeciesDim", 2));
  CHECK(GDdeffield(grid, "BySpecies", "XDim,YDim,SpeciesDim", DFNT_INT16, HDFE_NOMERGE));
  CHECK(GDdetach(grid));

  grid = make_grid(file, "Coarse", 70400, 1);
  CHECK(GDdeffield(grid, "Wind", "XDim,YDim", DFNT_INT16, HDFE_NOMERGE));
  CHECK(GDdetach(grid));
}

/* The field holds 100 line + sample. */
static void write_conventional(int32 file) {
  int16 values[8][32];
  for (int i = 0; i < 8 * 32; i++) values[i / 32][i % 32] = 100 * (i / 32) + i % 32;
  int32 grid = make_grid(file, "Plain", 17600, 0);
  CHECK(GDdeffield(grid, "Index", "XDim,YDim", DFNT_INT16, HDFE_NOMERGE));
  CHECK(GDwritefield(grid, "Index", NULL, NULL, NULL, values));
  CHECK(GDdetach(grid));
}

int main(int argc, char **argv) {
  if (argc != 4) return 2;
  int32 file = CHECK(GDopen(argv[1], DFACC_CREATE)), hdf, sd;
  CHECK(EHidinfo(file, &hdf, &sd));
  CHECK(SDsetattr(sd, "coremetadata", DFNT_CHAR8, strlen(argv[3]), argv[3]));
  CHECK(SDsetattr(sd, "Path_number", DFNT_INT32, 1, &(int32){37}));
  if (!strcmp(argv[2], "blocks")) write_blocks(file);
  if (!strcmp(argv[2], "conventional")) write_conventional(file);
  CHECK(GDclose(file));
  return 0;
}
