// Set a breakpoint in the loop with F9, press F5, and watch `value` rise and fall.
#include <stdio.h>

struct path {
  int steps;
  long peak;
};

static struct path follow(long value) {
  struct path path = {0, value};
  while (value != 1) {
    value = value % 2 ? 3 * value + 1 : value / 2;
    path.steps++;
    if (value > path.peak) path.peak = value;
  }
  return path;
}

int main(void) {
  struct path path = follow(27);
  printf("%d steps, peak %ld\n", path.steps, path.peak);
  return 0;
}
