/* Which keys a section has, and what to say about one that it lacks. */
#ifndef CONFIG_SECTIONS_KEYS_H
#define CONFIG_SECTIONS_KEYS_H

#include "config/ini.h"

/* The keys of one kind of section, by that section's own enum. */
struct section_keys {
    const char *header;
    const char *const *names;
    size_t count;
    bool takes_properties; /* also has keep_<property> and max_<property> */
};

/* The property that a key such as keep_input or max_volume names, or NULL for any other key. */
const char *key_property(const char *key);
bool key_is_maximum(const char *key);

/* What follows the first word of a key such as "set wall", or NULL. A section that takes such a key
 * lists it as "set NAME". */
const char *key_argument(const char *key);

/* Puts each known entry in its key's slot. section may be NULL. */
void keys_assign(const struct section *section, const struct section_keys *keys,
                 const struct entry *slots[]);

/* all has the keys of every kind of section, and ends in NULL. */
void keys_report_unknown(const struct section *section, const struct section_keys *keys,
                         const struct section_keys *const all[]);

#endif
