/* Cuts the controller's bytes into frames, judges their pacing and hands them to the displays. */
#include "sim/bus.h"

#include "base/memory.h"
#include "base/text.h"
#include "sim/exchange.h"

#include <inttypes.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* Far enough back for any gap, and safe to add to. */
#define LONG_AGO_US (INT64_MIN / 2)

enum {
    BITS_PER_BYTE = 10 /* 8N1 */
};

static const char *const offence_names[SIM_OFFENCE_KINDS] = {
    [SIM_MALFORMED] = "malformed", [SIM_UNDEFINED] = "undefined", [SIM_IN_STANDBY] = "in standby",
    [SIM_OVERLAP] = "overlap",     [SIM_TOO_EARLY] = "too early",
};

struct sim_bus *sim_bus_new(void)
{
    struct sim_bus *bus = memory_new(1, sizeof *bus);

    bus->request_end_us = LONG_AGO_US;
    bus->exchange_end_us = LONG_AGO_US;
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
    sim_outbox_clear(&bus->outbox);
    free(bus->displays);
    free(bus);
}

struct sim_display *sim_bus_add(struct sim_bus *bus, const char *profile, int id)
{
    const struct sim_model *model = sim_model_find(profile);

    if (model == NULL || id < 1 || id > model->max_id) {
        return NULL;
    }
    for (size_t i = 0; i < bus->display_count; i++) {
        if (bus->displays[i]->id == id || bus->framing != model->framing) {
            return NULL;
        }
    }
    if (bus->display_count == 0) {
        bus->framing = model->framing;
        bus->line.gap_ms = model->gap_ms;
    }
    bus->displays =
        memory_resize(bus->displays, bus->display_count + 1, sizeof(struct sim_display *));
    bus->displays[bus->display_count] = sim_display_new(model, bus, id);
    return bus->displays[bus->display_count++];
}

struct sim_line *sim_bus_line(struct sim_bus *bus)
{
    return &bus->line;
}

void sim_bus_seed(struct sim_bus *bus, uint64_t seed)
{
    bus->random = seed;
}

void sim_bus_observe(struct sim_bus *bus, sim_observer *observer, void *context)
{
    bus->observer = observer;
    bus->observer_context = context;
}

/* SplitMix64: any seed will do, and every platform draws the same numbers. */
size_t sim_bus_random(struct sim_bus *bus, size_t bound)
{
    uint64_t mixed = bus->random += UINT64_C(0x9E3779B97F4A7C15);

    mixed = (mixed ^ mixed >> 30) * UINT64_C(0xBF58476D1CE4E5B9);
    mixed = (mixed ^ mixed >> 27) * UINT64_C(0x94D049BB133111EB);
    return (size_t)((mixed ^ mixed >> 31) % bound);
}

int64_t sim_bus_wire_us(const struct sim_bus *bus, size_t size)
{
    return bus->line.baud <= 0 ? 0 : (int64_t)size * BITS_PER_BYTE * 1000000 / bus->line.baud;
}

void sim_bus_offend(struct sim_bus *bus, enum sim_offence kind, const uint8_t *bytes, size_t size,
                    const char *format, ...)
{
    char cause[96];
    char hex[120];
    va_list arguments;

    va_start(arguments, format);
    vsnprintf(cause, sizeof cause, format, arguments);
    va_end(arguments);
    text_hex(hex, sizeof hex, bytes, size);
    snprintf(bus->last_offence, sizeof bus->last_offence, "%s: %s: %s", offence_names[kind], cause,
             hex);
    bus->offences[kind]++;
}

static void judge_pacing(struct sim_bus *bus, const uint8_t *frame, size_t size)
{
    const int64_t silence_us = bus->now_us - bus->exchange_end_us;

    if (sim_outbox_is_awaited(&bus->outbox)) {
        sim_bus_offend(bus, SIM_OVERLAP, frame, size, "the last reply has not been read");
    } else if (bus->line.gap_ms > 0 && silence_us < bus->line.gap_ms * SIM_US_PER_MS) {
        sim_bus_offend(bus, SIM_TOO_EARLY, frame, size,
                       "%" PRId64 " ms after the last exchange, not %d", silence_us / SIM_US_PER_MS,
                       bus->line.gap_ms);
    }
}

static void take_frame(struct sim_bus *bus, const uint8_t *frame, size_t size)
{
    const int64_t start_us = bus->request_end_us > bus->now_us ? bus->request_end_us : bus->now_us;

    judge_pacing(bus, frame, size);
    bus->requests++;
    bus->request_end_us = start_us + sim_bus_wire_us(bus, size);
    bus->exchange_end_us = bus->request_end_us;
    for (size_t i = 0; i < bus->display_count; i++) {
        struct sim_display *display = bus->displays[i];
        const int address = bus->framing->address(display, frame);
        const bool broadcast = address == SIM_BROADCAST && display->model->hears_broadcast;

        if (broadcast || address == display->id) {
            sim_exchange(display, frame, size, broadcast);
        }
    }
}

/* Leaves the start of a frame, or nothing. */
static void take_frames(struct sim_bus *bus, struct sim_buffer *stray)
{
    struct sim_buffer *input = &bus->input;

    while (input->size > 0) {
        size_t used = 0;
        const enum sim_scan scan = bus->framing->scan(input->bytes, input->size, &used);

        if (scan == SIM_INCOMPLETE) {
            return;
        }
        if (scan == SIM_FRAME) {
            take_frame(bus, input->bytes, used);
        } else {
            used = 1;
            sim_put(stray, input->bytes, stray->size < sizeof stray->bytes ? 1 : 0);
        }
        input->size -= used;
        memmove(input->bytes, input->bytes + used, input->size);
    }
}

void sim_bus_write_us(struct sim_bus *bus, const uint8_t *bytes, size_t size, int64_t now_us)
{
    struct sim_buffer *input = &bus->input;
    struct sim_buffer stray = {0};

    bus->now_us = now_us;
    if (bus->framing == NULL || size == 0) {
        return;
    }
    if (input->size > 0 &&
        now_us - bus->input_at_us >= bus->framing->byte_timeout_ms * SIM_US_PER_MS) {
        sim_bus_offend(bus, SIM_MALFORMED, input->bytes, input->size, "unfinished frame");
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
        sim_bus_offend(bus, SIM_MALFORMED, stray.bytes, stray.size, "stray bytes");
    }
}

size_t sim_bus_read_us(struct sim_bus *bus, uint8_t *buffer, size_t capacity, int64_t now_us)
{
    bus->now_us = now_us;
    return sim_outbox_take(&bus->outbox, buffer, capacity, now_us);
}

int64_t sim_bus_next_us(const struct sim_bus *bus)
{
    return sim_outbox_next_us(&bus->outbox);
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

void sim_bus_hang_up(struct sim_bus *bus)
{
    bus->input.size = 0;
    sim_outbox_clear(&bus->outbox);
    if (bus->exchange_end_us > bus->now_us) {
        bus->exchange_end_us = bus->now_us;
    }
}

unsigned long sim_bus_requests(const struct sim_bus *bus)
{
    return bus->requests;
}

unsigned long sim_bus_offences_of(const struct sim_bus *bus, enum sim_offence kind)
{
    return bus->offences[kind];
}

unsigned long sim_bus_offences(const struct sim_bus *bus)
{
    unsigned long total = 0;

    for (size_t kind = 0; kind < SIM_OFFENCE_KINDS; kind++) {
        total += bus->offences[kind];
    }
    return total;
}

const char *sim_bus_last_offence(const struct sim_bus *bus)
{
    return bus->last_offence;
}
