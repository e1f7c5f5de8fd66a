/* What the rows have in common: setting processes up, and reading their meters. */
#ifndef BENCH_STAGE_H
#define BENCH_STAGE_H

#include "codecs/profile.h"
#include "support/bridge.h"
#include "support/simulator.h"

#define POLLING_OFF "poll_interval = 0\n"
#define NO_GAP "command_gap = 0\n"
/* One thread plays 5,000 displays on the bridge's own cores, so in a burst they answer late. */
#define PATIENT "timeout = 10s\n"
#define USUAL_PROFILE profile_find("agneovo-qm")
#define GROUP_INPUT "displays/all/set/input"

/* Keeps this process, and all that it starts, on one core until the row ends. */
void stage_pin(void);

/* The displays lan_1 and so on, each with a TCP port of its own; or just lan. */
struct simulator *stage_lan(const struct profile *profile, size_t count);

/* The path of a file with its ports, one a line, as the baselines read it. */
const char *stage_ports(const struct simulator *simulator);

/* Its displays are in the group `all`. defaults are further keys for them. */
struct bridge_process *stage_bridge(const struct broker *broker, const char *id,
                                    const char *defaults, const char *sections);

/* Starts a program of test/bench/bare, and returns once it is ready. */
struct child *stage_bare(const char *name, const char *format, ...) PRINTF_LIKE(2);

/* Waits until the displays have been asked something, and then nothing for this long. */
void stage_await_quiet(struct simulator *simulator, int quiet_ms);

/* Fails the row if a display was treated against its manual. */
void stage_check_offences(struct simulator *simulator);

/* A value that differs from the last turn's, and at turn 0 from the simulator's first. */
const char *stage_input(size_t turn);

void stage_sleep(int duration_ms);

/* Both over all of a process's threads, since its start. */
double stage_cpu_us(const struct child *child);
double stage_wake_ups(const struct child *child);

#endif
