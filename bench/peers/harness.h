/* A peer in C takes its input on standard input. It prints the median seconds of a pass, a line
   end, and its output. The timing is that of src/job.rs. */

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

enum { LARGEST_INPUT = 1 << 24, MOST_PASSES = 1 << 16, FEWEST_PASSES = 5 };

static unsigned char *read_input(size_t *length) {
    unsigned char *input = malloc(LARGEST_INPUT);
    *length = fread(input, 1, LARGEST_INPUT, stdin);
    return input;
}

static double now(void) {
    struct timespec time;
    clock_gettime(CLOCK_MONOTONIC, &time);
    return time.tv_sec + 1e-9 * time.tv_nsec;
}

static int ascending(const void *a, const void *b) {
    return (*(const double *)a > *(const double *)b) - (*(const double *)a < *(const double *)b);
}

static void measure(void (*pass)(void)) {
    static double times[MOST_PASSES];
    size_t count = 0;
    for (double start = now(); count < FEWEST_PASSES || (now() - start < 0.08 && count < MOST_PASSES); count++) {
        double before = now();
        pass();
        times[count] = now() - before;
    }
    qsort(times, count, sizeof *times, ascending);
    printf("%.9f\n", times[count / 2]);
}
