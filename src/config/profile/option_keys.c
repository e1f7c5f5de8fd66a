#include "config/profile/option_keys.h"

#include "base/memory.h"
#include "codecs/words.h"
#include "config/entry.h"
#include "config/list.h"
#include "config/profile/options.h"
#include "config/profile/row_keys.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

struct listing {
    const struct given *given;
    const struct entry *entry;
    struct row *row;
    struct option_list list;
};

typedef void item_reader(struct listing *listing, struct list_pair item);

static const struct option_code *or_none(const struct option_code *options)
{
    static const struct option_code none[] = {{0}};

    return options != NULL ? options : none;
}

/* NULL if it is no name. */
static const char *spell(const struct listing *listing, char *name)
{
    const size_t size = strspn(name, NAME_LETTERS " ");

    if (listing->row->meaning.type == TYPE_SWITCH) {
        if (words_equal(name, "ON") || words_equal(name, "OFF")) {
            return words_equal(name, "ON") ? "ON" : "OFF";
        }
        report_error(listing->entry->where,
                     "a switch has only ON and OFF, as in ON: 01, OFF: 00; not '%.60s'", name);
        return NULL;
    }
    if (!isalnum((unsigned char)name[0]) || name[size] != '\0' || size > OPTION_NAME_MAX) {
        report_error(listing->entry->where,
                     "a name in %s takes 1 to %d of a-z 0-9 _, as in hdmi1: 21; not '%.60s'",
                     listing->entry->key, OPTION_NAME_MAX, name);
        return NULL;
    }
    return options_spell(or_none(listing->row->property.options), name);
}

static bool read_characters(const struct listing *listing, const struct record *bytes,
                            struct option_code *option)
{
    const struct model_function *read = listing->row->read;
    const size_t size = listing->row->property.field.wide ? 2 : 1;
    int32_t code = size == 2 ? bytes->at[0] << 8 | bytes->at[1] : bytes->at[0];

    if (bytes->size != size) {
        report_error(listing->entry->where, "the code of %s needs %s, as the key byte says",
                     option->name, size == 2 ? "two characters" : "one character");
        return false;
    }
    if (read != NULL && !read->read(bytes, &code)) {
        report_error(listing->entry->where, "the code of %s is none that %s reads", option->name,
                     read->name);
        return false;
    }
    option->code = (uint16_t)code;
    return true;
}

/* A function that does not read the display's own codes gives numbers of its own. */
static enum notation notation_of(const struct listing *listing)
{
    const struct model_function *read = listing->row->read;

    return read != NULL && !read->reads_codes ? NOTATION_HEX : listing->given->dialect->options;
}

static bool read_code(const struct listing *listing, const char *text, struct option_code *option)
{
    const enum notation notation = notation_of(listing);
    struct record bytes = {0};

    if (notation == NOTATION_HEX) {
        return notation_code(listing->entry, text, &option->code);
    }
    if (notation == NOTATION_WORDS) {
        return notation_word(listing->entry, text, option);
    }
    return notation_bytes(listing->entry, notation, text, &bytes) &&
           read_characters(listing, &bytes, option);
}

static void add(struct listing *listing, struct option_code option)
{
    const struct entry *entry = listing->entry;
    const struct option_code *same_code = option_by_code(listing->list.at, option.code);

    if (!option.read_only && option_find(listing->list.at, option.name) != NULL) {
        report_error(entry->where, "%s names %s twice", entry->key, option.name);
    } else if (same_code != NULL) {
        report_error(entry->where, "%s and %s have the same code", same_code->name, option.name);
    } else if (!option_list_add(&listing->list, option)) {
        report_error(entry->where, "a property has at most %d codes", OPTIONS_MAX);
    }
}

/* Codes after the first are only read. A word of the codec text may hold spaces, so it is one. */
static void add_codes(struct listing *listing, struct option_code option, const char *codes)
{
    if (notation_of(listing) == NOTATION_HEX && listing->row->property.field.wide &&
        !notation_check_twins(listing->entry, codes)) {
        return;
    }
    const char *separator = notation_of(listing) == NOTATION_WORDS ? "" : " ";
    char *copy = memory_copy_text(codes);
    char *rest = NULL;

    for (const char *text = strtok_r(copy, separator, &rest); text != NULL;
         text = strtok_r(NULL, separator, &rest)) {
        if (read_code(listing, text, &option)) {
            add(listing, option);
        }
        option.read_only = true;
    }
    free(copy);
}

static void report_no_code(const struct listing *listing, const char *name,
                           const struct option_code *known)
{
    struct nearest nearest = {.word = name};

    for (; known->name != NULL; known++) {
        if (!known->read_only && !words_alike(known->name, name)) {
            nearest_offer(&nearest, known->name);
        }
    }
    report_error(listing->entry->where, "%s needs its code, as in %s: 01%s", name, name,
                 nearest.hint);
}

static void add_list_of(struct listing *listing, char *braced)
{
    const struct profile *so_far = &listing->row->draft->profile;

    braced[strcspn(braced, "}")] = '\0';
    const struct property *other = profile_property(so_far, braced + 1);
    if (other == NULL || other->options == NULL) {
        report_error(listing->entry->where, "no property %.60s with options stands above this one",
                     braced + 1);
        return;
    }
    listing->row->property.follows_input |= strcmp(other->name, "input") == 0;
    for (const struct option_code *option = other->options; option->name != NULL; option++) {
        add(listing, *option);
    }
}

static void offer_item(struct listing *listing, struct list_pair item)
{
    const struct row *row = listing->row;
    const struct option_code *known = or_none(row->property.options);

    if (item.name[0] == '{' && item.value == NULL) {
        add_list_of(listing, item.name);
        return;
    }
    const char *name = spell(listing, item.name);
    if (name == NULL) {
        return;
    }
    if (row->main != NULL && option_find(known, name) == NULL) {
        known = or_none(row->main->options);
    }
    if (item.value != NULL && item.value[0] != '\0') {
        add_codes(listing, (struct option_code){.name = name}, item.value);
    } else if (option_find(known, name) != NULL) {
        add(listing, *option_find(known, name));
    } else {
        report_no_code(listing, name, known);
    }
}

static void report_item(struct listing *listing, struct list_pair item)
{
    const struct option_code option = {.name = spell(listing, item.name),
                                       .read_only = true,
                                       .phase = (enum power_phase)listing->given->key->min};

    if (option.name != NULL && item.value != NULL && item.value[0] != '\0') {
        add_codes(listing, option, item.value);
    } else if (option.name != NULL) {
        report_no_code(listing, option.name, or_none(NULL));
    }
}

static void send_item(struct listing *listing, struct list_pair item)
{
    const struct option_code *offered = option_find(listing->list.at, item.name);
    struct option_code sent = {.name = item.name};

    if (offered == NULL || item.value == NULL) {
        report_error(listing->entry->where,
                     "sent_as takes names from options with their codes, not '%.60s'", item.name);
    } else if (read_code(listing, item.value, &sent)) {
        struct option_code *option = &listing->list.at[offered - listing->list.at];

        option->write_code = sent.code;
        option->sent_word = sent.word;
        if (sent.code == 0 && option->code != 0) {
            report_error(listing->entry->where,
                         "sent_as cannot give 00; put that in options, and the other in reported");
        }
    }
}

static void read_items(struct listing *listing, item_reader *read)
{
    for (struct list list = list_of(listing->entry); list_next(&list);) {
        const size_t repeats = notation_repeats(list.item);

        for (size_t place = 0; place == 0 || (place < repeats && place <= OPTIONS_MAX); place++) {
            char *one = notation_repeat(list.item, place);

            read(listing, list_split(one));
            free(one);
        }
    }
}

static struct listing *listing_new(const struct given *given)
{
    struct listing *listing = memory_resize(NULL, 1, sizeof(*listing));

    listing->given = given;
    listing->entry = given->entry;
    listing->row = given->object;
    listing->list.count = 0;
    listing->list.at[0].name = NULL;
    return listing;
}

void option_keys_read_offered(const struct given *given)
{
    struct listing *listing = listing_new(given);
    struct property *property = &listing->row->property;

    property->follows_input = false;
    read_items(listing, offer_item);
    if (listing->list.count > 0 || given->entry->value[0] == '\0') {
        const bool starts_afresh = listing->row->replaces_options || listing->list.count == 0;

        property->options =
            options_offer(starts_afresh ? NULL : property->options, listing->list.at);
    }
    free(listing);
}

/* A code that was only read gives way to any, and one that was offered to one of its own name. */
static bool gives_way(const struct option_code *old, const struct option_list *reported)
{
    const struct option_code *same_code = option_by_code(reported->at, old->code);

    if (old->read_only) {
        return same_code != NULL || reported->count == 0;
    }
    return same_code != NULL && strcmp(same_code->name, old->name) == 0;
}

void option_keys_read_reported(const struct given *given)
{
    struct listing *added = listing_new(given);
    struct listing *all = listing_new(given);
    struct property *property = &all->row->property;

    read_items(added, report_item);
    for (const struct option_code *old = or_none(property->options); old->name != NULL; old++) {
        const struct option_code *same_code = option_by_code(added->list.at, old->code);

        /* The socket may have got another name from a later file, and keeps that. */
        if (property->follows_input && same_code != NULL) {
            added->list.at[same_code - added->list.at].name = old->name;
        }
        if (!gives_way(old, &added->list)) {
            add(all, *old);
        }
    }
    for (size_t i = 0; i < added->list.count; i++) {
        add(all, added->list.at[i]);
    }
    property->options = options_keep(all->list.at);
    free(added);
    free(all);
}

void option_keys_read_sent(const struct given *given)
{
    struct listing *listing = listing_new(given);
    struct property *property = &listing->row->property;

    for (const struct option_code *old = or_none(property->options); old->name != NULL; old++) {
        add(listing, *old);
    }
    read_items(listing, send_item);
    property->options = options_keep(listing->list.at);
    free(listing);
}
