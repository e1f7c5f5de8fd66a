/* Reads displays and compares them with saved settings, for apply and diff. */
#ifndef CLI_SETTINGS_COMPARE_H
#define CLI_SETTINGS_COMPARE_H

#include "cli/recipients.h"

struct difference {
    const struct recipient *recipient;
    const cJSON *setting; /* as in the file */
    const cJSON *wanted;  /* as the display would report it */
    const cJSON *found;   /* NULL, like wanted, for a setting that cannot be verified */
};

/* The caller sets the first members, and zeroes those from unread on. */
struct comparison {
    struct recipients *recipients;
    void (*differs)(void *context, const struct difference *difference);
    void *context;
    void (*agrees)(void *context, const struct difference *none); /* may be NULL */

    size_t unread;  /* reads that failed */
    size_t skipped; /* settings that do not fit a display */
    bool skips_broadcasts;
    const cJSON *settings;
};

/* Leaves out, and names, the settings that a group must not share and the broadcasts in it. */
void compare_begin(struct comparison *comparison, cJSON *settings);

/* Adds one of those settings to the next compare_run(). What does not fit is named. */
void compare_add(struct comparison *comparison, struct recipient *recipient, const cJSON *setting);
void compare_run(struct comparison *comparison);

/* Whether the display itself has refused a dormant setting. That is named, and is no failure. */
bool compare_excuses(const struct comparison *comparison, const struct recipient *recipient,
                     const cJSON *result);

/* A command that takes NAME FILE. It calls work() with the settings, as recipients_work() does. */
int compare_command(const char *help, int (*work)(struct recipients *, void *), int argc,
                    char **argv);

#endif
