/* Commands for a display or a group, through the broker and whichever bridges serve them. */
#ifndef CLI_RECIPIENTS_BY_BRIDGE_H
#define CLI_RECIPIENTS_BY_BRIDGE_H

#include "cli/broker/selection.h"
#include "cli/recipients/recipient.h"

/* The caller sets name and timeout_ms, zeroes the rest, and does not move it. */
struct by_bridge {
    const char *name;
    int64_t timeout_ms; /* for the next result; 0 for what suits the command */

    struct retained_view view;
    struct selection selection;
    struct recipient *recipients; /* one for each row of the selection, as is waits */
    struct result_wait *waits;
    struct table waits_by_topic;

    char *request_id;
    size_t awaited;
    size_t arrived;
    int64_t last_result_ms;
    bool availability_changed; /* so a bridge may have gone offline */
};

/* Finds the displays. Returns an exit status, with any cause printed. Always close afterwards. */
int by_bridge_open(struct by_bridge *by_bridge, const struct cli_arguments *arguments,
                   const char *base);

/*
 * Publishes the command on the topic of the name, or for NULL each recipient's own on its topic,
 * and waits for every result. A recipient whose results cannot or do not come is dropped.
 */
void by_bridge_run(struct by_bridge *by_bridge, const cJSON *command,
                   const struct result_listener *listener);

/* As broker_client_finish(). */
int by_bridge_close(struct by_bridge *by_bridge, int status);

#endif
