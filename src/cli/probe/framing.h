/* The ways of asking "who is there?", worked out from the profiles. */
#ifndef CLI_PROBE_FRAMING_H
#define CLI_PROBE_FRAMING_H

#include "codecs/profile.h"

/* One codec, with one of its start bytes, and the models that speak it. */
struct framing {
    const struct profile **members;
    size_t member_count;
    size_t asker; /* the member whose power read all of them know */
    uint8_t start_byte;
    uint8_t max_id; /* 0 if there are no IDs */
};

/* Those with IDs come first: a display that also speaks one without offers more in these. */
struct framing *framings_new(size_t *count);
void framings_free(struct framing *framings, size_t count);

bool framing_has_port(const struct framing *framing, uint16_t tcp_port);

/* Whether the two would send the same bytes. Either may be NULL. */
bool commands_are_alike(const struct command *a, const struct command *b);

#endif
