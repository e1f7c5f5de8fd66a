#include "link/io/link_loop.h"

#include "base/clock.h"
#include "base/memory.h"
#include "base/text.h"
#include "codecs/framings/text_template.h"
#include "link/io/transport.h"
#include "link/io/wake.h"
#include "link/login/login.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

enum {
    READ_SIZE = 128,
    TRACE_PAUSE_MS = 50, /* longer than any pause within a frame */
};

struct link_loop {
    const struct link_settings *link;
    struct wakeup *wakeup;
    struct link_loop_listener listener;
    struct scheduler *scheduler;
    struct transport transport;
    bool has_opened;
    int outage_error;   /* an errno, or 0 while there is no outage */
    bool command_ended; /* in this step */

    /* A serial port delivers a frame in pieces; the trace joins them into one line. */
    size_t asked; /* the display that the last frame went to */
    size_t heard_size;
    int64_t heard_ms;
    uint8_t heard[READ_SIZE];
};

static const char *name_of(const struct link_loop *loop, size_t display)
{
    return loop->link->displays[display].name;
}

static void trace(const struct link_loop *loop, const char *way, const uint8_t *bytes, size_t size)
{
    char text[3 * LOGIN_FRAME_MAX + 1];

    /* Whoever writes a file for the codec text can copy this into it. */
    if (loop->link->displays[loop->asked].profile->raw != NULL) {
        template_spell((struct bytes){bytes, (uint8_t)size}, text, sizeof(text));
    } else {
        text_hex(text, sizeof(text), bytes, size);
    }
    log_debug("%s: %s %s", name_of(loop, loop->asked), way, text);
}

static void trace_output(const struct link_loop *loop, const struct action *action)
{
    uint8_t shown[LOGIN_FRAME_MAX];

    memcpy(shown, action->frame, action->size);
    if (scheduler_conceal(loop->scheduler, shown, action->size)) {
        trace(loop, "sent", shown, action->size);
    } else {
        log_debug("%s: logs in%s", name_of(loop, loop->asked),
                  action->starts_tls ? " over TLS" : "");
    }
}

static void flush_trace(struct link_loop *loop)
{
    if (loop->heard_size > 0) {
        trace(loop, "received", loop->heard, loop->heard_size);
        loop->heard_size = 0;
    }
}

static void trace_input(struct link_loop *loop, const uint8_t *bytes, size_t size, int64_t now_ms)
{
    if (loop->heard_size + size > sizeof(loop->heard)) {
        flush_trace(loop);
    }
    memcpy(loop->heard + loop->heard_size, bytes, size);
    if (scheduler_conceal(loop->scheduler, loop->heard + loop->heard_size, size)) {
        loop->heard_size += size;
    }
    loop->heard_ms = now_ms;
}

static void on_update(void *context, size_t display, const struct display_state *state,
                      bool changed, const struct result *result)
{
    struct link_loop *loop = context;

    flush_trace(loop);
    loop->command_ended = loop->command_ended || result;
    loop->listener.update(loop->listener.context, display, state, changed, result);
}

static void on_note(void *context, size_t display, enum log_level level, const char *text)
{
    struct link_loop *loop = context;

    flush_trace(loop);
    log_write(level, "%s: %s", name_of(loop, display), text);
}

static void begin_outage(struct link_loop *loop, int error, const char *cause)
{
    /* A serial port that comes back locked or forbidden is worth a new line. Network errors
     * alternate during one outage, so only the first is. */
    const bool is_news =
        loop->outage_error == 0 || (loop->link->kind == LINK_SERIAL && error != loop->outage_error);

    loop->outage_error = error;
    if (is_news) {
        loop->listener.outage(loop->listener.context, cause);
    }
}

static void open_link(struct link_loop *loop, int64_t until_ms)
{
    struct link_failure failure;

    if (!transport_open(&loop->transport, loop->link, loop->wakeup, until_ms, &failure)) {
        return;
    }
    if (transport_is_open(&loop->transport)) {
        log_debug("%s: opened", loop->link->address);
        loop->has_opened = true;
        if (loop->outage_error != 0) {
            loop->outage_error = 0;
            loop->listener.outage(loop->listener.context, NULL);
        }
        scheduler_opened(loop->scheduler, clock_now_ms());
    } else {
        begin_outage(loop, failure.error, failure.cause);
        scheduler_open_failed(loop->scheduler, clock_now_ms());
    }
}

static void close_link(struct link_loop *loop, const char *how)
{
    flush_trace(loop);
    if (transport_is_open(&loop->transport)) {
        log_debug("%s: %s", loop->link->address, how);
    }
    transport_close(&loop->transport);
}

static void lose_link(struct link_loop *loop)
{
    close_link(loop, "closed by the far end");
    if (loop->link->kind == LINK_SERIAL) {
        begin_outage(loop, ENOENT, "the port is gone; check that the adapter is plugged in");
    }
    scheduler_lost(loop->scheduler, clock_now_ms());
}

/* A hang-up behind the last bytes is handled at once, or the next frame would be lost. */
static void receive(struct link_loop *loop, int64_t until_ms)
{
    uint8_t bytes[READ_SIZE];
    ssize_t size;
    bool hung_up;

    do {
        size = transport_receive(&loop->transport, loop->wakeup, until_ms, bytes, sizeof(bytes),
                                 &hung_up);
        if (size > 0) {
            const int64_t now_ms = clock_now_ms();
            if (log_enabled(LOG_LEVEL_DEBUG)) {
                trace_input(loop, bytes, (size_t)size, now_ms);
            }
            scheduler_received(loop->scheduler, bytes, (size_t)size, now_ms);
        }
    } while (size > 0 && hung_up);

    if (size == TRANSPORT_LOST) {
        lose_link(loop);
    }
}

static void send_frame(struct link_loop *loop, const struct action *action)
{
    flush_trace(loop);
    loop->asked = action->display;
    if (!(action->starts_tls ? transport_start_tls : transport_send)(&loop->transport,
                                                                     action->frame, action->size)) {
        receive(loop, 0); /* the far end may have said why it hangs up */
        if (transport_is_open(&loop->transport)) {
            lose_link(loop);
        }
    } else if (log_enabled(LOG_LEVEL_DEBUG)) {
        trace_output(loop, action);
    }
}

static void wait_for_input(struct link_loop *loop, int64_t until_ms, int64_t now_ms)
{
    const int64_t flush_ms = loop->heard_ms + TRACE_PAUSE_MS;

    if (now_ms >= flush_ms) {
        flush_trace(loop);
    }
    receive(loop, loop->heard_size > 0 && flush_ms < until_ms ? flush_ms : until_ms);
}

struct link_loop *link_loop_new(const struct link_settings *link, struct wakeup *wakeup,
                                const struct link_loop_listener *listener, int64_t start_ms)
{
    struct link_loop *loop = memory_new(1, sizeof(*loop));
    const struct scheduler_listener relay = {loop, on_update, on_note};

    loop->link = link;
    loop->wakeup = wakeup;
    loop->listener = *listener;
    loop->transport.descriptor = -1;
    loop->scheduler = scheduler_new(link, &relay, start_ms);
    return loop;
}

void link_loop_free(struct link_loop *loop)
{
    if (loop) {
        transport_close(&loop->transport);
        scheduler_free(loop->scheduler);
        free(loop);
    }
}

struct scheduler *link_loop_scheduler(const struct link_loop *loop)
{
    return loop->scheduler;
}

bool link_loop_has_opened(const struct link_loop *loop)
{
    return loop->has_opened;
}

void link_loop_step(struct link_loop *loop)
{
    const int64_t now_ms = clock_now_ms();

    loop->command_ended = false;
    const struct action action = scheduler_next(loop->scheduler, now_ms);

    switch (action.kind) {
    case ACTION_WAIT:
        if (!loop->command_ended) {
            wait_for_input(loop, action.until_ms, now_ms);
        }
        break;
    case ACTION_OPEN:
        open_link(loop, loop->command_ended ? now_ms : action.until_ms);
        break;
    case ACTION_CLOSE:
        close_link(loop, "closed");
        break;
    case ACTION_SEND:
        send_frame(loop, &action);
        break;
    case ACTION_WAKE:
        wake_send(loop->link, &loop->link->displays[action.display]);
        break;
    }
}

void link_loop_stop(struct link_loop *loop)
{
    scheduler_stop(loop->scheduler, clock_now_ms());
    close_link(loop, "closed");
}
