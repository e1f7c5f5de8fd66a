#include "bridge/fleet.h"

#include "base/memory.h"
#include "link/thread/worker.h"

#include <errno.h>
#include <stdlib.h>

enum {
    /* A large fleet's first connects are spread out, so as not to swamp the network. */
    PROMPT_LINKS = 100,
    LINKS_PER_MS = 5,
};

/* One worker's time on a link. */
struct shift {
    LIST_ENTRY(shift) others;
    struct worker *worker;
    bool started;
    int64_t delay_ms;
    size_t count;
    struct member *members[];
};

/* One link address, for as long as any worker has it. */
struct line {
    char *address;
    struct shift *current;
    LIST_HEAD(, shift) ending;
    struct worker *predecessor; /* ended, and kept for the settle times that it owes */
    bool wanted;
};

static void shift_free(struct shift *shift)
{
    for (size_t i = 0; i < shift->count; i++) {
        member_release(shift->members[i]);
    }
    free(shift);
}

static void forget_predecessor(struct line *line)
{
    if (line->predecessor != NULL) {
        worker_free(line->predecessor);
        line->predecessor = NULL;
    }
}

static void line_free(void *value)
{
    struct line *line = value;

    forget_predecessor(line);
    free(line->address);
    free(line);
}

static struct line *line_at(struct fleet *fleet, const char *address)
{
    struct line *line = table_find(&fleet->lines, address);

    if (line == NULL) {
        line = memory_new(1, sizeof(*line));
        line->address = memory_copy_text(address);
        table_add(&fleet->lines, line->address, line);
    }
    return line;
}

/* Two workers must never share a link, or the snapshots of its displays. */
static void start_if_clear(struct fleet *fleet, struct line *line)
{
    struct shift *shift = line->current;

    if (shift == NULL || shift->started || !LIST_EMPTY(&line->ending)) {
        return;
    }
    shift->started = worker_start(shift->worker, line->predecessor, shift->delay_ms);
    if (shift->started) {
        forget_predecessor(line);
    } else {
        fleet->error = errno;
    }
}

static void begin_shift(struct fleet *fleet, struct line *line, const struct link_settings *link,
                        int64_t delay_ms)
{
    const size_t count = link->display_count;
    struct shift *shift = memory_new(1, sizeof(*shift) + count * sizeof(struct member *));
    struct snapshot **snapshots = memory_new(count, sizeof(struct snapshot *));

    shift->count = count;
    shift->delay_ms = delay_ms;
    for (size_t i = 0; i < count; i++) {
        shift->members[i] = member_hold(fleet_find(fleet, link->displays[i].name));
        snapshots[i] = shift->members[i]->snapshot;
    }
    shift->worker = worker_new(link, fleet->outbox, snapshots);
    if (shift->worker != NULL) {
        line->current = shift;
        fleet->workers++;
    } else {
        fleet->error = errno;
        shift_free(shift);
    }
    free(snapshots);
}

static void end_shift(struct line *line)
{
    struct shift *shift = line->current;

    if (shift != NULL) {
        line->current = NULL;
        LIST_INSERT_HEAD(&line->ending, shift, others);
        worker_stop(shift->worker);
    }
}

static void drop_if_unused(struct fleet *fleet, struct line *line)
{
    if (!line->wanted && LIST_EMPTY(&line->ending)) {
        line_free(table_remove(&fleet->lines, line->address));
    }
}

void fleet_worker_ended(struct fleet *fleet, struct worker *worker)
{
    struct line *line = table_find(&fleet->lines, worker_settings(worker)->address);
    struct shift *shift = LIST_FIRST(&line->ending);

    while (shift->worker != worker) {
        shift = LIST_NEXT(shift, others);
    }
    LIST_REMOVE(shift, others);
    fleet->workers--;
    if (shift->started) {
        line->predecessor = worker;
    } else {
        worker_free(worker);
    }
    shift_free(shift);
    start_if_clear(fleet, line);
    drop_if_unused(fleet, line);
}

static void route_free(void *value)
{
    struct route *route = value;

    free(route->members);
    free(route);
}

static void add_route(struct fleet *fleet, const char *name, bool is_group, struct member *member)
{
    struct route *route = table_find(&fleet->routes, name);

    if (route == NULL) {
        route = memory_new(1, sizeof(*route));
        *route = (struct route){.name = name, .is_group = is_group};
        table_add(&fleet->routes, name, route);
    }
    route->members = memory_resize(route->members, route->count + 1, sizeof(struct member *));
    route->members[route->count++] = member;
}

struct member *fleet_find(const struct fleet *fleet, const char *name)
{
    const struct route *route = table_find(&fleet->routes, name);

    return route != NULL && !route->is_group ? route->members[0] : NULL;
}

/* What was read from one display is not shown for another that takes over its name. */
static struct member *keep_or_make(const struct fleet *before,
                                   const struct display_settings *settings, struct line *line)
{
    struct member *known = fleet_find(before, settings->name);

    if (known != NULL && known->line == line && known->profile == settings->profile &&
        known->id == settings->id && known->broadcast == settings->broadcast) {
        return member_hold(known);
    }
    struct member *member = member_new(settings, before->outbox);
    member->line = line;
    if (known != NULL) {
        member->listed = known->listed;
        member->former_profile =
            known->former_profile != NULL ? known->former_profile : known->profile;
    }
    return member;
}

static void release_members(struct fleet *fleet)
{
    table_clear(&fleet->routes, route_free);
    for (size_t i = 0; i < fleet->count; i++) {
        member_release(fleet->members[i]);
    }
    free(fleet->members);
}

static void apply_members(struct fleet *fleet, const struct config *config)
{
    struct fleet before = *fleet;

    for (size_t i = 0; i < before.count; i++) {
        before.members[i]->config = NULL;
    }
    fleet->routes = (struct table){0};
    fleet->count = config->display_count;
    fleet->members = memory_new(fleet->count, sizeof(struct member *));
    for (size_t i = 0; i < fleet->count; i++) {
        const struct display_config *display = &config->displays[i];
        struct line *line = line_at(fleet, config->links[display->link].address);
        struct member *member = keep_or_make(&before, display->settings, line);

        member->config = display;
        fleet->members[i] = member;
        add_route(fleet, member->name, false, member);
        for (size_t k = 0; k < display->group_count; k++) {
            add_route(fleet, display->groups[k], true, member);
        }
    }
    release_members(&before);
}

static void want_none(struct fleet *fleet)
{
    size_t cursor = 0;

    for (struct line *line; (line = table_next(&fleet->lines, &cursor)) != NULL;) {
        line->wanted = false;
    }
}

static void end_unwanted(struct fleet *fleet)
{
    struct line **unwanted = memory_new(fleet->lines.count, sizeof(struct line *));
    size_t count = 0;
    size_t cursor = 0;

    for (struct line *line; (line = table_next(&fleet->lines, &cursor)) != NULL;) {
        if (!line->wanted) {
            unwanted[count++] = line;
        }
    }
    for (size_t i = 0; i < count; i++) {
        end_shift(unwanted[i]);
        drop_if_unused(fleet, unwanted[i]);
    }
    free(unwanted);
}

void fleet_mend(struct fleet *fleet, const struct config *config)
{
    int64_t begun = 0;

    fleet->error = 0;
    for (size_t i = 0; i < config->link_count; i++) {
        struct line *line = line_at(fleet, config->links[i].address);

        if (line->current == NULL) {
            begun++;
            begin_shift(fleet, line, &config->links[i],
                        begun > PROMPT_LINKS ? begun / LINKS_PER_MS : 0);
        }
        start_if_clear(fleet, line);
    }
}

void fleet_apply(struct fleet *fleet, const struct config *config)
{
    apply_members(fleet, config);
    want_none(fleet);
    for (size_t i = 0; i < config->link_count; i++) {
        struct line *line = line_at(fleet, config->links[i].address);

        line->wanted = true;
        if (line->current != NULL &&
            link_settings_equal(worker_settings(line->current->worker), &config->links[i])) {
            worker_reset_kept(line->current->worker);
        } else {
            end_shift(line);
        }
    }
    end_unwanted(fleet);
    fleet_mend(fleet, config);
}

bool fleet_submit(const struct member *member, const struct request requests[], size_t count)
{
    const struct shift *shift = member->line != NULL ? member->line->current : NULL;

    if (shift != NULL) {
        worker_submit(shift->worker, member->config->place, requests, count);
    }
    return shift != NULL;
}

void fleet_stop(struct fleet *fleet)
{
    for (size_t i = 0; i < fleet->count; i++) {
        fleet->members[i]->line = NULL;
    }
    fleet->error = 0;
    want_none(fleet);
    end_unwanted(fleet);
}

void fleet_release(struct fleet *fleet)
{
    release_members(fleet);
    table_clear(&fleet->lines, line_free);
}
