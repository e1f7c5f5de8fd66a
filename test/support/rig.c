#include "support/rig.h"

#include "base/clock.h"
#include "base/memory.h"
#include "codecs/values/schedule.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum {
    START_MS = 1000000,
    RUN_LIMIT_MS = 6 * 3600 * 1000,
    ACTIONS_AT_ONE_TIME_MAX = 10000,
    TEXT_SIZE = 100,
    EVENTS_SIZE = 1000,
};

/* Check's assertions write to a file even when they hold, which is too slow for these loops. */
#define require(condition, ...)        \
    do {                               \
        if (!(condition)) {            \
            ck_abort_msg(__VA_ARGS__); \
        }                              \
    } while (0)

static struct rig *current;

static void free_ledgers(struct rig *rig)
{
    while (rig->ledger_count > 0) {
        ledger_free(&rig->ledgers[--rig->ledger_count]);
    }
}

static void free_current(void)
{
    if (current != NULL) {
        if (current->scheduler != NULL) {
            scheduler_free(current->scheduler);
        }
        free_ledgers(current);
        sim_bus_free(current->bus);
        free(current->results);
        free(current->frames);
        free(current);
        current = NULL;
    }
}

struct rig *rig_new(void)
{
    static char address[] = "tcp://localhost:5000";
    static bool registered;

    if (!registered) {
        registered = atexit(free_current) == 0;
    }
    free_current();
    current = memory_new(1, sizeof(*current));
    current->link = (struct link_settings){
        .kind = LINK_TCP,
        .address = address,
        .baud = DEFAULT_BAUD,
        .persistent = true,
        .displays = current->displays,
    };
    current->bus = sim_bus_new();
    current->now_ms = START_MS;
    current->woken_at_ms = CLOCK_NEVER;
    return current;
}

struct sim_display *rig_add(struct rig *rig, const char *profile, int id)
{
    const size_t index = rig->link.display_count++;
    struct display_settings *display = &rig->displays[index];

    *display = display_settings_default(profile_find(profile));
    snprintf(display->name, sizeof(display->name), "display%d", id);
    rig->link.port = display->profile->tcp_port;
    display->broadcast = id == RIG_BROADCAST;
    if (!display->broadcast) {
        display->id = (uint8_t)id;
        rig->sims[index] = sim_bus_add(rig->bus, profile, id);
        require(rig->sims[index] != NULL, "the simulator refuses %s with ID %d", profile, id);
        sim_traits(rig->sims[index])->reply_delay_ms = RIG_REPLY_DELAY_MS;
    }
    return rig->sims[index];
}

void rig_keep(struct rig *rig, size_t display, const char *property, const char *value)
{
    struct display_settings *settings = &rig->displays[display];
    const struct property *row = profile_property(settings->profile, property);
    struct kept_setting *kept = &rig->kept[display][settings->kept_count++];

    settings->kept = rig->kept[display];
    kept->property = (uint8_t)property_index(settings->profile, row);
    property_set_add(&settings->watch, kept->property);
    ck_assert_int_eq(value_parse(row, value, &kept->intent), VALUE_OK);
}

static void record_result(struct rig *rig, size_t display, const struct result *result)
{
    const struct rig_result entry = {display, rig->now_ms, *result};

    if (rig->on_result != NULL) {
        rig->on_result(rig->context, &entry);
        return;
    }
    rig->results = memory_grow(rig->results, rig->result_count, sizeof(entry));
    rig->results[rig->result_count++] = entry;
}

static void pass_events(struct rig *rig, size_t display,
                        void (*take)(void *, size_t, const struct event *), void *context)
{
    struct event_list events = STAILQ_HEAD_INITIALIZER(events);

    ledger_take_events(&rig->ledgers[display], &events);
    for (struct event *event; (event = STAILQ_FIRST(&events)) != NULL;) {
        STAILQ_REMOVE_HEAD(&events, order);
        take(context, display, event);
        free(event);
    }
}

static void write_event(void *context, size_t display, const struct event *event)
{
    char *text = context;
    const size_t used = strlen(text);

    (void)display;
    if (event->property != NULL) {
        snprintf(text + used, EVENTS_SIZE - used, "%s%s %s > %s by %s", used > 0 ? "; " : "",
                 event->property->name, rig_text(event->property, &event->before),
                 rig_text(event->property, &event->after), event_author(event));
    }
}

const char *rig_events(struct rig *rig, size_t display)
{
    static char text[EVENTS_SIZE];

    text[0] = '\0';
    pass_events(rig, display, write_event, text);
    return text;
}

static void on_update(void *context, size_t display, const struct display_state *state,
                      bool changed, const struct result *result)
{
    struct rig *rig = context;

    if (state->presence != rig->presences[display]) {
        require(changed, "a new presence was not marked as a change");
        rig->times_offline[display] += state->presence == PRESENCE_OFFLINE;
        rig->presences[display] = state->presence;
    }
    rig->states[display] = state;
    ledger_update(&rig->ledgers[display], state, changed, rig->now_ms);
    if (rig->on_event != NULL) {
        pass_events(rig, display, rig->on_event, rig->context);
    }
    if (result != NULL) {
        record_result(rig, display, result);
    }
}

static void on_note(void *context, size_t display, enum log_level level, const char *text)
{
    struct rig *rig = context;
    const size_t used = strlen(rig->notes);

    snprintf(rig->notes + used, sizeof(rig->notes) - used, "%s %s: %s\n", log_level_name(level),
             rig->displays[display].name, text);
    rig->note_count++;
}

void rig_start(struct rig *rig)
{
    const struct scheduler_listener listener = {rig, on_update, on_note};

    free_ledgers(rig);
    rig->ledger_count = rig->link.display_count;
    for (size_t i = 0; i < rig->link.display_count; i++) {
        ledger_init(&rig->ledgers[i], rig->displays[i].profile);
    }
    rig->scheduler = scheduler_new(&rig->link, &listener, rig->now_ms);
}

void rig_hang_up(struct rig *rig)
{
    if (rig->is_open) {
        rig->is_open = false;
        sim_bus_hang_up(rig->bus);
        scheduler_lost(rig->scheduler, rig->now_ms);
    }
}

static bool is_shut(const struct rig *rig)
{
    return rig->unplugged || (rig->shut_in_standby && rig->now_ms < rig->woken_at_ms &&
                              strcmp(sim_get(rig->sims[0], "power"), "OFF") == 0);
}

static void open_link(struct rig *rig)
{
    require(!rig->is_open, "a second connection was opened beside the first");
    rig->last_open_ms = rig->now_ms;
    rig->has_sent = false;
    rig->is_open = !is_shut(rig);
    if (!rig->is_open) {
        rig->failed_opens++;
        scheduler_open_failed(rig->scheduler, rig->now_ms);
        return;
    }
    if (rig->link.kind == LINK_TCP) {
        sim_bus_connect(rig->bus, rig->now_ms);
    }
    rig->opens++;
    scheduler_opened(rig->scheduler, rig->now_ms);
}

static void send_frame(struct rig *rig, const struct action *action)
{
    require(rig->is_open, "a frame was sent on a closed link");
    if (rig->sends_fail) {
        rig_hang_up(rig);
        return;
    }
    if (rig->on_result == NULL && !action->logs_in) {
        rig->frames = memory_grow(rig->frames, rig->frame_count, sizeof(*rig->frames));
        struct rig_frame *frame = &rig->frames[rig->frame_count++];
        *frame = (struct rig_frame){action->display, rig->now_ms, action->size, {0}};
        memcpy(frame->bytes, action->frame, action->size);
    }
    rig->has_sent |= !action->logs_in;
    sim_bus_write(rig->bus, action->frame, action->size, rig->now_ms);
}

/* Returns when the scheduler next needs a call. */
static int64_t carry_out_actions(struct rig *rig)
{
    for (int i = 0; i < ACTIONS_AT_ONE_TIME_MAX; i++) {
        const struct action action = scheduler_next(rig->scheduler, rig->now_ms);

        switch (action.kind) {
        case ACTION_WAIT:
            require(action.until_ms > rig->now_ms, "the scheduler would spin");
            return action.until_ms;
        case ACTION_OPEN:
            open_link(rig);
            break;
        case ACTION_CLOSE:
            rig->is_open = false;
            sim_bus_hang_up(rig->bus);
            break;
        case ACTION_SEND:
            send_frame(rig, &action);
            break;
        case ACTION_WAKE:
            rig->wakes++;
            if (rig->woken_at_ms == CLOCK_NEVER && is_shut(rig)) {
                rig->woken_at_ms = rig->now_ms + rig->wake_takes_ms;
            }
            break;
        }
    }
    ck_abort_msg("the scheduler never waits");
    return CLOCK_NEVER;
}

static void deliver(struct rig *rig)
{
    uint8_t bytes[1024];
    const size_t size = sim_bus_read(rig->bus, bytes, sizeof(bytes), rig->now_ms);

    if (size > 0 && rig->is_open) {
        scheduler_received(rig->scheduler, bytes, size, rig->now_ms);
    }
    if (rig->shut_in_standby && strcmp(sim_get(rig->sims[0], "power"), "ON") == 0) {
        rig->woken_at_ms = CLOCK_NEVER;
    }
    /* An answer that comes in parts, as behind WAIT, is finished first. */
    const bool is_answering = rig->displays[0].profile->raw != NULL && !rig->unplugged &&
                              sim_bus_next_ms(rig->bus) != CLOCK_NEVER;
    if (!is_answering &&
        (is_shut(rig) ||
         (size > 0 && (rig->has_sent ? rig->closes_after_reply : rig->closes_after_greeting)))) {
        rig_hang_up(rig);
    }
}

/* Runs until the end or until done() says so; returns which. */
static bool run(struct rig *rig, int64_t duration_ms, bool (*done)(const struct rig *, size_t),
                size_t argument)
{
    const int64_t end_ms = rig->now_ms + duration_ms;

    for (;;) {
        deliver(rig);

        int64_t next_ms = carry_out_actions(rig);
        if (done != NULL && done(rig, argument)) {
            return true;
        }
        if (rig->now_ms == end_ms) {
            return false;
        }
        next_ms = earlier(next_ms, sim_bus_next_ms(rig->bus));
        rig->now_ms = earlier(end_ms, later(next_ms, rig->now_ms));
    }
}

void rig_run(struct rig *rig, int64_t duration_ms)
{
    run(rig, duration_ms, NULL, 0);
}

static bool has_more_frames(const struct rig *rig, size_t count)
{
    return rig->frame_count > count;
}

void rig_run_to_frame(struct rig *rig)
{
    require(run(rig, RUN_LIMIT_MS, has_more_frames, rig->frame_count), "nothing more is sent");
}

static bool is_read(const struct rig *rig, size_t display)
{
    const struct display_state *state = rig->states[display];

    return state != NULL && (state->presence == PRESENCE_OFFLINE || state->full_reads > 0 ||
                             rig->displays[display].broadcast);
}

void rig_warm_up(struct rig *rig)
{
    rig_start(rig);
    for (size_t i = 0; i < rig->link.display_count; i++) {
        require(run(rig, RUN_LIMIT_MS, is_read, i), "the full read does not end");
    }
    rig_run(rig, 2 * rig->displays[0].command_gap_ms);
}

struct rig *rig_quiet(const char *profile)
{
    struct rig *rig = rig_new();

    rig_add(rig, profile, 1);
    rig->displays[0].poll_interval_ms = 0;
    rig_warm_up(rig);
    return rig;
}

void rig_parse_schedule(const struct property *property, const char *text, struct intent *intent)
{
    char *copy = memory_copy_text(text);
    char *rest = NULL;

    *intent = (struct intent){.kind = INTENT_VALUE, .value.known = true};
    for (char *key = strtok_r(copy, " ", &rest); key != NULL; key = strtok_r(NULL, " ", &rest)) {
        char *value = strchr(key, '=');

        *value++ = '\0';
        require(schedule_parse_key(property, key, strcmp(value, "null") != 0 ? value : NULL,
                                   &intent->value.schedule),
                "%s=%s is refused", key, value);
    }
    free(copy);
}

static unsigned submit(struct rig *rig, size_t display, enum request_kind kind,
                       const char *property, const char *value)
{
    const struct display_settings *settings = &rig->displays[display];
    struct request request = {
        .kind = kind, .id.kind = REQUEST_ID_NUMBER, .arrived_ms = rig->now_ms};
    struct result refusal;
    const unsigned ticket = ++rig->last_ticket;

    snprintf(request.id.text, sizeof(request.id.text), "%u", ticket);
    bool accepted = request_address(&request, settings, property, &refusal);
    if (accepted && kind == REQUEST_SET && request.property->type == TYPE_SCHEDULE) {
        rig_parse_schedule(request.property, value, &request.intent);
    } else if (accepted && kind == REQUEST_SET) {
        accepted = request_parse(&request, settings, value, &refusal);
    }
    if (request.intent.kind == INTENT_NOW) {
        request.intent.local_s = RIG_LOCAL_TIME_S;
    }
    if (accepted) {
        scheduler_submit(rig->scheduler, display, &request, rig->now_ms);
    } else {
        record_result(rig, display, &refusal);
    }
    return ticket;
}

unsigned rig_set(struct rig *rig, size_t display, const char *property, const char *value)
{
    return submit(rig, display, REQUEST_SET, property, value);
}

unsigned rig_get(struct rig *rig, size_t display, const char *property)
{
    return submit(rig, display, property != NULL ? REQUEST_GET : REQUEST_GET_ALL, property, NULL);
}

const struct rig_result *rig_find(const struct rig *rig, unsigned ticket)
{
    for (size_t i = rig->result_count; i > 0; i--) {
        if (strtoul(rig->results[i - 1].result.id.text, NULL, 10) == ticket) {
            return &rig->results[i - 1];
        }
    }
    return NULL;
}

static bool has_result(const struct rig *rig, size_t ticket)
{
    return rig_find(rig, (unsigned)ticket) != NULL;
}

struct result rig_await(struct rig *rig, unsigned ticket)
{
    require(run(rig, RUN_LIMIT_MS, has_result, ticket), "command %u gets no result", ticket);
    return rig_find(rig, ticket)->result;
}

struct result rig_do(struct rig *rig, size_t display, const char *property, const char *value)
{
    return rig_await(rig, rig_set(rig, display, property, value));
}

static void write_schedule(const struct property *property, const struct schedule *schedule,
                           char text[TEXT_SIZE])
{
    char on[SCHEDULE_TIME_SIZE] = "-";
    char off[SCHEDULE_TIME_SIZE] = "-";
    char input[VALUE_TEXT_SIZE];
    char days[sizeof(",mon") * DAYS_A_WEEK] = ",-";
    size_t used = 0;

    if (schedule->on != NO_TIME) {
        schedule_format_time(schedule->on, on);
    }
    if (schedule->off != NO_TIME) {
        schedule_format_time(schedule->off, off);
    }
    for (size_t day = 0; day < DAYS_A_WEEK; day++) {
        if (schedule->days & 1U << day) {
            used +=
                (size_t)snprintf(days + used, sizeof(days) - used, ",%s", schedule_day_names[day]);
        }
    }
    option_format(property->options, schedule->input, input);
    snprintf(text, TEXT_SIZE, "%s %s %s %s %s %s", schedule->enabled ? "enabled" : "disabled", on,
             off, input, days + 1, schedule->repeat ? "weekly" : "once");
}

const char *rig_text(const struct property *property, const struct value *value)
{
    static char texts[4][TEXT_SIZE];
    static unsigned turn;
    char *text = texts[turn++ % 4];

    if (!value->known) {
        return "null";
    }
    if (property->type == TYPE_SCHEDULE) {
        write_schedule(property, &value->schedule, text);
    } else {
        value_format(property, value, text);
    }
    return text;
}

const char *rig_state(const struct rig *rig, size_t display, const char *property)
{
    const struct profile *profile = rig->displays[display].profile;
    const struct property *row = profile_property(profile, property);

    if (rig->states[display] == NULL) {
        return "null";
    }
    const struct value value =
        value_store_get(rig->states[display]->store, property_index(profile, row));
    return rig_text(row, &value);
}

const char *rig_held(const struct rig *rig, size_t display, const char *property)
{
    static char text[TEXT_SIZE];

    snprintf(text, sizeof(text), "%s", sim_get(rig->sims[display], property));
    if (profile_property(rig->displays[display].profile, property)->type != TYPE_SCHEDULE) {
        return text;
    }
    /* State leaves out a schedule's tag, and shows daily as weekly on every day. */
    char *tag = strstr(text, " tag");
    char *daily = strstr(text, " daily");
    if (tag != NULL) {
        *tag = '\0';
    }
    if (daily != NULL) {
        *daily = '\0';
        char *days = strrchr(text, ' ');
        snprintf(days, sizeof(text) - (size_t)(days - text), " mon,tue,wed,thu,fri,sat,sun weekly");
    }
    return text;
}

bool rig_shows_truth(const struct rig *rig, size_t display, const struct property *property)
{
    const struct profile *profile = rig->displays[display].profile;
    const bool lacks = sim_lacks(rig->sims[display], property->name);
    const char *shown = rig_state(rig, display, property->name);
    bool reported = false; /* perhaps only for another row's sake */

    for (size_t i = 0; i < profile->property_count; i++) {
        reported |= profile->properties[i].get == property->get &&
                    !sim_lacks(rig->sims[display], profile->properties[i].name);
    }
    return (lacks && strcmp(shown, "null") == 0) ||
           (reported && strcmp(shown, rig_held(rig, display, property->name)) == 0);
}

size_t rig_frames_within(struct rig *rig, int64_t duration_ms)
{
    const size_t before = rig->frame_count;

    rig_run(rig, duration_ms);
    return rig->frame_count - before;
}

const char *rig_verdict(const struct result *result)
{
    static char text[TEXT_SIZE];
    const char *reason = reason_name(result->reason);

    snprintf(text, sizeof(text), "%s%s%s", status_name(result->status), reason != NULL ? " " : "",
             reason != NULL ? reason : "");
    return text;
}
