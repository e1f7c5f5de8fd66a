/* A simulated model is a constant table of settings. Zero is the usual case in every field. */
#ifndef SIM_MODEL_H
#define SIM_MODEL_H

#include "sim/sim.h"

struct sim_request;

enum sim_type {
    SIM_NUMBER,
    SIM_CHOICE,
    SIM_ACTION, /* with options, a key */
    SIM_TEXT,
    SIM_VERSION,
    SIM_CLOCK,
    SIM_SCHEDULE,
};

enum sim_effect {
    SIM_NO_EFFECT,
    SIM_SWITCHES_OFF,
    SIM_CUTS_POWER, /* and nothing answers until someone switches it on by hand */
    SIM_RESETS_MENU,
    SIM_RESETS_ALL,
    SIM_MOVES_ID,
    SIM_RESTARTS,
};

enum sim_menu {
    SIM_OTHER_MENU,
    SIM_PICTURE_MENU,
    SIM_SCREEN_MENU,
    SIM_AUDIO_MENU,
    SIM_ADVANCED_MENU,
};

enum sim_standby {
    SIM_DEAF_IN_STANDBY,
    SIM_WORKS_IN_STANDBY,
    SIM_BUSY_IN_STANDBY, /* "not now", and asking is no offence */
    SIM_ONLY_WAKES,
};

struct sim_option {
    const char *name;
    int code;
    int pc_code;      /* what is reported for it in PC mode */
    int read_code;    /* what is reported for it always, where that differs */
    const char *word; /* travels in place of the code, in any case */
    bool reported_only;
};

/* A value of another setting. */
struct sim_condition {
    const char *name;
    const char *value;
};

struct sim_bytes {
    size_t size;
    uint8_t bytes[3];
};

/* NOLINTNEXTLINE(clang-analyzer-optin.performance.Padding): grouped for the reader */
struct sim_setting {
    const char *name;
    enum sim_type type;
    const char *initial; /* as sim_set takes it */

    /* Numbers, in wire units. The user sees offset + scale * number. */
    int min;
    int max;
    bool zero_too;
    int lone_value; /* valid too, though below min */
    int step;
    int scale;
    int offset;
    int per_unit;                     /* the wire counts so many for each, as in half degrees */
    bool wide;                        /* two bytes of a record */
    const struct sim_option *options; /* for a schedule, its inputs */

    /* Wire codes; 0 where the manual has none. Neighbours that share them form a record. */
    int get;
    int set;
    struct sim_bytes get_tail;    /* follows the get code */
    struct sim_bytes set_tail;    /* follows the value */
    struct sim_bytes report_tail; /* likewise */
    bool option_is_code;          /* each option is a command of its own */
    bool reported_as_max;

    /* Commands that are text. */
    const char *get_text;
    const char *set_text;
    const char *report_text;
    bool hex_text; /* a text that travels as hex pairs */
    int digits;    /* a number is reported with zeros in front */

    int wait_ms; /* after a write */
    bool slow;   /* a change is answered after the trait work_ms */
    enum sim_standby standby;
    enum sim_effect effect;
    enum sim_menu menu;
    bool is_selector; /* chooses what a later read returns, and is no setting of the user's */

    bool rare;                       /* a sparse unit lacks it */
    struct sim_condition only_while; /* these two hold with the trait mode_locks */
    struct sim_condition not_while;
};

struct sim_model {
    const char *profile;
    const struct sim_framing *framing;
    const struct sim_setting *settings; /* power comes first, and ON is its first option */
    size_t setting_count;
    int max_id;
    int broadcast_id; /* if it lies below max_id */
    bool has_id_0;
    bool hears_broadcast;
    bool tcp_only;
    bool refuses_in_standby; /* instead of being deaf */
    bool waits_after_any_on; /* power's wait also follows the report of an ON by hand */
    struct sim_line line;
    struct sim_traits traits;

    /* What a table cannot say; each may be NULL. `admit` may refuse a sound request. */
    void (*admit)(const struct sim_display *display, struct sim_request *request);
    void (*changed)(struct sim_display *display, int row); /* by anyone: other rows follow */
    void (*written)(struct sim_display *display, int row, bool changed); /* by the controller */
    void (*busy_ended)(struct sim_display *display);

    /* Where the models with records differ. */
    bool acks_with_set_code;
    bool unlisted_is_parse_error;
    bool needs_whole_records;
    bool day_bit_0_is_weekly;
    int max_schedule_tag;

    int schedule_spares; /* NEC's further fields, of which the first is kept as the tag */
};

const struct sim_model *sim_model_find(const char *profile);

bool sim_is_writable(const struct sim_setting *setting);

/* NULL if there is none. */
const struct sim_option *sim_option_by_code(const struct sim_setting *setting, int code);
const struct sim_option *sim_option_by_name(const struct sim_setting *setting, const char *name);

#endif
