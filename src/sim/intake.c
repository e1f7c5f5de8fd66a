#include "sim/intake.h"

#include "sim/exchange.h"
#include "sim/history.h"

#include <inttypes.h>
#include <string.h>

static void judge_pacing(struct sim_bus *bus, const uint8_t *frame, size_t size)
{
    const int64_t silence_us = bus->wire.now_us - bus->wire.exchange_end_us;
    const bool needs_gap = bus->wire.line.gap_ms > 0 && (!bus->wire.line.gap_only_on_lan ||
                                                         sim_display_is_on_lan(bus->displays[0]));

    if (sim_outbox_is_awaited(&bus->wire.outbox)) {
        sim_wire_offend(&bus->wire, SIM_OVERLAP, frame, size, "the last reply has not been read");
    } else if (needs_gap && silence_us < bus->wire.line.gap_ms * SIM_US_PER_MS) {
        sim_wire_offend(&bus->wire, SIM_TOO_EARLY, frame, size,
                        "%" PRId64 " ms after the last exchange, not %d",
                        silence_us / SIM_US_PER_MS, bus->wire.line.gap_ms);
    }
}

static void say(struct sim_bus *bus, const struct sim_buffer *words, int delay_ms)
{
    const int64_t due_us = bus->wire.now_us + delay_ms * SIM_US_PER_MS;

    sim_outbox_add(&bus->wire.outbox, words,
                   (struct sim_delivery){.due_us = due_us, .awaited = true});
}

/* How many bytes at the start of the frame belong to the login. */
static size_t log_in(struct sim_bus *bus, const uint8_t *frame, size_t size)
{
    struct sim_buffer reply = {0};

    if (bus->wire.session.login == SIM_SHUT_OUT || bus->wire.session.login == SIM_CLOSING) {
        return size;
    }
    if (bus->framing->log_in == NULL || bus->displays[0]->traits.dead) {
        return 0;
    }
    const size_t used = bus->framing->log_in(bus->displays[0], frame, size, &reply);
    say(bus, &reply, 0);
    return used;
}

static void take_frame(struct sim_bus *bus, const uint8_t *frame, size_t size)
{
    const int64_t start_us =
        bus->wire.request_end_us > bus->wire.now_us ? bus->wire.request_end_us : bus->wire.now_us;

    judge_pacing(bus, frame, size);
    bus->requests++;
    bus->wire.request_end_us = start_us + sim_wire_duration_us(&bus->wire, size);
    bus->wire.exchange_end_us = bus->wire.request_end_us;

    const size_t used = log_in(bus, frame, size);
    frame += used;
    size -= used;
    for (size_t i = 0; size > 0 && i < bus->display_count; i++) {
        struct sim_display *display = bus->displays[i];
        const int address = bus->framing->address(display, frame);
        const bool broadcast = address == SIM_BROADCAST && display->model->hears_broadcast;

        if (broadcast || address == display->id) {
            sim_exchange(display, frame, size, broadcast);
            sim_announce_changes(display);
        }
    }
}

static void prompt(struct sim_bus *bus)
{
    struct sim_buffer words = {0};

    if (bus->framing->prompt != NULL && !bus->displays[0]->traits.dead) {
        bus->framing->prompt(bus->displays[0], &words);
        sim_outbox_add(&bus->wire.outbox, &words,
                       (struct sim_delivery){.due_us = bus->wire.now_us, .aside = true});
    }
}

/* How many bytes belong to the opening's next step; 0 while it is not whole. */
static size_t take_opening(struct sim_bus *bus)
{
    struct sim_buffer reply = {0};
    const size_t used = bus->framing->open(bus->displays[0], &bus->input, &reply);

    say(bus, &reply, bus->displays[0]->traits.reply_delay_ms);
    return used;
}

/* Likewise for a frame, or a byte that starts none. */
static size_t take_request(struct sim_bus *bus, struct sim_buffer *stray)
{
    const struct sim_buffer *input = &bus->input;
    size_t size = 0;
    const enum sim_scan scan = bus->framing->scan(input->bytes, input->size, &size);

    if (scan == SIM_INCOMPLETE) {
        return 0;
    }
    if (scan == SIM_FRAME) {
        take_frame(bus, input->bytes, size);
        return size;
    }
    if (scan == SIM_FILLER) {
        prompt(bus);
    } else {
        sim_put(stray, input->bytes, stray->size < sizeof stray->bytes ? 1 : 0);
    }
    return 1;
}

/* Leaves the start of a frame, or nothing. */
static void take_frames(struct sim_bus *bus, struct sim_buffer *stray)
{
    struct sim_buffer *input = &bus->input;

    while (input->size > 0) {
        const size_t used =
            bus->wire.session.login == SIM_OPENING ? take_opening(bus) : take_request(bus, stray);

        if (used == 0) {
            return;
        }
        input->size -= used;
        memmove(input->bytes, input->bytes + used, input->size);
    }
}

static void take_bytes(struct sim_bus *bus, const uint8_t *bytes, size_t size)
{
    const int64_t now_us = bus->wire.now_us;
    struct sim_buffer *input = &bus->input;
    struct sim_buffer stray = {0};

    if (input->size > 0 &&
        now_us - bus->input_at_us >= bus->framing->byte_timeout_ms * SIM_US_PER_MS) {
        sim_wire_offend(&bus->wire, SIM_MALFORMED, input->bytes, input->size, "unfinished frame");
        input->size = 0;
    }
    bus->input_at_us = now_us;
    while (size > 0) {
        const size_t room = sizeof input->bytes - input->size;
        const size_t part = size < room ? size : room;

        sim_put(input, bytes, part);
        take_frames(bus, &stray);
        bytes += part;
        size -= part;
    }
    if (stray.size > 0) {
        sim_wire_offend(&bus->wire, SIM_MALFORMED, stray.bytes, stray.size, "stray bytes");
    }
}

static void take_records(struct sim_bus *bus, const uint8_t *bytes, size_t size)
{
    struct sim_session *session = &bus->wire.session;
    struct sim_buffer plain;

    sim_tls_receive(session->tls, bytes, size);
    while (sim_tls_read(session->tls, &plain)) {
        if (plain.size == 0) {
            return;
        }
        take_bytes(bus, plain.bytes, plain.size);
    }
    session->login = SIM_CLOSING;
}

void sim_intake(struct sim_bus *bus, const uint8_t *bytes, size_t size)
{
    if (bus->wire.session.login == SIM_CLOSING) {
        return;
    }
    if (bus->wire.session.tls != NULL) {
        take_records(bus, bytes, size);
    } else {
        take_bytes(bus, bytes, size);
    }
}

void sim_intake_greet(struct sim_bus *bus)
{
    struct sim_buffer greeting = {0};

    if (bus->framing->greet != NULL && !bus->displays[0]->traits.dead) {
        bus->framing->greet(bus->displays[0], &greeting);
        say(bus, &greeting, 0);
    }
}
