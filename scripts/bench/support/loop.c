/* The baseline for one conversion after another: C calling C. */
typedef int convert(int path, double lat, double lon, double *x, double *y);

double loop(convert *call, int count) {
  double x, y, sum = 0;
  for (int i = 0; i < count; i++) {
    call(37, 30 + i * 1e-6, -114, &x, &y);
    sum += x;
  }
  return sum;
}
