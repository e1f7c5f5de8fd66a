/*
 * The example frames of test/frames/frames.tsv, which judge codecs and simulator alike. A row's
 * status says where its bytes come from. Its last column says what to check:
 *
 *   set treble=5; bass=16; @id=3
 *
 * That is a verb, then properties with their values as users write them, then options:
 *
 *   @id=N        the display's ID, or broadcast; 1 without it
 *   @max=N       the maximum that the reply holds
 *   @why=WORD    the kind of refusal
 *   @record=HEX  what was read before a write of the whole record
 *   @variant     the frame is of the model's other layout
 *   @summary     the frame is of the one report that holds several properties
 *   @generic     a status that does not name its command
 *   @raw=TEXT    the raw message that makes an unmapped request
 *   @unsent      a request that the bridge never sends in this form
 *
 * These are for the simulator:
 *
 *   @sim=KEYS    how the display is set up, as on the simulator's command line
 *   @fault=TEXT  a fault that strikes, as the control channel takes it
 *   @asked=HEX   the request for a reply that no example asks for
 *   @line=TEXT   the same in a text protocol, without its CR
 *   @before=TEXT a line that is sent first
 *   @opening=HEX bytes that are sent first
 *   @part        the display says more before or after it
 *   @unasked=KEY the reply comes when someone changes this setting at the display
 *   @greeting    the reply comes unasked, when a connection begins
 *   @handshake   the request is part of a login, and holds no command
 *   @undefined   the request holds something that the manual does not define or allow
 *   @refused     and it is not carried out
 */
#ifndef SUPPORT_FRAMES_H
#define SUPPORT_FRAMES_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum {
    FRAME_CAPACITY = 160,
    FRAME_ITEMS_MAX = 8,
};

enum frame_direction {
    FRAME_REQUEST,
    FRAME_REPLY,
};

enum frame_verb {
    FRAME_GET,
    FRAME_SELECT,
    FRAME_SET,
    FRAME_REPORT,   /* answers a get */
    FRAME_SELECTED, /* answers a select */
    FRAME_ACK,      /* answers a set */
    FRAME_REFUSE,   /* answers a set if it has a value, else a get */
    FRAME_UNMAPPED, /* of no property: only its framing counts */
};

struct frame_item {
    const char *name;
    const char *value; /* NULL if it has none */
};

struct frame_row {
    int line;
    enum frame_direction direction;
    const char *profile;
    const char *section;
    const char *meaning;
    uint8_t bytes[FRAME_CAPACITY];
    size_t size;

    enum frame_verb verb;
    uint8_t id;
    bool broadcast;
    struct frame_item fields[FRAME_ITEMS_MAX];
    size_t count;
    struct frame_item options[FRAME_ITEMS_MAX];
    size_t option_count;
};

/* Loaded on first use, also outside a test, and kept until exit. A faulty file ends the program. */
size_t frames_count(void);
const struct frame_row *frames_row(size_t index);

/* The value of an option, named without its @. "" if it has no value, NULL if the row lacks it. */
const char *frames_option(const struct frame_row *row, const char *name);

/* Reads "A6 01 00" and returns the number of bytes. Anything else ends the program. */
size_t frames_parse_hex(const char *text, uint8_t *bytes, size_t capacity);

/* The same, or for a text framing the characters as they are. */
size_t frames_parse_message(bool is_text, const char *text, uint8_t *bytes, size_t capacity);

#endif
