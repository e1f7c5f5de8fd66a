#include "cli/probe/framing.h"

#include "base/memory.h"
#include "config/parse.h"

#include <stdlib.h>
#include <string.h>

static bool bytes_equal(struct bytes a, struct bytes b)
{
    return a.size == b.size && (a.size == 0 || memcmp(a.at, b.at, a.size) == 0);
}

static bool commands_are_alike(const struct command *a, const struct command *b)
{
    return a && b && bytes_equal(a->code, b->code) && bytes_equal(a->tail, b->tail);
}

static void add_member(struct framing *framing, const struct profile *profile)
{
    framing->members =
        memory_grow(framing->members, framing->member_count, sizeof(struct profile *));
    framing->members[framing->member_count++] = profile;
    if (profile->max_id > framing->max_id) {
        framing->max_id = profile->max_id;
    }
}

/* The first member is asked for its name first, and wins a tie. */
static struct framing framing_of(const struct profile *first, uint8_t start_byte)
{
    struct framing framing = {.start_byte = start_byte};

    add_member(&framing, first);
    for (const struct profile *const *profile = profiles; *profile; profile++) {
        if ((*profile)->codec == first->codec && *profile != first) {
            add_member(&framing, *profile);
        }
    }
    while (!commands_are_alike(profile_power(framing.members[framing.asker])->get,
                               first->codec->probe)) {
        framing.asker++;
    }
    return framing;
}

static bool is_first_of_its_codec(const struct profile *profile)
{
    const struct profile *const *first = profiles;

    while ((*first)->codec != profile->codec) {
        first++;
    }
    return *first == profile;
}

/* A device that greets is listened for before anything is sent. Framings without IDs come last,
 * since a display that also speaks one with IDs offers more in that. */
static int turn_of(const struct profile *profile)
{
    return profile->codec->greets ? 0 : profile->max_id > 0 ? 1 : 2;
}

static void add_framings(struct framing **framings, size_t *count, const struct profile *profile,
                         const char *start_byte)
{
    struct display_settings chosen = {.profile = profile};
    const bool is_chosen = start_byte && parse_start_byte(start_byte, &chosen);
    const struct bytes starts = is_chosen || profile->start_bytes.size == 0
                                    ? (struct bytes){&chosen.start_byte, 1}
                                    : profile->start_bytes;

    for (size_t i = 0; i < starts.size; i++) {
        *framings = memory_grow(*framings, *count, sizeof(**framings));
        (*framings)[(*count)++] = framing_of(profile, starts.at[i]);
    }
}

struct framing *framings_new(const struct profile *only, const char *start_byte, size_t *count)
{
    struct framing *framings = NULL;

    *count = 0;
    for (int turn = 0; turn <= 2; turn++) {
        for (const struct profile *const *profile = profiles; *profile; profile++) {
            if (turn_of(*profile) == turn &&
                (only ? only == *profile : is_first_of_its_codec(*profile))) {
                add_framings(&framings, count, *profile, start_byte);
            }
        }
    }
    return framings;
}

void framings_free(struct framing *framings, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        free(framings[i].members);
    }
    free(framings);
}

bool framing_has_port(const struct framing *framing, uint16_t tcp_port)
{
    for (size_t i = 0; i < framing->member_count; i++) {
        if (tcp_port != 0 && framing->members[i]->tcp_port == tcp_port) {
            return true;
        }
    }
    return false;
}

struct id_range framing_ids(const struct framing *framing, struct id_range ids)
{
    if (framing->max_id == 0) {
        return (struct id_range){1, 1};
    }
    return (struct id_range){ids.first <= 1 ? profile_min_id(framing->members[0]) : ids.first,
                             ids.last < framing->max_id ? ids.last : framing->max_id};
}

bool framing_greets(const struct framing *framing)
{
    return framing->members[0]->codec->greets;
}

bool framing_reads_alike(const struct framing *framing, size_t a, size_t b, const char *property)
{
    const struct property *of_a = profile_property(framing->members[a], property);
    const struct property *of_b = profile_property(framing->members[b], property);

    return of_a && of_b && commands_are_alike(of_a->get, of_b->get);
}
