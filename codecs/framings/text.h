/* The codec text: what a profile's [text] section says of one message. */
#ifndef CODECS_FRAMINGS_TEXT_H
#define CODECS_FRAMINGS_TEXT_H

#include "codecs/codec.h"

/* Templates; see text_template.h. All but request and end may be NULL. */
struct text_form {
    const char *request;
    const char *end; /* of every line that comes */

    const char *prompt; /* dropped, with all that stands before it in its line */
    const char *ignore;
    const char *wait; /* the real answer follows, and may take long */
    const char *refused;
    const char *busy;
    const char *done; /* answers a write; without it, a write gets no answer */
    const char *reply;

    uint8_t broadcast_id;
    bool codes_keep_case; /* B is another code than b, in an answer too */
    bool has_ids;         /* otherwise {id} in an answer is any number */
};

/* Whether the reply to a read says which ID it is from, as it does in every other codec. */
bool text_names_sender(const struct message *message);

#endif
