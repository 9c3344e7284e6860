// Prints the least time for a point of an array of values, at each length. `values.rs` does the same
// from Rust, and `.ci/c speed` compares the two.

#include <pswf.h>
#include <stdio.h>
#include <time.h>

// Each turn takes this many points, in as many calls as that needs.
enum { POINTS = 100000, TURNS = 40 };

static double seconds(void) {
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return now.tv_sec + 1e-9 * now.tv_nsec;
}

int main(void) {
    static double x[POINTS], values[POINTS];
    const size_t lens[] = {10, 1000, POINTS};
    const uint64_t orders[] = {0, 20};
    for (int i = 0; i < POINTS; i++) x[i] = (double)(i * 7919 % POINTS) / POINTS;
    for (int k = 0; k < 2; k++) {
        pswf_prolate *psi;
        if (pswf_prolate_new(11, orders[k], &psi)) return 1;
        for (int j = 0; j < 3; j++) {
            double least = 1;
            for (int turn = 0; turn < TURNS; turn++) {
                double start = seconds();
                for (size_t i = 0; i < POINTS; i += lens[j])
                    if (pswf_prolate_eval(psi, lens[j], x + i, values + i, NULL)) return 1;
                double time = seconds() - start;
                least = time < least ? time : least;
            }
            printf("C n=%d,len=%zu %g\n", (int)orders[k], lens[j], 1e9 * least / POINTS);
        }
        pswf_prolate_free(psi);
    }
    return 0;
}
