#include "link/device/next/polls.h"

#include "base/clock.h"
#include "codecs/profiles/catalogue.h"
#include "link/backoff.h"

#include <string.h>

enum {
    SKIPS_MAX = 15,
    HEALTH_ROUNDS = 6,
};

static bool tells_health(const struct property *row)
{
    return row->get != NULL && row->select == NULL &&
           (strcmp(row->name, "signal") == 0 || property_is_fault(row) || property_can_blank(row));
}

struct polls polls_new(const struct display_settings *display, const struct value_store *values)
{
    struct polls polls = {.display = display, .values = values};

    for (size_t i = 0; i < display->profile->property_count && !display->broadcast; i++) {
        const struct message *get = display->profile->properties[i].get;

        if (get != NULL) {
            property_set_add(&polls.readable, i);
        }
        if (get != NULL && get->in_standby) {
            property_set_add(&polls.in_standby, i);
        }
        if (tells_health(&display->profile->properties[i])) {
            property_set_add(&polls.health, i);
        }
    }
    return polls;
}

static bool in_standby(const struct polls *polls)
{
    return value_store_shows_standby(polls->values);
}

static enum pass_kind pass_of(const struct polls *polls, size_t property)
{
    if (property == POWER_PROPERTY) {
        return PASS_POWER;
    }
    const bool watched = property_set_has(&polls->display->watch, property);

    if (property_set_has(&polls->lacking, property)) {
        return watched && property_set_has(&polls->had_value, property) ? PASS_HEALTH : PASS_REST;
    }
    if (watched) {
        return PASS_WATCHED;
    }
    return property_set_has(&polls->health, property) ? PASS_HEALTH : PASS_REST;
}

void polls_restart(struct polls *polls, int64_t now_ms)
{
    if (polls->display->on_demand) {
        return;
    }
    for (size_t i = 0; i < polls->display->profile->property_count; i++) {
        struct pass *pass = &polls->passes[pass_of(polls, i)];

        if (property_set_has(&polls->readable, i)) {
            property_set_add(&pass->unread, i);
            pass->due_ms = now_ms;
        }
    }
    polls->unread_since_online = polls->readable;
}

static void add_unread(struct polls *polls, enum pass_kind kind, size_t property)
{
    if (!polls->display->on_demand && property_set_has(&polls->readable, property)) {
        property_set_add(&polls->passes[kind].unread, property);
    }
}

void polls_follow_up(struct polls *polls, size_t property)
{
    add_unread(polls, PASS_FOLLOW_UP, property);
}

void polls_recheck(struct polls *polls, size_t property)
{
    add_unread(polls, PASS_RECHECK, property);
}

void polls_check_health(struct polls *polls)
{
    for (size_t i = 0; i < polls->display->profile->property_count; i++) {
        if (property_set_has(&polls->health, i) && !property_set_has(&polls->lacking, i)) {
            polls_recheck(polls, i);
        }
    }
}

void polls_begin_get_all(struct polls *polls)
{
    polls->passes[PASS_GET_ALL].unread = polls->readable;
    polls->get_all_has_gap = false;
    polls->get_all_unread = (struct property_set){0};
}

void polls_end_get_all(struct polls *polls)
{
    polls->passes[PASS_GET_ALL].unread = (struct property_set){0};
}

struct property_set polls_allowed(const struct polls *polls, const struct property_set *set)
{
    /* Every step of a scheduler asks for several sets, and most are empty. */
    const bool narrows = !property_set_is_empty(set) && in_standby(polls);

    return narrows ? property_set_common(set, &polls->in_standby) : *set;
}

int64_t polls_due(const struct polls *polls, enum pass_kind kind)
{
    const struct property_set unread = polls_allowed(polls, &polls->passes[kind].unread);

    return property_set_is_empty(&unread) ? CLOCK_NEVER : polls->passes[kind].due_ms;
}

size_t polls_next(const struct polls *polls, enum pass_kind kind)
{
    const struct property_set unread = polls_allowed(polls, &polls->passes[kind].unread);

    return property_set_next(&unread, 0);
}

static int64_t interval_of(const struct polls *polls, enum pass_kind kind)
{
    const struct display_settings *display = polls->display;

    /* In standby, watching anything takes watching power. */
    const bool watches_power = in_standby(polls)
                                   ? !property_set_is_empty(&display->watch)
                                   : property_set_has(&display->watch, POWER_PROPERTY);
    const bool watched = kind == PASS_WATCHED || (kind == PASS_POWER && watches_power);

    if (watched || display->poll_interval_ms == 0) {
        return display->poll_interval_ms;
    }
    const int64_t full_ms = display->full_poll_interval_ms;
    const int64_t health_ms = HEALTH_ROUNDS * display->poll_interval_ms;

    return kind == PASS_HEALTH && (full_ms == 0 || health_ms < full_ms) ? health_ms : full_ms;
}

/* Ignored rows are asked in every second full poll, then every fourth, and so on. But one that has
 * had a value exists, and has more likely met a bad line. */
static void skip_ignored(struct polls *polls)
{
    struct property_set *unread = &polls->passes[PASS_REST].unread;
    const struct property_set absent = property_set_without(&polls->ignored, &polls->had_value);
    const struct property_set others = property_set_without(unread, &absent);

    if (polls->skips_left == 0) {
        polls->skips = polls->skips < SKIPS_MAX ? (uint8_t)(2 * polls->skips + 1) : SKIPS_MAX;
        polls->skips_left = polls->skips;
    } else if (!property_set_is_empty(&others)) {
        polls->skips_left--;
        *unread = others;
    }
}

/* The interval counts from the end of a pass, so a slow link falls behind instead of piling up. */
static void refill(struct polls *polls, enum pass_kind kind, int64_t now_ms)
{
    const struct profile *profile = polls->display->profile;
    const int64_t interval_ms = interval_of(polls, kind);
    struct pass *pass = &polls->passes[kind];

    for (size_t i = 0; i < profile->property_count; i++) {
        if (pass_of(polls, i) != kind || !property_set_has(&polls->readable, i)) {
            continue;
        }
        if (!property_set_has(&polls->read_alike, i) || !value_store_get(polls->values, i).known) {
            property_set_add(&pass->unread, i);
        }
    }
    pass->due_ms =
        interval_ms > 0 ? now_ms + stretched_ms(interval_ms, polls->display->name) : CLOCK_NEVER;
    if (kind == PASS_REST) {
        skip_ignored(polls);
    }
    /* The summary reads power too, so the two passes stay in step and share it. */
    if (kind == PASS_WATCHED && profile->summary != NULL &&
        interval_ms == interval_of(polls, PASS_POWER) &&
        now_ms < polls->passes[PASS_POWER].due_ms) {
        polls->passes[PASS_POWER].due_ms = pass->due_ms;
    }
}

bool polls_done(struct polls *polls, size_t property, int64_t now_ms)
{
    const enum pass_kind kind = pass_of(polls, property);
    struct pass *pass = &polls->passes[kind];

    property_set_remove(&polls->passes[PASS_FOLLOW_UP].unread, property);
    property_set_remove(&polls->passes[PASS_GET_ALL].unread, property);
    property_set_remove(&polls->passes[PASS_RECHECK].unread, property);
    property_set_remove(&polls->unread_since_online, property);

    /* A read between passes leaves the next one whole. Power is a pass by itself. */
    if (!property_set_has(&pass->unread, property) ||
        (now_ms < pass->due_ms && kind != PASS_POWER)) {
        return false;
    }
    property_set_remove(&pass->unread, property);

    /* The health that can be read in standby goes on being read there. */
    const struct property_set left =
        kind == PASS_HEALTH ? polls_allowed(polls, &pass->unread) : pass->unread;
    if (!property_set_is_empty(&left)) {
        return false;
    }
    refill(polls, kind, now_ms);
    return kind == PASS_REST;
}

static void set_lacking(struct polls *polls, size_t property, bool lacking, int64_t now_ms)
{
    const enum pass_kind from = pass_of(polls, property);
    (lacking ? property_set_add : property_set_remove)(&polls->lacking, property);
    const enum pass_kind to = pass_of(polls, property);

    if (from != to && !polls->display->on_demand) {
        property_set_remove(&polls->passes[from].unread, property);
        if (property_set_is_empty(&polls->passes[from].unread)) {
            refill(polls, from, now_ms);
        }
        property_set_add(&polls->passes[to].unread, property);
    }
    property_set_remove(&polls->failed_once, property);
}

bool polls_mark_lacking(struct polls *polls, size_t property, bool ignored, int64_t now_ms)
{
    const bool is_news = !property_set_has(&polls->lacking, property);

    if (ignored && is_news) {
        polls->skips = polls->skips_left = 0;
    }
    (ignored ? property_set_add : property_set_remove)(&polls->ignored, property);
    set_lacking(polls, property, true, now_ms);
    return is_news;
}

void polls_mark_present(struct polls *polls, size_t property, bool has_value, int64_t now_ms)
{
    property_set_remove(&polls->ignored, property);
    property_set_remove(&polls->get_all_unread, property);
    set_lacking(polls, property, false, now_ms);
    if (has_value) {
        property_set_add(&polls->had_value, property);
    }
}

void polls_compare_identity(struct polls *polls, size_t property, bool alike)
{
    (alike ? property_set_add : property_set_remove)(&polls->read_alike, property);
}

static bool has_failed(const struct polls *polls, size_t property)
{
    return property_set_has(&polls->lacking, property) ||
           property_set_has(&polls->failed_once, property);
}

bool polls_relies_on(const struct polls *polls, size_t property)
{
    return property_set_has(&polls->display->watch, property) ||
           property_set_has(&polls->had_value, property);
}

/* A display that ignores one row probably ignores more, and each retry of those costs a timeout. */
bool polls_expects_failure(const struct polls *polls, size_t property)
{
    return has_failed(polls, property) || (!property_set_is_empty(&polls->ignored) &&
                                           !property_set_has(&polls->display->watch, property) &&
                                           !value_store_get(polls->values, property).known);
}

void polls_retry_failed(struct polls *polls)
{
    for (size_t i = 0; i < polls->display->profile->property_count; i++) {
        if (has_failed(polls, i) && !property_set_has(&polls->ignored, i)) {
            polls_follow_up(polls, i);
        }
    }
}

void polls_start_over(struct polls *polls, int64_t now_ms)
{
    polls->full_read = READ_NOTHING;
    polls->skips = polls->skips_left = 0;
    polls_restart(polls, now_ms);
}

bool polls_take_full_read(struct polls *polls)
{
    const struct property_set unread = polls_allowed(polls, &polls->unread_since_online);
    const unsigned reached = in_standby(polls) ? READ_IN_STANDBY : READ_ALL;

    if (polls->full_read >= reached || !property_set_is_empty(&unread)) {
        return false;
    }
    polls->full_read = reached;
    return true;
}
