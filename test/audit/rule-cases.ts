const STRUCT = "struct s { int a; int b; };";
const F = "int f(int n);";

/** For each rule that two headers can show: old, new, the subject, and a part of the message. */
// prettier-ignore
export const RULE_CASES = {
  "field-added": [
    [STRUCT, "struct s { int a; int q; int b; };", "s", "added q (int) at offset 4"],
    ["struct s { char a; int b; };", "struct s { char a; char hole; int b; };", "s", "hole"],
    ["union u { int a; };", "union u { int a; double wide; };", "u", "wide"],
    ["struct s { struct { int a; } in; int z; };", "struct s { struct { int a, b; } in; int z; };", "s", "in s.in, added b"],
  ],
  "field-removed": [
    [STRUCT, "struct s { int b; };", "s", "removed a (int) at offset 0"],
    ["union u { int a; float b; };", "union u { int a; };", "u", "removed b"],
  ],
  "field-renamed": [[STRUCT, "struct s { int a; int c; };", "s", "field b is now c"]],
  "field-type-changed": [
    [STRUCT, "struct s { long long a; int b; };", "s", "field a: int → long long"],
    [STRUCT, "struct s { float a; int b; };", "s", "int → float"],
    [STRUCT, "struct s { unsigned a; int b; };", "s", "int → unsigned int"],
    ["struct s { int a[2][3]; };", "struct s { int a[3][2]; };", "s", "int[2][3] → int[3][2]"],
    ["struct s { float *p; };", "struct s { double *p; };", "s", "float * → double *"],
    ["struct s { int a : 3; };", "struct s { unsigned a : 3; };", "s", "unsigned int"],
    ["struct p { char a, b; }; struct s { char c; struct p v; };", "struct p { char a, b; }; struct s { char c; _Atomic struct p v; };", "s", "_Atomic"],
  ],
  "fields-reordered": [
    [STRUCT, "struct s { int b; int a; };", "s", "a offset 0 → offset 4"],
    ["struct s { char a; double b; char c; };", "struct s { char a; char c; double b; };", "s", "c offset 16 → offset 1"],
    ["struct s { int a : 1, b : 1; };", "struct s { int b : 1, a : 1; };", "s", "a bit 0 → bit 1"],
  ],
  "bitfield-changed": [
    ["struct s { int a : 3, b : 2; };", "struct s { int a : 4, b : 2; };", "s", "3 bits → 4 bits"],
    ["struct s { int a : 3, b : 2; };", "struct s { int a : 3, : 1, b : 2; };", "s", "b bit 3 → bit 4"],
    ["struct s { int a; };", "struct s { int a : 31; };", "s", "no bitfield → 31 bits"],
  ],
  "record-packing-changed": [
    ["struct s { char a; int b; };", "struct __attribute__((packed)) s { char a; int b; };", "s", "b offset 4 → offset 1"],
    [STRUCT, "struct s { int a; _Alignas(8) int b; };", "s", "b offset 4 → offset 8"],
  ],
  "record-alignment-changed": [
    [STRUCT, "struct __attribute__((aligned(16))) s { int a; int b; };", "s", "aligned to 16 bytes, not 4"],
    [STRUCT, "struct __attribute__((packed)) s { int a; int b; };", "s", "aligned to 1 byte"],
  ],
  "record-size-changed": [[STRUCT, "struct s { int a; int b; int : 32; };", "s", "12 bytes, not 8"]],
  "record-kind-changed": [[STRUCT, "union s { int a; int b; };", "s", "struct of 8 bytes → union of 4 bytes"]],
  "record-passing-changed": [
    ["union u { float a; }; void f(union u v);", "union u { float a; int b; }; void f(union u v);", "u", "registers"],
    ["union u { float a; }; struct s { union u v; }; struct s f(void);", "union u { float a; int b; }; struct s { union u v; }; struct s f(void);", "u", "registers"],
    ["struct s { float a; double b; }; void f(struct s v);", "struct s { float a; int : 8; double b; }; void f(struct s v);", "s", "unnamed bitfields"],
  ],
  "record-made-opaque": [[`${STRUCT} void f(struct s *p);`, "struct s; void f(struct s *p);", "s", "opaque struct"]],
  "record-completed": [["struct s; void f(struct s *p);", `${STRUCT} void f(struct s *p);`, "s", "struct of 8 bytes"]],
  "union-member-added": [
    ["union u { float a; }; void f(union u *v);", "union u { float a; int b; }; void f(union u *v);", "u", "added b"],
    ["union u { int a; }; void f(union u v);", "union u { int a; float b; }; void f(union u v);", "u", "added b"],
    ["struct s { int t; union { int a; }; };", "struct s { int t; union { int a; short b; }; };", "s", "added b"],
  ],
  "reserved-field-used": [
    ["struct s { int a, reserved1; };", "struct s { int a, flags; };", "s", "now flags"],
    ["struct s { int st_a, st_reserved1; };", "struct s { int st_a, st_flags; };", "s", "now st_flags"],
    ["struct s { int a, f_spare[4], z; };", "struct s { int a, q, f_spare[3], z; };", "s", "added q (int) at offset 4"],
    ["struct s { long a; int dwReserved[4]; };", "struct s { long a; int dwReserved[2]; double q; };", "s", "added q"],
    ["struct s { void *reserved1; };", "struct s { const char *name; };", "s", "added name"],
    ["struct s { unsigned a : 1, reserved : 31; };", "struct s { unsigned a : 1, b : 2, reserved : 29; };", "s", "added b (unsigned int:2) at bit 1"],
    ["struct s { unsigned a : 1, : 31; };", "struct s { unsigned a : 1, b : 2, : 29; };", "s", "added b"],
    ["struct s { int a; char _pad[4]; }; void f(struct s v);", "struct s { int a; int b; }; void f(struct s v);", "s", "added b"],
    ["struct s { union { void *unused[2]; int n; } u; int z; };", "struct s { union { void *unused; int n; } u; void *more; int z; };", "s", "added more"],
  ],
  "union-overlaid": [
    ["struct s { int x, y; long z; };", "struct s { union { struct { int x, y; }; long both; }; long z; };", "s", "added both"],
    ["struct s { void *heap_node[3]; };", "struct s { union { void *heap[3]; long n; } node; };", "s", "heap_node is now node.heap"],
    ["struct s { int v; };", "struct s { union { int whole; float real; } v; };", "s", "field v"],
    ["struct s { int x, y; };", "union s { struct { int x, y; }; int both[2]; };", "s", "added both"],
  ],
  "private-field-changed": [
    ["struct x__io { void (*cb)(void); }; struct s { struct x__io io; };", "struct x__io { long bits; }; struct s { struct x__io io; };", "x__io", "added bits"],
  ],
  "placeholder-made-opaque": [["struct s { int dummy; }; void f(struct s *p);", "struct s; void f(struct s *p);", "s", "opaque struct"]],

  "enum-renumbered": [
    ["enum e { A, B, C };", "enum e { A, X, B, C };", "e", "inserted X; 2 enumerators moved: B, C"],
    ["enum e { A, B };", "enum e { B, A };", "e", "moved: A, B"],
    ["enum { A, B };", "enum { X, A, B };", "(A)", "inserted X"],
    ["enum e { A = 9007199254740992 };", "enum e { A = 9007199254740993 };", "e", "moved: A"],
  ],
  "enum-size-changed": [
    ["enum e { A }; struct s { enum e v; int z; };", "enum e { A, BIG = 1LL << 40 }; struct s { enum e v; int z; };", "e", "4 bytes → 8 bytes"],
    ["enum e { A };", "enum __attribute__((packed)) e { A };", "e", "4 bytes → 1 byte"],
  ],
  "enumerator-removed": [
    ["enum e { A, B };", "enum e { A };", "e", "removed B = 1"],
    ["enum e { A, B, C };", "enum e { A, C };", "e", "removed B = 1; 1 enumerator moved: C"],
    ["enum e { A, SUNK };", "enum e { A, ICED };", "e", "removed SUNK"],
  ],
  "enumerator-added": [
    ["enum e { A }; int f(enum e v);", "enum e { A, B = -1 }; int f(enum e v);", "e", "added B = -1"],
    ["enum { A = 1 };", "enum { NONE, A };", "(A)", "added NONE = 0"],
  ],

  "count-changed": [
    ...["K_COUNT", "K_NUM_KINDS", "NUM_KINDS", "K_NEXT", "kCount"].map(
      (name) => [`enum kind { K_A, K_B, ${name} };`, `enum kind { K_A, K_B, K_C, ${name} };`, "kind", `added K_C = 2; ${name}: 2 → 3`],
    ),
    ["enum e { A, E_COUNT, WIDE = 0x7fffffff };", "enum e { A, B, E_COUNT, WIDE = 0x7fffffff };", "e", "E_COUNT: 1 → 2"],
    ["#define O_A 2\n#define O_B 4\n#define O_NEXT 6\n", "#define O_A 2\n#define O_B 4\n#define O_NEXT 8\n", "O_NEXT", "6 → 8"],
  ],

  "typedef-changed": [
    ["typedef int id; struct s { id a; int b; }; id f(id *v);", "typedef long long id; struct s { id a; int b; }; id f(id *v);", "id", "int → long long"],
    ["typedef float real; typedef real *row; void f(row a, real b);", "typedef double real; typedef real *row; void f(row a, real b);", "real", "float → double"],
    ["typedef int (*cb)(int); void f(cb a), g(cb b);", "typedef int (*cb)(int, int); void f(cb a), g(cb b);", "cb", "int (*)(int, int)"],
  ],
  "type-removed": [[STRUCT + F, F, "s", "struct"], ["enum e { A, B };" + F, F, "e", "enum"]],
  "type-added": [[F, STRUCT + F, "s", "a new struct"], ["#define A 1\n", "enum e { A = 1 };", "e", "a new enum"]],
  "type-renamed": [
    [`${STRUCT} void f(struct s *p), g(struct s v);`, "typedef struct s { int a; int b; } s_t; void f(s_t *p), g(s_t v);", "s", "s → s_t"],
    ["typedef struct { struct { int a; } in; } p;", "typedef struct { struct { int a; } in; } q;", "p", "p → q"],
    ["enum e { A }; enum e f(void);", "typedef enum { A } e_t; e_t f(void);", "e", "e → e_t"],
  ],
  "type-restated": [
    ["enum e { A }; void f(int v);", "enum e { A }; void f(enum e v);", "f", "int → e"],
    ["void f(double *v);", "void f(double v[3]);", "f", "double[3]"],
    ["char *f(void);", "const char *f(void);", "f", "const char *"],
    ["enum e { A = 1 };", "#define A 1\n", "e", "elsewhere"],
    ["struct s { double at[2]; };", "struct s { struct { double x, y; } at; };", "s", "double[2] → s.at"],
    ["struct s { int x, y; };", "struct s { struct { int x, y; } at; };", "s", "x is now at.x"],
    ["struct s { struct { int x, y; } at; };", "struct s { int at[2]; };", "s", "s.at → int[2]"],
    ["struct s { int a[6]; };", "struct s { int a[2][3]; };", "s", "int[6] → int[2][3]"],
    ["struct s { char id[8]; };", "struct s { unsigned char id[8]; };", "s", "unsigned char[8]"],
    ["struct s { void *p; };", "#include <stdint.h>\nstruct s { uintptr_t p; };", "s", "void * → unsigned long"],
    ["struct s { long uid; };", "struct s { unsigned long uid; };", "s", "long → unsigned long"],
    ["struct h; typedef void *file; int f(file a), g(file b), k(struct h *);", "struct h; typedef struct h *file; int f(file a), g(file b), k(struct h *);", "file", "void * → h *"],
  ],

  "function-removed": [
    [`${F} int g(void);`, "int g(void);", "f", "no longer declared"],
    [F, "static inline int f(int n) { return n; }", "f", "no longer bound"],
  ],
  "function-added": [[F, `${F} int g(void);`, "g", "int g(void)"]],
  "return-type-changed": [
    [F, "double f(int n);", "f", "int → double"],
    [F, "unsigned f(int n);", "f", "unsigned int"],
    [F, "void f(int n);", "f", "void"],
  ],
  "result-added": [
    ["void f(int n);", F, "f", "void → int"],
    ["void f(int n);", "double f(int n);", "f", "void → double"],
  ],
  "parameter-count-changed": [
    [F, "int f(int m, int n);", "f", "takes 2 parameters, not 1"],
    ["int f();", F, "f", "takes 1 parameter, not 0"],
  ],
  "parameters-reordered": [
    ["void f(double lat, double lon);", "void f(double lon, double lat);", "f", "lat #1 → #2"],
    ["void f(double lat, double lon);", "void f(double longitude, double latitude);", "f", "lon #2 → #1"],
    ["void f(double lat, double lon);", "void f(double lon, double phi);", "f", "lon #2 → #1"],
    ["void f(int som_x, int som_y);", "void f(int somY, int somX);", "f", "som_x #1 → #2"],
    ["void f(int x, int y);", "void f(int som_y, int som_x);", "f", "x #1 → #2"],
    ["void f(double lat_dd, double lon_dd);", "void f(double longitude_deg, double latitude_deg);", "f", "lat_dd #1 → #2"],
    ["void f(int x, int y, int z);", "void f(int z, int x, int y);", "f", "z #3 → #1"],
    ["void f(int n, double v);", "void f(double v, int n);", "f", "n #1 → #2"],
    ["void f(const char *src, char *dst);", "void f(char *dst, const char *src);", "f", "src #1 → #2"],
  ],
  "parameter-type-changed": [
    [F, "int f(long long n);", "f", "parameter n: int → long long"],
    ["void f(int);", "void f(int *);", "f", "parameter #1"],
    ["enum a { A }; enum b { B }; void f(enum a v);", "enum a { A }; enum b { B }; void f(enum b v);", "f", "a → b"],
    ["void f(_Bool v);", "void f(unsigned char v);", "f", "unsigned char"],
  ],
  "signedness-changed": [[F, "int f(unsigned n);", "f", "int → unsigned int"]],
  "pointee-changed": [
    ["void f(int **p);", "void f(unsigned **p);", "f", "unsigned int **"],
    ["void f(void *p);", "void f(double *p);", "f", "double *"],
    ["void f(float *p);", "void f(const double *p);", "f", "const double *"],
    ["struct a; struct b; void f(struct a *p), g(struct a *, struct b *);", "struct a; struct b; void f(struct b *p), g(struct a *, struct b *);", "f", "a * → b *"],
  ],
  "array-length-changed": [["void f(char out[28]);", "void f(char out[32]);", "f", "char[28] → char[32]"]],
  "callback-changed": [
    ["void f(int (*cb)(float));", "void f(int (*cb)(double));", "f", "int (*)(double)"],
    ["void f(int (*cb)(void));", "void f(void (*cb)(void));", "f", "void (*)(void)"],
    ["void f(void (*cb)(double lat, double lon));", "void f(void (*cb)(double lon, double lat));", "f", "taking lon, lat"],
  ],
  "const-removed": [["void f(const char *s);", "void f(char *s);", "f", "const char * → char *"]],
  "variadic-changed": [[F, "int f(int n, ...);", "f", "now variadic"]],
  "calling-convention-changed": [[F, "__attribute__((ms_abi)) int f(int n);", "f", "default → ms_abi"]],
  "link-name-changed": [
    [F, 'int f(int n) __asm__("f64");', "f", "f → f64"],
    ['extern int v __asm__("v1");', 'extern int v __asm__("v2");', "v", "v1 → v2"],
  ],

  "variable-removed": [[`extern int v; ${F}`, F, "v", "no longer declared"]],
  "variable-type-changed": [["extern float v;", "extern double v;", "v", "float → double"]],
  "variable-made-const": [
    ["extern int v;", "extern const int v;", "v", "int → const int"],
    ["extern int v[3];", "extern const int v[3];", "v", "const int[3]"],
    ["extern char *v;", "extern char *const v;", "v", "const"],
  ],
  "variable-added": [[F, `extern int v; ${F}`, "v", "int"]],

  "constant-changed": [
    ["#define K 2\n", "#define K 4\n", "K", "2 → 4"],
    ["#define K 0.1\n", "#define K 0.1f\n", "K", "0.1 → 0.10000000149011612"],
    ["#define K 0.0\n", "#define K -0.0\n", "K", "0 → -0"],
    ["#define K 18446744073709551614ULL\n", "#define K 18446744073709551615ULL\n", "K", "615"],
    ["#define K 1\n", '#define K "1"\n', "K", '1 → "1"'],
    [`#define K "${"-".repeat(200)}a"\n`, `#define K "${"-".repeat(200)}b"\n`, "K", '--a" → …--'],
    ["#define K { 1, 2, 3 }\n", "#define K { 1, 5, 3, 4 }\n", "K", "item 1: 2 → 5"],
    ["#define K { 1, 2 }\n", "#define K { 1 }\n", "K", "item 1: 2 → nothing"],
    ...["ERR_BAD_VERSION", "NC_EVERSION", "FORMAT_VERSION_2", "OPT_GET_VERSION", "ROW_MAJOR", "VERSION_LEN", "SERVER"].map(
      (name) => [`#define ${name} 1\n`, `#define ${name} 2\n`, name, "1 → 2"],
    ),
  ],
  "constant-removed": [[`#define K 2\n${F}`, F, "K", "no longer declared"]],
  "constant-added": [[F, `#define K 2\n${F}`, "K", "a new constant, 2"]],
  "table-extended": [["#define K { {1, 2} }\n", "#define K { {1, 2}, {3, 4} }\n", "K", "1 more item"]],
  "abi-version-changed": ["L_ABI_VERSION", "L_SO_VERSION", "L_SOVERSION", "L_VER_SONUM", "L_ABI", "L_SHLIB_VERSION", "L_VERSION_ABI"].map(
    (name) => [`#define ${name} 1\n`, `#define ${name} 2\n`, name, "1 → 2"],
  ),
  "version-changed": [
    ["enum { L_VERSION_MAJOR = 1, L_VERSION_MINOR = 2 };", "enum { L_VERSION_MAJOR = 1, L_VERSION_MINOR = 3 };", "(L_VERSION_MAJOR)", "L_VERSION_MINOR: 2 → 3"],
    [...[3, 4].map((n) => `#define L_OK 0\n#define L_MAJOR 1\n#define L_MINOR 2\n#define L_PATCH ${n}\n`), "L_PATCH", "3 → 4"],
    ['#define L_ERROR_VERSION "1.46"\n', '#define L_ERROR_VERSION "1.47"\n', "L_ERROR_VERSION", "1.47"],
    ["static const int lib_version = 104;", "static const int lib_version = 105;", "lib_version", "104 → 105"],
    ["#define MY_LIB_OK 0\n#define MY_LIB_VERSION 7\nint my_lib_a(void), my_lib_b(void);", "#define MY_LIB_OK 0\n#define MY_LIB_VERSION 8\nint my_lib_a(void), my_lib_b(void);", "MY_LIB_VERSION", "7 → 8"],
    ['#define LIB_VERSION "1.4.5"\n', '#define LIB_VERSION "1.5.0"\n', "LIB_VERSION", '"1.4.5" → "1.5.0"'],
    ...["ZLIB_VERNUM", "LIB_VER_MINOR", "LIB_MAJOR_VERSION", "LIB_VERSION_NUMBER", "LibVersion", "LIB_VERSION_ID", "LIB_REVISION", "H5_VERS_RELEASE", "LIB_BUILD_TYPE"].map(
      (name) => [`#define ${name} 1\n`, `#define ${name} 2\n`, name, "1 → 2"],
    ),
    ["#define L_MAJOR 1\n#define L_MINOR 0\n#define L_PATCH 0\n", "#define L_MAJOR 1\n#define L_MINOR 1\n#define L_PATCH 0\n", "L_MINOR", "0 → 1"],
  ],
};

/** Rewrites that change nothing for a caller of the library. */
// prettier-ignore
export const HARMLESS = {
  "a comment": [F, `/** Counts. */ ${F}`],
  "a typedef for a number": [F, "typedef int count; count f(count n);"],
  "another spelling of one size": ["long long f(unsigned n);", "#include <stdint.h>\nint64_t f(uint32_t n);"],
  "a tag on a typedef's struct": ["typedef struct { int a; } s;", "typedef struct s_tag { int a; } s;"],
  "a renamed parameter": [F, "int f(int count);"],
  "a parameter's name dropped": [F, "int f(int);"],
  "longer names": ["void f(double lat, double lon);", "void f(double latitude, double longitude);"],
  "names that resemble each other": ["void f(int line, int nline);", "void f(int row, int nline);"],
  "names that differ only in case": ["void f(int n, int N);", "void f(int rows, int N);"],
  "a name reused for another type": ["void f(int n, char *s);", "void f(int count, char *n);"],
  "const on an input": ["void f(double *p, char **q);", "void f(const double *p, char *const *q);"],
  "const on a value": [F, "int f(const int n);"],
  "restrict and volatile": ["void f(int *p);", "void f(volatile int *restrict p);"],
  "an array parameter for a pointer": ["void f(int *p);", "void f(int p[]);"],
  "a prototype for none": ["int f();", "int f(void);"],
  "a union's order": ["union u { int a; double b; };", "union u { double b; int a; };"],
  "an enum's order": ["enum { A = 1, B = 2 };", "enum { B = 2, A = 1 };"],
  "explicit values": ["enum e { A, B };", "enum e { A = 0, B = A + 1 };"],
  "a constant's spelling": ["#define K 16\n#define R 2\n", "#define K (1u << 4)\n#define R 2.0\n"],
  "macros for a bare enum": ["enum { A = 1 };", "#define A 1\n"],
  "packing that moves nothing": ["struct s { char a, b; };", "struct __attribute__((packed)) s { char a, b; };"],
  "padding spelled out": ["struct s { char a; int b; };", "struct s { char a; int : 24; int b; };"],
  "fields in an anonymous struct": [STRUCT, "struct s { struct { int a; int b; }; };"],
  "a link name that is the name": [F, 'int f(int n) __asm__("f");'],
};
