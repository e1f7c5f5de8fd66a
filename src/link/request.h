/* One read or write on its way to a display. Plain data. */
#ifndef LINK_REQUEST_H
#define LINK_REQUEST_H

#include "config/settings.h"
#include "link/result.h"

enum request_kind {
    REQUEST_SET,
    REQUEST_GET,
    REQUEST_GET_ALL,
};

struct request {
    enum request_kind kind;
    const struct property *property; /* NULL for REQUEST_GET_ALL */
    struct intent intent;
    struct request_id id;
    char group[NAME_SIZE]; /* on whose topic it came; empty for none */
    enum origin origin;
    uint32_t batch; /* a queue takes all that have the same, or none; 0 for a request by itself */
    int64_t arrived_ms;    /* monotonic */
    int64_t not_before_ms; /* it and those behind it wait until then, which uses no command_ttl */
};

/*
 * The caller sets a request's kind, id and arrived_ms, then calls these in turn. Each returns false
 * with the refusal filled in if the display cannot be asked this.
 *
 * request_address() finds the property (name is ignored for REQUEST_GET_ALL) and checks access.
 * request_parse() reads the value of a set, and reads the wall clock for "now". For a schedule,
 * build request->intent with schedule_parse_key() instead.
 */
bool request_address(struct request *request, const struct display_settings *display,
                     const char *name, struct result *refusal);
bool request_parse(struct request *request, const struct display_settings *display,
                   const char *text, struct result *refusal);

/* Whether the request is a set of power to this state. */
bool request_sets_power(const struct request *request, const struct profile *profile, bool on);

#endif
