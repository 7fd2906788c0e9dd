/* Picks the probes. */
#include "table/error/probes.h"

#include "numeric/memory.h"

/* Neighbouring probes are at most this ratio apart, if there are frequencies between them. */
#define PROBE_RATIO 1.8

bool probes_create(probe_list *probes, const integral *whole)
{
    const double *k = whole->k.values;
    const size_t count = whole->k.count;
    const double span = whole->zeros < count ? log(k[count - 1]) - log(k[whole->zeros]) : 0.0;
    const size_t room = size_min(count, 2 * (size_t)(span / log(PROBE_RATIO)) + 6);
    *probes = (probe_list){0, memory_array(room, sizeof(probe)), -INFINITY,
                           memory_doubles(PROBE_SCRATCH * room)};
    if (!probes->items || !probes->scratch)
        return false;
    const points all = points_listed(k, NULL, count);
    for (size_t i = 0; i < count;) {
        probes->items[probes->count++] =
            (probe){i, log(k[i]), whole->kernel.log_unit + integral_log_weight(whole, i)};
        probes->most_log_weight =
            fmax(probes->most_log_weight, probes->items[probes->count - 1].log_weight);
        i = size_max(points_below(&all, nextafter(PROBE_RATIO * k[i], INFINITY)) - 1, i + 1);
    }
    return true;
}

void probes_destroy(probe_list *probes)
{
    memory_free(probes->items);
    memory_free(probes->scratch);
}
