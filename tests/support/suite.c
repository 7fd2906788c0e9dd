/* The main function of every Check program. CK_RUN_CASE picks one case; CK_FORK=no suits gdb. */
#include "support/suite.h"

#include <stdlib.h>

/* Only a hang should time out: Check's own 4 s is too short for a sanitized build on a busy host.
 */
#define TIMEOUT_SECONDS "300"

int main(void)
{
    setenv("CK_DEFAULT_TIMEOUT", TIMEOUT_SECONDS, 0);
    SRunner *runner = srunner_create(test_suite());
    srunner_run_all(runner, CK_ENV);
    const int passed = srunner_ntests_run(runner) > 0 && srunner_ntests_failed(runner) == 0;
    srunner_free(runner);
    return passed ? EXIT_SUCCESS : EXIT_FAILURE;
}
