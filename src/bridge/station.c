#include "bridge/station.h"

#include "base/text.h"
#include "mqtt/topic.h"

#include <inttypes.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

/* Cloned disk images share a machine ID and containers have none, so the host name counts too. */
void station_set_instance(struct station *station)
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
        station->instance, sizeof(station->instance), "%016" PRIx64,
        text_hash(text_hash(text_hash(TEXT_HASH_START, machine), host), station->config->path));
}

void station_publish(const struct station *station, const char *name, const char *tail,
                     const char *payload, enum delivery delivery)
{
    const char *base = station->config->mqtt.base_topic;
    char *topic = name != NULL ? topic_display(base, name, tail)
                               : topic_bridge(base, station->config->bridge_id, tail);

    connection_publish(station->connection, topic, payload, delivery);
    free(topic);
}

const char *station_discovery_prefix(const struct config *config)
{
    return config->discovery_enabled ? config->discovery_prefix : NULL;
}
