/* Chebyshev nodes and their matrices. */
#include "method/multilevel/chebyshev.h"

#include <math.h>
#include <string.h>

void chebyshev_init(chebyshev *c, size_t count)
{
    /* Every entry is 2 / count times the cosine of a multiple of pi / (2 count). */
    double cosines[4 * MOST_NODES];
    const size_t turn = 4 * count;
    for (size_t k = 0; k <= count; k++) {
        const long double cosine =
            sinl(LONG_PI * (long double)(count - k) / (long double)(2 * count));
        if (k % 2) {
            c->nodes[k / 2] = -cosine;
            c->nodes[count - 1 - k / 2] = cosine;
        }
        const double entry = (double)(2.0L * cosine / (long double)count);
        cosines[k] = cosines[(turn - k) % turn] = entry;
        cosines[2 * count - k] = cosines[2 * count + k] = -entry;
    }

    c->count = count;
    memset(c->to_series, 0,
           count * MOST_NODES * sizeof(double)); /* columns are read past the end */
    memset(c->to_nodes, 0, count * MOST_NODES * sizeof(double));
    for (size_t i = 0; i < count; i++) {
        const size_t step = 2 * (count - i) - 1;
        size_t angle = 0;
        for (size_t j = 0; j < count; j++) {
            const double entry = j ? cosines[angle] : 0.5 * cosines[0];
            c->to_series[i * MOST_NODES + j] = c->to_nodes[j * MOST_NODES + i] = entry;
            angle = angle + step < turn ? angle + step : angle + step - turn;
        }
    }
}
