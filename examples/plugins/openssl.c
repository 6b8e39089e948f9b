// OpenSSL's BN_mod_inverse as a backend that times itself. From the top of the repository:
//   cc -O2 examples/plugins/openssl.c -lcrypto -o ssl && rsalab check --backend openssl --plugin openssl=./ssl

#include <stdio.h>
#include <stdlib.h>
#include <time.h>

#include <openssl/bn.h>
#include <openssl/crypto.h>

static double now_ns(void) {
    struct timespec t;
    clock_gettime(CLOCK_MONOTONIC, &t);
    return t.tv_sec * 1e9 + t.tv_nsec;
}

int main(void) {
    // One inversion is too quick for the clock. So, when times are wanted, double the work until it is long enough.
    double enough = getenv("RSALAB_TIMING") ? 30e3 : 0;
    static char e_digits[20000], n_digits[20000];
    BIGNUM *e = BN_new(), *n = BN_new(), *d = BN_new();
    BN_CTX *scratch = BN_CTX_new();
    while (scanf("%19999s %19999s", e_digits, n_digits) == 2) {
        if (!BN_dec2bn(&e, e_digits) || !BN_dec2bn(&n, n_digits)) return 1;
        // OpenSSL's key generation marks the totient as secret, which selects the variant without branches.
        BN_set_flags(n, BN_FLG_CONSTTIME);
        int found = 0, repeats = 0;
        double took;
        do {
            repeats = repeats ? 2 * repeats : 1;
            double start = now_ns();
            for (int i = 0; i < repeats; i++) found = BN_mod_inverse(d, e, n, scratch) != NULL;
            took = now_ns() - start;
        } while (took < enough);
        char *digits = BN_bn2dec(d);
        if (found) printf("%s ns=%.1f\n", digits, took / repeats);
        else puts("none");
        fflush(stdout);
        OPENSSL_free(digits);
    }
}
