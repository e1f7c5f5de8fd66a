#include "config/profile/section_rules.h"

#include "base/array.h"
#include "base/nearest.h"
#include "config/profile/login_keys.h"
#include "config/profile/profile_keys.h"
#include "config/profile/text_keys.h"

#include <string.h>

static const char *const no_name[] = {"", NULL};
static const char *const type_names[] = {"", "number", "switch", "enum", "text", "action", NULL};
static const char *const report_names[] = {"summary", "inputs", "old_inputs", "input_name", NULL};

static const struct section_kind {
    const char *word;
    const struct key *keys;
    const char *const *names; /* those that it takes; NULL for any but none */
} section_kinds[] = {
    {"profile", profile_keys, no_name},
    {"text", text_keys, no_name},   /* the templates of the codec text */
    {"login", login_keys, no_name}, /* what opens a TCP connection */
    {"property", row_keys, NULL},
    {"otherwise", row_keys, NULL},      /* for displays that fail what the property needs */
    {"defaults", row_keys, type_names}, /* for a type; without one, numbers, switches and enums */
    {"pattern", row_keys, NULL},        /* for the rows that are like it */
    {"check", row_keys, NULL},          /* a read that tells variants of a model apart */
    {"report", row_keys, report_names}, /* a read that is no property's */
};

static void check_name(const struct layer *layer, const char *const *names)
{
    const struct section *section = layer->section;
    struct nearest nearest = {.word = layer->name};

    for (const char *const *name = names; name != NULL && *name != NULL; name++) {
        if (strcmp(*name, layer->name) == 0) {
            return;
        }
        nearest_offer(&nearest, *name);
    }
    if (layer->name[0] == '\0') {
        report_error(section->where, "[%s] needs a name, as in [property volume]", section->word);
    } else if (names != NULL) {
        report_error(section->where, "there is no [%s %.60s]%s", section->word, layer->name,
                     nearest.hint);
    }
}

/* These two are looked up in a row's own sections only. */
static void check_shared_keys(const struct layer *layer)
{
    const char *word = layer->section->word;
    const struct entry *like = layer_entry(layer, "like");
    const struct entry *entry = like != NULL ? like : layer_entry(layer, "remove");

    if (entry != NULL && (strcmp(word, "pattern") == 0 || strcmp(word, "defaults") == 0)) {
        report_error(entry->where, "%s belongs in a [property NAME]", entry->key);
    }
}

/* Keys are applied in their order, so code would silently replace a get or set above it. */
static void check_code_is_first(const struct layer *layer)
{
    const struct entry *code = layer_entry(layer, "code");

    for (const struct entry *entry = layer->section->entries; code != NULL && entry < code;
         entry++) {
        if (strcmp(entry->key, "get") == 0 || strcmp(entry->key, "set") == 0) {
            report_error(code->where, "code gives both get and set, and %s is on line %u already",
                         entry->key, entry->where.line);
            return;
        }
    }
}

void section_rules_check(const struct layer *layer)
{
    const struct section *section = layer->section;
    struct nearest nearest = {.word = section->word};

    for (size_t i = 0; i < ARRAY_SIZE(section_kinds); i++) {
        if (strcmp(section->word, section_kinds[i].word) == 0) {
            check_name(layer, section_kinds[i].names);
            keys_check(section, section_kinds[i].keys);
            check_shared_keys(layer);
            check_code_is_first(layer);
            return;
        }
    }
    for (size_t i = 0; i < ARRAY_SIZE(section_kinds); i++) {
        nearest_offer(&nearest, section_kinds[i].word);
    }
    report_error(section->where, "unknown section '%.60s'%s", section->word,
                 nearest.best != NULL ? nearest.hint
                                      : "; a profile has [profile] and [property NAME]");
}
