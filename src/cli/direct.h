/* One-off commands on a link, through the bridge's own scheduler and link loop. */
#ifndef CLI_DIRECT_H
#define CLI_DIRECT_H

#include "link/request.h"
#include "link/scheduler/observation.h"
#include "link/state.h"

enum {
    DIRECT_CAUSE_SIZE = 192
};

struct direct;
struct tap;

/* The link must outlive the session, and its displays be on_demand. It opens when first used. */
struct direct *direct_new(const struct link_settings *link);

/* From now on, why the link is down is written there, not printed. */
void direct_keep_cause(struct direct *direct, char cause[DIRECT_CAUSE_SIZE]);

/* For a person at the terminal: shows long waits, and adds the advice to why the link is down. */
void direct_advise(struct direct *direct, const char *advice);

/* See scheduler_tap(). */
void direct_tap(struct direct *direct, const struct tap *tap);

/*
 * Runs a checked request until it has its result. False, with the cause printed, if the link
 * has never opened; no request may follow then. Later outages are the scheduler's to judge.
 */
bool direct_run(struct direct *direct, size_t display, const struct request *request,
                struct result *result);

const struct display_state *direct_state(const struct direct *direct, size_t display);
const struct observation *direct_observation(const struct direct *direct);

/*
 * Waits out every gap and settle time, so that whoever comes next breaks no pacing rule.
 * No request may follow.
 */
void direct_wait_out(struct direct *direct);

void direct_free(struct direct *direct);

/* After direct_advise(): says what to do if the link was open, but its one display silent. */
void direct_explain_silence(const struct direct *direct);

#endif
