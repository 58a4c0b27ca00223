/* Self-contained, so that clang can prove it for every target. */
typedef int count, *counts, (*counter)(count);
typedef double triple[3];
typedef struct { int id; } *handle;
typedef struct node node;
struct node { node *next; struct { char tag; } *extra; count count; };
struct stat { long size; };
int stat(const char *path, struct stat *result);
typedef struct { int a; } twin;
struct twin { double b; };
#define COLOURS(X) X(RED) X(GREEN) X(BLUE)
#define ENUMERATE(name) COLOUR_##name,
#define DECLARE(name) int paint_##name(void);
enum colour { COLOURS(ENUMERATE) };
COLOURS(DECLARE)
extern int one, *two, three(void), (*four)[4], (*five[5])(int);
extern const char *const labels[];
extern const char *const labels[2];
extern struct { int depth; } settings;
count (bracketed)(count (value), count (count));
count *(starred)(void);
void rows(int n, double matrix[n][n], double pair[static const 2], double grid[][3], triple point);
void hidden(int COLOUR_BLUE, char text[COLOUR_BLUE]);
void qualified(volatile int *a, char *__restrict b, char *__restrict *c, int d[__restrict 2]);
void unnamed(int[2], int (*)[2], int(int), count, const count *const, int (*(*)(void))[2]);
void first_seen(struct newcomer *item);
handle open_handle(counter with, counts values);
int print(const char *format, ...) __attribute__((format(printf, 1, 2)));
int print_list(const char *format, __builtin_va_list list);
int (*pick(int which))(double);
int later();
int later(int known);
int ssize_t(int bool, int NULL, int offsetof);
int relabelled(void);
int relabelled(void) __asm__("other" "_name");
__extension__ typedef long long big;
_Noreturn void stop(big code);
__attribute__((const)) int *pure(void);
_Static_assert(sizeof(count) == 4, "count");
inline int inlined(void) { return 1; }
static int private(int);
static int state;
extern __thread int per_thread;
static int old_style(a, b) int a; char *b; { return a + *b; }
int température(double degrés);
void on_failure(void (*handler)(int) __attribute__((noreturn)));
