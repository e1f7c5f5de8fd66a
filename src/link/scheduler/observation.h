/*
 * What the far end of a link sent or did in place of an answer. The log, get and probe all take
 * their words from here, so that a message names what was observed.
 */
#ifndef LINK_SCHEDULER_OBSERVATION_H
#define LINK_SCHEDULER_OBSERVATION_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum {
    OBSERVATION_TEXT_SIZE = 240
};

#define TELNET_ADVICE \
    "the gateway is in Telnet mode, which damages frames that hold the byte FF; set it to raw TCP"

/* Since the last answer on this connection. Zeroed is silence. */
struct observation {
    bool may_negotiate; /* nothing else has come yet, on a TCP connection */
    bool telnet; /* the connection began with Telnet's negotiation, which is left out of first */
    bool hung_up;
    bool echoed; /* first is the start of a frame that was sent */
    uint8_t size;
    uint8_t first[60]; /* of the bytes that came */
};

void observation_add(struct observation *observation, const uint8_t *bytes, size_t size);

/* Compares what has come with a frame that got no answer. */
void observation_check_echo(struct observation *observation, const uint8_t *frame, size_t size);

void observation_answered(struct observation *observation);

/* Whether the peer has opened with the greeting of a known protocol. */
bool observation_is_greeting(const struct observation *observation);

/* What was seen and what to check, for a person. False, with no text, if there was only silence. */
bool observation_describe(const struct observation *observation, char text[OBSERVATION_TEXT_SIZE]);

#endif
