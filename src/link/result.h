/* The one result that each request gets, with its sentence for a person. Plain data. */
#ifndef LINK_RESULT_H
#define LINK_RESULT_H

#include "config/settings.h"
#include "link/raw.h"

struct request;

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

/* Who wants a request carried out. */
enum origin {
    ORIGIN_COMMAND, /* a user, over MQTT or the command line */
    ORIGIN_KEEP,    /* the bridge, to put a kept setting back */
    ORIGIN_HOURS,   /* the bridge, at an edge of the opening hours */
    ORIGIN_SCENE,   /* a scene, whose values become the kept ones */
    ORIGIN_HOLD,    /* a scene that holds for a time, and its going back */
    ORIGIN_POLL,    /* the bridge, to read; nobody waits for the result */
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
    REASON_REFUSED,
    REASON_STANDBY,
    REASON_OFFLINE,
    REASON_NOT_APPLIED,
    REASON_QUEUE_FULL,
    REASON_EXPIRED,
    REASON_STOPPING,
    REASON_UNAUTHORIZED,
};

struct result {
    const struct property *property;      /* gives value its type; may be NULL */
    char property_name[RESULT_NAME_SIZE]; /* also one that is unknown; empty for none */
    struct value value;                   /* for raw: the reply with ACK, otherwise the message */
    enum status status;
    enum reason reason;
    bool verified;   /* a read has shown the value */
    bool took_other; /* with not_applied: the display has moved, but to another value */
    char message[RESULT_MESSAGE_SIZE]; /* empty for none */
    int16_t code;                      /* or NO_CODE */
    uint16_t attempts;
    int64_t elapsed_ms;
    struct request_id id;
    char group[NAME_SIZE];
    enum origin origin;
    bool is_of_get;

    /* For a get of everything: the rows that hold a value, though it could not be read now. */
    const struct profile *profile; /* NULL in other results */
    struct property_set unread;
};

/* A result with no reason, for a request whose property may still be NULL. */
struct result result_of(const struct request *request, enum status status);

/* The same in place, which spares a worker's stack two copies. */
void result_init(struct result *result, const struct request *request, enum status status);

/* NACK or NAV, as the reason has it. */
struct result result_refuse(const struct request *request, enum reason reason, const char *format,
                            ...) __attribute__((format(printf, 3, 4)));

/* bad_value or out_of_range, naming the valid values. current may be NULL. */
struct result result_wrong_value(const struct request *request, enum value_error error,
                                 const struct value *current);

/* For unsupported, standby, offline, expired and stopping. */
struct result result_unavailable(const struct request *request, enum reason reason);

/* Its message names what the display has instead. */
struct result result_not_applied(const struct request *request, const struct value *found);

struct result result_timeout(const struct request *request, bool written);

struct result result_from_display(const struct request *request, const struct profile *profile,
                                  enum refusal refusal, int16_t code);

bool result_is_ok(const struct result *result);
const char *status_name(enum status status);

/* NULL for REASON_NONE. */
const char *reason_name(enum reason reason);

#endif
