/* The display2mqtt-sim program. docs/simulator.md has its arguments and commands. */
#ifndef SUPPORT_SIMULATOR_H
#define SUPPORT_SIMULATOR_H

#include "support/child.h"

/* For the end of a link's argument, to go with QUICK_DEFAULTS. */
#define QUICK_SIM ",quick"

struct simulator {
    struct child *child;
    const char *sections; /* the config sections of all its displays */
    size_t output_seen;
};

/* Returns once it serves. Give a port that will be shut and opened again as tcp=port_reserve(). */
struct simulator *simulator_start(const char *format, ...) PRINTF_LIKE(1);

/* A display's section, to which more keys may be added, and the value of its link key. */
const char *simulator_section(const struct simulator *simulator, const char *name);
const char *simulator_link(const struct simulator *simulator, const char *name);

/* Sends a command, and returns what follows "ok". An error fails the test. */
const char *simulator_ask(struct simulator *simulator, const char *format, ...) PRINTF_LIKE(2);

/* The same, for an answer that is a number. */
long simulator_count(struct simulator *simulator, const char *format, ...) PRINTF_LIKE(2);

/* Waits until a setting, given as "lobby power", has this value. */
void simulator_await(struct simulator *simulator, const char *setting, const char *value);

/* One figure of `connections`: total, open or most. */
long simulator_connections(struct simulator *simulator, const char *name, const char *figure);

#define assert_no_offences(simulator) ck_assert_str_eq(simulator_ask(simulator, "offences *"), "0")

#endif
