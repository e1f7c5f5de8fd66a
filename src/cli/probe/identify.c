#include "cli/probe/identify.h"
#include "codecs/profiles/catalogue.h"

#include <limits.h>
#include <string.h>

enum {
    DESCRIBE_WAIT_MS = 600, /* beyond twice the time that its last reply took */
    DESCRIBE_FAILURES_MAX = 2,
};

/* For the reads that decide the profile. */
static const struct answer_wait thorough = {PROFILE_WAIT, 1};

/* Reads power and every identity row; the sum says how well the candidate fits. */
static int read_identity(struct scan_session *scan, struct candidate candidate)
{
    const struct profile *profile = scan_settings(scan, candidate)->profile;
    int fit = 0;

    for (size_t i = 0; i < profile->property_count; i++) {
        if (i == POWER_PROPERTY || property_is_identity(&profile->properties[i])) {
            fit += scan_read(scan, candidate, &profile->properties[i], thorough);
        }
    }
    return fit;
}

/* Reads the identity with short waits: it only serves a comment, and many displays lack some. */
static void describe(struct scan_session *scan, struct candidate candidate, int64_t reply_ms)
{
    const struct profile *profile = scan_settings(scan, candidate)->profile;
    const struct answer_wait brief = {DESCRIBE_WAIT_MS + 2 * reply_ms, 0};
    const unsigned limit = scan_slow_failures(scan) + DESCRIBE_FAILURES_MAX;

    for (size_t i = 0; i < profile->property_count && scan_slow_failures(scan) < limit; i++) {
        if (property_is_identity(&profile->properties[i])) {
            scan_read(scan, candidate, &profile->properties[i], brief);
        }
    }
}

/* A display that has said "off" to one power read is no model that reads power another way. */
static bool is_ruled_out(const struct scan_session *scan, const struct family *family,
                         struct candidate answerer, size_t member)
{
    return values_show_standby(family->members[answerer.member],
                               scan_state(scan, answerer)->values) &&
           !family_reads_alike(family, member, answerer.member, "power");
}

static bool was_asked_before(const struct family *family, size_t member)
{
    for (size_t i = 0; i < member; i++) {
        if (family_reads_alike(family, i, member, "model")) {
            return true;
        }
    }
    return false;
}

/* Beginning with the member whose read was answered. */
static bool find_mark(const struct family *family, size_t asked, const char *model, size_t *member)
{
    for (size_t step = 0; step < family->member_count; step++) {
        const size_t i = (asked + step) % family->member_count;

        for (const char *const *mark = family->members[i]->model_marks; mark && *mark; mark++) {
            if (strstr(model, *mark)) {
                *member = i;
                return true;
            }
        }
    }
    return false;
}

static bool tell_by_name(struct scan_session *scan, const struct family *family,
                         struct candidate answerer, size_t *member)
{
    for (size_t i = 0; i < family->member_count; i++) {
        const struct candidate candidate = {answerer.id, i};
        const struct profile *profile = family->members[i];
        const struct property *model = profile_property(profile, "model");

        if (model && !is_ruled_out(scan, family, answerer, i) && !was_asked_before(family, i) &&
            scan_read(scan, candidate, model, thorough) == READ_ANSWERED &&
            find_mark(family, i,
                      scan_state(scan, candidate)->values[property_index(profile, model)].text,
                      member)) {
            return true;
        }
    }
    return false;
}

/* The member whose reads are answered best; among equals, the first whose TCP port this is. */
static size_t guess(struct scan_session *scan, const struct family *family,
                    struct candidate answerer, uint16_t tcp_port)
{
    size_t best = answerer.member;
    int best_score = INT_MIN;

    for (size_t i = 0; i < family->member_count; i++) {
        if (is_ruled_out(scan, family, answerer, i)) {
            continue;
        }
        const bool on_its_port = family->members[i]->tcp_port == tcp_port;
        const int score = 2 * read_identity(scan, (struct candidate){answerer.id, i}) + on_its_port;

        if (score > best_score) {
            best_score = score;
            best = i;
        }
    }
    return best;
}

struct sighting identify(struct scan_session *scan, const struct family *family,
                         struct candidate answerer, uint16_t tcp_port)
{
    struct candidate chosen = answerer;
    const struct profile *first = family->members[0];
    const bool stands_alone = first->path || (family->member_count == 1 && !first->model_marks);
    const bool is_certain = stands_alone || (!scan_is_locked_out(scan) &&
                                             tell_by_name(scan, family, answerer, &chosen.member));

    if (scan_is_locked_out(scan)) {
        /* Nothing more can be learnt, and another try may count as a wrong password. */
    } else if (is_certain) {
        describe(scan, chosen, scan_state(scan, answerer)->stats.reply_ms);
    } else {
        chosen.member = guess(scan, family, answerer, tcp_port);
    }
    return (struct sighting){scan_link(scan), scan_settings(scan, chosen), scan_state(scan, chosen),
                             !is_certain, scan_is_locked_out(scan)};
}
