#include "bridge/link_slots.h"

#include "base/memory.h"
#include "link/thread/worker.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

enum {
    /* A large fleet's first connects are spread out, so as not to swamp the network. */
    PROMPT_LINKS = 100,
    LINKS_PER_MS = 5,
};

/* One worker on a link, from its creation to its end. */
struct worker_entry {
    LIST_ENTRY(worker_entry) others;
    struct worker *worker;
    bool started;
    bool is_replaced; /* it is ending, and another worker is to follow it */
    int64_t delay_ms;
    size_t count;
    struct served_display *displays[];
};

/* One link address. Across a reload it has an ending worker beside the current one. */
struct link_slot {
    char *address;
    struct worker_entry *current;
    LIST_HEAD(, worker_entry) ending;
    struct worker *predecessor; /* ended; the next worker inherits its settle times */

    /* Those of the current config, each at its place on the link. */
    struct served_display **displays;
    size_t display_count;
};

static void worker_entry_free(struct worker_entry *entry)
{
    for (size_t i = 0; i < entry->count; i++) {
        served_display_unref(entry->displays[i]);
    }
    free(entry);
}

static void forget_predecessor(struct link_slot *slot)
{
    if (slot->predecessor != NULL) {
        worker_free(slot->predecessor);
        slot->predecessor = NULL;
    }
}

static void slot_free(void *value)
{
    struct link_slot *slot = value;

    forget_predecessor(slot);
    free(slot->displays);
    free(slot->address);
    free(slot);
}

struct link_slot *link_slots_at(struct link_slots *slots, const char *address)
{
    struct link_slot *slot = table_find(&slots->by_address, address);

    if (slot == NULL) {
        slot = memory_new(1, sizeof(*slot));
        slot->address = memory_copy_text(address);
        table_add(&slots->by_address, slot->address, slot);
    }
    return slot;
}

void link_slot_add_display(struct link_slot *slot, struct served_display *served)
{
    slot->displays =
        memory_grow(slot->displays, slot->display_count, sizeof(struct served_display *));
    slot->displays[slot->display_count++] = served;
}

void link_slots_forget_displays(struct link_slots *slots)
{
    size_t cursor = 0;

    for (struct link_slot *slot; (slot = table_next(&slots->by_address, &cursor)) != NULL;) {
        free(slot->displays);
        slot->displays = NULL;
        slot->display_count = 0;
    }
}

static void end_current(struct link_slot *slot)
{
    struct worker_entry *entry = slot->current;

    if (entry != NULL) {
        slot->current = NULL;
        LIST_INSERT_HEAD(&slot->ending, entry, others);
        worker_stop(entry->worker);
    }
}

/* A worker that gets no thread is ended, so that its commands are refused, not sent late. */
static void start_current(struct link_slots *slots, struct link_slot *slot)
{
    struct worker_entry *entry = slot->current;

    if (slots->error == 0 || slot->predecessor != NULL) {
        entry->started = worker_start(entry->worker, slot->predecessor, entry->delay_ms);
        slots->error = entry->started ? slots->error : errno;
    }
    if (entry->started) {
        forget_predecessor(slot);
    } else {
        end_current(slot);
    }
}

/* Two workers must never share a link, or the snapshots of its displays. */
static bool can_start(const struct link_slot *slot)
{
    return slot->current != NULL && !slot->current->started && LIST_EMPTY(&slot->ending);
}

/* If threads are short, those that there are go to the links that were working. */
static void start_new_links(struct link_slots *slots)
{
    size_t cursor = 0;

    for (struct link_slot *slot;
         slots->replacements == 0 && (slot = table_next(&slots->by_address, &cursor)) != NULL;) {
        if (can_start(slot)) {
            start_current(slots, slot);
        }
    }
}

/* No kept setting may act before the hours and scenes have been looked at. */
static void set_first_phases(const struct worker_entry *entry)
{
    for (size_t i = 0; i < entry->count; i++) {
        const struct served_display *served = entry->displays[i];
        const enum hours_phase phase = plan_first_phase(&served->plan, served->config);

        if (phase != HOURS_OPEN) {
            worker_set_hours_phase(entry->worker, i, phase);
        }
    }
}

static void add_current(struct link_slots *slots, struct link_slot *slot,
                        const struct link_settings *link, int64_t delay_ms)
{
    const size_t count = link->display_count;
    struct worker_entry *entry =
        memory_new(1, sizeof(*entry) + count * sizeof(struct served_display *));
    struct snapshot **snapshots = memory_new(count, sizeof(struct snapshot *));

    entry->count = count;
    entry->delay_ms = delay_ms;
    for (size_t i = 0; i < count; i++) {
        entry->displays[i] = served_display_ref(slot->displays[i]);
        snapshots[i] = entry->displays[i]->snapshot;
    }
    entry->worker = worker_new(link, slots->outbox, snapshots);
    if (entry->worker != NULL) {
        slot->current = entry;
        slots->workers++;
        set_first_phases(entry);
    } else {
        slots->error = errno;
        worker_entry_free(entry);
    }
    free(snapshots);
}

static void drop_if_unused(struct link_slots *slots, struct link_slot *slot)
{
    if (slot->display_count == 0 && LIST_EMPTY(&slot->ending)) {
        slot_free(table_remove(&slots->by_address, slot->address));
    }
}

void link_slots_worker_ended(struct link_slots *slots, struct worker *worker)
{
    struct link_slot *slot = table_find(&slots->by_address, worker_settings(worker)->address);
    struct worker_entry *entry = LIST_FIRST(&slot->ending);

    while (entry->worker != worker) {
        entry = LIST_NEXT(entry, others);
    }
    LIST_REMOVE(entry, others);
    slots->workers--;
    if (entry->started) {
        slot->predecessor = worker;
    } else {
        worker_free(worker);
    }
    const bool was_last_replaced = entry->is_replaced && --slots->replacements == 0;

    worker_entry_free(entry);
    if (can_start(slot)) {
        start_current(slots, slot);
    }
    drop_if_unused(slots, slot);
    if (was_last_replaced) {
        start_new_links(slots);
    }
}

static void end_unwanted(struct link_slots *slots)
{
    struct link_slot **unwanted = memory_new(slots->by_address.count, sizeof(struct link_slot *));
    size_t count = 0;
    size_t cursor = 0;

    for (struct link_slot *slot; (slot = table_next(&slots->by_address, &cursor)) != NULL;) {
        if (slot->display_count == 0) {
            unwanted[count++] = slot;
        }
    }
    for (size_t i = 0; i < count; i++) {
        end_current(unwanted[i]);
        drop_if_unused(slots, unwanted[i]);
    }
    free(unwanted);
}

void link_slots_start_workers(struct link_slots *slots, const struct config *config)
{
    int64_t begun = 0;

    slots->error = 0;
    for (size_t i = 0; i < config->link_count; i++) {
        struct link_slot *slot = link_slots_at(slots, config->links[i].address);

        if (slot->current == NULL) {
            begun++;
            add_current(slots, slot, &config->links[i],
                        begun > PROMPT_LINKS ? begun / LINKS_PER_MS : 0);
        }
        if (slot->predecessor != NULL && can_start(slot)) {
            start_current(slots, slot);
        }
    }
    start_new_links(slots);
}

void link_slots_apply(struct link_slots *slots, const struct config *config)
{
    for (size_t i = 0; i < config->link_count; i++) {
        struct link_slot *slot = link_slots_at(slots, config->links[i].address);

        if (slot->current != NULL &&
            link_settings_equal(worker_settings(slot->current->worker), &config->links[i])) {
            worker_forgive_login(slot->current->worker);
        } else if (slot->current != NULL) {
            slot->current->is_replaced = true;
            slots->replacements++;
            end_current(slot);
        }
    }
    end_unwanted(slots);
    link_slots_start_workers(slots, config);
}

bool link_slot_submit(const struct served_display *served, const struct request requests[],
                      size_t count)
{
    const struct worker_entry *entry = served->slot != NULL ? served->slot->current : NULL;

    if (entry != NULL) {
        worker_submit(entry->worker, served->config->place, requests, count);
    }
    return entry != NULL;
}

void link_slot_set_hours_phase(const struct served_display *served, enum hours_phase phase)
{
    if (served->slot != NULL && served->slot->current != NULL) {
        worker_set_hours_phase(served->slot->current->worker, served->config->place, phase);
    }
}

void link_slots_stop(struct link_slots *slots)
{
    link_slots_forget_displays(slots);
    slots->error = 0;
    end_unwanted(slots);
}

void link_slots_release(struct link_slots *slots)
{
    table_clear(&slots->by_address, slot_free);
}
