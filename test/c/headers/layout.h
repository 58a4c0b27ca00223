/* Self-contained, so that clang can prove it for every target. */
typedef unsigned long long u64;
struct __attribute__((packed)) before { char a; int b; };
struct after { char a; int b; } __attribute__((__packed__, __aligned__(2)));
typedef struct { char a; int b; } ignored __attribute__((packed));
__attribute__((packed)) struct leading { char a; int b; };
struct __attribute__((packed)) forward;
struct forward { char a; int b; };
struct members { char a; __attribute__((aligned(8))) char b, c; char d, e __attribute__((aligned(4))), f; };
struct pointers { char a; char *__attribute__((aligned(16))) b; char c; int *__attribute__((packed)) d; char *const __attribute__((aligned(2))) e; };
struct holder { char a; struct { char b; int c; } const __attribute__((packed)) d; };
struct nameless { char a; __attribute__((aligned(16))) struct { char b; }; _Alignas(8) union { char c; }; };
typedef struct { char a; } realigned __attribute__((aligned(16)));
typedef struct tagged { int a; } tagged16 __attribute__((aligned(16)));
struct uses { char a; realigned b; char c; tagged16 d; };
struct biggest { char a; } __attribute__((aligned));
struct by_type { char a; _Alignas(double) char b; _Alignas(0) char c; char d __attribute__((aligned(sizeof(long)))); };
struct zero_width { char a; int : 0; char b; long long : 3; char c : 1, : 2, d : 3; };
union bits { int a : 3; u64 : 40; char b; };
struct flexible { short count; double rows[][2]; };
struct zero_length { char a; int none[0]; char b; };
struct empty {};
struct stray { ; int a;; _Static_assert(sizeof(int) == 4, "int"); char b; };
struct atomics { char a; _Atomic struct { char b[2]; } c; _Atomic(struct { char d[3]; }) e; char f; _Atomic float _Complex g[2]; long _Atomic h; };
struct shuffled { long const unsigned int long a; char signed b; double long c; int short volatile d; };
extern const float gain[3];
struct typed { __typeof__(gain) a; __typeof__(gain[0]) b; __typeof__(int *) c, d; __typeof__(((struct after *)0)->b) e; };
typedef int half __attribute__((mode(HI)));
typedef unsigned word __attribute__((__mode__(__word__)));
typedef float quad __attribute__((vector_size(16)));
typedef char wide_vector __attribute__((vector_size(32)));
struct modes { char a; half b; word c; quad d; char e; wide_vector f; };
enum __attribute__((packed)) small { SMALL = 255 };
enum medium { MEDIUM = -129 } __attribute__((packed));
enum marked { MARKED __attribute__((deprecated)) = 3, NEXT __attribute__((unused)) };
struct enums { enum small a; enum medium b; enum small c : 3, : 0; enum marked : 2; };
#pragma pack(push, outer, 2)
#pragma pack(push, 1)
#pragma pack(pop, outer)
struct popped { char a; double b; };
#define PACKING 2
#pragma pack(push, PACKING)
struct by_macro { char a; double b; };
#pragma pack(pop)
struct changing { char a;
#pragma pack(1)
  double b; };
#pragma pack(3)
struct unchanged { char a; double b; };
#pragma pack()
struct outer { struct declared_only { int a; }; char b; };
