#include "bridge/readback/cleanup.h"

#include "base/memory.h"
#include "base/text.h"
#include "mqtt/discovery.h"
#include "mqtt/json_parser.h"
#include "mqtt/topic.h"

#include <stdlib.h>
#include <string.h>

enum owner {
    OWNER_UNKNOWN,
    OWNER_US,
    OWNER_OTHER,
};

struct leftover {
    STAILQ_ENTRY(leftover) order;
    char name[NAME_SIZE];
    char *discovery_topic; /* or NULL */
    bool lacks_info;
    enum owner owner;
    bool kept; /* it is back in the config */
};

struct erasure {
    STAILQ_ENTRY(erasure) order;
    char *topic;
};

void cleanup_init(struct cleanup *cleanup, const struct bridge_context *context)
{
    *cleanup = (struct cleanup){.context = context};
    STAILQ_INIT(&cleanup->waiting);
    STAILQ_INIT(&cleanup->asked);
    STAILQ_INIT(&cleanup->erasures);
}

static void leftover_free(void *value)
{
    struct leftover *leftover = value;

    free(leftover->discovery_topic);
    free(leftover);
}

/* The caller frees it. NULL if there is none. */
static char *take_erasure(struct cleanup *cleanup)
{
    struct erasure *erasure = STAILQ_FIRST(&cleanup->erasures);
    char *topic = NULL;

    if (erasure != NULL) {
        STAILQ_REMOVE_HEAD(&cleanup->erasures, order);
        topic = erasure->topic;
        free(erasure);
    }
    return topic;
}

void cleanup_restart(struct cleanup *cleanup)
{
    for (char *topic; (topic = take_erasure(cleanup)) != NULL;) {
        free(topic);
    }
    for (struct leftover *one = STAILQ_FIRST(&cleanup->asked); one; one = STAILQ_NEXT(one, order)) {
        one->owner = OWNER_UNKNOWN;
    }
    STAILQ_CONCAT(&cleanup->waiting, &cleanup->asked);
}

void cleanup_clear(struct cleanup *cleanup)
{
    cleanup_restart(cleanup);
    table_clear(&cleanup->leftovers, leftover_free);
    STAILQ_INIT(&cleanup->waiting);
}

void cleanup_add_display(struct cleanup *cleanup, const char *name, const char *discovery_prefix)
{
    struct leftover *leftover = table_find(&cleanup->leftovers, name);

    if (leftover == NULL) {
        leftover = memory_new(1, sizeof(*leftover));
        text_copy(leftover->name, sizeof(leftover->name), name);
        table_add(&cleanup->leftovers, leftover->name, leftover);
        STAILQ_INSERT_TAIL(&cleanup->waiting, leftover, order);
    }
    if (discovery_prefix != NULL) {
        free(leftover->discovery_topic);
        leftover->discovery_topic =
            discovery_topic(discovery_prefix, cleanup->context->config->mqtt.base_topic, name);
    }
    leftover->kept = false;
}

void cleanup_keep_display(struct cleanup *cleanup, const char *name)
{
    struct leftover *leftover = table_find(&cleanup->leftovers, name);

    if (leftover != NULL) {
        leftover->kept = true;
    }
}

void cleanup_add_topic(struct cleanup *cleanup, char *topic)
{
    struct erasure *erasure = memory_new(1, sizeof(*erasure));

    erasure->topic = topic;
    STAILQ_INSERT_TAIL(&cleanup->erasures, erasure, order);
}

/* The last level of the topic that is read to learn the display's owner. */
static const char *owner_topic_of(const struct leftover *leftover)
{
    return leftover->lacks_info ? TOPIC_STATE : TOPIC_INFO;
}

static bool has_our_instance(const struct cleanup *cleanup, const cJSON *info)
{
    return json_text_is(info, "instance", cleanup->context->instance) ||
           json_text_is(info, "instance", cleanup->former_instance);
}

void cleanup_read(struct cleanup *cleanup, const char *name, const char *tail,
                  const struct mqtt_message *message)
{
    struct leftover *leftover = table_find(&cleanup->leftovers, name);

    if (leftover == NULL || message->size == 0 || strcmp(tail, owner_topic_of(leftover)) != 0) {
        return;
    }
    cJSON *object = json_parse(message->payload, message->size, NULL);
    const bool ours = json_text_is(object, "bridge", cleanup->context->config->bridge_id) &&
                      (leftover->lacks_info || has_our_instance(cleanup, object));

    leftover->owner = ours ? OWNER_US : OWNER_OTHER;
    cJSON_Delete(object);
}

/* request is connection_subscribe or connection_unsubscribe. */
static void request_batch(const struct cleanup *cleanup,
                          void (*request)(struct connection *, char *const[], size_t))
{
    const struct bridge_context *context = cleanup->context;
    char *topics[CONNECTION_BATCH] = {0};
    size_t count = 0;

    for (struct leftover *one = STAILQ_FIRST(&cleanup->asked); one; one = STAILQ_NEXT(one, order)) {
        topics[count++] =
            topic_display(context->config->mqtt.base_topic, one->name, owner_topic_of(one));
    }
    request(context->connection, topics, count);
    for (size_t i = 0; i < count; i++) {
        free(topics[i]);
    }
}

static void ask_next_batch(struct cleanup *cleanup)
{
    for (size_t count = 0; count < CONNECTION_BATCH && !STAILQ_EMPTY(&cleanup->waiting); count++) {
        struct leftover *leftover = STAILQ_FIRST(&cleanup->waiting);

        STAILQ_REMOVE_HEAD(&cleanup->waiting, order);
        STAILQ_INSERT_TAIL(&cleanup->asked, leftover, order);
    }
    request_batch(cleanup, connection_subscribe);
}

static bool batch_is_answered(const struct cleanup *cleanup)
{
    for (struct leftover *one = STAILQ_FIRST(&cleanup->asked); one; one = STAILQ_NEXT(one, order)) {
        if (one->owner == OWNER_UNKNOWN) {
            return connection_has_retained(cleanup->context->connection);
        }
    }
    return true;
}

static void erase(struct cleanup *cleanup, struct leftover *leftover)
{
    const char *base = cleanup->context->config->mqtt.base_topic;

    log_info("%s: clearing its topics under %s", leftover->name, base);
    if (leftover->discovery_topic != NULL) {
        cleanup_add_topic(cleanup, leftover->discovery_topic);
        leftover->discovery_topic = NULL;
    }
    cleanup_add_topic(cleanup, topic_display(base, leftover->name, TOPIC_AVAILABILITY));
    cleanup_add_topic(cleanup, topic_display(base, leftover->name, TOPIC_STATE));
    cleanup_add_topic(cleanup, topic_display(base, leftover->name, TOPIC_INFO));
}

/* Takes over the leftover. */
static void finish(struct cleanup *cleanup, struct leftover *leftover)
{
    const bool is_unknown = !leftover->kept && leftover->owner == OWNER_UNKNOWN;

    if (is_unknown && !leftover->lacks_info) {
        leftover->lacks_info = true;
        STAILQ_INSERT_TAIL(&cleanup->waiting, leftover, order);
        return;
    }
    if (!leftover->kept && leftover->owner == OWNER_US) {
        erase(cleanup, leftover);
    } else if (is_unknown) {
        log_info(
            "%s: not clearing its topics, if it has any: the broker shows neither its info nor "
            "its state, so they may be another bridge's",
            leftover->name);
    }
    leftover_free(table_remove(&cleanup->leftovers, leftover->name));
}

static void finish_batch(struct cleanup *cleanup)
{
    request_batch(cleanup, connection_unsubscribe);
    for (struct leftover *leftover; (leftover = STAILQ_FIRST(&cleanup->asked)) != NULL;) {
        STAILQ_REMOVE_HEAD(&cleanup->asked, order);
        finish(cleanup, leftover);
    }
}

bool cleanup_step(struct cleanup *cleanup)
{
    struct connection *connection = cleanup->context->connection;

    if (connection_is_in_doubt(connection)) {
        return false;
    }
    char *topic = take_erasure(cleanup);

    if (topic != NULL) {
        bridge_context_clear(cleanup->context, topic);
    } else if (cleanup->leftovers.count == 0 || !connection_is_answered(connection) ||
               !batch_is_answered(cleanup)) {
        return false;
    } else if (STAILQ_EMPTY(&cleanup->asked)) {
        ask_next_batch(cleanup);
    } else {
        finish_batch(cleanup);
    }
    return true;
}

bool cleanup_is_done(const struct cleanup *cleanup)
{
    return cleanup->leftovers.count == 0 && STAILQ_EMPTY(&cleanup->erasures);
}
