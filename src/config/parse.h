/* Values as the config file and the command line write them. */
#ifndef CONFIG_PARSE_H
#define CONFIG_PARSE_H

#include "config/profile/profiles.h"
#include "config/settings.h"

#define SECOND_MS INT64_C(1000)
#define MINUTE_MS (60 * SECOND_MS)
#define HOUR_MS (60 * MINUTE_MS)
#define WEEK_MS (168 * HOUR_MS)

#define NAME_RULE "1 to 40 of A-Z a-z 0-9 _ -, not beginning with _"
#define NAME_LETTERS "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789_-"
#define DIGITS "0123456789"
#define BROADCAST_ID "broadcast"

enum {
    DURATION_TEXT_SIZE = 24,
    IDS_TEXT_SIZE = 32,
    START_BYTES_TEXT_SIZE = 32,
};

/* Each returns false, and changes nothing, for a wrong text. */
bool parse_decimal(const char *text, uint32_t min, uint32_t max, uint32_t *value);
bool parse_duration(const char *text, int64_t *ms);
bool parse_baud(const char *text, uint32_t *baud);

/* Likewise, for settings that hold their profile. */
bool parse_id(const char *text, struct display_settings *settings);
bool parse_start_byte(const char *text, struct display_settings *settings);

/* Each returns text, which gets "610ms", "1 to 99 or broadcast" or "02 or 01". */
const char *format_duration(int64_t ms, char text[DURATION_TEXT_SIZE]);
const char *format_ids(const struct profile *profile, char text[IDS_TEXT_SIZE]);
const char *format_start_bytes(const struct profile *profile, char text[START_BYTES_TEXT_SIZE]);

/* Like value_help(), without up, down and toggle. */
void help_with_fixed_value(const struct property *property, char help[VALUE_HELP_SIZE]);

/* Whether it can name a display, a group or a bridge. */
bool name_is_valid(const char *name);

/* Makes a valid name of a text that is not empty, such as a host name. The caller frees it. */
char *name_from(const char *text);

#endif
