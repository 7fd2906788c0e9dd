/* Stands in for GSL's Bessel function, with values that no J_nu has. */
#include <gsl/gsl_sf_bessel.h>

int gsl_sf_bessel_Jnu_e(double nu, double x, gsl_sf_result *result)
{
    (void)nu;
    (void)x;
    *result = (gsl_sf_result){2.0, 0.0};
    return 0;
}
