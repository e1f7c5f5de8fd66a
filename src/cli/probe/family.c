#include "cli/probe/family.h"

#include "base/memory.h"
#include "codecs/framings/text.h"
#include "codecs/framings/text_template.h"
#include "config/parse.h"
#include "link/login/login.h"

#include <stdlib.h>
#include <string.h>

static bool bytes_equal(struct bytes a, struct bytes b)
{
    return a.size == b.size && (a.size == 0 || memcmp(a.at, b.at, a.size) == 0);
}

static bool messages_are_alike(const struct message *a, const struct message *b)
{
    return a && b && bytes_equal(a->code, b->code) && bytes_equal(a->tail, b->tail) &&
           (!a->form || strcmp(a->form->request, b->form->request) == 0);
}

/* The codec text serves many protocols. */
static bool speak_alike(const struct profile *a, const struct profile *b)
{
    return a->codec == b->codec &&
           (a->codec->probe || messages_are_alike(profile_power(a)->get, profile_power(b)->get));
}

static void add_member(struct family *family, const struct profile *profile)
{
    family->members = memory_grow(family->members, family->member_count, sizeof(struct profile *));
    family->members[family->member_count++] = profile;
    if (profile->max_id > family->max_id) {
        family->max_id = profile->max_id;
    }
}

/* The first member is asked for its name first, and wins a tie. A user's file stands alone. */
static struct family family_of(const struct profile *first, uint8_t start_byte)
{
    struct family family = {.start_byte = start_byte};

    add_member(&family, first);
    if (first->path != NULL) {
        return family;
    }
    for (const struct profile *const *profile = profiles_shipped(); *profile; profile++) {
        if (speak_alike(*profile, first) && *profile != first) {
            add_member(&family, *profile);
        }
    }
    while (first->codec->probe && family.asker + 1 < family.member_count &&
           !messages_are_alike(profile_power(family.members[family.asker])->get,
                               first->codec->probe)) {
        family.asker++;
    }
    return family;
}

static bool is_first_of_its_family(const struct profile *profile)
{
    const struct profile *const *first = profiles_shipped();

    while (!speak_alike(*first, profile)) {
        first++;
    }
    return *first == profile;
}

/* A device that greets is listened for before anything is sent. Families without IDs come after
 * those with, since a display that speaks both offers more in that. */
enum precedence {
    TRY_GREETS,
    TRY_WITH_IDS,
    TRY_WITHOUT_IDS,
    TRY_LINES,
    TRY_OWN_BAUD,
};

static enum precedence precedence_of(const struct profile *profile)
{
    if (profile_login(profile) == LOGIN_PJLINK) {
        return TRY_GREETS;
    }
    return profile->raw != NULL ? TRY_LINES : profile->max_id > 0 ? TRY_WITH_IDS : TRY_WITHOUT_IDS;
}

static void add_families(struct family **families, size_t *count, const struct profile *profile,
                         const char *start_byte, bool at_own_baud)
{
    struct display_settings chosen = {.profile = profile};
    const bool is_chosen = start_byte && parse_start_byte(start_byte, &chosen);
    const struct bytes starts = is_chosen || profile->start_bytes.size == 0
                                    ? (struct bytes){&chosen.start_byte, 1}
                                    : profile->start_bytes;

    if (at_own_baud && profile_baud(profile) == DEFAULT_BAUD) {
        return;
    }
    for (size_t i = 0; i < starts.size; i++) {
        *families = memory_grow(*families, *count, sizeof(**families));
        (*families)[*count] = family_of(profile, starts.at[i]);
        (*families)[(*count)++].baud = at_own_baud ? profile_baud(profile) : 0;
    }
}

struct family *families_new(const struct profile *only, const char *start_byte, size_t *count)
{
    struct family *families = NULL;

    *count = 0;
    if (only) {
        add_families(&families, count, only, start_byte, true);
        add_families(&families, count, only, start_byte, false);
    }
    for (enum precedence precedence = TRY_GREETS; !only && precedence <= TRY_OWN_BAUD;
         precedence++) {
        for (const struct profile *const *profile = profiles_shipped(); *profile; profile++) {
            if (precedence == TRY_OWN_BAUD ||
                (precedence_of(*profile) == precedence && is_first_of_its_family(*profile))) {
                add_families(&families, count, *profile, start_byte, precedence == TRY_OWN_BAUD);
            }
        }
    }
    return families;
}

void families_free(struct family *families, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        free(families[i].members);
    }
    free(families);
}

bool family_has_port(const struct family *family, uint16_t tcp_port)
{
    for (size_t i = 0; i < family->member_count; i++) {
        if (tcp_port != 0 && family->members[i]->tcp_port == tcp_port) {
            return true;
        }
    }
    return false;
}

struct id_range family_ids(const struct family *family, struct id_range ids)
{
    if (family->max_id == 0) {
        return (struct id_range){1, 1};
    }
    const unsigned spare = family->members[0]->spare_id;

    if (ids.first > family->max_id && ids.first <= spare && spare <= ids.last) {
        return (struct id_range){spare, spare};
    }
    return (struct id_range){ids.first <= 1 ? profile_min_id(family->members[0]) : ids.first,
                             ids.last < family->max_id ? ids.last : family->max_id};
}

bool family_greets(const struct family *family)
{
    return profile_login(family->members[0]) == LOGIN_PJLINK;
}

bool family_has_greeted(const struct family *family, const struct observation *seen)
{
    struct template_match match;

    return template_find(login_greeting(family->members[0]),
                         (struct bytes){seen->first, seen->size}, &match);
}

bool family_speaks_lines(const struct family *family)
{
    return precedence_of(family->members[0]) == TRY_LINES;
}

bool family_has_chains(const struct family *family)
{
    return family->max_id > 0 && text_names_sender(profile_power(family->members[0])->get);
}

bool family_reads_alike(const struct family *family, size_t a, size_t b, const char *property)
{
    const struct property *of_a = profile_property(family->members[a], property);
    const struct property *of_b = profile_property(family->members[b], property);

    return of_a && of_b && messages_are_alike(of_a->get, of_b->get);
}
