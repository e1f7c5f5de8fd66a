#include "cli/probe/framing.h"

#include "base/memory.h"

#include <stdlib.h>
#include <string.h>

static bool bytes_equal(struct bytes a, struct bytes b)
{
    return a.size == b.size && (a.size == 0 || memcmp(a.at, b.at, a.size) == 0);
}

bool commands_are_alike(const struct command *a, const struct command *b)
{
    return a && b && bytes_equal(a->code, b->code) && bytes_equal(a->tail, b->tail);
}

/* The first member that reads power with the codec's harmless read. */
static size_t find_asker(const struct framing *framing, const struct codec *codec)
{
    size_t asker = 0;

    while (!commands_are_alike(profile_power(framing->members[asker])->get, codec->probe)) {
        asker++;
    }
    return asker;
}

static struct framing framing_of(const struct codec *codec, uint8_t start_byte)
{
    struct framing framing = {.start_byte = start_byte};

    for (const struct profile *const *profile = profiles; *profile; profile++) {
        if ((*profile)->codec == codec) {
            framing.members =
                memory_grow(framing.members, framing.member_count, sizeof(struct profile *));
            framing.members[framing.member_count++] = *profile;
            if ((*profile)->max_id > framing.max_id) {
                framing.max_id = (*profile)->max_id;
            }
        }
    }
    framing.asker = find_asker(&framing, codec);
    return framing;
}

static bool is_first_of_its_codec(size_t index)
{
    for (size_t i = 0; i < index; i++) {
        if (profiles[i]->codec == profiles[index]->codec) {
            return false;
        }
    }
    return true;
}

static void add_framings(struct framing **framings, size_t *count, bool with_ids)
{
    for (size_t i = 0; profiles[i]; i++) {
        const struct bytes starts = profiles[i]->start_bytes;

        if (!is_first_of_its_codec(i) || (profiles[i]->max_id > 0) != with_ids) {
            continue;
        }
        for (size_t start = 0; start == 0 || start < starts.size; start++) {
            *framings = memory_grow(*framings, *count, sizeof(**framings));
            (*framings)[(*count)++] =
                framing_of(profiles[i]->codec, starts.size > 0 ? starts.at[start] : 0);
        }
    }
}

struct framing *framings_new(size_t *count)
{
    struct framing *framings = NULL;

    *count = 0;
    add_framings(&framings, count, true);
    add_framings(&framings, count, false);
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
