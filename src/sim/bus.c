/* One link: its displays, its time, its connection and its way back to the controller. */
#include "sim/bus.h"

#include "base/memory.h"
#include "sim/apply.h"
#include "sim/history.h"
#include "sim/intake.h"

#include <stdlib.h>

/* Far enough back for any gap, and safe to add to. */
#define LONG_AGO_US (INT64_MIN / 2)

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

void sim_bus_write_us(struct sim_bus *bus, const uint8_t *bytes, size_t size, int64_t now_us)
{
    sim_bus_advance_us(bus, now_us);
    if (bus->framing != NULL && size > 0) {
        sim_intake(bus, bytes, size);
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
    if (now_ms * SIM_US_PER_MS > bus->wire.now_us) {
        sim_bus_advance_us(bus, now_ms * SIM_US_PER_MS);
    }
    sim_session_end(&bus->wire.session);
    bus->wire.session.is_open = true;
    if (bus->framing != NULL) {
        sim_intake_greet(bus);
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
