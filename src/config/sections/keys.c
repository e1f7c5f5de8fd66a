#include "config/sections/keys.h"

#include "base/array.h"
#include "base/nearest.h"
#include "config/entry.h"

#include <stdio.h>
#include <string.h>

/* What other programs and the displays' menus call these keys. */
static const struct {
    const char *written;
    const char *key;
} synonyms[] = {
    {"server", "host"},     {"broker", "host"},         {"model", "profile"},
    {"type", "profile"},    {"host", "link"},           {"port", "link"},
    {"device", "link"},     {"address", "link"},        {"ip", "link"},
    {"name", "label"},      {"monitor_id", "id"},       {"friendly_name", "label"},
    {"holidays", "closed"}, {"opening_hours", "hours"},
};

bool key_is_maximum(const char *key)
{
    return strncmp(key, "max_", strlen("max_")) == 0;
}

const char *key_property(const char *key)
{
    const bool is_keep = strncmp(key, "keep_", strlen("keep_")) == 0;

    return is_keep || key_is_maximum(key) ? strchr(key, '_') + 1 : NULL;
}

const char *key_argument(const char *key)
{
    const char *space = strpbrk(key, " \t");

    return space != NULL ? space + strspn(space, " \t") : NULL;
}

static bool is_key(const char *written, const char *name)
{
    const size_t size = strcspn(written, " \t");

    return strncmp(written, name, size) == 0 &&
           strcmp(name + size, written[size] != '\0' ? " NAME" : "") == 0;
}

static size_t key_number(const struct section_keys *keys, const char *name)
{
    size_t key = 0;

    while (key < keys->count && !is_key(name, keys->names[key])) {
        key++;
    }
    return key;
}

static bool has_key(const struct section_keys *keys, const char *name)
{
    return key_number(keys, name) < keys->count;
}

void keys_assign(const struct section *section, const struct section_keys *keys,
                 const struct entry *slots[])
{
    for (size_t i = 0; section != NULL && i < section->entry_count; i++) {
        const size_t key = key_number(keys, section->entries[i].key);
        if (key < keys->count) {
            slots[key] = &section->entries[i];
        }
    }
}

/* Leaves a hint: the key that is a synonym, the section that has it, or the nearest key. */
static void find_hint(struct nearest *key, const struct section_keys *keys,
                      const struct section_keys *const all[])
{
    for (size_t i = 0; i < ARRAY_SIZE(synonyms); i++) {
        if (strcmp(key->word, synonyms[i].written) == 0 && has_key(keys, synonyms[i].key)) {
            snprintf(key->hint, sizeof(key->hint), NEAREST_HINT, synonyms[i].key);
            return;
        }
    }
    for (size_t i = 0; all[i] != NULL; i++) {
        if (has_key(all[i], key->word)) {
            snprintf(key->hint, sizeof(key->hint), "; it belongs in %s", all[i]->header);
            return;
        }
    }
    for (size_t i = 0; i < keys->count; i++) {
        nearest_offer(key, keys->names[i]);
    }
    if (keys->takes_properties) {
        nearest_offer(key, "keep_input");
        nearest_offer(key, "keep_power");
        nearest_offer(key, "max_volume");
    }
}

void keys_report_unknown(const struct section *section, const struct section_keys *keys,
                         const struct section_keys *const all[])
{
    for (size_t i = 0; i < section->entry_count; i++) {
        const struct entry *entry = &section->entries[i];
        struct nearest key = {.word = entry->key};

        if (has_key(keys, entry->key) || (keys->takes_properties && key_property(entry->key)) ||
            diagnostics_are_full(entry->where.diagnostics)) {
            continue;
        }
        /* It may be the password itself, wrapped onto the next line. */
        if (i > 0 && strcmp(entry[-1].key, "password") == 0 && !entry_is_set(entry - 1)) {
            report_error(entry->where, "unknown key; a password stands on the line of its key");
            continue;
        }
        find_hint(&key, keys, all);
        report_error(entry->where, "unknown key '%.60s' in [%s%s%.60s]%s", entry->key,
                     section->word, section->name[0] != '\0' ? " " : "", section->name, key.hint);
    }
}
