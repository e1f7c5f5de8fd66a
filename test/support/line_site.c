#include "support/line_site.h"

#include <string.h>

static const char *const names[] = {"lobby", "bar", NULL};

struct line_site line_site_open(const char *broker_config)
{
    struct line_site site = {
        .simulator = simulator_start(LOBBY_AND_BAR " gone=agneovo-qm" QUICK_SIM
                                                   " dead=agneovo-qm,tcp=%u" QUICK_SIM,
                                     port_reserve()),
        .broker = broker_start(broker_config),
    };

    site.line = line_open(site.broker);
    site.bridge = bridge_process_new(&site.line->near);
    return site;
}

void line_site_add_past(struct line_site *site, bool crashed)
{
    struct client *client = client_connect(site->broker, "#");
    struct bridge_process earlier = *site->bridge;

    earlier.broker_port = site->broker->port;
    bridge_process_configure(&earlier, QUICK_DEFAULTS "%s", site->simulator->sections);
    bridge_process_up(&earlier);
    site->dead_serial = simulator_ask(site->simulator, "get dead serial");
    client_await_key(client, "displays/dead/state", "serial", site->dead_serial);
    client_next(client, "displays/dead/info");
    client_next(client, "homeassistant/device/displays/gone/config");
    (crashed ? child_kill : child_stop)(earlier.child);
    simulator_ask(site->simulator, "unplug dead");
}

void line_site_start(struct line_site *site, const char *mqtt_keys)
{
    const struct simulator *simulator = site->simulator;

    site->wants_mqtt_5 = strstr(mqtt_keys, "3.1.1") == NULL;
    bridge_process_configure(site->bridge, "%s\n" QUICK_DEFAULTS "groups = all\n%s%s%s", mqtt_keys,
                             simulator_section(simulator, "lobby"),
                             simulator_section(simulator, "bar"),
                             site->dead_serial != NULL ? simulator_section(simulator, "dead") : "");
    line_start_bridge(site->line, site->bridge);
}

/* key is NULL for the whole payload. */
static bool shows(const struct client *client, const char *topic, const char *key,
                  const char *value)
{
    const struct received *message = client_newest(client, topic);
    const char *found = message == NULL ? NULL
                        : key != NULL   ? message_key(message, key)
                                        : message->payload;

    return found != NULL && strcmp(found, value) == 0;
}

static void await_shown(const struct line_site *site, struct client *client, const char *topic,
                        const char *key, const char *value)
{
    const char *awaited =
        textf("%s to have %s %s", topic, key != NULL ? key : "the payload", value);

    for (const int64_t deadline_ms = harness_deadline();;) {
        line_run(site->line, 0);
        client_sync(client);
        if (shows(client, topic, key, value)) {
            return;
        }
        harness_pause(deadline_ms, awaited);
    }
}

static void assert_display_right(const struct line_site *site, struct client *client,
                                 const char *name)
{
    const char *state = textf("displays/%s/state", name);

    await_shown(site, client, textf("displays/%s/availability", name), NULL, "online");
    await_shown(site, client, textf("displays/%s/info", name), "bridge", "test");
    await_shown(site, client, textf("homeassistant/device/displays/%s/config", name), "state_topic",
                state);

    /* A command that came through the fault may still be at work, so this one goes behind it. */
    client_publish(client, textf("displays/%s/set", name),
                   "{\"volume\":1,\"request_id\":\"check\"}");
    await_shown(site, client, textf("displays/%s/result", name), "request_id", "check");
    assert_key(client_newest(client, textf("displays/%s/result", name)), "status", "ACK");
    ck_assert_str_eq(simulator_ask(site->simulator, "get %s volume", name), "1");
    await_shown(site, client, state, "volume", "1");
}

void line_site_assert_right(const struct line_site *site)
{
    struct client *client = client_connect(site->broker, "#");

    await_shown(site, client, BRIDGE_AVAILABILITY, NULL, "online");
    await_shown(site, client, BRIDGE_INFO, "displays",
                site->dead_serial != NULL ? "[\"lobby\",\"bar\",\"dead\"]" : "[\"lobby\",\"bar\"]");
    await_shown(site, client, "displays/lobby/state", "input",
                simulator_ask(site->simulator, "get lobby input"));
    for (const char *const *name = names; *name != NULL; name++) {
        assert_display_right(site, client, *name);
    }
    if (site->dead_serial != NULL && !site->broker_forgot) {
        await_shown(site, client, "displays/dead/state", "silent", "true");
        assert_key(client_newest(client, "displays/dead/state"), "serial", site->dead_serial);
    }
    ck_assert_uint_eq(client_count(client, "displays/gone/#"), 0);
    ck_assert_uint_eq(client_count(client, "homeassistant/device/displays/gone/#"), 0);
    ck_assert_msg(site->line->has_mqtt_5 == site->wants_mqtt_5, "it has fallen back to 3.1.1");
    ck_assert_msg(site->line->has_qos_1, "it has fallen back to QoS 0");
}
