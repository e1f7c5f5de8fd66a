/* Which keys each section has, and what to say about one that it lacks. */
#ifndef CONFIG_KEYS_H
#define CONFIG_KEYS_H

#include "base/nearest.h"
#include "config/document.h"

/* The keys of one kind of section, by that section's own enum. */
struct key_names {
    const char *const *names;
    size_t count;
};

/* Each is defined beside its section's reader. */
extern const struct key_names broker_keys, bridge_keys, discovery_keys, display_keys;

/* The key's number, or keys.count for an unknown one, of which nearest then has the likeliest. */
size_t key_find(struct key_names keys, struct nearest *nearest);

/* keys are the section's, and nearest is what key_find() has left. */
void key_report_unknown(const struct section *section, const struct entry *entry,
                        struct key_names keys, const struct nearest *nearest);

/* Puts each entry in its key's slot and reports unknown keys. section may be NULL. */
void entries_sort(const struct section *section, struct key_names keys,
                  const struct entry *slots[]);

#endif
