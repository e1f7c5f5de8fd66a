/*
 * A profile is one model, as src/config/profile builds it from its file. Validation, polling, the
 * info topic and discovery all read these rows. Zero means the usual case in every field.
 */
#ifndef CODECS_PROFILE_H
#define CODECS_PROFILE_H

#include "codecs/codec.h"
#include "codecs/property_set.h"

enum {
    POWER_PROPERTY = 0, /* every profile's first row */
    DEFAULT_BAUD = 9600,
};

enum property_type {
    TYPE_NUMBER,
    TYPE_SWITCH,
    TYPE_ENUM,
    TYPE_TEXT,
    TYPE_ACTION,
    TYPE_SCHEDULE,
};

/* What a code of power tells beyond ON or OFF. */
enum power_phase {
    PHASE_STEADY,
    PHASE_CHANGING,  /* warming up or cooling down */
    PHASE_NO_SIGNAL, /* off for want of a signal, so switching it on will not last */
};

/* A list ends with a NULL name. A switch's options are named ON and OFF. */
struct option_code {
    const char *name;
    uint16_t code;
    uint16_t write_code; /* where it differs from the code in a report */
    bool read_only;      /* understood in a report, never offered or sent */
    enum power_phase phase;

    /* Where codes are words, code only tells them apart. */
    const char *word;
    const char *sent_word; /* where it differs from the word in a report */
};

/* Where a number or an option's code stands in a record, most significant byte first. */
struct field {
    uint8_t at;
    bool wide; /* two bytes */
    bool is_signed;
    bool ff_is_unknown; /* FF says that the display has no such value */
    uint8_t mask;       /* the bits of its byte that it takes, such as a nibble */
    uint8_t maximum_at; /* the display reports its own maximum, in two bytes from here */

    /* In the codec text. Places count from 1, and 0 is all of it. */
    uint8_t word; /* among those that spaces or commas part */
    uint8_t first_character;
    uint8_t last_character;
    uint8_t digits; /* sent with zeros in front */
    bool in_hex;

    /* In place of the above, for a report that they cannot describe. False if it has no value. */
    bool (*read)(const struct record *report, int32_t *code);
};

struct catalogue_entry;
struct text_format;
struct schedule_layout;

/* Which of a profile's checks, a bit for each. */
typedef uint8_t check_set;

struct property {
    const char *name;
    enum property_type type;
    const struct catalogue_entry *meaning; /* also for a name that is the user's own */

    /* Sent before get. A write chooses what get reads. A read brings the high part of a counter,
     * and its report is put in front of get's. */
    const struct message *select;
    const struct message *get;
    const struct message *set;
    struct field field;
    uint8_t summary_at; /* its byte, from 1, in the profile's summary */

    /* A number. Its value is offset + scale * the wire's / divisor. */
    int32_t min;
    int32_t max;      /* see value_maximum() where field.maximum_at is set */
    int32_t hole_end; /* values between min and this one do not exist */
    int32_t step;     /* see property_step() */
    bool only_steps;  /* the display takes only multiples of step */
    int32_t scale;
    int32_t divisor; /* for a measurement */
    int32_t offset;
    const char *unit;

    const struct option_code *options; /* for a schedule, its inputs */
    bool follows_input;                /* they have the codes of input, and change with them */
    const struct text_format *text;    /* NULL for plain ASCII */
    const struct schedule_layout *schedule;
    uint8_t page;        /* written beside a schedule's enable flag */
    bool disables_first; /* a running schedule takes new times only if it is enabled anew */

    /* This row holds only on a display that passes these checks; on others, otherwise does. */
    check_set needs;
    const struct property *otherwise;

    const char *const *affects; /* what else to read again after a write; ends with NULL */
    bool affects_all;
    bool is_mode;    /* when it changes, rows that were refused may work */
    bool restarts;   /* the display is waited for as after power ON */
    bool broadcasts; /* may be broadcast, though the read before its write is then left out */
    bool destructive;
};

/* A read whose answer tells the variants of one model apart. */
struct variant_check {
    const struct message *get;
    bool (*passes)(const struct record *report, uint8_t id);
    const char *usual_failure; /* why a sound display fails it, for the log; or NULL */
};

/* Passes on any report, and fails on a refusal. */
bool check_is_reported(const struct record *report, uint8_t id);

/* How a display lists its own inputs, and names each. */
struct input_reports {
    check_set needs; /* for list and name; otherwise, or if list is refused, old_list is read */
    const struct message *list;
    const struct message *old_list;
    const struct message *name; /* its data is the input's code */
    const struct text_format *name_format;

    /* The code at this place in a list. False behind the last. */
    bool (*read)(const struct record *report, size_t place, int32_t *code);
};

/* What a profile rests on. */
enum profile_source {
    SOURCE_MANUAL = 1 << 0,
    SOURCE_CAPTURES = 1 << 1, /* public logs of a real display */
    SOURCE_CLIENTS = 1 << 2,  /* programs that others wrote for one */
};

struct profile {
    const char *name;
    const char *path;                /* of its file, from the root; NULL for a shipped one */
    const struct profile *unadapted; /* before the config's inputs and max_, if there are any */
    const char *maker;
    const char *model;
    unsigned sources; /* profile_source bits */

    /* Tells apart the profiles of one codec: a model name that holds one of these belongs here. */
    const char *const *model_marks;
    const struct codec *codec;

    uint16_t tcp_port;                /* 0 if the manual names none */
    uint32_t baud;                    /* see profile_baud() */
    bool tcp_only;                    /* this model has no serial form */
    const struct login_script *login; /* or NULL */
    uint8_t max_id;                   /* 0 if the protocol has no IDs */
    bool has_id_zero;                 /* otherwise IDs begin at 1 */
    uint8_t spare_id;                 /* one more, beyond a gap after max_id; or 0 */
    bool has_broadcast;
    struct bytes start_bytes; /* where there is a choice; the first is the default */
    bool swaps_nack_and_nav;  /* its manual calls a cancelled command NACK, a parse error NAV */

    uint16_t command_gap_ms;
    uint16_t timeout_ms;
    uint16_t power_settle_ms;
    uint32_t start_ms;           /* how long it may be silent or busy after ON; 0 for 40 s */
    uint16_t power_lag_ms;       /* how long it may report its old power after taking a new one */
    uint16_t broadcast_quiet_ms; /* for the replies that some displays send to a broadcast */
    bool settles_after_any_on;   /* also after one by the remote control */
    bool repeats_off;            /* an acknowledged OFF that no read shows is sent again */

    /* Over TCP: after how many timeouts in a row, and whether after power ON, to connect anew. */
    uint8_t reconnect_after_silences;
    bool reconnects_after_on;

    /* A late reply can pass for that of another command, so a whole timeout is left for it. */
    bool replies_look_alike;

    bool nacks_unknown;        /* it may call an unknown command a parse error */
    bool busy_while_switching; /* it calls a read of power busy only while it warms or cools */
    bool busy_is_temporary;    /* "busy" never means "unknown", so such a row is not lacking */

    const struct message *raw; /* where a raw message needs more than raw_property has */
    /* Home Assistant shows "hdmi1", not "HDMI 1", since its users' automations name them so. */
    bool options_by_name;

    const struct message *summary; /* one read that reports several rows, used for polls */

    const struct property *properties;
    size_t property_count;
    const struct variant_check *checks;
    size_t check_count;
    const struct input_reports *input_reports; /* or NULL */
};

/* Ignores letter case. NULL for an unknown name. */
const struct property *profile_property(const struct profile *profile, const char *name);

static inline bool profile_needs_tcp(const struct profile *profile)
{
    return profile->tcp_only || profile->codec->needs_tcp;
}

static inline enum login_kind profile_login(const struct profile *profile)
{
    return profile->login != NULL ? LOGIN_SCRIPT : profile->codec->login;
}

/* What a config calls it: the path of its file, or else its name. */
const char *profile_reference(const struct profile *profile);

uint32_t profile_baud(const struct profile *profile);
uint8_t profile_min_id(const struct profile *profile);
bool profile_has_id(const struct profile *profile, unsigned id);
const struct property *profile_power(const struct profile *profile);
size_t property_index(const struct profile *profile, const struct property *property);

enum access {
    ACCESS_NONE = 0,
    ACCESS_READ = 1,
    ACCESS_WRITE = 2,
    ACCESS_READ_WRITE = 3,
};

/* A broadcast address reads nothing, and lacks what cannot be written without a read. */
enum access property_access(const struct property *property, bool broadcast);

/* What one step on the wire adds to a number. */
int32_t property_scale(const struct property *property);

/* What a number that may be written is a multiple of, beyond its offset. */
int32_t property_grain(const struct property *property);

/* What up and down add to a number. */
int32_t property_step(const struct property *property);

/* In the order of the enum. Ends with NULL. */
extern const char *const property_type_names[];
const char *property_type_name(enum property_type type);

/* "r", "w" or "rw". */
const char *access_name(enum access access);

#endif
