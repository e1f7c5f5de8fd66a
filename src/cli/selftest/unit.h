/* The display under test: its rows by index, what is known of each, and the requests to it. */
#ifndef CLI_SELFTEST_UNIT_H
#define CLI_SELFTEST_UNIT_H

#include "cli/recipients/by_link.h"

enum row_verdict {
    ROW_UNTESTED,
    ROW_OK,
    ROW_REFUSED,
    ROW_IGNORED,
    ROW_ODD,
    ROW_NOT_APPLIED,
};

struct tested_row {
    enum row_verdict verdict;
    char detail[RESULT_MESSAGE_SIZE];
    struct value saved;          /* as it was first read */
    struct value last;           /* as it was last seen */
    bool was_written;            /* so the verdict is that of a write */
    struct property_set changes; /* the other settings that its write changed */
    bool is_astray;              /* it could not be put back */
};

struct unit {
    struct by_link *link;
    const struct display_settings *display;
    const struct profile *profile;
    struct tested_row *rows;
    struct property_set fresh; /* read since the last write */
    int64_t start_ms;
    bool is_gone; /* it has stopped answering, or gone into standby */

    /* Of the latest request. */
    const struct property *asked;
    struct value written;
    struct record report; /* the recording sets it, from the answer to its read */

    /* For the line of progress. */
    const char *stage;
    size_t done;
    size_t total;
};

#define EACH_ROW(unit, set, index)                                               \
    for (size_t index = 0; (index) < (unit)->profile->property_count; (index)++) \
        if (property_set_has(set, index))

struct unit unit_new(struct by_link *link);
void unit_free(struct unit *unit);

const struct property *unit_property(const struct unit *unit, size_t row);
size_t unit_count(const struct unit *unit, const struct property_set *rows);
void unit_begin_stage(struct unit *unit, const char *stage, const struct property_set *rows);

/* The rows that a read of this one shows. */
struct property_set unit_rows_of_report(const struct unit *unit, size_t row);

/* Sets is_gone, and must be the first request. False, with the cause printed, if the link has
 * never opened. */
bool unit_read_power(struct unit *unit, struct result *result);

/* After a failure these read power, and set is_gone if that explains it. */
struct result unit_read(struct unit *unit, size_t row);
struct result unit_write(struct unit *unit, size_t row, const struct value *value);

/* The row's present value, read only if it is not fresh. It is unknown if the read fails. */
struct value unit_look(struct unit *unit, size_t row);

/* Whether set would take it. A code that the profile lacks is never sent. */
bool unit_can_write(const struct unit *unit, size_t row, const struct value *value);

bool unit_is_online(const struct unit *unit);

/* Waits for a display that is gone, for command_ttl, and switches it on. False if it stays away. */
bool unit_recall(struct unit *unit);

/* What the text property of this name was first read as, or NULL. */
const char *unit_saved_text(const struct unit *unit, const char *name);

/* As get prints it. The caller frees the text. */
char *unit_text_of(const struct unit *unit, size_t row, const struct value *value);

#endif
