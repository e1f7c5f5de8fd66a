/* Values as users see them: from text to a checked intent, and from a value to text. */
#ifndef CODECS_VALUES_VALUE_H
#define CODECS_VALUES_VALUE_H

#include "codecs/profile.h"

enum {
    VALUE_TEXT_SIZE = RECORD_MAX + 1,
    VALUE_HELP_SIZE = 300,
    NO_TIME = -1,
};

enum schedule_key {
    SCHEDULE_ENABLED = 1 << 0,
    SCHEDULE_ON = 1 << 1,
    SCHEDULE_OFF = 1 << 2,
    SCHEDULE_INPUT = 1 << 3,
    SCHEDULE_DAYS = 1 << 4,
    SCHEDULE_REPEAT = 1 << 5,
    SCHEDULE_WHOLE = (1 << 6) - 1,
};

struct schedule {
    uint8_t given; /* schedule_key bits: a command may give some, a report gives all */
    bool enabled;
    bool repeat;
    uint8_t days;  /* bit 0 is Monday */
    uint8_t input; /* a code among the property's options */
    int16_t on;    /* minutes after midnight, or NO_TIME */
    int16_t off;
};

/* A message of the user's own without its framing, or the data of its reply. */
struct raw_message {
    bool is_text; /* otherwise it is written in hex */
    struct record data;
};

/* The property's type says which member holds. Zeroed is unknown. */
struct value {
    bool known;
    bool has_maximum; /* the display has reported one; it outlasts known */
    uint16_t maximum;
    union {
        int32_t number; /* also the code of a switch, an enum or an action's option */
        char text[VALUE_TEXT_SIZE];
        struct schedule schedule;
        struct raw_message raw; /* of the property raw alone */
    };
};

enum intent_kind {
    INTENT_VALUE,
    INTENT_SHARE, /* of a range that only the display knows */
    INTENT_UP,
    INTENT_DOWN,
    INTENT_TOGGLE,
    INTENT_NOW, /* a clock, set to the time at which it is written */
};

/* What a command asks for. All but INTENT_VALUE leave value unknown until they are resolved. */
struct intent {
    enum intent_kind kind;
    struct value value;
    double share;    /* INTENT_SHARE: 0 to 1 */
    int64_t local_s; /* INTENT_NOW: the caller sets local time, in seconds since 1970 */
};

enum value_error {
    VALUE_OK,
    VALUE_BAD,
    VALUE_OUT_OF_RANGE,
};

/* Takes every form that a command may have, except a schedule's (see schedule.h). Surrounding
 * white space and double quotes are ignored. */
enum value_error value_parse(const struct property *property, const char *text,
                             struct intent *intent);

/* Turns an intent into the value to write. Up, down and toggle start from current, whose maximum
 * also bounds a number. elapsed_s has passed since the intent was made. */
enum value_error value_resolve(const struct property *property, const struct intent *intent,
                               const struct value *current, int64_t elapsed_s,
                               struct value *target);

/* Completes "volume takes ...", as in "a number from 0 to 30, ...". current may be NULL. */
void value_help(const struct property *property, const struct value *current,
                char help[VALUE_HELP_SIZE]);

/* A known value of any type but a schedule: 20, ON, hdmi1, unknown_0x1f, PRESS or its text. */
void value_format(const struct property *property, const struct value *value,
                  char text[VALUE_TEXT_SIZE]);

bool value_equal(const struct property *property, const struct value *a, const struct value *b);
bool intent_equal(const struct property *property, const struct intent *a, const struct intent *b);

/* Whether it starts from a fresh read: up, down and toggle. */
bool intent_is_relative(const struct intent *intent);

/* The display's own maximum if current holds one, else the row's. current may be NULL. */
int32_t value_maximum(const struct property *property, const struct value *current);

/* False for an unknown value, a number outside its range and a code that the manual lacks. */
bool value_is_listed(const struct property *property, const struct value *value);

bool value_is_on(const struct property *property, const struct value *value);

/* Of a profile's values. A display that answers but will not tell is taken to be on. */
bool values_show_standby(const struct profile *profile, const struct value values[]);

/* An option that may be written, by a name in any case, with spaces, - or _ anywhere; or NULL. */
const struct option_code *option_find(const struct option_code *options, const char *name);

/* The first that has exactly this name, though it may be only read; or NULL. */
const struct option_code *option_named(const struct option_code *options, const char *name);

/* NULL for a code that is not listed. */
const struct option_code *option_by_code(const struct option_code *options, int32_t code);

/* The option's name, or unknown_0x1f. */
void option_format(const struct option_code *options, int32_t code, char text[VALUE_TEXT_SIZE]);

#endif
