#include "config/profile/key.h"

#include "base/memory.h"
#include "config/entry.h"
#include "config/list.h"
#include "config/profile/pool.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

enum {
    TEXT_SIZE_MAX = 100
};

static void store(const struct given *given, int64_t number)
{
    if (given->key->size == sizeof(uint8_t)) {
        *(uint8_t *)given->member = (uint8_t)number;
    } else if (given->key->size == sizeof(uint16_t)) {
        *(uint16_t *)given->member = (uint16_t)number;
    } else {
        *(uint32_t *)given->member = (uint32_t)number;
    }
}

void key_read_flag(const struct given *given)
{
    entry_boolean(given->entry, given->member);
}

void key_read_text(const struct given *given)
{
    const struct entry *entry = given->entry;

    entry_check_uncut(entry);
    if (strlen(entry->value) > TEXT_SIZE_MAX) {
        report_error(entry->where, "%s is longer than %d bytes", entry->key, TEXT_SIZE_MAX);
    }
    *(const char **)given->member = pool_keep_text(entry->value);
}

void key_read_texts(const struct given *given)
{
    const char **texts = memory_new(strlen(given->entry->value) + 1, sizeof(*texts));
    size_t count = 0;

    for (struct list list = list_of(given->entry); list_next(&list);) {
        texts[count++] = pool_keep_text(list.item);
    }
    *(const char *const **)given->member = pool_keep(texts, (count + 1) * sizeof(*texts));
    free(texts);
}

void key_read_bytes(const struct given *given)
{
    struct record bytes;

    if (notation_bytes(given->entry, given->dialect->messages, given->entry->value, &bytes)) {
        pool_keep_bytes(given->member, bytes.at, bytes.size);
    }
}

void key_read_hex(const struct given *given)
{
    uint16_t code = 0;

    if (notation_code(given->entry, given->entry->value, &code) && code > UINT8_MAX) {
        report_error(given->entry->where, "%s is one byte, at most FF", given->entry->key);
    }
    store(given, code);
}

static bool read_number(const struct given *given, int64_t *number)
{
    const struct entry *entry = given->entry;
    char *end = NULL;

    *number = strtoll(entry->value, &end, 10);
    if (*end != '\0' || *number < given->key->min || *number > given->key->max) {
        report_error(entry->where,
                     "%s takes a whole number from %" PRId64 " to %" PRId64 ", not '%.60s'",
                     entry->key, given->key->min, given->key->max, entry->value);
        return false;
    }
    return true;
}

void key_read_number(const struct given *given)
{
    int64_t number = 0;

    if (read_number(given, &number)) {
        store(given, number);
    }
}

void key_read_place(const struct given *given)
{
    int64_t number = 0;

    if (read_number(given, &number)) {
        store(given, number - 1);
    }
}

void key_read_duration(const struct given *given)
{
    int64_t ms = 0;

    if (entry_duration(given->entry, given->key->min, given->key->max, &ms)) {
        store(given, ms);
    }
}

static bool choose(const struct given *given, const char *word, size_t *choice)
{
    struct entry one = *given->entry;
    size_t count = 0;

    while (given->key->words[count] != NULL) {
        count++;
    }
    one.value = word;
    return entry_choice(&one, given->key->words, count, choice);
}

void key_read_choice(const struct given *given)
{
    size_t choice = 0;

    if (choose(given, given->entry->value, &choice)) {
        store(given, given->key->min + (int64_t)choice);
    }
}

void key_read_choices(const struct given *given)
{
    int64_t bits = 0;
    size_t choice = 0;

    for (struct list list = list_of(given->entry); list_next(&list);) {
        bits |= choose(given, list.item, &choice) ? 1 << choice : 0;
    }
    store(given, bits);
}

static const struct key *find_key(const struct key keys[], const char *name)
{
    for (const struct key *key = keys; key->name != NULL; key++) {
        if (key->name[0] == name[0] && strcmp(key->name, name) == 0) {
            return key;
        }
    }
    return NULL;
}

bool keys_are_known(const struct section *section, const struct key keys[])
{
    for (size_t i = 0; i < section->entry_count; i++) {
        if (find_key(keys, section->entries[i].key) == NULL) {
            return false;
        }
    }
    return true;
}

void keys_check(const struct section *section, const struct key keys[])
{
    for (size_t i = 0; i < section->entry_count; i++) {
        const struct entry *entry = &section->entries[i];

        if (find_key(keys, entry->key) != NULL || diagnostics_are_full(entry->where.diagnostics)) {
            continue;
        }
        struct nearest nearest = {.word = entry->key};
        for (const struct key *key = keys; key->name != NULL; key++) {
            nearest_offer(&nearest, key->name);
        }
        const bool follows_list =
            i > 0 && entry_is_set(entry - 1) && strchr(entry[-1].value, ':') != NULL;
        report_error(entry->where, "unknown key '%.60s' in [%s%s%.60s]%s", entry->key,
                     section->word, section->name[0] != '\0' ? " " : "", section->name,
                     nearest.best == NULL && follows_list
                         ? "; a list goes on only after a line that ends in a comma"
                         : nearest.hint);
    }
}

void keys_apply(const struct layer *layer, const struct key keys[], unsigned turn,
                const struct dialect *dialect, void *object)
{
    for (size_t i = 0; i < layer->section->entry_count; i++) {
        struct entry entry = layer->section->entries[i];
        const struct key *key = find_key(keys, entry.key);

        if (key == NULL || key->read == NULL || key->turn != turn || entry.value == NULL) {
            continue;
        }
        char *repeated = layer->repeats ? notation_repeat(entry.value, layer->place) : NULL;
        const struct given given = {key, &entry, dialect, object, (char *)object + key->offset};

        entry.value = repeated != NULL ? repeated : entry.value;
        if (entry.value[0] == '\0' && key->size > 0) {
            memset(given.member, 0, key->size);
        } else {
            key->read(&given);
        }
        free(repeated);
    }
}

const struct layer *sections_apply(const struct stack *stack, const char *word,
                                   const struct key keys[], const struct dialect *dialect,
                                   void *object)
{
    const struct layer *last = NULL;

    for (size_t i = 0; i < stack->layer_count; i++) {
        if (layer_is(&stack->layers[i], word, "")) {
            last = &stack->layers[i];
            keys_apply(last, keys, 0, dialect, object);
        }
    }
    return last;
}
