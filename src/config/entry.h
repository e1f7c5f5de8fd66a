/*
 * The kinds of value that keys take. Each reader leaves its result alone if the entry is NULL or
 * wrong, reports what is wrong, and returns whether it has read a value.
 */
#ifndef CONFIG_ENTRY_H
#define CONFIG_ENTRY_H

#include "config/document.h"

#define SECOND_MS INT64_C(1000)
#define MINUTE_MS (60 * SECOND_MS)
#define HOUR_MS (60 * MINUTE_MS)
#define WEEK_MS (168 * HOUR_MS)

#define NAME_RULE "1 to 40 of A-Z a-z 0-9 _ -, not beginning with _"
#define NAME_LETTERS "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789_-"

/* Whether the key is there with a well-formed value, which may be empty. */
bool entry_is_readable(const struct entry *entry);

/* Whether that value is not empty. */
bool entry_is_set(const struct entry *entry);

/* Replaces *text, which is NULL or allocated, by a copy. An empty value counts as none. */
bool entry_text(const struct entry *entry, char **text);

/* The same for the start of a topic. */
bool entry_topic(const struct entry *entry, char **topic);

bool entry_boolean(const struct entry *entry, bool *value);
bool entry_number(const struct entry *entry, uint32_t min, uint32_t max, uint32_t *value);
bool entry_duration(const struct entry *entry, int64_t min_ms, int64_t max_ms, int64_t *ms);

/* One of the words, in any letter case. */
bool entry_choice(const struct entry *entry, const char *const words[], size_t count,
                  size_t *choice);

/* Warns if free text such as "Room #2" has lost its end to a comment. */
void entry_check_uncut(const struct entry *entry);

/* Cuts the next trimmed item off a comma-separated list, in place. NULL at its end. */
char *list_next(char **rest);

#endif
