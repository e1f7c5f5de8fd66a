/* Cuts a command into parts that a bridge takes at once, and publishes them. */
#ifndef CLI_RECIPIENTS_PARTS_H
#define CLI_RECIPIENTS_PARTS_H

#include "cli/broker/broker_client.h"

#include <cjson/cJSON.h>

struct parts {
    const cJSON *command; /* see recipient.h */
    const cJSON *next;    /* the command itself for a get of everything; NULL at the end */
};

struct parts_address {
    struct broker_client *client;
    const char *base;
    const char *name;
    const char *request_id;
};

/* command may be NULL. */
struct parts parts_of(const cJSON *command);

static inline bool parts_remain(const struct parts *parts)
{
    return parts->next != NULL;
}

/* Publishes the next part, unless address is NULL. Returns how many results each display gives. */
size_t parts_take(struct parts *parts, size_t most_gets, const struct parts_address *address);

#endif
