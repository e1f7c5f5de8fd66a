/* One display that a command talks to, through a bridge or over its link. */
#ifndef CLI_RECIPIENTS_RECIPIENT_H
#define CLI_RECIPIENTS_RECIPIENT_H

#include "config/config.h"
#include "link/request.h"
#include "mqtt/json.h"

/*
 * A command is JSON. An object sets its members in their order, and may repeat a name. An array
 * gets the properties that it names, or everything if it is empty.
 */
static inline bool command_gets_all(const cJSON *command)
{
    return cJSON_IsArray(command) && command->child == NULL;
}

struct recipient {
    const char *name; /* as printed: with its base, where the recipients have several */
    struct display_config display; /* its settings and input labels, to check values with */
    cJSON *command;                /* its own for the next run, or NULL */
    bool dropped;                  /* nothing more is sent to it, and the cause has been printed */
    bool offline;                  /* by its latest result */
    const cJSON *values;           /* by name, as last known; set by a get of everything */
    cJSON *earlier;                /* one display's values from before that get, or NULL */
};

/* Here and below, a result is JSON, as on the result topic. */
static inline bool result_has_reason(const cJSON *result, enum reason reason)
{
    return json_text_is(result, "reason", reason_name(reason));
}

/* Whether a get of everything, with this result, could not read a value that is still held. */
static inline bool result_left_unread(const cJSON *result, const struct property *property)
{
    return json_holds_text(json_at(result, "unread"), property->name);
}

struct result_listener {
    void *context;
    void (*take)(void *context, struct recipient *recipient, const cJSON *result);
};

#endif
