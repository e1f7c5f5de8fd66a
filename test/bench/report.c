#include "bench/report.h"

#include "base/memory.h"

#include <stdio.h>
#include <stdlib.h>

#define LINE "%-52s %11s %11s %6s %9s  %s\n"

enum {
    SAMPLES_MAX = 8192
};

static unsigned targets;
static unsigned missed;

void samples_add(struct samples *samples, double value)
{
    if (samples->values == NULL) {
        samples->values = harness_defer(free, memory_new(SAMPLES_MAX, sizeof(double)));
    }
    if (samples->count == SAMPLES_MAX) {
        harness_fail("more than %d samples", SAMPLES_MAX);
    }
    samples->values[samples->count++] = value;
}

static int compare(const void *left, const void *right)
{
    const double a = *(const double *)left;
    const double b = *(const double *)right;

    return (a > b) - (a < b);
}

double samples_percentile(struct samples *samples, size_t percent)
{
    qsort(samples->values, samples->count, sizeof(double), compare);
    return samples->values[samples->count * percent / 100];
}

double samples_median(struct samples *samples)
{
    return samples_percentile(samples, 50);
}

static const char *figure(double value, const char *unit)
{
    return textf("%.*f %s", value < 10 ? 2 : value < 1000 ? 1 : 0, value, unit);
}

static const char *verdict(bool met)
{
    targets++;
    missed += !met;
    return met ? "met" : "MISSED";
}

void report_heading(void)
{
    printf(LINE, "Measure", "Bridge", "Beside", "Ratio", "Target", "Verdict");
}

void report_ratio(const char *measure, const char *unit, double bridge, double baseline,
                  double ratio_max)
{
    const double ratio = bridge / baseline;

    printf(LINE, measure, figure(bridge, unit), figure(baseline, unit),
           textf("%.*f", ratio_max <= 1.1 ? 3 : 2, ratio), textf("%gx", ratio_max),
           verdict(ratio <= ratio_max));
}

void report_limit(const char *measure, const char *unit, double bridge, double limit)
{
    printf(LINE, measure, figure(bridge, unit), "", "", textf("%g %s", limit, unit),
           verdict(bridge <= limit));
}

void report_beside(const char *measure, const char *unit, double bridge, double baseline)
{
    printf(LINE, measure, figure(bridge, unit), figure(baseline, unit),
           textf("%.2f", bridge / baseline), "", "");
}

void report_note(const char *format, ...)
{
    FORMATTED(text, format);

    printf("    %s\n", text);
}

void report_summary(void)
{
    printf("\n%u of %u targets met.\n", targets - missed, targets);
}
