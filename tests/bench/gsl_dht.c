/* gsl_dht N FILE: the DHT of order 0 of N raw doubles by GSL's gsl_dht, to standard output. */
#include <gsl/gsl_dht.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>

/* GSL weighs c_n by 2 / (S J_1(j_n))^2; taking that out leaves the plain sum. */
static void transform(size_t size, double *c, double *f)
{
    gsl_dht *dht = gsl_dht_new(size, 0.0, 1.0);
    for (size_t n = 0; n < size; n++)
        c[n] *= 0.5 * dht->kmax * dht->kmax * dht->J2[n + 1];
    gsl_dht_apply(dht, c, f);
    gsl_dht_free(dht);
}

int main(int argc, char **argv)
{
    FILE *file = argc == 3 ? fopen(argv[2], "rb") : NULL;
    if (!file)
        return 2;
    const size_t size = strtoul(argv[1], NULL, 10);
    double *c = calloc(2 * size, sizeof *c);
    bool done = c && fread(c, sizeof *c, size, file) == size;
    if (done) {
        transform(size, c, c + size);
        done = fwrite(c + size, sizeof *c, size, stdout) == size;
    }
    free(c);
    fclose(file);
    return done ? 0 : 1;
}
