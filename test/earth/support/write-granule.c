/* Writes a synthetic stacked-block HDF-EOS granule. granules.js sends one tab-separated command
   per line. Values are noise between two limits, with runs of special values. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include <mfhdf.h>

#include <HdfEosDef.h>

static int32 file = -1, grid = -1, sd, hdf, lines, samples;
static int path, first_block, last_block, stacked;
static char *word[16];
static int words;

static int32 ok(int32 status) {
  if (status != FAIL) return status;
  fprintf(stderr, "%s %s failed\n", word[0], word[1]);
  HEprint(stderr, 0);
  exit(1);
}

static void store(void *data, size_t i, int32 type, double value) {
  switch (type) {
    case DFNT_INT8: ((int8 *)data)[i] = value; break;
    case DFNT_UINT8: ((uint8 *)data)[i] = value; break;
    case DFNT_INT16: ((int16 *)data)[i] = value; break;
    case DFNT_UINT16: ((uint16 *)data)[i] = value; break;
    case DFNT_INT32: ((int32 *)data)[i] = value; break;
    case DFNT_UINT32: ((uint32 *)data)[i] = value; break;
    case DFNT_FLOAT32: ((float32 *)data)[i] = value; break;
    default: ((float64 *)data)[i] = value;
  }
}

/* The command's word `at` as a value of the type in word `type_at`. */
static void *scalar(int type_at, int at) {
  static float64 value;
  store(&value, 0, atoi(word[type_at]), atof(word[at]));
  return &value;
}

/* file NAME GRANULE_ID PATH FIRST_BLOCK LAST_BLOCK */
static void start_file(void) {
  char core[1024];
  file = ok(GDopen(word[1], DFACC_CREATE));
  ok(EHidinfo(file, &hdf, &sd));
  first_block = atoi(word[4]);
  last_block = atoi(word[5]);
  snprintf(core, sizeof core,
           "GROUP = INVENTORYMETADATA\n OBJECT = LOCALGRANULEID\n  NUM_VAL = 1\n  VALUE = \"%s\"\n"
           " END_OBJECT = LOCALGRANULEID\nEND_GROUP = INVENTORYMETADATA\nEND\n", word[2]);
  ok(SDsetattr(sd, "coremetadata", DFNT_CHAR8, strlen(core), core));
  path = atoi(word[3]);
  ok(SDsetattr(sd, "Path_number", DFNT_INT32, 1, &(int32){path}));
  ok(SDsetattr(sd, "Start_block", DFNT_INT32, 1, &first_block));
  ok(SDsetattr(sd, "End block", DFNT_INT32, 1, &last_block));
}

/* The path's longitude of ascent, packed as DDDMMMSSS.SS. Each path is 1/233 of a turn further west. */
static double ascending_node(void) {
  double seconds = 459937.92824034 - 1296000.0 / 233 * (path - 1), sign = seconds < 0 ? -1 : 1;
  int minutes = sign * seconds / 60;
  return sign * (minutes / 60 * 1e6 + minutes % 60 * 1e3 + sign * seconds - 60 * minutes);
}

/* grid NAME RESOLUTION [LEAST_X LEAST_Y LINES SAMPLES], the last four for a grid with no blocks */
static void start_grid(void) {
  int32 resolution = atoi(word[2]);
  float64 upper_left[] = {7460750, 1090650}, lower_right[] = {7601550, 527450};
  float64 parameters[16] = {6378137, -0.006694348, 0, 98018013.752, ascending_node(), 0, 0, 0, 98.88, 0, 0, 180};
  if (grid != -1) ok(GDdetach(grid));
  lines = 140800 / resolution;
  samples = 563200 / resolution;
  stacked = words == 3;
  if (!stacked) {
    lines = atoi(word[5]);
    samples = atoi(word[6]);
    lower_right[0] = (upper_left[0] = atof(word[3])) + lines * resolution;
    upper_left[1] = (lower_right[1] = atof(word[4])) + samples * resolution;
    parameters[11] = 0;
  }
  grid = ok(GDcreate(file, word[1], lines, samples, upper_left, lower_right));
  ok(GDdefproj(grid, GCTP_SOM, -1, 12, parameters));
  ok(GDwriteattr(grid, "Block_size.resolution_x", DFNT_INT32, 1, &resolution));
  ok(GDwriteattr(grid, "Block_size.resolution_y", DFNT_INT32, 1, &resolution));
}

/* field NAME TYPE FILL|none LOW HIGH EXTRA_DIMENSION|none EXTRA_SIZE SPECIAL_VALUE... */
static void write_field(void) {
  int32 type = atoi(word[2]), extra = atoi(word[7]), level[5] = {1};
  int rank = strcmp(word[6], "none") ? 4 : 3, specials = words - 8;
  double low = atof(word[4]), high = atof(word[5]);
  char dimensions[128];
  int32 edge[] = {1, lines, samples, extra};
  size_t count = (size_t)lines * samples * extra;
  void *data = malloc(count * 8);
  static unsigned long long state = 1;

  snprintf(dimensions, sizeof dimensions, "XDim,YDim%s%s", rank == 4 ? "," : "", rank == 4 ? word[6] : "");
  if (rank == 4) GDdefdim(grid, word[6], extra);
  ok(GDdeffield(grid, word[1], dimensions, type, HDFE_NOMERGE));
  if (strcmp(word[3], "none")) ok(GDsetfillvalue(grid, word[1], scalar(2, 3)));
  if (stacked) ok(GDsettilecomp(grid, word[1], rank, edge, HDFE_COMP_DEFLATE, level));
  for (int block = first_block; block <= last_block; block++) {
    for (size_t i = 0; i < count; i++) {
      /* Noise that repeats within a block keeps a whole orbit's file small. */
      if (i % 1031 == 0) state = block * 7919 + word[1][0];
      state = state * 6364136223846793005ULL + 1442695040888963407ULL;
      double value = low + (high - low) * (state >> 11) / 9007199254710312.0;
      store(data, i, type, specials && i / 3 % 11 == 5 ? atof(word[8 + i / 33 % specials]) : value);
    }
    int32 start[] = {block - 1, 0, 0, 0};
    ok(GDwritefield(grid, word[1], start + !stacked, NULL, edge + !stacked, data));
  }
  free(data);
}

int main(void) {
  char line[2048];
  while (fgets(line, sizeof line, stdin)) {
    words = 0;
    for (char *w = strtok(line, "\t\n"); w && words < 16; w = strtok(NULL, "\t\n")) word[words++] = w;
    if (!strcmp(word[0], "file")) start_file();
    else if (!strcmp(word[0], "grid")) start_grid();
    else if (!strcmp(word[0], "field")) write_field();
    /* grid-attribute NAME TYPE VALUE */
    else if (!strcmp(word[0], "grid-attribute")) ok(GDwriteattr(grid, word[1], atoi(word[2]), 1, scalar(2, 3)));
    /* field-attribute FIELD NAME TYPE VALUE */
    else ok(SDsetattr(SDselect(sd, ok(SDnametoindex(sd, word[1]))), word[2], atoi(word[3]), 1, scalar(3, 4)));
  }
  ok(GDdetach(grid));
  ok(GDclose(file));
  return 0;
}
