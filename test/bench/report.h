/* Samples, and the table on stdout. */
#ifndef BENCH_REPORT_H
#define BENCH_REPORT_H

#include "support/harness.h"

/* Zeroed is empty. The values last until the row ends. */
struct samples {
    double *values;
    size_t count;
};

void samples_add(struct samples *samples, double value);

/* These sort the values. */
double samples_percentile(struct samples *samples, size_t percent);
double samples_median(struct samples *samples);

void report_heading(void);

/* A line whose target is a ratio to its baseline, or one whose target is a figure. */
void report_ratio(const char *measure, const char *unit, double bridge, double baseline,
                  double ratio_max);
void report_limit(const char *measure, const char *unit, double bridge, double limit);

/* Lines without a target. */
void report_beside(const char *measure, const char *unit, double bridge, double baseline);
void report_note(const char *format, ...) PRINTF_LIKE(1);

void report_summary(void);

#endif
