#include "bridge/reload.h"

#include "base/clock.h"
#include "base/text.h"
#include "mqtt/discovery.h"
#include "mqtt/topic.h"

enum {
    SILENCE_MS = 2000 /* after which the old broker counts as out of reach */
};

static bool same_topics(const struct mqtt_config *a, const struct mqtt_config *b)
{
    return text_equal(a->host, b->host) && a->port == b->port &&
           text_equal(a->base_topic, b->base_topic);
}

static bool same_login(const struct mqtt_config *a, const struct mqtt_config *b)
{
    return text_equal(a->username, b->username) && text_equal(a->password, b->password) &&
           text_equal(a->client_id, b->client_id) && a->keepalive_s == b->keepalive_s &&
           a->protocol == b->protocol && a->tls == b->tls && text_equal(a->ca_file, b->ca_file) &&
           text_equal(a->cert_file, b->cert_file) && text_equal(a->key_file, b->key_file);
}

static void list_leftovers(struct bridge *bridge, const struct config *next)
{
    const struct config *config = bridge->context.config;
    const char *prefix = bridge_context_discovery_prefix(config);
    const bool prefix_changes = !text_equal(prefix, bridge_context_discovery_prefix(next));
    const bool all_move = !same_topics(&config->mqtt, &next->mqtt);

    if (prefix != NULL &&
        (prefix_changes || all_move || !text_equal(config->bridge_id, next->bridge_id))) {
        cleanup_add_topic(&bridge->cleanup, discovery_bridge_topic(prefix, config));
    }
    if (all_move || !text_equal(config->bridge_id, next->bridge_id)) {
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
    bridge->stage = BRIDGE_SERVING;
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
    const bool renames = !same_topics(&before->mqtt, &config->mqtt) ||
                         !text_equal(before->bridge_id, config->bridge_id);

    list_leftovers(bridge, config);
    if (!renames && same_login(&before->mqtt, &config->mqtt)) {
        switch_to(bridge, config, false);
        return;
    }
    *reload = (struct reload){config, renames, false, clock_now_ms() + SILENCE_MS};
    bridge->stage = BRIDGE_LEAVING;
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
