/*
 * One open link, asked in one family. The scheduler sees each ID once for each member of the
 * family, so that it can be asked as any of them. Such a guess is a candidate.
 */
#ifndef CLI_PROBE_SCAN_H
#define CLI_PROBE_SCAN_H

#include "cli/probe/family.h"
#include "cli/probe/place.h"
#include "link/state.h"

struct candidate {
    uint32_t id;
    size_t member;
};

enum row_read {
    READ_FAILED = -1,
    READ_NOT_ASKED = 0, /* standby forbids it, or the link does not open */
    READ_ANSWERED = 1,
};

enum {
    PROFILE_WAIT = 0
};

/* How long an answer is waited for. */
struct answer_wait {
    int64_t limit_ms; /* or PROFILE_WAIT, for the profile's timeout */
    uint8_t retries;
};

struct scan_session;

/* Either may be NULL. */
struct credentials {
    const char *username;
    const char *password;
};

/* It keeps the place's opened, cause and seen up to date. */
struct scan_session *scan_new(struct place *place, const struct family *family, struct id_range ids,
                              struct credentials credentials);

/* Waits out the gap after the last exchange. */
void scan_free(struct scan_session *scan);

/* Whether a display of the family answers a read of power. */
bool scan_finds(struct scan_session *scan, struct candidate candidate, struct answer_wait wait);

/* How many reads so far took their whole wait and brought no value: ignored, or met with "busy". */
unsigned scan_slow_failures(const struct scan_session *scan);

/* Whether the display refuses to talk without the right password. */
bool scan_is_locked_out(const struct scan_session *scan);

/* Reads a row of a display that is there, unless its value is known. */
enum row_read scan_read(struct scan_session *scan, struct candidate candidate,
                        const struct property *property, struct answer_wait wait);

const struct link_settings *scan_link(const struct scan_session *scan);
const struct display_settings *scan_settings(const struct scan_session *scan,
                                             struct candidate candidate);
const struct display_state *scan_state(const struct scan_session *scan, struct candidate candidate);

#endif
