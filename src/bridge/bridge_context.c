#include "bridge/bridge_context.h"

#include "base/clock.h"
#include "base/text.h"
#include "mqtt/topic.h"

#include <inttypes.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

/* Cloned disk images share a machine ID and containers have none, so the host name counts too. */
void bridge_context_set_instance(struct bridge_context *context)
{
    char machine[64] = "";
    char host[HOST_NAME_MAX + 1] = "";
    FILE *file = fopen("/etc/machine-id", "re");

    if (file != NULL) {
        machine[fread(machine, 1, sizeof(machine) - 1, file)] = '\0';
        fclose(file);
    }
    gethostname(host, sizeof(host) - 1);
    snprintf(
        context->instance, sizeof(context->instance), "%016" PRIx64,
        text_hash(text_hash(text_hash(TEXT_HASH_START, machine), host), context->config->path));
}

void bridge_context_publish(const struct bridge_context *context, const char *name,
                            const char *tail, const char *payload, enum delivery delivery)
{
    const char *base = context->config->mqtt.base_topic;
    char *topic = name != NULL ? topic_display(base, name, tail)
                               : topic_bridge(base, context->config->bridge_id, tail);

    connection_publish(context->connection, topic, payload, delivery);
    free(topic);
}

bool bridge_context_retain(const struct bridge_context *context, char *topic, char *payload,
                           uint64_t *hash)
{
    bool is_new = true;

    if (hash != NULL) {
        const uint64_t before = *hash;

        *hash = text_hash(TEXT_HASH_START, payload);
        is_new = *hash != before;
    }
    if (is_new) {
        connection_publish(context->connection, topic, payload, DELIVERY_RETAINED);
    }
    free(payload);
    free(topic);
    return is_new;
}

void bridge_context_clear(const struct bridge_context *context, char *topic)
{
    connection_publish(context->connection, topic, "", DELIVERY_RETAINED);
    emptied_note(context->emptied, topic, clock_now_ms());
    free(topic);
}

void bridge_context_subscribe(const struct bridge_context *context, char *filter)
{
    connection_subscribe(context->connection, &filter, 1);
    free(filter);
}

const char *bridge_context_discovery_prefix(const struct config *config)
{
    return config->discovery_enabled ? config->discovery_prefix : NULL;
}
