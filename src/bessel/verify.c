/* Samples J_nu from where it starts to count, through its turning point, into its expansion. */
#include "bessel/bessel.h"

#include "bessel/debye.h"
#include "bessel/points.h"

#include <gsl/gsl_sf_bessel.h>

enum { SAMPLES = 48 };

/* GSL's error handler belongs to the host, and by default it aborts. GSL calls it for arguments
 * that are not positive and for values that underflow, so the samples stay above both of these. */
static const double LEAST_VALUE = 1e-8;
static const double LEAST_ARGUMENT = 0.01;
/* The last sample lies this many times beyond the start of the expansion. */
static const double FAR_FACTOR = 30.0;

/* GSL understates its error. Against values that tests/bessel holds to Arb, GSL 2.7 was off by up
 * to 8 times its estimate, or else by up to 9e-14 just below the turning point. */
static const double ESTIMATE_FACTOR = 32.0;
static const double LEAST_ERROR = 1e-12;
/* Where z^2 < SERIES_RANGE (nu + 1) it sums a power series. If the order is near a whole number but
 * is none, that series' gamma function is off by up to 1e-8, relatively. */
static const double SERIES_RANGE = 10.0;
static const double SERIES_ERROR = 1e-6;

/* GSL's value, with an error that it really keeps. */
static gsl_sf_result peer_value(double order, double z)
{
    gsl_sf_result peer;
    if (order < 0.0) { /* J_{-1/2} = -Y_{1/2} */
        gsl_sf_bessel_y0_e(z, &peer);
        peer = (gsl_sf_result){-sqrt(M_2_PI * z) * peer.val, sqrt(M_2_PI * z) * peer.err};
    } else {
        gsl_sf_bessel_Jnu_e(order, z, &peer);
    }
    peer.err = LEAST_ERROR + ESTIMATE_FACTOR * peer.err;
    if (order > 0.0 && order != floor(order) && z * z < SERIES_RANGE * (order + 1.0))
        peer.err += SERIES_ERROR * fabs(peer.val);
    return peer;
}

bessel_verdict bessel_verify(const bessel *j)
{
    const bessel_table *table = bessel_data(j);
    const double least = fmax(debye_negligible_below(table->order, LEAST_VALUE), LEAST_ARGUMENT);
    /* The steps grow geometrically. At a high order the first are short beside the turning region,
     * whose width is nu^(1/3). */
    const double first = fmax(cbrt(table->order), LEAST_ARGUMENT);
    const double ratio = FAR_FACTOR * table->far.start / first;
    double z[SAMPLES];
    for (size_t i = 0; i < SAMPLES; i++)
        z[i] = least + first * (pow(ratio, (double)i / (SAMPLES - 1)) - 1.0);

    const points at = points_listed(z, NULL, SAMPLES);
    argument_run run;
    _Alignas(64) double values[RUN_LENGTH];
    points_read_run(&at, 0, &run.x);
    bessel_kernels(j)->prepare(&run);
    bessel_kernels(j)->bessel(table, dd_of(1.0), &run, values);

    bessel_verdict worst = {0.0, LEAST_ERROR};
    for (size_t i = 0; i < SAMPLES; i++) {
        const gsl_sf_result peer = peer_value(table->order, z[i]);
        /* A NaN of ours is an infinite error. One of GSL's, as for J_{1/2}(3 pi / 2), fails the
         * comparison and is passed over. */
        const double error = isnan(values[i]) ? INFINITY : fabs(values[i] - peer.val);
        if (error * worst.allowed > worst.error * peer.err)
            worst = (bessel_verdict){error, peer.err};
    }
    return worst;
}
