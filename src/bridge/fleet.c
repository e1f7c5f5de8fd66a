#include "bridge/fleet.h"

#include "base/memory.h"

#include <stdlib.h>
#include <string.h>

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
    route->displays = memory_grow(route->displays, route->count, sizeof(struct served_display *));
    route->displays[route->count++] = served;
}

struct served_display *fleet_find(const struct fleet *fleet, const char *name)
{
    const struct route *route = name != NULL ? table_find(&fleet->routes, name) : NULL;

    return route != NULL && !route->is_group ? route->displays[0] : NULL;
}

/* A profile that the config adapts, or whose file was corrected, is another object. */
static bool is_same_model(const struct profile *before, const struct profile *now)
{
    for (size_t i = 0; i < before->property_count; i++) {
        const struct property *old = &before->properties[i];
        const struct property *row = profile_property(now, old->name);

        if (row == NULL || row->type != old->type ||
            property_access(row, false) != property_access(old, false)) {
            return false;
        }
    }
    return strcmp(before->name, now->name) == 0;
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
    const bool has_same_model = known != NULL && is_same_model(known->profile, settings->profile);
    struct served_display *served = served_display_new(settings, before->links.outbox);

    served->slot = slot;
    served->awaits_recall =
        known == NULL || known->awaits_recall || (is_same_unit && has_same_model);
    if (known != NULL) {
        served->listed = known->listed;
        served->plan = known->plan;
        known->plan = (struct plan){0};
        if (!is_same_unit || !has_same_model) {
            plan_note_replacement(&served->plan);
        }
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

void fleet_apply(struct fleet *fleet, const struct config *config)
{
    struct fleet before = *fleet;

    for (size_t i = 0; i < before.count; i++) {
        before.displays[i]->config = NULL;
    }
    link_slots_forget_displays(&fleet->links);
    fleet->routes = (struct table){0};
    fleet->count = config->display_count;
    fleet->displays = memory_new(fleet->count, sizeof(struct served_display *));
    for (size_t i = 0; i < fleet->count; i++) {
        const struct display_config *display = &config->displays[i];
        struct link_slot *slot = link_slots_at(&fleet->links, config->links[display->link].address);
        struct served_display *served = keep_or_make(&before, display->settings, slot);

        served->config = display;
        link_slot_add_display(slot, served);
        fleet->displays[i] = served;
        add_route(fleet, served->name, false, served);
        for (size_t k = 0; k < display->group_count; k++) {
            add_route(fleet, display->groups[k], true, served);
        }
    }
    release_displays(&before);
    link_slots_apply(&fleet->links, config);
}

void fleet_stop(struct fleet *fleet)
{
    for (size_t i = 0; i < fleet->count; i++) {
        fleet->displays[i]->slot = NULL;
    }
    link_slots_stop(&fleet->links);
}

void fleet_release(struct fleet *fleet)
{
    release_displays(fleet);
    link_slots_release(&fleet->links);
}
