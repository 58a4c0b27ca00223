/* Self-contained, so that clang can prove it for every target. */
typedef unsigned char byte;
struct row { char id; struct { short x[4]; } cells[3]; };
#define WRAPPED (0u - 1)
#define TOP_BIT (1 << 31)
#define MIXED (-1 < 1u)
#define LONG_MIXED (-1L < 1u)
#define ALL_ONES (~0ul)
#define HUGE_DECIMAL 18446744073709551615u
#define WIDEST ((unsigned __int128)1 << 100)
#define HIGH_CHAR '\xff'
#define AS_BOOL ((_Bool)0.5)
#define UNTAKEN (1 ? 2 : 1 / 0)
#define SHORT_CIRCUIT (0 && 1 / 0)
#define ELVIS (0 ?: 7)
#define OFFSET __builtin_offsetof(struct row, cells[2].x[1])
#define OLD_OFFSET ((unsigned long long)&((struct row *)0)->cells[1])
#define MEMBER_SIZE sizeof(((struct row *)0)->cells[0].x)
#define ALIGNMENT _Alignof(long double)
#define FUNCTION_POINTER_SIZE sizeof(int (*[3])(void))
#define UNNAMED_SIZE sizeof(struct { char a; int b; })
#define SWAPPED __builtin_bswap32(0x01020304)
#define INFINITE (-__builtin_inff())
#define NOT_A_NUMBER __builtin_nan("")
#define MINUS_ZERO (-0.0)
#define SMALLEST 4.9406564584124654e-324
#define LARGEST 1.7976931348623157e308
#define ROUNDED_ONCE 1.00000005960464477539062500001f
#define EXTENDED ((1.0L + 0x1p-60L) - 1.0L)
#define JOIN_(a, b) a##b
#define JOIN(a, b) JOIN_(a, b)
#define QUOTE_(...) #__VA_ARGS__
#define QUOTE(...) QUOTE_(__VA_ARGS__)
#define THIRD(a, b, c, ...) c
#define COUNT(...) THIRD(0, ##__VA_ARGS__, 1, 0)
#define PLUS(a, ...) (a __VA_OPT__(+) __VA_ARGS__)
#define NAMED(first, rest...) THIRD(first, rest)
#define APPLY(f) f
#define BASE (2 + 3)
#define PASTED JOIN(0x, JOIN(1F, UL))
#define PASTED_NOTHING JOIN(, 4) + JOIN(5, )
#define QUOTED QUOTE(BASE  "a\n" 'b',c)
#define COUNTED COUNT(x)
#define OPTIONAL PLUS(1) * PLUS(2, 3)
#define VARIADIC NAMED(1, 2, 3, 4)
#define RESCANNED APPLY(PLUS)(4, BASE)
#define FORWARD (LATER + 1)
#define LATER 1
#undef LATER
#define LATER 2
#define GONE 1
#undef GONE
#define RESTORED 1
#pragma push_macro("RESTORED")
#undef RESTORED
#define RESTORED 2
#pragma pop_macro("RESTORED")
enum { SAME = 4, HIDDEN = 5, PING = 1, PONG = 10 };
#define SAME SAME
#define HIDDEN (HIDDEN + 1)
#define PING (PONG + 1)
#define PONG (PING + 1)
#define TEXT_POINTER ((const char *)"text")
#define UTF8 u8"\u00e9" "t\xc3\xa9"
#define TABLE { { 1, -2.5 }, { BASE, 0.1f }, }
#define RAGGED { 1, { 2, { 3 } }, -0.0 }
static const byte NARROWED = 300;
static const double SCALE = 1 / 3.0f;
static const char LABEL[] = "label";
static const char *const MOTTO = "motto";
static const short GRID[2][3] = { { 1, 2.9 }, { -3 } };
static const int STEPS[] = { 1, 2, 3 };
#define STEP_COUNT (sizeof STEPS / sizeof STEPS[0])
static const char UNENDED[2] = "ab";
static const float WEIGHTS[] = { 0.1, -1e30 };
#define LABEL_AGAIN LABEL
#define ACCENTED "é" "\xc3\xa9 tail"
