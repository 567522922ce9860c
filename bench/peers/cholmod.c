// Times CHOLMOD, with its default settings, on a system in the layout of bench/support/system-file.mjs.
#include <cholmod.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

static FILE *input;

static void *take(size_t count, size_t width) {
  void *items = malloc(count * width);
  if (!items || fread(items, width, count, input) != count) exit(1);
  return items;
}

static double lap(void) {
  static double before;
  struct timespec clock;
  clock_gettime(CLOCK_MONOTONIC, &clock);
  double elapsed = clock.tv_sec + clock.tv_nsec / 1e9 - before;
  before += elapsed;
  return elapsed;
}

int main(int count, char **arguments) {
  if (count != 2 || !(input = fopen(arguments[1], "rb"))) return 1;
  int *header = take(4, sizeof(int));
  size_t size = header[0], entries = header[1];
  cholmod_sparse matrix = {.nrow = size, .ncol = size, .nzmax = entries, .stype = 1, .sorted = 1, .packed = 1,
                           .itype = CHOLMOD_INT, .xtype = CHOLMOD_REAL, .dtype = CHOLMOD_DOUBLE};
  cholmod_dense side = {.nrow = size, .ncol = 1, .nzmax = size, .d = size, .xtype = CHOLMOD_REAL, .dtype = CHOLMOD_DOUBLE};
  matrix.x = take(entries, sizeof(double));
  side.x = take(size, sizeof(double));
  take(header[2] * size, sizeof(double));
  matrix.p = take(size + 1, sizeof(int));
  matrix.i = take(entries, sizeof(int));

  cholmod_common common;
  cholmod_start(&common);
  lap();
  cholmod_factor *factor = cholmod_analyze(&matrix, &common);
  double ordering = lap();
  cholmod_factorize(&matrix, factor, &common);
  double factoring = lap();
  cholmod_dense *solution = cholmod_solve(CHOLMOD_A, factor, &side, &common);
  double solving = lap();
  if (!solution || common.status != CHOLMOD_OK) return 1;
  printf("{\"seconds\":%g,\"order\":%g,\"factor\":%g,\"solve\":%g,\"gigaflop\":%g}\n", ordering + factoring + solving,
         ordering, factoring, solving, common.fl / 1e9);
}
