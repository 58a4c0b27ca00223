const macros = (text) => text.replace(/(\w+)=(\S+) ?/g, "#define $1 $2\n");
const struct = (old, next, expected, rest = "") => [
  `struct s { ${old} }; ${rest}`,
  `struct s { ${next} }; ${rest}`,
  expected,
];
const inserted = (list, last, rest = "") => [
  `enum e { ${list}, ${last} }; ${rest}`,
  `enum e { ${list}, ${list.split(",")[0]}2, ${last} }; ${rest}`,
];

/** Breaks that resemble a compatible change: old, new, and a finding that must be made. */
// prettier-ignore
export const NEAR_MISSES = {
  "reserved room that is outgrown": struct("int a, reserved[1];", "int a, b, c;", "field-added s"),
  "a field that slides into reserved room": struct("int a, reserved[2];", "int q, a, reserved[1];", "field-added s"),
  "a field that widens into reserved room": struct("long z; int a, reserved;", "long z; long a;", "field-type-changed s"),
  "a field that becomes reserved": struct("int a, b;", "int a, reserved;", "field-renamed s"),
  "reserved room that raises the alignment": struct("int reserved[2];", "void *p;", "field-added s"),
  "reserved room that changes registers": struct("float a; int reserved;", "float a, b;", "record-passing-changed s", "void f(struct s v);"),
  "a field that counts reserved bytes": struct("int bytes_reserved;", "float load;", "field-removed s"),
  "a field that holds a padding": struct("int top, left_padding;", "int top; float margin;", "field-removed s"),
  "a padding setting retyped": struct("int a, padding;", "int a; float padding;", "field-type-changed s"),
  "reserved bits after a widened bitfield": struct("unsigned a : 1, reserved : 31;", "unsigned a : 2, reserved : 30;", "bitfield-changed s"),
  "a constant that shrinks as reserved room does": [
    "#define K 4\nstruct s { int reserved[4]; };", "#define K 3\nstruct s { int a, reserved[3]; };", "constant-changed K"],

  "pointers that become numbers": struct("void *at[2];", "struct { double x, y; } at;", "field-type-changed s"),
  "a 64-bit integer that changes sign": struct("long long v;", "unsigned long long v;", "field-type-changed s"),
  "a size that can now be negative": struct("unsigned long v;", "long v;", "field-type-changed s"),
  "a record of the same shape and other meaning": [
    "struct a { long sec, usec; }; struct b { long sec, nsec; }; struct s { struct a t; };",
    "struct a { long sec, usec; }; struct b { long sec, nsec; }; struct s { struct b t; };", "field-type-changed s"],
  "fields swapped as they are grouped": struct("double lat, lon;", "struct { double lon, lat; } at;", "field-removed s"),
  "fields swapped under a union": struct("double lat, lon;", "union { struct { double lon, lat; }; double v[2]; } at;", "field-removed s"),
  "a field retyped under a union": struct("int depth;", "union { float depth; int raw; } u;", "field-removed s"),
  "a field replaced by a union": struct("int depth;", "union { int height; float x; } u;", "field-removed s"),
  "a group renamed": struct("struct { int x; } low;", "struct { int x; } high;", "field-renamed s"),
  "a private name on a record that functions take": [
    "struct x__io { int a; }; struct s { struct x__io io; }; void f(struct x__io *p);",
    "struct x__io { float b; }; struct s { struct x__io io; }; void f(struct x__io *p);", "field-removed x__io"],
  "storage made opaque": ["struct s { char dummy[64]; }; void f(struct s *p);", "struct s; void f(struct s *p);", "record-made-opaque s"],

  "a _MAX": [...inserted("E_A, E_B", "E_MAX"), "enum-renumbered e"],
  "a _LAST": [...inserted("E_A, E_B", "E_LAST"), "enum-renumbered e"],
  "a direction called NEXT": [...inserted("GO_HOME, GO_PREV", "GO_NEXT"), "enum-renumbered e"],
  "a statistic called COUNT": [...inserted("BY_MIN, BY_SUM", "BY_COUNT"), "enum-renumbered e"],
  "a selector of a count": [...inserted("DB_INFO_NAME, DB_INFO_OWNER", "DB_INFO_ROW_COUNT"), "enum-renumbered e"],
  "a count that is not last": [...inserted("E_A", "E_COUNT, E_OTHER"), "enum-renumbered e"],
  "a count that sizes a field": [...inserted("E_A", "E_COUNT", "struct s { int n[E_COUNT]; };"), "field-type-changed s"],
  "a count that sizes a parameter": [...inserted("E_A", "E_COUNT", "void f(int n[E_COUNT]);"), "array-length-changed f"],
  "a macro that counts a buffer": [macros("W=2 H=3 CHANNEL_COUNT=4"), macros("W=2 H=3 CHANNEL_COUNT=8"), "constant-changed CHANNEL_COUNT"],

  "a record as a new result": ["struct r { long a[4]; }; void f(void);", "struct r { long a[4]; }; struct r f(void);", "return-type-changed f"],
  "a long double as a new result": ["void f(void);", "long double f(void);", "return-type-changed f"],
  "a callback that must now answer": ["void f(void (*cb)(void));", "void f(int (*cb)(void));", "callback-changed f"],

  "a selector in a group": [macros("L_ITEM_NAME=1 L_ITEM_VERSION=5"), macros("L_ITEM_NAME=1 L_ITEM_VERSION=9"), "constant-changed L_ITEM_VERSION"],
  "a selector in a series": [macros("L_VENDOR=1 L_VERSION=2"), macros("L_VENDOR=1 L_MODEL=2 L_VERSION=3"), "constant-changed L_VERSION"],
  "a flag in a series": [macros("L_A=2 L_VERSION=4"), macros("L_A=2 L_B=4 L_VERSION=8"), "constant-changed L_VERSION"],
  "a selector of text": [macros("L_VERSION_STRING=6"), macros("L_VERSION_STRING=7"), "constant-changed L_VERSION_STRING"],
  "a tag beside a real version": [macros('L_VERSION="1.2" L_TAG_VERSION=30'), macros('L_VERSION="1.2" L_TAG_VERSION=31'), "constant-changed L_TAG_VERSION"],
  "a key": [macros('L_VERSION="version"'), macros('L_VERSION="release"'), "constant-changed L_VERSION"],
  "a selector in an enum": [...inserted("L_NAME", "L_VERSION"), "enum-renumbered e"],
  "an enum of the parts of a version": [
    "enum e { L_VERSION_MAJOR, L_VERSION_MINOR }; int f(enum e part);", "enum e { L_VERSION_MAJOR = 1, L_VERSION_MINOR }; int f(enum e part);", "enum-renumbered e"],
  "a version that callers hand over": [
    "#define L_API_VERSION 1\nint l_init(int version);", "#define L_API_VERSION 2\nint l_init(int version);", "abi-version-changed L_API_VERSION"],
  "the version of a library's files": [
    "#define L_FILE_VERSION 3\nint l_open(void);", "#define L_FILE_VERSION 4\nint l_open(void);", "constant-changed L_FILE_VERSION"],
  "an ABI number in an enum": ["enum { L_ABI_VERSION = 1 };", "enum { L_ABI_VERSION = 2 };", "enum-renumbered (L_ABI_VERSION)"],
  "a record's version": [
    "struct l_options { int version; };\n#define L_OPTIONS_VERSION 1\n", "struct l_options { int version; };\n#define L_OPTIONS_VERSION 2\n", "constant-changed L_OPTIONS_VERSION"],
};
