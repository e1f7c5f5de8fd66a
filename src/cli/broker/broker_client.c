#include "cli/broker/broker_client.h"

#include "base/clock.h"
#include "base/memory.h"
#include "base/table.h"
#include "base/text.h"
#include "config/load.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum {
    ANSWER_WAIT_MS = 15000, /* for the broker's next answer */
    BASE_SIZE_MAX = 200,
};

struct filter {
    char *text;
    bool follow;
    bool wants_retained;
};

struct broker_client {
    struct config *config;
    const char *base;
    struct broker_client_listener listener;
    struct connection *connection;

    struct filter *filters;
    size_t filter_count;
    size_t filters_sent;
    size_t filters_ended; /* those before it are followed, or unsubscribed */
    struct table awaited; /* sent filters without a message, and those with a wildcard */

    int64_t give_up_ms;
    bool reconnects;
    bool lost;
    bool failed;
};

static bool is_valid_base(const char *base)
{
    for (const char *level = base;; level++) {
        const size_t size = strcspn(level, "/");
        if (size == 0 || (size > 1 && memchr(level, '+', size) != NULL)) {
            return false;
        }
        level += size;
        if (*level == '\0') {
            return strchr(base, '#') == NULL && level - base <= BASE_SIZE_MAX &&
                   text_is_plain(base);
        }
    }
}

static struct config *load_config(const struct cli_arguments *arguments)
{
    if (!arguments->config_given && access(arguments->config_path, F_OK) != 0 && errno == ENOENT) {
        return config_without_file(output_config_error, NULL);
    }
    return config_load(arguments->config_path, output_config_error, NULL);
}

static void forget_filters(struct broker_client *client)
{
    table_clear(&client->awaited, NULL);
    while (client->filter_count > 0) {
        free(client->filters[--client->filter_count].text);
    }
    free(client->filters);
    client->filters = NULL;
    client->filters_sent = 0;
    client->filters_ended = 0;
}

static void on_connected(void *context)
{
    struct broker_client *client = context;

    client->lost = false;
    forget_filters(client);
    client->listener.connected(client->listener.context);
}

static void on_received(void *context, const struct mqtt_message *message)
{
    struct broker_client *client = context;

    if (message->retained) {
        client->give_up_ms = clock_now_ms() + ANSWER_WAIT_MS;
    }
    table_remove(&client->awaited, message->topic);
    client->listener.received(client->listener.context, message);
}

static void on_failed(void *context, const char *cause)
{
    struct broker_client *client = context;

    if (!client->reconnects) {
        output_error("cannot read from the broker at %s:%u: %s", client->config->mqtt.host,
                     client->config->mqtt.port, cause);
        client->failed = true;
    } else if (!client->lost) {
        output_error("lost the broker: %s; trying again", cause);
    }
    client->lost = true;
}

static bool on_refused(void *context, const char *topic, const char *cause, bool is_filter)
{
    struct broker_client *client = context;

    if (!client->failed) {
        output_error("the broker does not let this user %s %s: %s",
                     is_filter ? "read" : "send commands on", topic, cause);
    }
    client->failed = true;
    return true;
}

struct broker_client *broker_client_new(const struct cli_arguments *arguments, const char *base,
                                        const struct broker_client_listener *listener)
{
    if (base != NULL && !is_valid_base(base)) {
        output_usage_error("--base takes a topic such as displays or displays/+, not '%s'", base);
        return NULL;
    }
    struct config *config = load_config(arguments);
    if (config == NULL) {
        return NULL;
    }
    struct broker_client *client = memory_new(1, sizeof(*client));
    const struct connection_listener own_listener = {
        .context = client,
        .connected = on_connected,
        .received = on_received,
        .failed = on_failed,
        .refused = on_refused,
    };

    client->config = config;
    client->base = base != NULL ? base : config->mqtt.base_topic;
    client->listener = *listener;
    client->connection =
        connection_new(&config->mqtt, &(struct connection_options){0}, &own_listener);
    client->give_up_ms = clock_now_ms() + ANSWER_WAIT_MS;
    return client;
}

int broker_client_finish(struct broker_client *client, int status)
{
    connection_free(client->connection);
    forget_filters(client);
    config_free(client->config);
    free(client);
    connection_exit_safely(status);
    return status;
}

const char *broker_client_base(const struct broker_client *client)
{
    return client->base;
}

static void add_filter(struct broker_client *client, struct filter filter)
{
    client->filters = memory_grow(client->filters, client->filter_count, sizeof(filter));
    client->filters[client->filter_count++] = filter;
}

void broker_client_ask(struct broker_client *client, char *filter, bool follow)
{
    add_filter(client, (struct filter){.text = filter, .follow = follow, .wants_retained = true});
}

void broker_client_follow(struct broker_client *client, char *filter)
{
    add_filter(client, (struct filter){.text = filter, .follow = true});
}

void broker_client_publish(struct broker_client *client, const char *topic, const char *payload)
{
    connection_publish(client->connection, topic, payload, DELIVERY_EVENT);
}

bool broker_client_is_complete(const struct broker_client *client)
{
    return connection_is_answered(client->connection) &&
           client->filters_sent == client->filter_count &&
           (client->awaited.count == 0 || connection_has_retained(client->connection));
}

/* Keeps a filter whose message has not come: a broker that replays late may drop it otherwise. */
static void unsubscribe_served_filters(struct broker_client *client)
{
    char *filters[CONNECTION_BATCH];
    size_t count = 0;

    while (client->filters_ended < client->filters_sent) {
        const struct filter *filter = &client->filters[client->filters_ended++];

        if (!filter->follow && table_find(&client->awaited, filter->text) == NULL) {
            filters[count++] = filter->text;
        }
    }
    connection_unsubscribe(client->connection, filters, count);
}

static void send_next_filters(struct broker_client *client)
{
    char *filters[CONNECTION_BATCH];
    size_t count = 0;

    if (connection_has_retained(client->connection)) {
        table_clear(&client->awaited, NULL);
    }
    unsubscribe_served_filters(client);
    while (count < CONNECTION_BATCH && client->filters_sent < client->filter_count) {
        const struct filter *filter = &client->filters[client->filters_sent++];
        char *text = filter->text;

        if (filter->wants_retained && table_find(&client->awaited, text) == NULL) {
            table_add(&client->awaited, text, text);
        }
        filters[count++] = text;
    }
    connection_subscribe(client->connection, filters, count);
    client->give_up_ms = clock_now_ms() + ANSWER_WAIT_MS;
}

bool broker_client_wait(struct broker_client *client, int64_t until_ms, int other)
{
    struct pollfd watches[] = {{0}, {.fd = other, .events = POLLIN}};

    if (client->failed) {
        return false;
    }
    if (connection_is_answered(client->connection) && client->filters_sent < client->filter_count) {
        send_next_filters(client);
    }
    const bool has_deadline = !client->reconnects && !broker_client_is_complete(client);
    const int64_t due_ms = earlier(connection_prepare(client->connection, &watches[0]),
                                   has_deadline ? client->give_up_ms : CLOCK_NEVER);

    poll(watches, 2, clock_poll_timeout(earlier(due_ms, until_ms)));
    connection_service(client->connection, watches[0].revents);
    if (has_deadline && !client->failed && clock_now_ms() >= client->give_up_ms) {
        on_failed(client, "it does not answer");
    }
    return !client->failed;
}

bool broker_client_read(struct broker_client *client)
{
    while (!client->failed && !broker_client_is_complete(client)) {
        broker_client_wait(client, CLOCK_NEVER, -1);
    }
    return !client->failed;
}

void broker_client_keep_trying(struct broker_client *client)
{
    client->reconnects = true;
}
