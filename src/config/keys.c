#include "config/keys.h"

#include "base/array.h"
#include "config/entry.h"

#include <stdio.h>
#include <string.h>

static const struct {
    const struct key_names *keys;
    const char *header;
} homes[] = {
    {&display_keys, "[display NAME] or [defaults]"},
    {&broker_keys, "[mqtt]"},
    {&bridge_keys, "[bridge]"},
    {&discovery_keys, "[homeassistant]"},
};

/* What other programs and the displays' menus call these keys. */
static const struct {
    const char *written;
    const char *key;
} synonyms[] = {
    {"server", "host"}, {"broker", "host"}, {"model", "profile"}, {"type", "profile"},
    {"host", "link"},   {"port", "link"},   {"device", "link"},   {"address", "link"},
    {"ip", "link"},     {"name", "label"},  {"monitor_id", "id"}, {"friendly_name", "label"},
};

static size_t key_number(struct key_names keys, const char *name)
{
    size_t key = 0;

    while (key < keys.count && strcmp(name, keys.names[key]) != 0) {
        key++;
    }
    return key;
}

static bool has_key(struct key_names keys, const char *name)
{
    return key_number(keys, name) < keys.count;
}

size_t key_find(struct key_names keys, struct nearest *nearest)
{
    const size_t key = key_number(keys, nearest->word);

    for (size_t i = 0; key == keys.count && i < keys.count; i++) {
        nearest_offer(nearest, keys.names[i]);
    }
    return key;
}

/* Returns hint, or NULL if the key is neither a synonym nor another section's. */
static const char *explain(const char *key, struct key_names keys, char hint[NEAREST_HINT_SIZE])
{
    for (size_t i = 0; i < ARRAY_SIZE(synonyms); i++) {
        if (strcmp(key, synonyms[i].written) == 0 && has_key(keys, synonyms[i].key)) {
            snprintf(hint, NEAREST_HINT_SIZE, NEAREST_HINT, synonyms[i].key);
            return hint;
        }
    }
    for (size_t i = 0; i < ARRAY_SIZE(homes); i++) {
        if (has_key(*homes[i].keys, key)) {
            snprintf(hint, NEAREST_HINT_SIZE, "; it belongs in %s", homes[i].header);
            return hint;
        }
    }
    return NULL;
}

void key_report_unknown(const struct section *section, const struct entry *entry,
                        struct key_names keys, const struct nearest *nearest)
{
    char text[NEAREST_HINT_SIZE];
    const char *hint = explain(entry->key, keys, text);

    /* It may be the password itself, wrapped onto the next line. */
    if (entry > section->entries && strcmp(entry[-1].key, "password") == 0 &&
        !entry_is_set(entry - 1)) {
        say_error(entry->origin, "unknown key; a password stands on the line of its key");
    } else {
        say_error(entry->origin, "unknown key '%.60s' in [%s%s%.60s]%s", entry->key, section->word,
                  section->name[0] != '\0' ? " " : "", section->name,
                  hint != NULL ? hint : nearest->hint);
    }
}

void entries_sort(const struct section *section, struct key_names keys, const struct entry *slots[])
{
    for (size_t i = 0; section != NULL && i < section->entry_count; i++) {
        const struct entry *entry = &section->entries[i];
        struct nearest nearest = {.word = entry->key};
        const size_t key = key_find(keys, &nearest);
        if (key < keys.count) {
            slots[key] = entry;
        } else {
            key_report_unknown(section, entry, keys, &nearest);
        }
    }
}
