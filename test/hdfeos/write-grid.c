/* Writes a small synthetic HDF-EOS file. grids.js sends one tab-separated command per line.
   A field's values count up from its first, in the order in which they are stored. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include <mfhdf.h>

#include <HdfEosDef.h>

static char *word[32];

static int32 ok(int32 status) {
  if (status != FAIL) return status;
  fprintf(stderr, "%s %s failed\n", word[0], word[1]);
  exit(1);
}

/* write NAME FIRST */
static void write_field(int32 grid) {
  int32 rank, shape[8], type, count = 1;
  char dimensions[256];
  static int16 values[4096];
  ok(GDfieldinfo(grid, word[1], &rank, shape, &type, dimensions));
  while (rank--) count *= shape[rank];
  while (count--) values[count] = atoi(word[2]) + count;
  ok(GDwritefield(grid, word[1], NULL, NULL, NULL, values));
}

int main(int argc, char **argv) {
  char line[2048], name[80];
  int32 file = ok(GDopen(argv[argc - 1], DFACC_CREATE)), grid = -1, hdf, sd, datasets, attributes;
  ok(EHidinfo(file, &hdf, &sd));
  while (fgets(line, sizeof line, stdin)) {
    float64 number[32] = {0};
    int words = 0;
    for (char *w = strtok(line, "\t\n"); w; w = strtok(NULL, "\t\n"))
      number[words] = atof(w), word[words++] = w;
#define IS(command) !strcmp(word[0], command)
    if (IS("swath")) ok(SWdetach(ok(SWcreate(file, word[1]))));
    if (IS("text")) ok(SDsetattr(sd, word[1], DFNT_CHAR8, strlen(word[2]), word[2]));
    /* grid NAME COLUMNS ROWS LEFT TOP RIGHT BOTTOM ORIGIN SYSTEM ZONE SPHEROID PARAMETER... */
    if (IS("grid")) {
      grid = ok(GDcreate(file, strcpy(name, word[1]), number[2], number[3], number + 4, number + 6));
      ok(GDdeforigin(grid, number[8]));
      ok(GDdefproj(grid, number[9], number[10], number[11], number + 12));
    }
    if (IS("dimension")) ok(GDdefdim(grid, word[1], number[2]));
    if (IS("define")) ok(GDdeffield(grid, word[1], word[2], DFNT_INT16, number[3]));
    if (IS("fill")) ok(GDsetfillvalue(grid, word[1], &(int16){number[2]}));
    if (IS("grid-attribute")) ok(GDwriteattr(grid, word[1], DFNT_FLOAT64, 1, number + 2));
    /* Of the field that was defined last. */
    if (IS("attribute")) {
      ok(SDfileinfo(sd, &datasets, &attributes));
      ok(SDsetattr(SDselect(sd, datasets - 1), word[1], DFNT_FLOAT64, words - 2, number + 2));
    }
    /* Merged fields have no array until their grid has been detached. */
    if (IS("again")) ok(GDdetach(grid)), grid = ok(GDattach(file, name));
    if (IS("write")) write_field(grid);
    if (IS("end")) ok(GDdetach(grid));
  }
  return ok(GDclose(file));
}
