/*
 * Times commands on many links at once. Each link is a lane, numbered from 0, whose displays are
 * named after lane_name(). A result that is lost, left over or not the expected one fails the row.
 */
#ifndef BENCH_STOPWATCH_H
#define BENCH_STOPWATCH_H

#include "support/broker.h"

struct stopwatch;

/* lan_1 for lane 0. On a chain it is the group of lan_1-1, lan_1-2 and so on. */
const char *lane_name(size_t lane);

/* It lasts until the row ends. */
struct stopwatch *stopwatch_new(const struct broker *broker, size_t lanes);

/* Sends a command that this many displays must answer. Those of a lane's last command must have
 * verified it; an earlier command that is still under way may also be superseded. */
void stopwatch_send(struct stopwatch *stopwatch, size_t lane, const char *property,
                    const char *value, size_t displays);

void stopwatch_listen(struct stopwatch *stopwatch, int64_t duration_ms);

/* Waits for all results that are due. */
void stopwatch_await(struct stopwatch *stopwatch);

/* From a lane's last command to its last result. */
double stopwatch_ms(const struct stopwatch *stopwatch, size_t lane);

#endif
