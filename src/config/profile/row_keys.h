/* The keys of [property NAME], and of the sections that are written like it. */
#ifndef CONFIG_PROFILE_ROW_KEYS_H
#define CONFIG_PROFILE_ROW_KEYS_H

#include "codecs/framings/text.h"
#include "codecs/profiles/catalogue.h"
#include "codecs/profiles/functions.h"
#include "codecs/values/schedule.h"
#include "config/profile/key.h"

enum {
    CHECKS_MAX = 8 * sizeof(check_set),
    IN_STANDBY_GET = 1 << 0,
    IN_STANDBY_SET = 1 << 1,
};

/* The section [text]. */
struct text_section {
    const char *get;
    struct text_form form; /* of a write */
};

/* A profile while it is built. */
struct draft {
    const struct stack *stack;
    const struct dialect *dialect;
    struct text_section text;
    struct profile profile; /* its counts say how much of the arrays is filled */
    struct property properties[PROPERTY_MAX];
    struct variant_check checks[CHECKS_MAX];
    const char *check_names[CHECKS_MAX];
};

/* A row while it is built. A message exists if its code points somewhere. */
struct row {
    struct property property;
    struct catalogue_entry meaning;
    struct message select;
    struct message get;
    struct message set;
    struct schedule_layout schedule;
    unsigned in_standby;
    bool has_range;
    bool replaces_options; /* those that this section leaves out are not even read */

    /* In place of those of [text], or NULL. */
    const char *get_template;
    const char *set_template;
    const char *reply_template;
    const char *done_template;

    /* The functions that it names, or NULL. */
    const struct model_function *read;
    const struct model_function *text;
    const struct model_function *mend;
    const struct model_function *test;
    const struct model_function *list;
    const char *failure;

    const struct draft *draft;
    const struct property *main; /* for an [otherwise], the row that it stands in for */
    const struct layer **layers; /* all that speak of it, the strongest last */
    size_t layer_count;
};

enum row_turn {
    TURN_PLAIN,
    TURN_OPTIONS,
    TURN_MORE_CODES,
};

extern const struct key row_keys[];

#endif
