/*
 * The line between a real bridge and a real broker, with the bridge's clock in the test's hand.
 * Time moves only when both ends have nothing left to do, so a day takes a second, and a busy
 * machine changes no timing. The displays' workers and the broker keep the real time.
 *
 *     struct line *line = line_open(broker);
 *     struct bridge_process *bridge = bridge_process_new(&line->near);
 *
 *     bridge_process_configure(bridge, "%s", simulator->sections);
 *     line_start_bridge(line, bridge);
 *     line->faults.stalls = true;
 *     line_run(line, 5000);
 *
 * Nothing crosses the line but within line_run() and LINE_AWAIT().
 */
#ifndef SUPPORT_LINE_H
#define SUPPORT_LINE_H

#include "support/bridge.h"

/* Zeroed is a good line. */
struct line_faults {
    size_t bytes_up;   /* it breaks each connection that carries more to the broker, unless 0 */
    size_t bytes_down; /* or to the bridge */
    size_t packet_max; /* or a larger packet to the broker */
    const char *fatal_text; /* or one that holds this, unless NULL */
    int breaks;             /* it heals after so many of those, unless 0 */
    bool loses_answers;     /* to what got through just before a break */
    bool deceives_broker;   /* only the bridge notices a break */
    bool stalls;
};

struct line {
    struct broker near;        /* the bridge's end; only its port */
    struct line_faults faults; /* the test may change them at any time */
    int64_t now_ms;            /* since the bridge's start */
    int sessions;              /* the logins so far */
    bool has_mqtt_5;           /* the newest of them */
    bool has_qos_1;
};

/* It lasts as long as the test. */
struct line *line_open(const struct broker *broker);

/* As bridge_process_up(), once for a line. DISPLAY2MQTT in the environment names another build. */
void line_start_bridge(struct line *line, struct bridge_process *bridge);

void line_run(struct line *line, int64_t duration_ms);

/* Breaks the connections that there are. */
void line_break(struct line *line);

/* Ends them without a word to the bridge. It needs the rights of namespace_enter(). */
void line_forget(struct line *line);

/* Waits for what the workers and the broker do in real time, while the bridge's clock stands. */
#define LINE_AWAIT(line, condition) AWAIT((line_run(line, 0), (condition)))

#endif
