#include "bridge/fleet.h"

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
    size_t display_count;       /* under the current config */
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
    free(slot->address);
    free(slot);
}

static struct link_slot *slot_at(struct fleet *fleet, const char *address)
{
    struct link_slot *slot = table_find(&fleet->slots, address);

    if (slot == NULL) {
        slot = memory_new(1, sizeof(*slot));
        slot->address = memory_copy_text(address);
        table_add(&fleet->slots, slot->address, slot);
    }
    return slot;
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
static void start_current(struct fleet *fleet, struct link_slot *slot)
{
    struct worker_entry *entry = slot->current;

    if (fleet->error == 0 || slot->predecessor != NULL) {
        entry->started = worker_start(entry->worker, slot->predecessor, entry->delay_ms);
        fleet->error = entry->started ? fleet->error : errno;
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
static void start_new_links(struct fleet *fleet)
{
    size_t cursor = 0;

    for (struct link_slot *slot;
         fleet->replacements == 0 && (slot = table_next(&fleet->slots, &cursor)) != NULL;) {
        if (can_start(slot)) {
            start_current(fleet, slot);
        }
    }
}

/* keep_power must not act before the hours have been looked at. */
static void pause_keep_power(const struct worker_entry *entry)
{
    for (size_t i = 0; i < entry->count; i++) {
        const struct hours_config *hours = entry->displays[i]->config->hours;
        const struct edges *edges = &entry->displays[i]->edges;

        if (hours != NULL && (edges->hours_hash != hours->hash || edges->expected == EXPECT_OFF)) {
            worker_set_hours_phase(entry->worker, i, HOURS_CLOSED);
        }
    }
}

static void add_current(struct fleet *fleet, struct link_slot *slot,
                        const struct link_settings *link, int64_t delay_ms)
{
    const size_t count = link->display_count;
    struct worker_entry *entry =
        memory_new(1, sizeof(*entry) + count * sizeof(struct served_display *));
    struct snapshot **snapshots = memory_new(count, sizeof(struct snapshot *));

    entry->count = count;
    entry->delay_ms = delay_ms;
    for (size_t i = 0; i < count; i++) {
        entry->displays[i] = served_display_ref(fleet_find(fleet, link->displays[i].name));
        snapshots[i] = entry->displays[i]->snapshot;
    }
    entry->worker = worker_new(link, fleet->outbox, snapshots);
    if (entry->worker != NULL) {
        slot->current = entry;
        fleet->workers++;
        pause_keep_power(entry);
    } else {
        fleet->error = errno;
        worker_entry_free(entry);
    }
    free(snapshots);
}

static void drop_if_unused(struct fleet *fleet, struct link_slot *slot)
{
    if (slot->display_count == 0 && LIST_EMPTY(&slot->ending)) {
        slot_free(table_remove(&fleet->slots, slot->address));
    }
}

void fleet_worker_ended(struct fleet *fleet, struct worker *worker)
{
    struct link_slot *slot = table_find(&fleet->slots, worker_settings(worker)->address);
    struct worker_entry *entry = LIST_FIRST(&slot->ending);

    while (entry->worker != worker) {
        entry = LIST_NEXT(entry, others);
    }
    LIST_REMOVE(entry, others);
    fleet->workers--;
    if (entry->started) {
        slot->predecessor = worker;
    } else {
        worker_free(worker);
    }
    const bool was_last_replaced = entry->is_replaced && --fleet->replacements == 0;

    worker_entry_free(entry);
    if (can_start(slot)) {
        start_current(fleet, slot);
    }
    drop_if_unused(fleet, slot);
    if (was_last_replaced) {
        start_new_links(fleet);
    }
}

static void route_free(void *value)
{
    struct route *route = value;

    free(route->displays);
    free(route);
}

static void add_route(struct fleet *fleet, const char *name, bool is_group,
                      struct served_display *served)
{
    struct route *route = table_find(&fleet->routes, name);

    if (route == NULL) {
        route = memory_new(1, sizeof(*route));
        *route = (struct route){.name = name, .is_group = is_group};
        table_add(&fleet->routes, name, route);
    }
    route->displays =
        memory_resize(route->displays, route->count + 1, sizeof(struct served_display *));
    route->displays[route->count++] = served;
}

struct served_display *fleet_find(const struct fleet *fleet, const char *name)
{
    const struct route *route = table_find(&fleet->routes, name);

    return route != NULL && !route->is_group ? route->displays[0] : NULL;
}

/* What was read from one display is not shown for another that takes over its name. */
static struct served_display *keep_or_make(const struct fleet *before,
                                           const struct display_settings *settings,
                                           struct link_slot *slot)
{
    struct served_display *known = fleet_find(before, settings->name);
    const bool is_same_unit = known != NULL && known->slot == slot && known->id == settings->id &&
                              known->broadcast == settings->broadcast;

    if (is_same_unit && known->profile == settings->profile) {
        return served_display_ref(known);
    }
    /* A profile that the config adapts is another object under the same name. */
    const bool has_same_model =
        known != NULL && strcmp(known->profile->name, settings->profile->name) == 0;
    struct served_display *served = served_display_new(settings, before->outbox);

    served->slot = slot;
    served->awaits_recall = known == NULL || (is_same_unit && has_same_model);
    if (known != NULL) {
        served->listed = known->listed;
        served->edges = known->edges;
        served->profile_changed =
            known->profile_changed || known->broadcast != settings->broadcast || !has_same_model;
    }
    return served;
}

static void release_displays(struct fleet *fleet)
{
    table_clear(&fleet->routes, route_free);
    for (size_t i = 0; i < fleet->count; i++) {
        served_display_unref(fleet->displays[i]);
    }
    free(fleet->displays);
}

static void apply_displays(struct fleet *fleet, const struct config *config)
{
    struct fleet before = *fleet;

    for (size_t i = 0; i < before.count; i++) {
        before.displays[i]->config = NULL;
        before.displays[i]->slot->display_count = 0;
    }
    fleet->routes = (struct table){0};
    fleet->count = config->display_count;
    fleet->displays = memory_new(fleet->count, sizeof(struct served_display *));
    for (size_t i = 0; i < fleet->count; i++) {
        const struct display_config *display = &config->displays[i];
        struct link_slot *slot = slot_at(fleet, config->links[display->link].address);
        struct served_display *served = keep_or_make(&before, display->settings, slot);

        served->config = display;
        slot->display_count++;
        fleet->displays[i] = served;
        add_route(fleet, served->name, false, served);
        for (size_t k = 0; k < display->group_count; k++) {
            add_route(fleet, display->groups[k], true, served);
        }
    }
    release_displays(&before);
}

static void end_unwanted(struct fleet *fleet)
{
    struct link_slot **unwanted = memory_new(fleet->slots.count, sizeof(struct link_slot *));
    size_t count = 0;
    size_t cursor = 0;

    for (struct link_slot *slot; (slot = table_next(&fleet->slots, &cursor)) != NULL;) {
        if (slot->display_count == 0) {
            unwanted[count++] = slot;
        }
    }
    for (size_t i = 0; i < count; i++) {
        end_current(unwanted[i]);
        drop_if_unused(fleet, unwanted[i]);
    }
    free(unwanted);
}

void fleet_start_workers(struct fleet *fleet, const struct config *config)
{
    int64_t begun = 0;

    fleet->error = 0;
    for (size_t i = 0; i < config->link_count; i++) {
        struct link_slot *slot = slot_at(fleet, config->links[i].address);

        if (slot->current == NULL) {
            begun++;
            add_current(fleet, slot, &config->links[i],
                        begun > PROMPT_LINKS ? begun / LINKS_PER_MS : 0);
        }
        if (slot->predecessor != NULL && can_start(slot)) {
            start_current(fleet, slot);
        }
    }
    start_new_links(fleet);
}

void fleet_apply(struct fleet *fleet, const struct config *config)
{
    apply_displays(fleet, config);
    for (size_t i = 0; i < config->link_count; i++) {
        struct link_slot *slot = slot_at(fleet, config->links[i].address);

        if (slot->current != NULL &&
            link_settings_equal(worker_settings(slot->current->worker), &config->links[i])) {
            worker_reset_kept(slot->current->worker);
        } else if (slot->current != NULL) {
            slot->current->is_replaced = true;
            fleet->replacements++;
            end_current(slot);
        }
    }
    end_unwanted(fleet);
    fleet_start_workers(fleet, config);
}

bool fleet_submit(const struct served_display *served, const struct request requests[],
                  size_t count)
{
    const struct worker_entry *entry = served->slot != NULL ? served->slot->current : NULL;

    if (entry != NULL) {
        worker_submit(entry->worker, served->config->place, requests, count);
    }
    return entry != NULL;
}

void fleet_set_hours_phase(const struct served_display *served, enum hours_phase phase)
{
    if (served->slot != NULL && served->slot->current != NULL) {
        worker_set_hours_phase(served->slot->current->worker, served->config->place, phase);
    }
}

void fleet_stop(struct fleet *fleet)
{
    for (size_t i = 0; i < fleet->count; i++) {
        fleet->displays[i]->slot->display_count = 0;
        fleet->displays[i]->slot = NULL;
    }
    fleet->error = 0;
    end_unwanted(fleet);
}

void fleet_release(struct fleet *fleet)
{
    release_displays(fleet);
    table_clear(&fleet->slots, slot_free);
}
