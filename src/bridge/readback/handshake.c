#include "bridge/readback/handshake.h"

#include "mqtt/topic.h"

/*
 * A broker that has replayed nothing may have nothing, be late, or leave out the retain flag. To
 * tell which without a long wait, the bridge publishes a display's info early and asks for it.
 */
static bool wants_sample(const struct bridge *bridge)
{
    return !connection_flags_replays(bridge->context.connection) && bridge->fleet.count > 0;
}

static void ask_for_sample(const struct bridge *bridge)
{
    char *topic = topic_display(bridge->context.config->mqtt.base_topic,
                                bridge->fleet.displays[0]->name, TOPIC_INFO);

    bridge_context_subscribe(&bridge->context, topic);
}

bool handshake_advance(struct bridge *bridge)
{
    struct connection *connection = bridge->context.connection;

    if (!connection_is_answered(connection)) {
        return false;
    }
    if (bridge->handshake == HANDSHAKE_LISTS && wants_sample(bridge)) {
        ask_for_sample(bridge); /* for the recall, before the old one is overwritten */
        publisher_send_info(&bridge->publisher, bridge->fleet.displays[0]);
        bridge->handshake = HANDSHAKE_SAMPLE;
    }
    if (bridge->handshake == HANDSHAKE_SAMPLE && wants_sample(bridge)) {
        if (!connection_is_drained(connection)) {
            return false;
        }
        ask_for_sample(bridge);
    }
    bridge->handshake = HANDSHAKE_COMMANDS;
    return subscriptions_advance(&bridge->subscriptions, connection) &&
           (bridge->info.is_known || connection_has_retained(connection)) &&
           !connection_is_in_doubt(connection);
}
