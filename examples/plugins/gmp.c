// GMP's mpz_invert as a backend that times itself. From the top of the repository:
//   cc -O2 examples/plugins/gmp.c -lgmp -o gmp && rsalab check --backend gmp --plugin gmp=./gmp

#include <stdio.h>
#include <stdlib.h>
#include <time.h>

#include <gmp.h>

static double now_ns(void) {
    struct timespec t;
    clock_gettime(CLOCK_MONOTONIC, &t);
    return t.tv_sec * 1e9 + t.tv_nsec;
}

int main(void) {
    // One inversion is too quick for the clock. So, when times are wanted, double the work until it is long enough.
    double enough = getenv("RSALAB_TIMING") ? 30e3 : 0;
    mpz_t e, n, d;
    mpz_inits(e, n, d, NULL);
    while (gmp_scanf("%Zd %Zd", e, n) == 2) {
        int found = 0, repeats = 0;
        double took;
        do {
            repeats = repeats ? 2 * repeats : 1;
            double start = now_ns();
            for (int i = 0; i < repeats; i++) found = mpz_invert(d, e, n);
            took = now_ns() - start;
        } while (took < enough);
        if (found) gmp_printf("%Zd ns=%.1f\n", d, took / repeats);
        else puts("none");
        fflush(stdout);
    }
}
