/* Displays, a bridge and a broker with a line between them, and what must hold once it is good. */
#ifndef SUPPORT_LINE_SITE_H
#define SUPPORT_LINE_SITE_H

#include "support/cast.h"
#include "support/line.h"

enum {
    RECOVERY_MS = 30000 /* from the end of a fault of up to a minute */
};

struct line_site {
    struct simulator *simulator;
    struct broker *broker;
    struct line *line;
    struct bridge_process *bridge;
    bool wants_mqtt_5;
    bool broker_forgot;      /* the test has restarted it without persistence */
    const char *dead_serial; /* what the state of the display `dead` must keep, or NULL */
};

/* The displays lobby and bar, and a broker. The line is good, and the bridge is yet to start. */
struct line_site line_site_open(const char *broker_config);

/*
 * Gives the broker the topics of an earlier run with two more displays. Since then `gone` has left
 * the config, and `dead` has been unplugged.
 */
void line_site_add_past(struct line_site *site, bool crashed);

void line_site_start(struct line_site *site, const char *mqtt_keys);

/* The retained topics are right, commands work, and the session is not a lesser one. */
void line_site_assert_right(const struct line_site *site);

#endif
