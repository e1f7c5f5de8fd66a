#include "cli/recipients/by_bridge.h"

#include "base/clock.h"
#include "base/memory.h"
#include "base/text.h"
#include "cli/recipients/parts.h"
#include "mqtt/json_parser.h"
#include "mqtt/topic.h"

#include <inttypes.h>
#include <limits.h>
#include <pwd.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum {
    RESULT_TIMEOUT_MS = 90000,     /* well beyond the default command_ttl */
    FULL_READ_TIMEOUT_MS = 600000, /* a chain of slow displays takes minutes */
    STATE_TIMEOUT_MS = 15000,
    GETS_IN_FLIGHT = 5000, /* within the results that a bridge holds for the broker */
    GETS_PER_DISPLAY = 32, /* within a display's queue */
};

/* One recipient's command under way, and the memory that its struct recipient points into. */
struct result_wait {
    struct display_settings settings;
    cJSON *labels;
    char *name;
    char *topic;
    struct parts parts;
    size_t awaited;
    cJSON *results; /* those that the listener has not had yet */
};

static void on_connected(void *context)
{
    retained_view_restart(&((struct by_bridge *)context)->view);
}

static void on_received(void *context, const struct mqtt_message *message)
{
    struct by_bridge *by_bridge = context;
    struct result_wait *wait = table_find(&by_bridge->waits_by_topic, message->topic);

    if (wait == NULL) {
        retained_view_receive(&by_bridge->view, message);
        by_bridge->availability_changed |= strstr(message->topic, "/" TOPIC_AVAILABILITY) != NULL;
        return;
    }
    cJSON *result = json_parse(message->payload, message->size, NULL);

    /* A scene's own result comes after those of its settings, which can take minutes on a chain. */
    if (wait->awaited > 0 && json_text_is(result, "request_id", "scene")) {
        by_bridge->last_result_ms = clock_now_ms();
    }
    if (wait->awaited == 0 || !json_text_is(result, "request_id", by_bridge->request_id)) {
        cJSON_Delete(result);
        return;
    }
    cJSON_AddItemToArray(wait->results, result);
    wait->awaited--;
    by_bridge->awaited--;
    by_bridge->arrived++;
    by_bridge->last_result_ms = clock_now_ms();
}

static void read_labels(struct recipient *recipient, struct result_wait *wait, const cJSON *info)
{
    struct display_config *display = &recipient->display;
    const cJSON *label = NULL;

    wait->labels = cJSON_Duplicate(json_at(info, "input_labels"), true);
    display->input_labels =
        memory_new((size_t)cJSON_GetArraySize(wait->labels), sizeof(*display->input_labels));
    cJSON_ArrayForEach(label, wait->labels)
    {
        if (label->string != NULL && cJSON_IsString(label)) {
            display->input_labels[display->input_label_count++] =
                (struct input_label){.input = label->string, .label = label->valuestring};
        }
    }
}

static void add_recipient(struct by_bridge *by_bridge, size_t index)
{
    const struct fleet_table *table = &by_bridge->selection.table;
    const struct topic_owner *row = table->rows[index];
    const bool has_one_base =
        strcmp(table->rows[0]->base, table->rows[table->row_count - 1]->base) == 0;
    struct recipient *recipient = &by_bridge->recipients[index];
    struct result_wait *wait = &by_bridge->waits[index];

    text_copy(wait->settings.name, sizeof(wait->settings.name), row->name);
    wait->settings.profile = row->offer.profile;
    wait->settings.allow_raw = row->offer.allows_raw;
    wait->settings.broadcast = display_is_broadcast(row);
    wait->settings.allow_destructive = true; /* the bridge's config decides */
    wait->topic = topic_display(row->base, row->name, TOPIC_RESULT);
    wait->results = cJSON_CreateArray();
    table_add(&by_bridge->waits_by_topic, wait->topic, wait);
    wait->name =
        has_one_base ? memory_copy_text(row->name) : memory_format("%s/%s", row->base, row->name);
    text_sanitise(wait->name);
    recipient->name = wait->name;
    recipient->display.settings = &wait->settings;
    read_labels(recipient, wait, row->info);
}

/* Names the person for the log and the events, and is unique among the commands under way. */
static char *new_request_id(void)
{
    const struct passwd *account = getpwuid(getuid());
    const char *behind_sudo = getuid() == 0 ? getenv("SUDO_USER") : NULL;
    const char *user = account != NULL ? account->pw_name : "unknown";
    char host[HOST_NAME_MAX + 1] = "";

    gethostname(host, sizeof(host) - 1);
    char *id = memory_format("%.32s@%s %x-%" PRIx64, behind_sudo != NULL ? behind_sudo : user, host,
                             (unsigned)getpid(), (uint64_t)clock_now_us());

    text_sanitise(id);
    return id;
}

int by_bridge_open(struct by_bridge *by_bridge, const struct cli_arguments *arguments,
                   const char *base)
{
    const struct broker_client_listener listener = {by_bridge, on_connected, on_received};
    const struct fleet_table *table = &by_bridge->selection.table;
    struct broker_client *client = broker_client_new(arguments, base, &listener);

    by_bridge->view.client = client;
    const int status =
        client != NULL ? selection_read(&by_bridge->view, by_bridge->name, &by_bridge->selection)
                       : EXIT_USAGE;
    if (status != EXIT_DONE) {
        return status;
    }
    for (size_t i = 0; i < table->row_count; i++) {
        if (table->rows[i]->offer.profile == NULL) {
            output_error("%s: %s", table->rows[i]->name,
                         table->rows[i]->bridge->says_online ? "its info cannot be read"
                                                             : "its bridge is offline");
            return EXIT_REFUSED;
        }
    }
    by_bridge->recipients = memory_new(table->row_count, sizeof(*by_bridge->recipients));
    by_bridge->waits = memory_new(table->row_count, sizeof(*by_bridge->waits));
    for (size_t i = 0; i < table->row_count; i++) {
        add_recipient(by_bridge, i);
    }
    by_bridge->request_id = new_request_id();

    const char *name = by_bridge->selection.is_group ? "+" : by_bridge->name;

    broker_client_follow(client, topic_display(broker_client_base(client), name, TOPIC_RESULT));
    return broker_client_read(client) ? EXIT_DONE : EXIT_REFUSED;
}

static void drop(struct by_bridge *by_bridge, size_t index)
{
    by_bridge->recipients[index].dropped = true;
    by_bridge->awaited -= by_bridge->waits[index].awaited;
    by_bridge->waits[index].awaited = 0;
}

/* A display that has given all its results has lost nothing, and stays. */
static void drop_those_of_offline_bridges(struct by_bridge *by_bridge)
{
    for (size_t i = 0; i < by_bridge->selection.table.row_count; i++) {
        const struct topic_owner *row = by_bridge->selection.table.rows[i];
        const struct result_wait *wait = &by_bridge->waits[i];

        if (!row->bridge->says_online && !by_bridge->recipients[i].dropped &&
            (wait->awaited > 0 || parts_remain(&wait->parts))) {
            output_error("%s: its bridge %s is offline", wait->name, row->bridge->name);
            drop(by_bridge, i);
        }
    }
    by_bridge->availability_changed = false;
}

/* For a broker that has failed, which is already reported. */
static void drop_all(struct by_bridge *by_bridge)
{
    for (size_t i = 0; i < by_bridge->selection.table.row_count; i++) {
        drop(by_bridge, i);
    }
}

static void drop_overdue(struct by_bridge *by_bridge, int64_t waited_ms)
{
    for (size_t i = 0; i < by_bridge->selection.table.row_count; i++) {
        if (by_bridge->waits[i].awaited > 0) {
            output_error("%s: no result came within %g s; the command may yet run",
                         by_bridge->recipients[i].name, (double)waited_ms / 1000);
            drop(by_bridge, i);
        }
    }
}

/* False if nothing was left to send. With shared, one message on NAME's topic serves each base. */
static bool send_parts(struct by_bridge *by_bridge, bool shared)
{
    const struct fleet_table *table = &by_bridge->selection.table;
    const size_t share = GETS_IN_FLIGHT / (table->row_count + 1) + 1;
    const size_t gets = share < GETS_PER_DISPLAY ? share : GETS_PER_DISPLAY;
    const char *served_base = "";

    drop_those_of_offline_bridges(by_bridge);
    for (size_t i = 0; i < table->row_count; i++) {
        const struct topic_owner *row = table->rows[i];
        struct result_wait *wait = &by_bridge->waits[i];
        const bool is_served = shared && strcmp(row->base, served_base) == 0;
        const struct parts_address address = {by_bridge->view.client, row->base,
                                              shared ? by_bridge->name : row->name,
                                              by_bridge->request_id};

        if (!by_bridge->recipients[i].dropped && parts_remain(&wait->parts)) {
            wait->awaited = parts_take(&wait->parts, gets, is_served ? NULL : &address);
            by_bridge->awaited += wait->awaited;
            served_base = row->base;
        }
    }
    return by_bridge->awaited > 0;
}

static void deliver_results(struct by_bridge *by_bridge, const struct result_listener *listener)
{
    for (size_t i = 0; i < by_bridge->selection.table.row_count; i++) {
        struct recipient *recipient = &by_bridge->recipients[i];
        cJSON *results = by_bridge->waits[i].results;

        while (results->child != NULL) {
            recipient->offline = result_has_reason(results->child, REASON_OFFLINE) ||
                                 result_has_reason(results->child, REASON_UNAUTHORIZED);
            listener->take(listener->context, recipient, results->child);
            cJSON_DeleteItemFromArray(results, 0);
        }
    }
}

/* With a listener, each result is delivered as it comes. */
static void await_results(struct by_bridge *by_bridge, int64_t timeout_ms,
                          const struct result_listener *listener)
{
    const int64_t start_ms = clock_now_ms();

    by_bridge->last_result_ms = start_ms;
    by_bridge->arrived = 0;
    while (by_bridge->awaited > 0) {
        const int64_t end_ms = by_bridge->last_result_ms + timeout_ms;

        if (!broker_client_wait(by_bridge->view.client,
                                earlier(end_ms, clock_now_ms() + PROGRESS_REFRESH_MS), -1)) {
            drop_all(by_bridge);
        } else if (clock_now_ms() >= by_bridge->last_result_ms + timeout_ms) {
            drop_overdue(by_bridge, timeout_ms);
        } else if (by_bridge->availability_changed) {
            drop_those_of_offline_bridges(by_bridge);
        }
        if (listener != NULL) {
            deliver_results(by_bridge, listener);
        }
        output_progress(start_ms, "Waiting for %s: %zu of %zu results", by_bridge->name,
                        by_bridge->arrived, by_bridge->arrived + by_bridge->awaited);
    }
    output_end_progress();
}

/* Whether a read has succeeded, but the state at hand is from before it. */
static bool state_lags(const struct by_bridge *by_bridge, size_t index)
{
    const cJSON *result = by_bridge->waits[index].results->child;
    const cJSON *last = json_at(by_bridge->selection.table.rows[index]->state, "last_result");
    const char *read_at = json_text_at(result, "time");
    const char *state_at = json_text_at(last, "time");

    return cJSON_IsTrue(json_at(result, "ok")) &&
           !json_text_is(last, "request_id", by_bridge->request_id) &&
           (read_at == NULL || state_at == NULL || strcmp(state_at, read_at) <= 0);
}

/* A state goes out before its result, but a bridge may hold it back, and a broker may drop it. */
static bool await_late_states(struct by_bridge *by_bridge)
{
    const struct fleet_table *table = &by_bridge->selection.table;
    const int64_t end_ms =
        clock_now_ms() + (by_bridge->timeout_ms > 0 ? by_bridge->timeout_ms : STATE_TIMEOUT_MS);

    for (size_t i = 0; i < table->row_count; i++) {
        if (state_lags(by_bridge, i)) {
            retained_view_ask(&by_bridge->view, table->rows[i], WANT_STATE, true);
        }
    }
    for (size_t i = 0; i < table->row_count; i++) {
        while (state_lags(by_bridge, i) && clock_now_ms() < end_ms) {
            if (!broker_client_wait(by_bridge->view.client, end_ms, -1)) {
                return false;
            }
        }
    }
    return true;
}

static void read_states(struct by_bridge *by_bridge)
{
    const struct fleet_table *table = &by_bridge->selection.table;

    for (size_t i = 0; i < table->row_count; i++) {
        retained_view_ask(&by_bridge->view, table->rows[i], WANT_STATE, false);
    }
    if (!broker_client_read(by_bridge->view.client) || !await_late_states(by_bridge)) {
        drop_all(by_bridge);
    }
    for (size_t i = 0; i < table->row_count; i++) {
        if (state_lags(by_bridge, i)) {
            output_error("%s was read, but its new state has not reached the broker",
                         by_bridge->recipients[i].name);
            cJSON_DeleteItemFromArray(by_bridge->waits[i].results, 0);
            drop(by_bridge, i);
        }
        by_bridge->recipients[i].values = table->rows[i]->state;
    }
}

/* A value that cannot be read any more is gone from the state that follows the read. */
static void read_earlier_state(struct by_bridge *by_bridge)
{
    const struct topic_owner *row = by_bridge->selection.table.rows[0];

    retained_view_ask(&by_bridge->view, row, WANT_STATE, false);
    if (!broker_client_read(by_bridge->view.client)) {
        drop_all(by_bridge);
    }
    cJSON_Delete(by_bridge->recipients->earlier);
    by_bridge->recipients->earlier = cJSON_Duplicate(row->state, true);
}

void by_bridge_run(struct by_bridge *by_bridge, const cJSON *command,
                   const struct result_listener *listener)
{
    const bool gets_all = command_gets_all(command);
    const int64_t usual_ms = gets_all ? FULL_READ_TIMEOUT_MS : RESULT_TIMEOUT_MS;
    const int64_t timeout_ms = by_bridge->timeout_ms > 0 ? by_bridge->timeout_ms : usual_ms;

    /* A group's results are printed afterwards, since slow output can make the broker drop some. */
    const bool is_alone = by_bridge->selection.table.row_count == 1;

    for (size_t i = 0; i < by_bridge->selection.table.row_count; i++) {
        by_bridge->waits[i].parts =
            parts_of(command != NULL ? command : by_bridge->recipients[i].command);
    }
    if (gets_all && is_alone) {
        read_earlier_state(by_bridge);
    }
    if (gets_all) {
        send_parts(by_bridge, true);
        await_results(by_bridge, timeout_ms, NULL);
        read_states(by_bridge);
        deliver_results(by_bridge, listener);
        return;
    }
    while (send_parts(by_bridge, command != NULL)) {
        await_results(by_bridge, timeout_ms, is_alone ? listener : NULL);
        deliver_results(by_bridge, listener);
    }
}

static void free_recipient(struct recipient *recipient, struct result_wait *wait)
{
    cJSON_Delete(recipient->earlier);
    cJSON_Delete(wait->labels);
    free(recipient->display.input_labels);
    cJSON_Delete(wait->results);
    free(wait->name);
    free(wait->topic);
}

int by_bridge_close(struct by_bridge *by_bridge, int status)
{
    for (size_t i = 0; i < by_bridge->waits_by_topic.count; i++) {
        free_recipient(&by_bridge->recipients[i], &by_bridge->waits[i]);
    }
    table_clear(&by_bridge->waits_by_topic, NULL);
    free(by_bridge->recipients);
    free(by_bridge->waits);
    free(by_bridge->request_id);
    free(by_bridge->selection.table.rows);
    retained_view_clear(&by_bridge->view);
    return by_bridge->view.client != NULL ? broker_client_finish(by_bridge->view.client, status)
                                          : status;
}
