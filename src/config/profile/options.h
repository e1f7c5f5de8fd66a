/* Lists of options in the pool, and how a newer choice of them takes over from an older. */
#ifndef CONFIG_PROFILE_OPTIONS_H
#define CONFIG_PROFILE_OPTIONS_H

#include "codecs/profile.h"

enum {
    OPTIONS_MAX = 400, /* codes in one list */
    OPTION_NAME_MAX = 64,
    OPTION_CODE_TEXT_SIZE = RECORD_MAX * sizeof("<00>"),
};

/* Zeroed is empty. A NULL name always follows the last. */
struct option_list {
    struct option_code at[OPTIONS_MAX + 1];
    size_t count;
};

/* False if it is full. */
bool option_list_add(struct option_list *list, struct option_code option);

/* A name in the pool: as the known options spell it, or else in lower case with _ for a space. */
const char *options_spell(const struct option_code *known, char *name);

/* Also keeps the names and words. NULL for an empty list. */
const struct option_code *options_keep(const struct option_code *options);

/*
 * The offered list, followed by those codes of the older one that are still understood in a report.
 * older may be NULL.
 */
const struct option_code *options_offer(const struct option_code *older,
                                        const struct option_code *offered);

/*
 * A list that was made from older, such as a schedule's inputs, with the names and codes of newer.
 * It keeps its own additions and restrictions, and still offers what newer has only left out.
 */
const struct option_code *options_follow(const struct option_code *own,
                                         const struct option_code *older,
                                         const struct option_code *newer);

/* The option with the code that is sent in place of the one that is read. */
struct option_code options_as_sent(const struct option_code *option);

/* The code as the config's key inputs takes it. Returns text. */
const char *options_code_text(const struct option_code *option, char text[OPTION_CODE_TEXT_SIZE]);

#endif
