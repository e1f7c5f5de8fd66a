#include "bridge/subscriptions.h"

#include "base/memory.h"
#include "mqtt/topic.h"

#include <stdlib.h>

struct subscription {
    char *filter;
    bool reads_back;
    bool asked;
    bool replayed; /* whatever the broker had stored for it has come */
};

static void subscription_free(void *value)
{
    struct subscription *subscription = value;

    free(subscription->filter);
    free(subscription);
}

/* Takes over filter. If it is in before, it moves to wanted and keeps its state. */
static struct subscription *want(struct table *wanted, struct table *before, char *filter)
{
    struct subscription *subscription = table_remove(before, filter);

    if (subscription != NULL) {
        free(filter);
    } else {
        subscription = memory_new(1, sizeof(*subscription));
        subscription->filter = filter;
    }
    table_add(wanted, subscription->filter, subscription);
    return subscription;
}

/* Collects the next filters whose field asked has this value, and inverts it in each. */
static size_t next_batch(const struct table *filters, size_t *cursor, bool asked,
                         bool with_read_back, char *batch[CONNECTION_BATCH])
{
    size_t count = 0;

    for (struct subscription *subscription;
         count < CONNECTION_BATCH && (subscription = table_next(filters, cursor)) != NULL;) {
        if (subscription->asked == asked && (with_read_back || !subscription->reads_back)) {
            subscription->asked = !asked;
            batch[count++] = subscription->filter;
        }
    }
    return count;
}

void subscriptions_update(struct subscriptions *subscriptions, const struct bridge_context *context,
                          const struct fleet *fleet)
{
    const struct config *config = context->config;
    const char *base = config->mqtt.base_topic;
    struct table before = subscriptions->filters;
    struct table *wanted = &subscriptions->filters;
    char *batch[CONNECTION_BATCH];
    size_t cursor = 0;

    *subscriptions = (struct subscriptions){0};
    want(wanted, &before, topic_bridge(base, config->bridge_id, TOPIC_AVAILABILITY));
    if (config->discovery_enabled) {
        want(wanted, &before, topic_birth(config->discovery_prefix));
    }
    for (const struct route *route; (route = table_next(&fleet->routes, &cursor)) != NULL;) {
        want(wanted, &before, topic_display(base, route->name, TOPIC_SET "/#"));
        want(wanted, &before, topic_display(base, route->name, TOPIC_GET "/#"));
    }
    for (size_t i = 0; i < fleet->count; i++) {
        if (fleet->displays[i]->awaits_recall) {
            want(wanted, &before, topic_display(base, fleet->displays[i]->name, TOPIC_STATE))
                ->reads_back = true;
            want(wanted, &before, topic_display(base, fleet->displays[i]->name, TOPIC_INFO))
                ->reads_back = true;
        }
    }
    cursor = 0;
    for (size_t count; (count = next_batch(&before, &cursor, true, true, batch)) > 0;) {
        connection_unsubscribe(context->connection, batch, count);
    }
    table_clear(&before, subscription_free);
}

void subscriptions_restart(struct subscriptions *subscriptions)
{
    size_t cursor = 0;

    for (struct subscription *one; (one = table_next(&subscriptions->filters, &cursor)) != NULL;) {
        one->asked = false;
        one->replayed = false;
    }
    subscriptions->cursor = 0;
    subscriptions->are_commands_asked = false;
}

bool subscriptions_advance(struct subscriptions *subscriptions, struct connection *connection)
{
    char *batch[CONNECTION_BATCH];

    if (!connection_is_answered(connection)) {
        return false;
    }
    size_t count = next_batch(&subscriptions->filters, &subscriptions->cursor, false,
                              subscriptions->are_commands_asked, batch);

    if (count == 0 && !subscriptions->are_commands_asked) {
        subscriptions->are_commands_asked = true;
        subscriptions->cursor = 0;
        count = next_batch(&subscriptions->filters, &subscriptions->cursor, false, true, batch);
    }
    if (count > 0) {
        connection_subscribe(connection, batch, count);
        return false;
    }
    if (connection_flags_replays(connection)) {
        return true;
    }
    if (!connection_has_retained(connection)) {
        return false;
    }
    size_t cursor = 0;
    for (struct subscription *one; (one = table_next(&subscriptions->filters, &cursor)) != NULL;) {
        one->replayed = true;
    }
    return true;
}

bool subscriptions_may_replay(const struct subscriptions *subscriptions,
                              const struct bridge_context *context, const char *name)
{
    if (connection_flags_replays(context->connection)) {
        return false;
    }
    char *filter = topic_display(context->config->mqtt.base_topic, name, TOPIC_SET "/#");
    const struct subscription *subscription = table_find(&subscriptions->filters, filter);

    free(filter);
    return subscription != NULL && !subscription->replayed;
}

void subscriptions_free(struct subscriptions *subscriptions)
{
    table_clear(&subscriptions->filters, subscription_free);
}
