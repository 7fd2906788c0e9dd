/* A user's program: prints the DHT of (1, 2, 3) through the installed header and library. */
#include <hankel.h>

#include <stdio.h>

/* The library has functions of these names inside it; they must not clash with a user's. */
int bessel_create(void)
{
    return 0;
}

int fft_create(void)
{
    return 0;
}

int main(void)
{
    const double c[] = {1, 2, 3};
    double f[3];
    hankel_problem problem = HANKEL_PROBLEM_INIT;
    problem.size = 3;
    hankel_plan *plan;
    hankel_status status = hankel_plan_create(&plan, &problem);
    if (status == HANKEL_OK)
        status = hankel_execute(plan, c, f, 1);
    hankel_plan_destroy(plan);
    if (status != HANKEL_OK)
        return 1;
    printf("%.17g %.17g %.17g\n", f[0], f[1], f[2]);
    return bessel_create() + fft_create();
}
