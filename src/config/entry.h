/*
 * The kinds of value that keys take. Each reader leaves its result alone if the entry is NULL or
 * wrong, reports what is wrong, and returns whether it has read a value.
 */
#ifndef CONFIG_ENTRY_H
#define CONFIG_ENTRY_H

#include "config/ini.h"
#include "config/parse.h"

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
bool entry_baud(const struct entry *entry, uint32_t *baud);

/* One of the words, in any letter case. */
bool entry_choice(const struct entry *entry, const char *const words[], size_t count,
                  size_t *choice);

/* Warns if free text such as "Room #2" has lost its end to a comment. */
void entry_check_uncut(const struct entry *entry);

/* The same for a list such as "ground ; all". is_item may change the text that it is given. */
void entry_check_list_uncut(const struct entry *entry, bool (*is_item)(char *item));

/* Warns of a duration that is a bare number from `least` on, and likely meant in that unit. */
void entry_check_unit(const struct entry *entry, uint32_t least, const char *unit);

#endif
