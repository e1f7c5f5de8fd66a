/* From a topic's tail and a payload to requests and refusals. No I/O; one thread at a time. */
#ifndef MQTT_COMMAND_H
#define MQTT_COMMAND_H

#include "config/config.h"
#include "link/request.h"

#define REQUEST_ID_KEY "request_id"

struct command_message {
    const char *tail;    /* what follows the name: set, set/volume, get or get/volume */
    const char *payload; /* any bytes; may be NULL if size is 0 */
    size_t size;
    bool retained;
    int64_t arrived_ms;
    const char *name; /* in the topic: the display's own or a group's; NULL stands for its own */
};

struct command_listener {
    void *context;
    void (*refuse)(void *context, const struct result *refusal);

    /* Gets the requests in the order in which they are to run: all at once, unless one is of
     * scene_property, which comes alone. */
    void (*submit)(void *context, const struct request requests[], size_t count);
};

/*
 * Each property that the message names comes out once, as a request or a refusal. A tail that is
 * no command yields nothing. Of display, only settings, scenes and the input labels are used.
 */
void command_read(const struct display_config *display, const struct command_message *message,
                  const struct command_listener *listener);

#endif
