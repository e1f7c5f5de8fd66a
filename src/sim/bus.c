/* Cuts the controller's bytes into frames, judges their pacing and hands them to the displays. */
#include "sim/bus.h"

#include "base/memory.h"
#include "sim/apply.h"
#include "sim/exchange.h"
#include "sim/history.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

/* Far enough back for any gap, and safe to add to. */
#define LONG_AGO_US (INT64_MIN / 2)

struct sim_bus {
    const struct sim_framing *framing;
    struct sim_display **displays;
    size_t display_count;
    struct sim_wire wire;
    struct sim_buffer input;
    int64_t input_at_us; /* when bytes last came */
    unsigned long requests;
};

struct sim_bus *sim_bus_new(void)
{
    struct sim_bus *bus = memory_new(1, sizeof *bus);

    bus->wire.request_end_us = LONG_AGO_US;
    bus->wire.exchange_end_us = LONG_AGO_US;
    return bus;
}

void sim_bus_free(struct sim_bus *bus)
{
    if (bus == NULL) {
        return;
    }
    for (size_t i = 0; i < bus->display_count; i++) {
        sim_display_free(bus->displays[i]);
    }
    sim_outbox_clear(&bus->wire.outbox);
    sim_session_end(&bus->wire.session);
    free(bus->displays);
    free(bus);
}

struct sim_display *sim_bus_add(struct sim_bus *bus, const char *profile, int id)
{
    const struct sim_model *model = sim_model_find(profile);

    if (model == NULL || id < (model->has_id_0 ? 0 : 1) || id > model->max_id ||
        (id != 0 && id == model->broadcast_id)) {
        return NULL;
    }
    for (size_t i = 0; i < bus->display_count; i++) {
        if (bus->displays[i]->id == id || bus->framing != model->framing) {
            return NULL;
        }
    }
    if (bus->display_count == 0) {
        bus->framing = model->framing;
        bus->wire.line = model->line;
    }
    bus->displays = memory_grow(bus->displays, bus->display_count, sizeof(struct sim_display *));
    bus->displays[bus->display_count] = sim_display_new(model, &bus->wire, id);
    return bus->displays[bus->display_count++];
}

struct sim_line *sim_bus_line(struct sim_bus *bus)
{
    return &bus->wire.line;
}

void sim_bus_seed(struct sim_bus *bus, uint64_t seed)
{
    bus->wire.random = seed;
}

void sim_bus_observe(struct sim_bus *bus, sim_observer *observer, void *context)
{
    bus->wire.observer = observer;
    bus->wire.observer_context = context;
}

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

static void say(struct sim_bus *bus, const struct sim_buffer *words)
{
    sim_outbox_add(&bus->wire.outbox, words,
                   (struct sim_delivery){.due_us = bus->wire.now_us, .awaited = true});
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
    say(bus, &reply);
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

    say(bus, &reply);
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

/* When a display next changes without a request. */
static int64_t next_change_us(const struct sim_bus *bus)
{
    int64_t next_us = SIM_NEVER;

    for (size_t i = 0; i < bus->display_count; i++) {
        const int64_t write_us = sim_next_late_write_us(bus->displays[i]);
        const int64_t busy_us = bus->displays[i]->busy_until_us;

        next_us = write_us < next_us ? write_us : next_us;
        next_us = busy_us < next_us ? busy_us : next_us;
    }
    return next_us;
}

/* Stops at each change on the way, so that it happens at its own time. */
void sim_bus_advance_us(struct sim_bus *bus, int64_t now_us)
{
    for (int64_t at_us = 0; (at_us = next_change_us(bus)) <= now_us && at_us != SIM_NEVER;) {
        bus->wire.now_us = at_us;
        for (size_t i = 0; i < bus->display_count; i++) {
            sim_display_advance(bus->displays[i]);
            sim_notice_changes(bus->displays[i], SIM_BY_ITSELF);
            sim_apply_due_writes(bus->displays[i]);
            sim_announce_changes(bus->displays[i]);
        }
    }
    bus->wire.now_us = now_us;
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

void sim_bus_write_us(struct sim_bus *bus, const uint8_t *bytes, size_t size, int64_t now_us)
{
    sim_bus_advance_us(bus, now_us);
    if (bus->framing == NULL || size == 0 || bus->wire.session.login == SIM_CLOSING) {
        return;
    }
    if (bus->wire.session.tls != NULL) {
        take_records(bus, bytes, size);
    } else {
        take_bytes(bus, bytes, size);
    }
}

size_t sim_bus_read_us(struct sim_bus *bus, uint8_t *buffer, size_t capacity, int64_t now_us)
{
    struct sim_outbox *outbox = &bus->wire.outbox;
    struct sim_tls *tls = bus->wire.session.tls;
    struct sim_buffer plain;

    sim_bus_advance_us(bus, now_us);
    if (tls == NULL) {
        return sim_outbox_take(outbox, buffer, capacity, now_us);
    }
    while ((plain.size = sim_outbox_take(outbox, plain.bytes, sizeof plain.bytes, now_us)) > 0) {
        sim_tls_write(tls, &plain);
    }
    return sim_tls_take_output(tls, buffer, capacity);
}

static int64_t next_byte_us(const struct sim_bus *bus)
{
    const struct sim_tls *tls = bus->wire.session.tls;

    return tls != NULL && sim_tls_has_output(tls) ? bus->wire.now_us
                                                  : sim_outbox_next_us(&bus->wire.outbox);
}

int64_t sim_bus_next_us(const struct sim_bus *bus)
{
    const bool announces = bus->framing != NULL && bus->framing->announce != NULL;
    const int64_t change_us = announces ? next_change_us(bus) : SIM_NEVER;
    const int64_t byte_us = next_byte_us(bus);

    return change_us < byte_us ? change_us : byte_us;
}

void sim_bus_write(struct sim_bus *bus, const uint8_t *bytes, size_t size, int64_t now_ms)
{
    sim_bus_write_us(bus, bytes, size, now_ms * SIM_US_PER_MS);
}

size_t sim_bus_read(struct sim_bus *bus, uint8_t *buffer, size_t capacity, int64_t now_ms)
{
    return sim_bus_read_us(bus, buffer, capacity, now_ms * SIM_US_PER_MS);
}

int64_t sim_bus_next_ms(const struct sim_bus *bus)
{
    const int64_t next_us = sim_bus_next_us(bus);

    return next_us == SIM_NEVER ? SIM_NEVER : (next_us + SIM_US_PER_MS - 1) / SIM_US_PER_MS;
}

struct sim_session *sim_bus_session(struct sim_bus *bus)
{
    const bool has_sessions = bus->framing->greet != NULL || bus->framing->announce != NULL ||
                              bus->displays[0]->traits.on_ends_session;

    return has_sessions ? &bus->wire.session : NULL;
}

bool sim_bus_is_opening(const struct sim_bus *bus)
{
    return bus->wire.session.login == SIM_OPENING;
}

void sim_bus_connect(struct sim_bus *bus, int64_t now_ms)
{
    struct sim_buffer greeting = {0};

    if (now_ms * SIM_US_PER_MS > bus->wire.now_us) {
        sim_bus_advance_us(bus, now_ms * SIM_US_PER_MS);
    }
    sim_session_end(&bus->wire.session);
    bus->wire.session.is_open = true;
    if (bus->framing != NULL && bus->framing->greet != NULL && !bus->displays[0]->traits.dead) {
        bus->framing->greet(bus->displays[0], &greeting);
        say(bus, &greeting);
    }
}

void sim_bus_hang_up(struct sim_bus *bus)
{
    sim_session_end(&bus->wire.session);
    bus->input.size = 0;
    sim_outbox_clear(&bus->wire.outbox);
    for (size_t i = 0; i < bus->display_count; i++) {
        bus->displays[i]->read_off = false; /* the controller's own ON may have been lost */
    }
    if (bus->wire.exchange_end_us > bus->wire.now_us) {
        bus->wire.exchange_end_us = bus->wire.now_us;
    }
}

bool sim_bus_hangs_up(const struct sim_bus *bus)
{
    return bus->wire.session.login == SIM_CLOSING && next_byte_us(bus) == SIM_NEVER;
}

unsigned long sim_bus_refused_logins(const struct sim_bus *bus)
{
    return bus->wire.refused_logins;
}

unsigned long sim_bus_requests(const struct sim_bus *bus)
{
    return bus->requests;
}

unsigned long sim_bus_offences_of(const struct sim_bus *bus, enum sim_offence kind)
{
    return bus->wire.offences[kind];
}

unsigned long sim_bus_offences(const struct sim_bus *bus)
{
    unsigned long total = 0;

    for (size_t kind = 0; kind < SIM_OFFENCE_KINDS; kind++) {
        total += bus->wire.offences[kind];
    }
    return total;
}

const char *sim_bus_last_offence(const struct sim_bus *bus)
{
    return bus->wire.last_offence;
}
