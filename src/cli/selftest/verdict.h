/* What is said of each row: PROPERTY VERDICT DETAIL. */
#ifndef CLI_SELFTEST_VERDICT_H
#define CLI_SELFTEST_VERDICT_H

#include "cli/selftest/unit.h"

const char *verdict_name(enum row_verdict verdict);

/* Of a request that has failed. */
enum row_verdict verdict_of_failure(const struct result *result);

/* Replaces the row's verdict and detail. */
void verdict_give(struct tested_row *row, enum row_verdict verdict, const char *format, ...)
    __attribute__((format(printf, 3, 4)));

/* These print on stdout, and leave out rows that have no verdict. */
void verdict_print(const struct unit *unit, size_t row);
void verdicts_print(const struct unit *unit, const struct property_set *rows);

/* Prints the counts and what is astray on stderr. Returns whether all is well. */
bool verdicts_sum_up(const struct unit *unit);

#endif
