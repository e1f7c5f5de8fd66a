/*
 * One open link, asked in one framing. The scheduler sees each ID once for each member of the
 * framing, so that it can be asked as any of them. Such a guess is a candidate.
 */
#ifndef CLI_PROBE_SCAN_H
#define CLI_PROBE_SCAN_H

#include "cli/probe/framing.h"
#include "cli/probe/place.h"
#include "link/state.h"

struct candidate {
    uint32_t id;
    size_t member;
};

enum answer {
    ANSWER_NONE = -1,
    ANSWER_NOT_ASKED = 0, /* standby forbids it, or the link does not open */
    ANSWER_GIVEN = 1,
};

struct scan_session;

/* It keeps the place's opened, cause and seen up to date. password may be NULL. */
struct scan_session *scan_new(struct place *place, const struct framing *framing,
                              struct id_range ids, const char *password);

/* Waits out the gap after the last exchange. */
void scan_free(struct scan_session *scan);

/* Whether anything answers a read of power, within wait_ms; 0 is the profile's timeout. */
bool scan_finds(struct scan_session *scan, struct candidate candidate, int64_t wait_ms,
                uint8_t retries);

/* Whether the display refuses to talk without the right password. */
bool scan_is_locked_out(const struct scan_session *scan);

/* Reads a row of a display that is there, unless its value is known. */
enum answer scan_read(struct scan_session *scan, struct candidate candidate,
                      const struct property *property);

const struct display_settings *scan_settings(const struct scan_session *scan,
                                             struct candidate candidate);
const struct display_state *scan_state(const struct scan_session *scan, struct candidate candidate);

#endif
