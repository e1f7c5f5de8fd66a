#include "cli/probe/scan.h"

#include "base/clock.h"
#include "base/memory.h"
#include "base/text.h"
#include "cli/direct.h"
#include "cli/probe/section.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* The scheduler sees each ID once for each member of the framing, so that it can be asked as
 * any of them. Such a guess is a "candidate". */
struct scan_session {
    const struct framing *framing;
    struct link_settings link;
    struct direct *direct;
    bool link_failed;
    size_t answerer; /* the member whose power read the present ID has answered */
};

static const struct profile *profile_of(const struct scan_session *scan, size_t candidate)
{
    return scan->link.displays[candidate].profile;
}

static const struct value *value_of(const struct scan_session *scan, size_t candidate,
                                    const struct property *property)
{
    const size_t index = property_index(profile_of(scan, candidate), property);

    return &direct_state(scan->direct, candidate)->values[index];
}

/* Reads a row unless it is known. 1 for an answer, -1 for none, and 0 if standby forbids it. */
static int ask(struct scan_session *scan, size_t candidate, const struct property *property)
{
    const struct request request = {
        .kind = REQUEST_GET, .property = property, .arrived_ms = clock_now_ms()};
    struct result result;

    if (value_of(scan, candidate, property)->known) {
        return 1;
    }
    if (scan->link_failed || !direct_run(scan->direct, candidate, &request, &result)) {
        scan->link_failed = true;
        return 0;
    }
    if (result.reason == REASON_STANDBY) {
        return 0;
    }
    return result_is_ok(&result) ? 1 : -1;
}

/* Reads power and every identity row; the sum says how well the candidate fits. */
static int ask_identity(struct scan_session *scan, size_t candidate)
{
    const struct profile *profile = profile_of(scan, candidate);
    int fit = 0;

    for (size_t i = 0; i < profile->property_count; i++) {
        if (i == POWER_PROPERTY || profile->properties[i].identity) {
            fit += ask(scan, candidate, &profile->properties[i]);
        }
    }
    return fit;
}

static bool is_off(const struct scan_session *scan, size_t candidate)
{
    return values_show_standby(profile_of(scan, candidate),
                               direct_state(scan->direct, candidate)->values);
}

static const struct command *power_read(const struct framing *framing, size_t member)
{
    return profile_power(framing->members[member])->get;
}

/* A display that has said "off" to one power read is no model that reads power another way. */
static bool is_ruled_out(const struct scan_session *scan, size_t first, size_t member)
{
    return is_off(scan, first + scan->answerer) &&
           !commands_are_alike(power_read(scan->framing, member),
                               power_read(scan->framing, scan->answerer));
}

static bool find_mark(const struct framing *framing, const char *model, size_t *member)
{
    for (size_t i = 0; i < framing->member_count; i++) {
        for (const char *const *mark = framing->members[i]->model_marks; mark && *mark; mark++) {
            if (strstr(model, *mark)) {
                *member = i;
                return true;
            }
        }
    }
    return false;
}

static bool was_asked_before(const struct framing *framing, size_t member,
                             const struct command *read)
{
    for (size_t i = 0; i < member; i++) {
        const struct property *model = profile_property(framing->members[i], "model");

        if (model && commands_are_alike(model->get, read)) {
            return true;
        }
    }
    return false;
}

/* first is the ID's first candidate. */
static bool tell_by_name(struct scan_session *scan, size_t first, size_t *member)
{
    const struct framing *framing = scan->framing;

    for (size_t i = 0; i < framing->member_count; i++) {
        const struct property *model = profile_property(framing->members[i], "model");

        if (model && !is_ruled_out(scan, first, i) && !was_asked_before(framing, i, model->get) &&
            ask(scan, first + i, model) > 0 &&
            find_mark(framing, value_of(scan, first + i, model)->text, member)) {
            return true;
        }
    }
    return false;
}

/* The member whose reads are answered best; among equals, one whose TCP port this is. */
static size_t guess(struct scan_session *scan, size_t first)
{
    size_t best = scan->answerer;
    int best_score = INT32_MIN;

    for (size_t i = 0; i < scan->framing->member_count; i++) {
        if (is_ruled_out(scan, first, i)) {
            continue;
        }
        const bool on_its_port = scan->framing->members[i]->tcp_port == scan->link.port;
        const int score = 2 * ask_identity(scan, first + i) + on_its_port;

        if (score > best_score) {
            best_score = score;
            best = i;
        }
    }
    return best;
}

static void identify(struct scan_session *scan, size_t first)
{
    size_t member = 0;

    /* Now that somebody is there, a lost reply is worth another attempt. */
    for (size_t i = first; i < first + scan->framing->member_count; i++) {
        scan->link.displays[i].retries = 1;
    }
    const bool is_certain = scan->framing->member_count == 1 || tell_by_name(scan, first, &member);

    if (is_certain) {
        ask_identity(scan, first + member);
    } else {
        member = guess(scan, first);
    }
    const struct finding finding = {
        .link = &scan->link,
        .display = &scan->link.displays[first + member],
        .values = direct_state(scan->direct, first + member)->values,
        .is_guess = !is_certain,
        .in_standby = is_off(scan, first + member),
    };
    fprintf(stderr, "  found %s%s\n", finding.display->profile->name,
            is_certain ? "" : " or a similar model");
    probe_print_section(&finding);
}

/* A refusal is an answer too. */
static bool answers_as(struct scan_session *scan, size_t first, size_t member)
{
    scan->answerer = member;
    ask(scan, first + member, profile_power(scan->framing->members[member]));
    return direct_state(scan->direct, first + member)->presence == PRESENCE_ONLINE;
}

static bool answers(struct scan_session *scan, size_t first, bool thorough)
{
    const struct framing *framing = scan->framing;
    bool answered = answers_as(scan, first, framing->asker);

    for (size_t i = 0; thorough && !answered && i < framing->member_count; i++) {
        answered =
            !commands_are_alike(power_read(framing, i), power_read(framing, framing->asker)) &&
            answers_as(scan, first, i);
    }
    return answered;
}

static void add_candidates(struct link_settings *link, const struct framing *framing, uint8_t id)
{
    for (size_t i = 0; i < framing->member_count; i++) {
        struct display_settings display = display_settings_default(framing->members[i]);

        if (framing->max_id > 0) {
            snprintf(display.name, sizeof(display.name), "%s-%u", display.profile->name, id);
        } else {
            text_copy(display.name, sizeof(display.name), display.profile->name);
        }
        display.id = id;
        display.start_byte = framing->start_byte;
        display.retries = 0;
        display.on_demand = true;
        link->displays = memory_grow(link->displays, link->display_count, sizeof(display));
        link->displays[link->display_count++] = display;
    }
}

static void announce(const struct scan_session *scan, struct id_range ids)
{
    const struct framing *framing = scan->framing;

    fprintf(stderr, "%s: trying", scan->link.address);
    for (size_t i = 0; i < framing->member_count; i++) {
        fprintf(stderr, "%s %s", i > 0 ? "," : "", framing->members[i]->name);
    }
    if (framing->members[0]->start_bytes.size > 0) {
        fprintf(stderr, " with start byte %02X", framing->start_byte);
    }
    if (framing->max_id == 0) {
        fputs("\n", stderr);
    } else if (ids.first == ids.last) {
        fprintf(stderr, " at ID %u\n", ids.first);
    } else {
        fprintf(stderr, " at IDs %u to %u\n", ids.first, ids.last);
    }
}

enum scan_outcome probe_scan(const struct link_settings *link, const struct framing *framing,
                             struct id_range ids, bool thorough)
{
    struct scan_session scan = {.framing = framing, .link = *link};
    bool found = false;

    scan.link.displays = NULL;
    scan.link.display_count = 0;
    for (uint32_t id = ids.first; id <= ids.last; id++) {
        add_candidates(&scan.link, framing, (uint8_t)id);
    }
    announce(&scan, ids);
    scan.direct = direct_new(&scan.link);
    for (size_t first = 0; first < scan.link.display_count; first += framing->member_count) {
        if (answers(&scan, first, thorough)) {
            identify(&scan, first);
            found = true;
        }
    }
    direct_free(scan.direct);
    free(scan.link.displays);
    if (found) {
        return SCAN_FOUND;
    }
    return scan.link_failed ? SCAN_NO_LINK : SCAN_SILENT;
}
