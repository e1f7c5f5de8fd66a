#include "bridge/history.h"

#include "base/memory.h"
#include "mqtt/json.h"
#include "mqtt/render.h"
#include "mqtt/topic.h"

#include <stdlib.h>
#include <string.h>

enum {
    LINES_AT_ONCE = 32 /* then results get their turn again */
};

/* Either an event or a failure. It may outlast its display. */
struct history_entry {
    STAILQ_ENTRY(history_entry) order;
    char name[NAME_SIZE];
    struct event *event;
    struct result *failure;
};

static size_t limit(const struct history *history)
{
    return HISTORY_MAX + HISTORY_MAX_EACH * history->display_count;
}

static void put(struct history_queue *queue, struct history_entry *entry)
{
    STAILQ_INSERT_TAIL(&queue->entries, entry, order);
    queue->count++;
}

static struct history_entry *take(struct history_queue *queue)
{
    struct history_entry *entry = STAILQ_FIRST(&queue->entries);

    STAILQ_REMOVE_HEAD(&queue->entries, order);
    queue->count--;
    return entry;
}

static void entry_free(struct history_entry *entry)
{
    free(entry->event);
    free(entry->failure);
    free(entry);
}

static const char *id_label(const struct request_id *id)
{
    return id->kind != REQUEST_ID_NONE ? ", request_id " : "";
}

/* As in the event, but a text without its quotes. The caller frees it. */
static char *print_value(const struct event *event, const struct value *value)
{
    cJSON *item = render_event_value(event, value);

    if (!cJSON_IsString(item) || item->valuestring[0] == '\0') {
        return json_finish(item);
    }
    char *text = memory_copy_text(item->valuestring);
    cJSON_Delete(item);
    return text;
}

static void log_event(const char *name, const struct event *event)
{
    if (!log_enabled(LOG_LEVEL_INFO)) {
        return;
    }
    char *before = print_value(event, &event->before);
    char *after = print_value(event, &event->after);

    log_info("%s: %s changed from %s to %s by %s%s%s", name, event_subject(event), before, after,
             event_author(event), id_label(&event->id), event->id.text);
    free(before);
    free(after);
}

static void log_failure(const char *name, const struct result *result)
{
    const char *reason = reason_name(result->reason);

    log_info("%s: %s%s failed with %s%s%s%s%s: %s", name, result->is_of_get ? "reading " : "",
             result->property_name[0] != '\0' ? result->property_name : "everything",
             status_name(result->status), reason != NULL ? " " : "", reason != NULL ? reason : "",
             id_label(&result->id), result->id.text, result->message);
}

static void keep_for_broker(struct history *history, struct history_entry *entry)
{
    put(&history->unsent, entry);
    if (history->unsent.count <= limit(history)) {
        return;
    }
    if (!history->dropping) {
        log_warning("%zu events are waiting for the broker; the oldest are dropped, and stand only "
                    "in this log",
                    limit(history));
    }
    history->dropping = true;
    history->dropped++;
    entry_free(take(&history->unsent));
}

static void log_oldest(struct history *history)
{
    struct history_entry *entry = take(&history->unlogged);

    if (entry->event != NULL) {
        log_event(entry->name, entry->event);
        keep_for_broker(history, entry);
    } else {
        log_failure(entry->name, entry->failure);
        entry_free(entry);
    }
}

/* Takes over the event or the failure. */
static void add(struct history *history, const struct served_display *served, struct event *event,
                struct result *failure)
{
    struct history_entry *entry = memory_new(1, sizeof(*entry));

    memcpy(entry->name, served->name, sizeof(entry->name));
    entry->event = event;
    entry->failure = failure;
    put(&history->unlogged, entry);
    if (history->unlogged.count > limit(history)) {
        log_oldest(history);
    }
}

void history_init(struct history *history)
{
    *history = (struct history){0};
    STAILQ_INIT(&history->unlogged.entries);
    STAILQ_INIT(&history->unsent.entries);
}

void history_free(struct history *history)
{
    while (history_log(history)) {
    }
    while (history->unsent.count > 0) {
        entry_free(take(&history->unsent));
    }
}

bool history_note_change(struct history *history, const struct served_display *served)
{
    struct event_list events = STAILQ_HEAD_INITIALIZER(events);

    history->dropped += snapshot_take_events(served->snapshot, &events);
    const bool any = !STAILQ_EMPTY(&events);
    for (struct event *event; (event = STAILQ_FIRST(&events)) != NULL;) {
        STAILQ_REMOVE_HEAD(&events, order);
        add(history, served, event, NULL);
    }
    return any;
}

/* False for a request that was wrong, or that the bridge itself turned away. */
static bool failed_at_display(const struct result *result)
{
    switch (result->reason) {
    case REASON_STANDBY:
    case REASON_OFFLINE:
    case REASON_EXPIRED:
    case REASON_UNAUTHORIZED:
        return true;
    default:
        return result->status == STATUS_TIMEOUT || (!result_is_ok(result) && result->attempts > 0);
    }
}

void history_note_result(struct history *history, const struct served_display *served,
                         const struct result *result)
{
    if (failed_at_display(result) && log_enabled(LOG_LEVEL_INFO)) {
        add(history, served, NULL, memcpy(memory_new(1, sizeof(*result)), result, sizeof(*result)));
    }
}

bool history_log(struct history *history)
{
    int lines = 0;

    for (; lines < LINES_AT_ONCE && history->unlogged.count > 0; lines++) {
        log_oldest(history);
    }
    return lines > 0;
}

bool history_send(struct history *history, const struct bridge_context *context)
{
    if (history->unsent.count == 0) {
        history->dropping = false;
        return false;
    }
    struct history_entry *entry = take(&history->unsent);
    char *payload = json_finish(render_event(entry->name, entry->event));

    bridge_context_publish(context, entry->name, TOPIC_EVENT, payload, DELIVERY_OPTIONAL);
    free(payload);
    entry_free(entry);
    return true;
}
