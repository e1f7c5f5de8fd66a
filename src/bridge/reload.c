#include "bridge/reload.h"

#include "base/clock.h"
#include "mqtt/discovery.h"
#include "mqtt/topic.h"

#include <string.h>

enum {
    SILENCE_MS = 2000 /* after which the old broker counts as out of reach */
};

static bool same(const char *a, const char *b)
{
    return a == NULL || b == NULL ? a == b : strcmp(a, b) == 0;
}

static bool same_topics(const struct mqtt_config *a, const struct mqtt_config *b)
{
    return same(a->host, b->host) && a->port == b->port && same(a->base_topic, b->base_topic);
}

static bool same_login(const struct mqtt_config *a, const struct mqtt_config *b)
{
    return same(a->username, b->username) && same(a->password, b->password) &&
           same(a->client_id, b->client_id) && a->keepalive_s == b->keepalive_s &&
           a->protocol == b->protocol && a->tls == b->tls && same(a->ca_file, b->ca_file) &&
           same(a->cert_file, b->cert_file) && same(a->key_file, b->key_file);
}

static void plan_cleanup(struct bridge *bridge, const struct config *next)
{
    const struct config *config = bridge->context.config;
    const char *prefix = bridge_context_discovery_prefix(config);
    const bool prefix_changes = !same(prefix, bridge_context_discovery_prefix(next));
    const bool all_move = !same_topics(&config->mqtt, &next->mqtt);

    if (prefix != NULL &&
        (prefix_changes || all_move || !same(config->bridge_id, next->bridge_id))) {
        cleanup_add_topic(&bridge->cleanup, discovery_bridge_topic(prefix, config));
    }
    if (all_move || !same(config->bridge_id, next->bridge_id)) {
        groups_withdraw(&bridge->groups, &bridge->cleanup, all_move);
    }
    for (size_t i = 0; i < bridge->fleet.count; i++) {
        struct served_display *served = bridge->fleet.displays[i];

        if (all_move || config_find_display(next, served->name) == NULL) {
            cleanup_add_display(&bridge->cleanup, served->name, prefix);
        } else if (prefix_changes && prefix != NULL) {
            cleanup_add_topic(&bridge->cleanup,
                              discovery_topic(prefix, config->mqtt.base_topic, served->name));
            served->publication.discovery_hash = 0;
        }
    }
}

static void switch_to(struct bridge *bridge, struct config *config, bool reconnect)
{
    struct config *before = bridge->context.config;

    bridge->context.config = config;
    bridge->phase = PHASE_SERVING;
    if (reconnect) {
        bridge_connect(bridge);
    } else {
        connection_reload(bridge->context.connection, &config->mqtt);
    }
    bridge_apply(bridge);
    config_free(before);
}

void reload_begin(struct reload *reload, struct bridge *bridge, struct config *config)
{
    const struct config *before = bridge->context.config;
    const bool renames =
        !same_topics(&before->mqtt, &config->mqtt) || !same(before->bridge_id, config->bridge_id);

    plan_cleanup(bridge, config);
    if (!renames && same_login(&before->mqtt, &config->mqtt)) {
        switch_to(bridge, config, false);
        return;
    }
    *reload = (struct reload){config, renames, false, clock_now_ms() + SILENCE_MS};
    bridge->phase = PHASE_LEAVING;
}

static void publish_leaving(const struct reload *reload, struct bridge *bridge)
{
    if (reload->renames) {
        bridge_info_withdraw(&bridge->info);
    } else {
        bridge_context_publish(&bridge->context, NULL, TOPIC_AVAILABILITY, PAYLOAD_OFFLINE,
                               DELIVERY_RETAINED);
    }
}

bool reload_advance(struct reload *reload, struct bridge *bridge, bool heard)
{
    const struct connection *connection = bridge->context.connection;
    const bool cleared = cleanup_is_done(&bridge->cleanup) && connection_is_drained(connection);
    const int64_t now_ms = clock_now_ms();

    if (heard) {
        reload->give_up_ms = now_ms + SILENCE_MS;
    }
    const bool reachable = connection_is_up(connection) && now_ms < reload->give_up_ms;
    if (reachable && !cleared) {
        return false;
    }
    if (reachable && !reload->published_leaving) {
        publish_leaving(reload, bridge);
        reload->published_leaving = true;
        return true;
    }
    if (reload->renames && !reachable) {
        const struct config *config = bridge->context.config;

        log_warning("the broker at %s:%u is out of reach, so any retained topics of the bridge %s "
                    "under %s stay there",
                    config->mqtt.host, config->mqtt.port, config->bridge_id,
                    config->mqtt.base_topic);
        cleanup_clear(&bridge->cleanup);
    }
    switch_to(bridge, reload->next, true);
    *reload = (struct reload){0};
    return true;
}
