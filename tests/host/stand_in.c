/* The clock that hurries. */
#include "host/stand_in.h"

#include "numeric/call.h"

#include <stdatomic.h>
#include <time.h>

static atomic_long hurried_seconds;

void hurry_clock(void)
{
    hurried_seconds = 1;
}

int hurried_time(clockid_t clock, struct timespec *now) STANDS_IN_FOR(clock_gettime);
int hurried_time(clockid_t clock, struct timespec *now)
{
    if (hurried_seconds == 0 || clock == CLOCK_REALTIME || !call_here())
        return REAL(clock_gettime)(clock, now);
    *now = (struct timespec){.tv_sec = hurried_seconds++};
    return 0;
}
