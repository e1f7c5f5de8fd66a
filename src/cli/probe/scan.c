#include "cli/probe/scan.h"

#include "base/clock.h"
#include "base/memory.h"
#include "base/text.h"

#include <stdio.h>
#include <stdlib.h>

struct scan_session {
    struct place *place;
    const struct family *family;
    struct id_range ids;
    struct link_settings link; /* the place's, with a display for each candidate */
    struct direct *direct;
    bool locked_out;
    unsigned slow_failures;
};

static size_t index_of(const struct scan_session *scan, struct candidate candidate)
{
    return (candidate.id - scan->ids.first) * scan->family->member_count + candidate.member;
}

static struct display_settings settings_of(const struct family *family, struct candidate candidate,
                                           struct credentials credentials)
{
    struct display_settings display = display_settings_default(family->members[candidate.member]);

    if (family->max_id > 0) {
        snprintf(display.name, sizeof(display.name), "%s-%u", display.profile->name, candidate.id);
    } else {
        text_copy(display.name, sizeof(display.name), display.profile->name);
    }
    display.id = (uint8_t)candidate.id;
    display.start_byte = family->start_byte;
    display.on_demand = true;
    if (profile_login(display.profile) != LOGIN_NONE) {
        display.username = memory_copy_optional(credentials.username);
        display.password = memory_copy_optional(credentials.password);
    }
    return display;
}

struct scan_session *scan_new(struct place *place, const struct family *family, struct id_range ids,
                              struct credentials credentials)
{
    struct scan_session *scan = memory_new(1, sizeof(*scan));

    *scan = (struct scan_session){
        .place = place, .family = family, .ids = ids, .link = link_settings_copy(&place->link)};
    scan->link.display_count = (ids.last - ids.first + 1) * family->member_count;
    scan->link.baud = family->baud != 0 ? family->baud : scan->link.baud;
    free(scan->link.displays);
    scan->link.displays = memory_new(scan->link.display_count, sizeof(*scan->link.displays));
    for (struct candidate each = {ids.first, 0}; each.id <= ids.last; each.id++) {
        for (each.member = 0; each.member < family->member_count; each.member++) {
            scan->link.displays[index_of(scan, each)] = settings_of(family, each, credentials);
        }
    }
    scan->direct = direct_new(&scan->link);
    direct_keep_cause(scan->direct, place->cause);
    return scan;
}

void scan_free(struct scan_session *scan)
{
    direct_wait_out(scan->direct);
    direct_free(scan->direct);
    link_settings_free(&scan->link);
    free(scan);
}

/* Ranks what came in place of an answer: bytes explain more to the user than a hang-up does. */
static int weight_of(const struct observation *observation)
{
    return 2 * (observation->size > 0) + observation->hung_up;
}

static void keep_observation(struct scan_session *scan)
{
    const struct observation *observation = direct_observation(scan->direct);
    struct observation *seen = &scan->place->seen;
    const bool telnet = seen->telnet || observation->telnet;

    if (weight_of(observation) > weight_of(seen)) {
        *seen = *observation;
    }
    seen->telnet = telnet;
}

static enum row_read read_row(struct scan_session *scan, size_t display,
                              const struct property *property, struct answer_wait wait)
{
    struct display_settings *settings = &scan->link.displays[display];
    const struct request request = {
        .kind = REQUEST_GET, .property = property, .arrived_ms = clock_now_ms()};
    struct result result;

    settings->timeout_ms = wait.limit_ms > 0 ? wait.limit_ms : settings->profile->timeout_ms;
    settings->retries = wait.retries;
    scan->place->opened = direct_run(scan->direct, display, &request, &result);
    if (!scan->place->opened || result.reason == REASON_STANDBY) {
        return READ_NOT_ASKED;
    }
    keep_observation(scan);
    scan->locked_out = result.reason == REASON_UNAUTHORIZED;
    scan->slow_failures += !result_is_ok(&result) && result.elapsed_ms >= settings->timeout_ms;
    return result_is_ok(&result) ? READ_ANSWERED : READ_FAILED;
}

bool scan_finds(struct scan_session *scan, struct candidate candidate, struct answer_wait wait)
{
    read_row(scan, index_of(scan, candidate),
             profile_power(scan_settings(scan, candidate)->profile), wait);

    const struct display_state *state = scan_state(scan, candidate);

    /* A refusal is an answer too, unless it is a line such as ERR, which any protocol may send. */
    return scan->locked_out ||
           (family_speaks_lines(scan->family) ? state->values[POWER_PROPERTY].known
                                              : state->presence == PRESENCE_ONLINE);
}

bool scan_is_locked_out(const struct scan_session *scan)
{
    return scan->locked_out;
}

unsigned scan_slow_failures(const struct scan_session *scan)
{
    return scan->slow_failures;
}

enum row_read scan_read(struct scan_session *scan, struct candidate candidate,
                        const struct property *property, struct answer_wait wait)
{
    const size_t row = property_index(scan_settings(scan, candidate)->profile, property);

    return scan_state(scan, candidate)->values[row].known
               ? READ_ANSWERED
               : read_row(scan, index_of(scan, candidate), property, wait);
}

const struct link_settings *scan_link(const struct scan_session *scan)
{
    return &scan->link;
}

const struct display_settings *scan_settings(const struct scan_session *scan,
                                             struct candidate candidate)
{
    return &scan->link.displays[index_of(scan, candidate)];
}

const struct display_state *scan_state(const struct scan_session *scan, struct candidate candidate)
{
    return direct_state(scan->direct, index_of(scan, candidate));
}
