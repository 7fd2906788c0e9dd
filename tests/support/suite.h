/* What a Check program defines; suite.c holds the main function that runs it. */
#ifndef HANKEL_TESTS_SUITE_H
#define HANKEL_TESTS_SUITE_H

#include <check.h>

Suite *test_suite(void);

#endif
