#include "cli/direct.h"

#include "base/clock.h"
#include "base/memory.h"
#include "base/text.h"
#include "cli/output.h"
#include "link/io/link_loop.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum {
    NOTICEABLE_WAIT_MS = 1500,
    FIRST_OPEN_MS = 5000,
};

struct direct {
    const struct link_settings *link;
    struct wakeup wakeup; /* nothing uses it: a signal simply ends the process */
    struct link_loop *loop;
    struct display_state *states;
    bool link_is_down;
    char *cause;        /* takes an outage's cause in place of stderr; or NULL */
    const char *advice; /* from direct_advise(), or NULL */

    /* Of the latest request. */
    bool has_result;
    struct result result;
};

static void on_update(void *context, size_t display, const struct display_state *state,
                      bool changed, const struct result *result)
{
    struct direct *direct = context;
    struct value *values = direct->states[display].values;

    if (changed) {
        value_store_expand(state->store, values);
    }
    direct->states[display] = *state;
    direct->states[display].values = values;
    if (result) {
        direct->result = *result;
        direct->has_result = true;
    }
}

static void on_outage(void *context, const char *cause)
{
    struct direct *direct = context;

    direct->link_is_down = cause != NULL;
    if (cause && direct->cause) {
        text_copy(direct->cause, DIRECT_CAUSE_SIZE, cause);
    } else if (cause) {
        output_error("%s: %s. %s", direct->link->address, cause,
                     direct->advice ? direct->advice : "");
    }
}

struct direct *direct_new(const struct link_settings *link)
{
    struct direct *direct = memory_new(1, sizeof(*direct));
    const struct link_loop_listener listener = {direct, on_update, on_outage};

    direct->link = link;
    direct->wakeup.descriptor = -1;
    direct->states = memory_new(link->display_count, sizeof(*direct->states));
    for (size_t i = 0; i < link->display_count; i++) {
        direct->states[i].values =
            memory_new(link->displays[i].profile->property_count, sizeof(struct value));
    }
    direct->loop = link_loop_new(link, &direct->wakeup, &listener, clock_now_ms());
    return direct;
}

void direct_keep_cause(struct direct *direct, char cause[DIRECT_CAUSE_SIZE])
{
    direct->cause = cause;
}

void direct_advise(struct direct *direct, const char *advice)
{
    direct->advice = advice;
}

void direct_tap(struct direct *direct, const struct tap *tap)
{
    scheduler_tap(link_loop_scheduler(direct->loop), tap);
}

/* A link that has never opened is likely to be the wrong one, unless it needs Wake-on-LAN. */
static bool gives_up_on_link(const struct direct *direct, size_t display, int64_t since_ms)
{
    return direct->link_is_down && !link_loop_has_opened(direct->loop) &&
           (direct->has_result || (direct->link->displays[display].wake.host == NULL &&
                                   clock_now_ms() >= since_ms + FIRST_OPEN_MS));
}

bool direct_run(struct direct *direct, size_t display, const struct request *request,
                struct result *result)
{
    struct scheduler *scheduler = link_loop_scheduler(direct->loop);
    const int64_t start_ms = clock_now_ms();

    if (!result_is_ok(&direct->result) && scheduler_is_starting(scheduler, display, start_ms)) {
        output_note("Waiting to send the rest, in case the display is starting up.");
    }
    direct->has_result = false;
    scheduler_submit(scheduler, display, request, start_ms);
    do {
        link_loop_step(direct->loop);
        if (gives_up_on_link(direct, display, start_ms)) {
            return false;
        }
        if (direct->advice) {
            output_progress(start_ms, "Waiting for the display");
        }
    } while (!direct->has_result);
    *result = direct->result;
    return true;
}

const struct display_state *direct_state(const struct direct *direct, size_t display)
{
    return &direct->states[display];
}

const struct observation *direct_observation(const struct direct *direct)
{
    return scheduler_observation(link_loop_scheduler(direct->loop));
}

void direct_wait_out(struct direct *direct)
{
    struct scheduler *scheduler = link_loop_scheduler(direct->loop);

    scheduler_stop(scheduler, clock_now_ms());
    const int64_t quiet_ms = scheduler_quiet_until(scheduler);
    const int64_t now_ms = clock_now_ms();

    fflush(stdout);
    if (quiet_ms > now_ms + NOTICEABLE_WAIT_MS) {
        fprintf(stderr, "Waiting %" PRId64 " s, in which the display must be left alone.\n",
                (quiet_ms - now_ms + 500) / 1000);
    }
    /* The link stays open meanwhile, so a serial port stays locked. */
    while (clock_now_ms() < quiet_ms) {
        wakeup_wait(&direct->wakeup, -1, 0, quiet_ms);
    }
}

void direct_free(struct direct *direct)
{
    link_loop_free(direct->loop);
    for (size_t i = 0; i < direct->link->display_count; i++) {
        free(direct->states[i].values);
    }
    free(direct->states);
    free(direct);
}

void direct_explain_silence(const struct direct *direct)
{
    if (!direct->link_is_down && direct->states[0].presence == PRESENCE_OFFLINE &&
        direct->result.reason != REASON_UNAUTHORIZED) {
        output_note("%s", direct->advice);
        output_note("If its profile or ID may be wrong, try 'display2mqtt probe %s'.",
                    direct->link->address);
    }
}
