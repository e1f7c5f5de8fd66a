#include "cli/probe/search.h"

#include "base/clock.h"

#include <stdio.h>
#include <string.h>

enum {
    /* How long a read of power is waited for. The first is also the pause between families: it
     * outlasts every model's gap, and the 500 ms in which a display may hold a foreign frame. */
    FIRST_WAIT_MS = 600,
    OWN_PORT_WAIT_MAX_MS = 1000,
    LINES_WAIT_MS = 2000, /* their long timeouts are for slow writes, not for a read of power */
    SHORT_WAIT_MS = 300,
    GREETING_WAIT_MS = 2000,

    /* A display's own port leads to others only through a chain, whose IDs run in order. */
    OWN_PORT_SILENCE_MS = 2500,
    OWN_PORT_SEARCH_MS = 4500, /* in all, so that a probe of it ends within 8 s */

    NAMES_SIZE = 128,
};

/* One round of asking on a link. */
struct round {
    struct id_range ids;
    struct answer_wait wait;
    bool every_power_read; /* in standby a model may hear only its own */
    int64_t silence_ms;    /* gives up after this long without an answer */
};

static void announce(const struct place *place, const struct family *family, struct id_range ids)
{
    char names[NAMES_SIZE] = "";
    char start[sizeof(" with start byte 00")] = "";
    char speed[sizeof(" with 115200 baud")] = "";
    char where[sizeof(" at IDs 255 to 255")] = "";

    for (size_t i = 0; i < family->member_count; i++) {
        const size_t length = strlen(names);
        snprintf(names + length, sizeof(names) - length, "%s%s", i > 0 ? ", " : "",
                 family->members[i]->name);
    }
    if (family->members[0]->start_bytes.size > 0) {
        snprintf(start, sizeof(start), " with start byte %02X", family->start_byte);
    }
    if (family->baud != 0) {
        snprintf(speed, sizeof(speed), " with %u baud", family->baud);
    }
    if (ids.first < ids.last) {
        snprintf(where, sizeof(where), " at IDs %u to %u", ids.first, ids.last);
    } else if (family->max_id > 0) {
        snprintf(where, sizeof(where), " at ID %u", ids.first);
    }
    fprintf(stderr, "%s: trying %s%s%s%s\n", place->link.address, names, start, speed, where);
}

/* Once a peer has asked for a login, whatever else it is sent counts as a name or a password. */
static bool fits(const struct search_plan *plan, const struct family *family,
                 const struct place *place)
{
    const struct id_range ids = family_ids(family, plan->ids);
    const bool is_tcp = place->link.kind == LINK_TCP;

    if (ids.first > ids.last || (family->baud != 0 && (is_tcp || plan->baud_given)) ||
        (profile_needs_tcp(family->members[0]) && !is_tcp)) {
        return false;
    }
    for (size_t i = 0; is_tcp && i < plan->family_count; i++) {
        if (family_has_greeted(&plan->families[i], &place->seen)) {
            return family_has_greeted(family, &place->seen);
        }
    }
    return !observation_is_greeting(&place->seen);
}

static bool find_answerer(const struct search_plan *plan, const struct place *place,
                          struct scan_session *scan, const struct family *family,
                          const struct round *round, struct candidate *candidate)
{
    /* A line that a foreign frame has spoilt is refused, which the scheduler would not retry. */
    const uint8_t own_retries = family_speaks_lines(family) ? round->wait.retries : 0;
    const struct answer_wait wait = {round->wait.limit_ms,
                                     (uint8_t)(round->wait.retries - own_retries)};
    bool found = false;

    candidate->member = family->asker;
    for (unsigned i = 0; i <= own_retries && !found && fits(plan, family, place); i++) {
        found = scan_finds(scan, *candidate, wait);
        if (!place->opened) {
            return false;
        }
    }

    for (size_t i = 0; round->every_power_read && !found && i < family->member_count; i++) {
        candidate->member = i;
        found = !family_reads_alike(family, i, family->asker, "power") &&
                scan_finds(scan, *candidate, round->wait);
    }
    return found;
}

/* Returns how long the slowest display took to answer. */
static int64_t run_round(const struct search_plan *plan, struct place *place,
                         const struct family *family, struct round round)
{
    const struct id_range ids = family_ids(family, round.ids);
    int64_t heard_ms = clock_now_ms();
    int64_t slowest_ms = 0;

    if (ids.first > ids.last) {
        return 0;
    }
    if (family_greets(family)) {
        round.wait = (struct answer_wait){
            round.wait.limit_ms == PROFILE_WAIT ? PROFILE_WAIT : GREETING_WAIT_MS, 0};
    }
    if (place->origin == PLACE_OF_LINK || (place->origin == PLACE_OF_HOST && place->opened)) {
        announce(place, family, ids);
    }
    /* PJLink never sends the password itself. Any other login would give it to whatever asks. */
    const bool is_trusted = plan->profile_given || family_greets(family);
    struct scan_session *scan =
        scan_new(place, family, ids, is_trusted ? plan->credentials : (struct credentials){0});

    for (struct candidate candidate = {ids.first, 0}; candidate.id <= ids.last; candidate.id++) {
        if (find_answerer(plan, place, scan, family, &round, &candidate)) {
            slowest_ms = later(slowest_ms, scan_state(scan, candidate)->stats.reply_ms);
            const struct sighting sighting = identify(scan, family, candidate, place->link.port);

            sections_add(plan->sections, place, &sighting);
            heard_ms = clock_now_ms();
            place->is_locked_out = sighting.wants_password;
            if (place->is_locked_out || !family_has_chains(family)) {
                break;
            }
        } else if (!place->opened || clock_now_ms() - heard_ms > round.silence_ms) {
            break;
        }
    }
    scan_free(scan);
    return slowest_ms;
}

/* It stands for ID 0, so it is tried wherever that is. */
static int64_t try_spare_id(const struct search_plan *plan, struct place *place,
                            const struct family *family, int64_t wait_ms)
{
    const unsigned spare = family->members[0]->spare_id;
    const struct id_range ids = plan->ids;
    const struct round round = {
        .ids = {spare, spare}, .wait.limit_ms = wait_ms, .silence_ms = CLOCK_NEVER};
    const bool is_wanted = ids.first <= 1 || (ids.first <= family->max_id && ids.last >= spare);

    return spare > 0 && is_wanted && place->opened && !place->is_locked_out &&
                   fits(plan, family, place)
               ? run_round(plan, place, family, round)
               : 0;
}

/* Most displays have the first ID. It is asked twice, in case a foreign frame spoilt the first. */
static void try_first_id(const struct search_plan *plan, struct place *place,
                         const struct family *family)
{
    const struct id_range ids = plan->ids;
    const bool is_own_port = family_has_port(family, place->link.port);
    const int64_t timeout_ms = family->members[0]->timeout_ms;
    const struct round first = {
        .ids = {ids.first, ids.first},
        .wait = {is_own_port ? later(FIRST_WAIT_MS, earlier(timeout_ms / 2, OWN_PORT_WAIT_MAX_MS))
                             : FIRST_WAIT_MS,
                 1},
        .silence_ms = CLOCK_NEVER,
    };
    const int64_t first_ms = run_round(plan, place, family, first);
    const bool has_first = place->found > 0;
    const int64_t reply_ms =
        has_first ? first_ms : try_spare_id(plan, place, family, FIRST_WAIT_MS);

    if (place->found > 0 && !place->is_locked_out && family_has_chains(family) &&
        ids.first < family_ids(family, ids).last) {
        const int64_t brief_ms =
            earlier(OWN_PORT_SILENCE_MS, place->begun_ms + OWN_PORT_SEARCH_MS - clock_now_ms());
        const struct round rest = {
            .ids = {ids.first + 1, ids.last},
            .wait.limit_ms = SHORT_WAIT_MS + 2 * reply_ms,
            .silence_ms = is_own_port && !plan->ids_given ? brief_ms : CLOCK_NEVER,
        };
        run_round(plan, place, family, rest);
    }
    if (has_first) {
        try_spare_id(plan, place, family, SHORT_WAIT_MS + 2 * reply_ms);
    }
}

static void try_every_id(const struct search_plan *plan, struct place *place,
                         const struct family *family)
{
    const bool has_few_families = place->origin == PLACE_OF_HOST || plan->family_count == 1;
    const int64_t patient_ms = family_speaks_lines(family) ? LINES_WAIT_MS : PROFILE_WAIT;
    const int64_t wait_ms = has_few_families ? patient_ms : FIRST_WAIT_MS;
    const struct round all = {
        .ids = plan->ids,
        .wait.limit_ms = place->origin == PLACE_OF_SUBNET ? SHORT_WAIT_MS : wait_ms,
        .every_power_read = true,
        .silence_ms = CLOCK_NEVER,
    };

    /* Among a subnet's hosts, port 23 is more often a shell's than a lone projector's. */
    if (place->origin != PLACE_OF_SUBNET || family_has_chains(family) || family->max_id == 0) {
        run_round(plan, place, family, all);
    }
}

typedef void attempt(const struct search_plan *, struct place *, const struct family *);

/* Tries the families whose port this is, then the others, until one answers: a link has one.
 * False if the search is over. */
static bool try_families(const struct search_plan *plan, struct place *place, attempt *try_one)
{
    const int passes = place->origin == PLACE_OF_LINK ? 2 : 1;

    for (int pass = 0; pass < passes; pass++) {
        const bool wants_own_port = pass == 0;

        for (size_t i = 0; i < plan->family_count; i++) {
            const struct family *family = &plan->families[i];

            if (family_has_port(family, place->link.port) != wants_own_port ||
                !fits(plan, family, place)) {
                continue;
            }
            try_one(plan, place, family);
            if (place->found > 0 || !place->opened) {
                return false;
            }
        }
    }
    return true;
}

void search_place(const struct search_plan *plan, struct place *place)
{
    place->begun_ms = clock_now_ms();

    /* A peer that says something and hangs up will do so for every other ID too. */
    if (try_families(plan, place, try_first_id) && !(place->seen.size > 0 && place->seen.hung_up)) {
        try_families(plan, place, try_every_id);
    }
    sections_end_place(plan->sections, place);
}
