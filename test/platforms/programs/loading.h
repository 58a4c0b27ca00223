typedef struct { double v[5]; } row;
typedef struct { double v[3]; } triple;

int sum(void);
int shared(void);
int deep(void);
void keep(row (*first)(void), triple (*second)(void));
int use_kept(void);
