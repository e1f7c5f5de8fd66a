/* A user's command on its way to a display, and its one result on the way back. Plain data. */
#ifndef LINK_REQUEST_H
#define LINK_REQUEST_H

#include "config/settings.h"

enum {
    REQUEST_ID_SIZE = 129,
    RESULT_NAME_SIZE = 65,
    RESULT_MESSAGE_SIZE = 320,
};

/* The sender's own mark, returned in the result. */
struct request_id {
    enum {
        REQUEST_ID_NONE,
        REQUEST_ID_TEXT,
        REQUEST_ID_NUMBER, /* text holds its digits */
    } kind;
    char text[REQUEST_ID_SIZE];
};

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
    int64_t arrived_ms; /* monotonic */
    bool keeps;         /* the bridge's own, to put a kept setting back */
    bool over_maximum;  /* as last reported: it is likely to fail, so it replaces nothing */
};

enum status {
    STATUS_ACK,
    STATUS_NACK,
    STATUS_NAV,
    STATUS_SENT,
    STATUS_TIMEOUT,
    STATUS_SUPERSEDED,
};

enum reason {
    REASON_NONE,
    /* NACK, from the bridge */
    REASON_UNKNOWN_PROPERTY,
    REASON_READ_ONLY,
    REASON_WRITE_ONLY,
    REASON_BAD_VALUE,
    REASON_OUT_OF_RANGE,
    REASON_BAD_JSON,
    REASON_TOO_LARGE,
    REASON_RETAINED,
    REASON_NOT_ALLOWED,
    /* NACK, from the display */
    REASON_OVER_LIMIT,
    REASON_UNDER_LIMIT,
    REASON_PARSE_ERROR,
    /* NAV */
    REASON_UNSUPPORTED,
    REASON_CANCELLED,
    REASON_STANDBY,
    REASON_OFFLINE,
    REASON_NOT_APPLIED,
    REASON_QUEUE_FULL,
    REASON_EXPIRED,
    REASON_STOPPING,
};

struct result {
    const struct property *property;      /* gives value its type; may be NULL */
    char property_name[RESULT_NAME_SIZE]; /* also one that is unknown; empty for none */
    struct value value;
    enum status status;
    enum reason reason;
    char message[RESULT_MESSAGE_SIZE]; /* empty for none */
    int16_t code;                      /* or NO_CODE */
    uint16_t attempts;
    int64_t elapsed_ms;
    struct request_id id;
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

/* A result with no reason, for a request whose property may still be NULL. */
struct result result_of(const struct request *request, enum status status);

/* NACK or NAV, as the reason has it. */
struct result result_refuse(const struct request *request, enum reason reason, const char *format,
                            ...) __attribute__((format(printf, 3, 4)));

/* bad_value or out_of_range, naming the valid values. current may be NULL. */
struct result result_wrong_value(const struct request *request, enum value_error error,
                                 const struct value *current);

bool result_is_ok(const struct result *result);
const char *status_name(enum status status);

/* NULL for REASON_NONE. */
const char *reason_name(enum reason reason);

#endif
