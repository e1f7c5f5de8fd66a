#include "link/driver.h"

#include "base/clock.h"
#include "base/memory.h"
#include "base/text.h"
#include "link/transport.h"
#include "link/transport/wake.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

enum {
    READ_SIZE = 128,
    TRACE_PAUSE_MS = 50, /* longer than any pause within a frame */
};

struct driver {
    const struct link_settings *link;
    struct doorbell *doorbell;
    struct driver_listener listener;
    struct scheduler *scheduler;
    struct transport transport;
    int outage;         /* its errno, or 0 */
    bool command_ended; /* in this step */

    /* A serial port delivers a frame in pieces; the trace joins them into one line. */
    size_t asked; /* the display that the last frame went to */
    size_t heard_size;
    int64_t heard_ms;
    uint8_t heard[READ_SIZE];
};

static const char *name_of(const struct driver *driver, size_t display)
{
    return driver->link->displays[display].name;
}

static void trace(const struct driver *driver, const char *way, const uint8_t *bytes, size_t size)
{
    char hex[3 * READ_SIZE + 1];

    text_hex(hex, sizeof(hex), bytes, size);
    log_debug("%s: %s %s", name_of(driver, driver->asked), way, hex);
}

static void flush_trace(struct driver *driver)
{
    if (driver->heard_size > 0) {
        trace(driver, "received", driver->heard, driver->heard_size);
        driver->heard_size = 0;
    }
}

static void trace_input(struct driver *driver, const uint8_t *bytes, size_t size, int64_t now_ms)
{
    if (driver->heard_size + size > sizeof(driver->heard)) {
        flush_trace(driver);
    }
    memcpy(driver->heard + driver->heard_size, bytes, size);
    driver->heard_size += size;
    driver->heard_ms = now_ms;
}

static void on_report(void *context, size_t display, const struct display_state *state,
                      bool changed, const struct result *result)
{
    struct driver *driver = context;

    flush_trace(driver);
    driver->command_ended = driver->command_ended || result;
    driver->listener.report(driver->listener.context, display, state, changed, result);
}

static void on_note(void *context, size_t display, enum log_level level, const char *text)
{
    struct driver *driver = context;

    flush_trace(driver);
    log_write(level, "%s: %s", name_of(driver, display), text);
}

static void begin_outage(struct driver *driver, int error, const char *cause)
{
    /* A port that comes back locked or forbidden is news. A network's errors take turns. */
    const bool is_news =
        driver->outage == 0 || (driver->link->kind == LINK_SERIAL && error != driver->outage);

    driver->outage = error;
    if (is_news) {
        driver->listener.outage(driver->listener.context, cause);
    }
}

static void open_link(struct driver *driver)
{
    struct link_failure failure;

    if (transport_open(&driver->transport, driver->link, driver->doorbell, &failure)) {
        log_debug("%s: opened", driver->link->address);
        if (driver->outage != 0) {
            driver->outage = 0;
            driver->listener.outage(driver->listener.context, NULL);
        }
        scheduler_opened(driver->scheduler, clock_now_ms());
    } else if (!driver->doorbell->stopping) { /* a connect cut short says nothing of the link */
        begin_outage(driver, failure.error, failure.cause);
        scheduler_open_failed(driver->scheduler, clock_now_ms());
    }
}

static void close_link(struct driver *driver, const char *how)
{
    flush_trace(driver);
    if (transport_is_open(&driver->transport)) {
        transport_close(&driver->transport);
        log_debug("%s: %s", driver->link->address, how);
    }
}

static void lose_link(struct driver *driver)
{
    close_link(driver, "closed by the far end");
    if (driver->link->kind == LINK_SERIAL) {
        begin_outage(driver, ENOENT, "the port is gone; check that the adapter is plugged in");
    }
    scheduler_lost(driver->scheduler, clock_now_ms());
}

static void send_frame(struct driver *driver, const struct action *action)
{
    flush_trace(driver);
    driver->asked = action->display;
    if (!transport_send(&driver->transport, action->frame, action->size)) {
        lose_link(driver);
    } else if (log_enabled(LOG_LEVEL_DEBUG)) {
        trace(driver, "sent", action->frame, action->size);
    }
}

static void wake_display(struct driver *driver, size_t display)
{
    const struct wake_settings *wake = &driver->link->displays[display].wake;
    struct link_failure failure;

    if (wake_send(wake, &failure)) {
        log_debug("%s: Wake-on-LAN to %s port %u", name_of(driver, display), wake->host,
                  wake->port);
    } else {
        log_warning("%s: cannot send Wake-on-LAN: %s", name_of(driver, display), failure.cause);
    }
}

/* A hang-up that came with the last bytes is taken now, lest the next frame go into the void. */
static void receive(struct driver *driver, int64_t until_ms)
{
    uint8_t bytes[READ_SIZE];
    ssize_t size;
    bool ending;

    do {
        size = transport_receive(&driver->transport, driver->doorbell, until_ms, bytes,
                                 sizeof(bytes), &ending);
        if (size > 0) {
            const int64_t now_ms = clock_now_ms();
            if (log_enabled(LOG_LEVEL_DEBUG)) {
                trace_input(driver, bytes, (size_t)size, now_ms);
            }
            scheduler_received(driver->scheduler, bytes, (size_t)size, now_ms);
        }
    } while (size > 0 && ending);

    if (size == TRANSPORT_LOST) {
        lose_link(driver);
    }
}

static void wait_for_input(struct driver *driver, int64_t until_ms, int64_t now_ms)
{
    const int64_t flush_ms = driver->heard_ms + TRACE_PAUSE_MS;

    if (now_ms >= flush_ms) {
        flush_trace(driver);
    }
    receive(driver, driver->heard_size > 0 && flush_ms < until_ms ? flush_ms : until_ms);
}

struct driver *driver_new(const struct link_settings *link, struct doorbell *doorbell,
                          const struct driver_listener *listener, int64_t start_ms)
{
    struct driver *driver = memory_new(1, sizeof(*driver));
    const struct scheduler_listener relay = {driver, on_report, on_note};

    driver->link = link;
    driver->doorbell = doorbell;
    driver->listener = *listener;
    driver->transport.descriptor = -1;
    driver->scheduler = scheduler_new(link, &relay, start_ms);
    return driver;
}

void driver_free(struct driver *driver)
{
    if (driver) {
        transport_close(&driver->transport);
        scheduler_free(driver->scheduler);
        free(driver);
    }
}

struct scheduler *driver_scheduler(const struct driver *driver)
{
    return driver->scheduler;
}

void driver_step(struct driver *driver)
{
    const int64_t now_ms = clock_now_ms();

    driver->command_ended = false;
    const struct action action = scheduler_next(driver->scheduler, now_ms);

    switch (action.kind) {
    case ACTION_WAIT:
        if (!driver->command_ended) {
            wait_for_input(driver, action.until_ms, now_ms);
        }
        break;
    case ACTION_OPEN:
        open_link(driver);
        break;
    case ACTION_CLOSE:
        close_link(driver, "closed");
        break;
    case ACTION_SEND:
        send_frame(driver, &action);
        break;
    case ACTION_WAKE:
        wake_display(driver, action.display);
        break;
    }
}

void driver_stop(struct driver *driver)
{
    scheduler_stop(driver->scheduler, clock_now_ms());
    close_link(driver, "closed");
}
