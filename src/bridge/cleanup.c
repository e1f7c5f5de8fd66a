#include "bridge/cleanup.h"

#include "base/memory.h"
#include "base/text.h"
#include "mqtt/discovery.h"
#include "mqtt/json.h"
#include "mqtt/topic.h"

#include <stdlib.h>
#include <string.h>

struct leftover {
    STAILQ_ENTRY(leftover) order;
    char name[NAME_SIZE];
    char *discovery_topic; /* or NULL */
    bool ours;
    bool kept;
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
        leftover->ours = true;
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

void cleanup_read_info(struct cleanup *cleanup, const char *name, const struct message *message)
{
    struct leftover *leftover = table_find(&cleanup->leftovers, name);

    if (leftover != NULL && message->size > 0) {
        cJSON *info = json_parse(message->payload, message->size, NULL);
        const char *bridge = json_text_at(info, "bridge");
        const char *instance = json_text_at(info, "instance");

        leftover->ours = bridge != NULL && instance != NULL &&
                         strcmp(bridge, cleanup->context->config->bridge_id) == 0 &&
                         strcmp(instance, cleanup->context->instance) == 0;
        cJSON_Delete(info);
    }
}

static void ask_next_batch(struct cleanup *cleanup)
{
    const struct bridge_context *context = cleanup->context;
    char *topics[CONNECTION_BATCH];
    size_t count = 0;

    while (count < CONNECTION_BATCH && !STAILQ_EMPTY(&cleanup->waiting)) {
        struct leftover *leftover = STAILQ_FIRST(&cleanup->waiting);

        STAILQ_REMOVE_HEAD(&cleanup->waiting, order);
        STAILQ_INSERT_TAIL(&cleanup->asked, leftover, order);
        topics[count++] =
            topic_display(context->config->mqtt.base_topic, leftover->name, TOPIC_INFO);
    }
    connection_subscribe(context->connection, topics, count);
    connection_unsubscribe(context->connection, topics, count);
    for (size_t i = 0; i < count; i++) {
        free(topics[i]);
    }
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

static void judge_next(struct cleanup *cleanup)
{
    struct leftover *leftover = STAILQ_FIRST(&cleanup->asked);

    STAILQ_REMOVE_HEAD(&cleanup->asked, order);
    table_remove(&cleanup->leftovers, leftover->name);
    if (leftover->ours && !leftover->kept) {
        erase(cleanup, leftover);
    }
    leftover_free(leftover);
}

bool cleanup_step(struct cleanup *cleanup)
{
    struct connection *connection = cleanup->context->connection;
    char *topic = take_erasure(cleanup);

    if (topic != NULL) {
        connection_publish(connection, topic, "", DELIVERY_RETAINED);
        free(topic);
    } else if (cleanup->leftovers.count == 0 || !connection_is_answered(connection)) {
        return false;
    } else if (STAILQ_EMPTY(&cleanup->asked)) {
        ask_next_batch(cleanup);
    } else {
        judge_next(cleanup);
    }
    return true;
}

bool cleanup_is_done(const struct cleanup *cleanup)
{
    return cleanup->leftovers.count == 0 && STAILQ_EMPTY(&cleanup->erasures);
}
