#include "support/suite.h"

#include <stdlib.h>

int main(void)
{
    profiles = profiles_shipped();
    SRunner *runner = srunner_create(test_suite());

    srunner_run_all(runner, CK_ENV);
    const int failed = srunner_ntests_failed(runner);
    srunner_free(runner);
    return failed == 0 ? EXIT_SUCCESS : EXIT_FAILURE;
}
