/* Holds the program to what was released. test/released/README.md describes the fixtures. */
#include "base/array.h"
#include "support/cast.h"

#include <inttypes.h>
#include <mosquitto.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#define FLOOR1 "[bridge]\nid = floor1\ntelemetry_interval = 1s\n" QUICK_DEFAULTS
#define FLOOR1_AVAILABILITY "displays/_bridge/floor1/availability"

static const char *const released_profiles[] = {
    "agneovo-va",     "agneovo-qm", "agneovo-ifp", "agneovo-vw", "iiyama-basic", "iiyama-extended",
    "iiyama-prolite", "nec",        "samsung-mdc", "lg-signage", "philips-sicp", "pjlink",
};

static const struct release {
    const char *folder;
    size_t profile_count;
    const char *shop_result_time;
    size_t events_denied; /* by its ACL */
} releases[] = {
    {"test/released/0.1.0", 6, "2026-12-25T03:37:27.624Z", 1},
    {"test/released/0.2.0", 12, "2027-01-02T13:00:57.582Z", 0},
};

static const struct release *const with_saved_settings = &releases[1];

static char *fixture(const struct release *release, const char *name)
{
    char *text = harness_defer(free, file_read(textf("%s/%s", release->folder, name)));

    ck_assert_msg(text[0] != '\0', "the fixture %s is missing", name);
    return text;
}

static char *next_line(char **rest)
{
    return **rest != '\0' ? strsep(rest, "\n") : NULL;
}

static void delete_json(void *json)
{
    cJSON_Delete(json);
}

static cJSON *parse(const char *text)
{
    cJSON *json = cJSON_Parse(text);

    ck_assert_msg(json != NULL, "not JSON: %.200s", text);
    return harness_defer(delete_json, json);
}

static const cJSON *item_at(const cJSON *object, const char *key)
{
    return cJSON_GetObjectItemCaseSensitive(object, key);
}

static bool array_has(const cJSON *array, const char *text)
{
    const cJSON *item;

    cJSON_ArrayForEach(item, array)
    {
        if (strcmp(item->valuestring, text) == 0) {
            return true;
        }
    }
    return false;
}

/* Each released key has its value still. A list of options may have grown. */
static void assert_covers(const cJSON *now, const cJSON *released, const char *what)
{
    const cJSON *item;
    const cJSON *option;

    cJSON_ArrayForEach(item, released)
    {
        const cJSON *found = item_at(now, item->string);

        if (!cJSON_IsArray(item)) {
            ck_assert_msg(cJSON_Compare(found, item, true), "%s has another %s", what,
                          item->string);
            continue;
        }
        cJSON_ArrayForEach(option, item)
        {
            ck_assert_msg(array_has(found, option->valuestring), "%s lost %s", what,
                          option->valuestring);
        }
    }
}

/* Rows that can do more than they could. */
static const struct {
    const char *what;
    const char *key;
    const char *json;
} widenings[] = {
    {"nec's operating_hours", "max", "1000000"},
    {"lg-signage's tiling_layout", "access", "\"rw\""},
};

static const cJSON *widen(cJSON *released, const char *what)
{
    for (size_t i = 0; i < ARRAY_SIZE(widenings); i++) {
        if (strcmp(what, widenings[i].what) == 0) {
            cJSON_ReplaceItemInObject(released, widenings[i].key, cJSON_Parse(widenings[i].json));
        }
    }
    return released;
}

START_TEST(every_property_keeps_its_description)
{
    const cJSON *now = parse(child_output(program_run("profiles --json")));

    for (char *rest = fixture(&releases[_i], "profiles.txt"), *line;
         (line = next_line(&rest)) != NULL;) {
        const char *profile = strsep(&line, ".");
        const char *property = strsep(&line, " ");
        const char *what = textf("%s's %s", profile, property);

        assert_covers(item_at(item_at(now, profile), property), widen(parse(line), what), what);
    }
}
END_TEST

static const char *type_of(const cJSON *item)
{
    static const char *const names[] = {"boolean", "boolean", "null",  "number",
                                        "string",  "array",   "object"};

    return names[__builtin_ctz((unsigned)item->type)];
}

/* keys are words such as "volume:number", or "reason" for any type. NULL if the message has all. */
static const char *missing_key(const struct received *message, const char *keys)
{
    for (char *rest = textf("%s", keys), *type; (type = strsep(&rest, " ")) != NULL;) {
        const char *key = strsep(&type, ":");
        const cJSON *item = item_at(message->json, key);

        if (item == NULL || (type != NULL && strcmp(type, type_of(item)) != 0)) {
            return key;
        }
    }
    return NULL;
}

/* A key has its type only once the display has been read, so a message may come too early. */
static void assert_keys(const struct release *release, struct client *client)
{
    for (char *rest = fixture(release, "keys.txt"), *line; (line = next_line(&rest)) != NULL;) {
        const char *topic = strsep(&line, " ");
        const struct received *message = client_next(client, topic);

        for (const int64_t deadline_ms = harness_deadline(); missing_key(message, line) != NULL;) {
            harness_pause(deadline_ms, textf("%s in %s", missing_key(message, line), topic));
            client_sync(client);
            message = client_newest(client, topic);
        }
    }
}

static void assert_entity(const struct client *client, char *line)
{
    const char *device = strsep(&line, "\t");
    const char *key = strsep(&line, "\t");
    const char *unique_id = strsep(&line, "\t");
    const struct received *config =
        client_newest(client, textf("homeassistant/device/displays/%s/config", device));

    assert_key(config, textf("components.%s.unique_id", key), unique_id);
    assert_key(config, textf("components.%s.platform", key), strsep(&line, "\t"));

    const cJSON *options = item_at(item_at(item_at(config->json, "components"), key), "options");
    for (const char *option; (option = strsep(&line, "\t")) != NULL;) {
        ck_assert_msg(array_has(options, option), "%s lost %s", unique_id, option);
    }
}

START_TEST(every_topic_keeps_its_keys_and_every_entity_its_identity)
{
    const struct release *release = &releases[_i];
    const char *links = "";
    for (size_t i = 0; i < release->profile_count; i++) {
        links = textf("%s %s" QUICK_SIM, links, released_profiles[i]);
    }
    const struct broker *broker = broker_start(NULL);
    struct client *client = client_connect(broker, "#");

    bridge_process_start(broker, FLOOR1 "allow_destructive = true\n%s",
                         simulator_start("%s", links)->sections);
    for (size_t i = 0; i < release->profile_count; i++) {
        client_await(client, textf("displays/%s/availability", released_profiles[i]), "online");
        client_next(client, textf("homeassistant/device/displays/%s/config", released_profiles[i]));
    }
    client_command(client, "displays/agneovo-qm/set", "{\"volume\":21,\"request_id\":\"a\"}");
    client_publish(client, "displays/agneovo-qm/set", "{\"volume\":2000,\"request_id\":\"a\"}");
    assert_keys(release, client);
    for (char *rest = fixture(release, "entities.txt"), *line; (line = next_line(&rest)) != NULL;) {
        assert_entity(client, line);
    }
}
END_TEST

START_TEST(every_config_key_keeps_its_meaning)
{
    const struct release *release = &releases[_i];
    const struct child *check = program_run("check -c %s/every-key.ini", release->folder);
    const char *folder = textf("%s/", (char *)harness_defer(free, getcwd(NULL, 0)));
    const char *section = "";

    ck_assert_int_eq(check->status, 0);
    for (char *rest = fixture(release, "every-key.out"), *line;
         (line = next_line(&rest)) != NULL;) {
        const char *path = strstr(line, "test/released/");

        if (line[0] == '[') {
            assert_contains(child_output(check), line);
            const char *start = strstr(textf("%s\n", child_output(check)), line);
            section = textf("%.*s\n\n", (int)(strstr(start, "\n\n") - start), start);
        } else if (path != NULL) {
            assert_contains(section, textf("\n%.*s%s%s\n", (int)(path - line), line, folder, path));
        } else {
            assert_contains(section, textf("\n%s\n", line));
        }
    }

    const char *with_file = textf("[mqtt]\nusername = a\npassword_file = %s", temp_write("p", "b"));
    assert_contains(child_output(program_run("check -c %s", temp_write("file.ini", with_file))),
                    "password_file = ");
}
END_TEST

/* As released: FNV-1a of three texts. With another hash, a bridge would disown what it stored. */
static const char *released_instance(const char *config_path)
{
    char host[256] = "";
    uint64_t hash = 0xcbf29ce484222325;

    gethostname(host, sizeof(host) - 1);
    const char *text = textf("%s%s%s", (char *)harness_defer(free, file_read("/etc/machine-id")),
                             host, (char *)harness_defer(free, realpath(config_path, NULL)));
    for (; *text != '\0'; text++) {
        hash = (hash ^ (unsigned char)*text) * 0x100000001b3;
    }
    return textf("%016" PRIx64, hash);
}

static const char *replace(const char *text, const char *mark, const char *by)
{
    const char *at = strstr(text, mark);

    return at == NULL ? text : textf("%.*s%s%s", (int)(at - text), text, by, at + strlen(mark));
}

static void restore_retained(const struct release *release, struct client *client,
                             const char *config_path, const char *wall_link)
{
    for (char *rest = fixture(release, "retained.txt"), *line; (line = next_line(&rest)) != NULL;) {
        const char *topic = strsep(&line, " ");
        const char *payload = replace(replace(line, "INSTANCE", released_instance(config_path)),
                                      "tcp://127.0.0.1:WALL_PORT", wall_link);

        client_publish_bytes(client, topic, payload, strlen(payload), true);
    }
}

START_TEST(status_and_a_new_bridge_open_the_retained_topics)
{
    const struct release *release = &releases[_i];
    const struct broker *broker = broker_start(NULL);
    struct client *client = client_connect(broker, "#");
    struct bridge_process bridge = {broker->port, temp_path("floor1.ini"), NULL};

    const struct simulator *simulator = simulator_start("wall=agneovo-vw" QUICK_SIM);

    bridge_process_configure(&bridge, FLOOR1 "%s", simulator->sections);
    restore_retained(release, client, bridge.config_path, simulator_link(simulator, "wall"));

    const cJSON *rows = parse(child_output(program_run("status --json -c %s", bridge.config_path)));
    const cJSON *shop = cJSON_GetArrayItem(rows, 0);
    ck_assert_int_eq(cJSON_GetArraySize(rows), 2);
    assert_covers(shop,
                  parse("{\"name\":\"shop\",\"base\":\"displays\",\"bridge\":\"floor1\","
                        "\"bridge_online\":false,\"online\":false,\"power\":\"ON\","
                        "\"input\":\"hdmi1\",\"temperature\":36}"),
                  "shop");
    assert_covers(item_at(shop, "last_result"),
                  parse(textf("{\"property\":\"backlight\",\"status\":\"ACK\",\"ok\":true,"
                              "\"reason\":null,\"time\":\"%s\"}",
                              release->shop_result_time)),
                  "shop's last result");

    /* The config has lost shop, which only the old list tells. */
    bridge_process_up(&bridge);
    client_await(client, "displays/wall/availability", "online");
    client_await(client, "displays/shop/state", "");
    client_await(client, "displays/shop/availability", "");
    client_await(client, "displays/shop/info", "");
    client_await(client, "homeassistant/device/displays/shop/config", "");
    child_stop(bridge.child);
    assert_lacks(child_log(bridge.child), "error");
}
END_TEST

START_TEST(a_value_that_cannot_be_read_outlasts_the_upgrade)
{
    const struct broker *broker = broker_start(NULL);
    struct client *client = client_connect(broker, "#");
    struct bridge_process bridge = {broker->port, temp_path("floor1.ini"), NULL};
    const struct simulator *simulator = simulator_start("wall=agneovo-vw" QUICK_SIM);

    bridge_process_configure(&bridge, FLOOR1 "%s", simulator->sections);
    restore_retained(&releases[1], client, bridge.config_path, simulator_link(simulator, "wall"));
    bridge_process_up(&bridge);
    assert_key(client_await_key(client, "displays/wall/state", "online", "true"), "brightness",
               "44");
    assert_contains(child_output(program_run("status --csv -c %s", bridge.config_path)),
                    strtok(fixture(&releases[1], "columns.csv"), "\n"));
}
END_TEST

START_TEST(saved_settings_apply_whole)
{
    const char *file =
        textf("%s/saved/%s.json", with_saved_settings->folder, released_profiles[_i]);
    const char *config = temp_write(
        "site.ini", textf(QUICK_DEFAULTS "%s",
                          simulator_start("tv=%s" QUICK_SIM, released_profiles[_i])->sections));
    const struct child *apply = program_run("apply -c %s --display tv %s", config, file);

    ck_assert_msg(apply->status == 0, "%s", child_log(apply));
    assert_contains(child_log(apply), "0 failed, 0 skipped");
    assert_covers(parse(child_output(program_run("save -c %s --display tv", config))),
                  parse(harness_defer(free, file_read(file))), released_profiles[_i]);
}
END_TEST

static void as_automation(struct mosquitto *session)
{
    mosquitto_username_pw_set(session, "automation", "a");
}

START_TEST(the_released_acl_is_enough)
{
    const struct release *release = &releases[_i];
    const char *passwords = temp_write("passwords", "floor1:f\nautomation:a\nviewer:v\n");
    ck_assert_int_eq(child_wait(child_start("tool", "mosquitto_passwd -U %s", passwords)), 0);
    const struct broker *broker = broker_start(textf(
        "allow_anonymous false\npassword_file %s\nacl_file %s/acl", passwords, release->folder));
    struct client *client = client_connect_with(broker->port, "#", as_automation);
    const struct bridge_process *bridge = bridge_process_start(
        broker, "username = floor1\npassword = f\n" FLOOR1 "%s", simulator_start(LOBBY)->sections);
    struct bridge_process viewer = {broker->port, temp_path("viewer.ini"), NULL};

    client_await(client, "displays/lobby/availability", "online");
    assert_result(client, "displays/lobby/set/volume", "2", "ACK", "null");
    assert_result(client, "displays/lobby/set/volume", "3", "ACK", "null");
    client_await_key(client, "displays/lobby/state", "volume", "3");
    client_next(client, LOBBY_DISCOVERY);
    client_next(client, "displays/lobby/telemetry");
    bridge_process_configure(&viewer, "username = viewer\npassword = v");
    assert_contains(child_output(program_run("status -c %s", viewer.config_path)),
                    "Online: 1 of 1 displays");

    child_stop(bridge->child);
    client_await(client, FLOOR1_AVAILABILITY, "offline");
    assert_lacks(child_log(bridge->child), "lost the broker");
    ck_assert_uint_eq(count_text(child_log(bridge->child), "displays/lobby/event"),
                      release->events_denied);
    ck_assert_uint_eq(client_count(client, "displays/lobby/event") == 0, release->events_denied);
}
END_TEST

START_TEST(every_command_line_keeps_its_exit_status)
{
    const struct simulator *simulator =
        simulator_start(LOBBY " hall=iiyama-extended,pty" QUICK_SIM);
    struct bridge_process site = {broker_start(NULL)->port, temp_path("site.ini"), NULL};
    struct bridge_process no_broker = {port_reserve(), temp_path("no-broker.ini"), NULL};

    bridge_process_configure(&site, QUICK_DEFAULTS "%s", simulator->sections);
    bridge_process_configure(&no_broker, "\n");
    setenv("CONFIG", site.config_path, 1);
    setenv("NO_BROKER", no_broker.config_path, 1);
    setenv("LOBBY", simulator_link(simulator, "lobby"), 1);
    setenv("HALL", simulator_link(simulator, "hall"), 1);
    setenv("CLOSED", textf("tcp://127.0.0.1:%u", no_broker.broker_port), 1);
    for (char *rest = fixture(&releases[_i], "commands.txt"), *line;
         (line = next_line(&rest)) != NULL;) {
        const struct child *run = program_run("%s", line + strlen("0 "));

        ck_assert_msg(run->status == line[0] - '0', "exit %d, not %s\n%.500s", run->status, line,
                      child_log(run));
    }
}
END_TEST

Suite *test_suite(void)
{
    Suite *suite = suite_create("released");
    TCase *tcase = e2e_case(suite, "released");

    tcase_add_loop_test(tcase, every_property_keeps_its_description, 0, ARRAY_SIZE(releases));
    tcase_add_loop_test(tcase, every_topic_keeps_its_keys_and_every_entity_its_identity, 0,
                        ARRAY_SIZE(releases));
    tcase_add_loop_test(tcase, every_config_key_keeps_its_meaning, 0, ARRAY_SIZE(releases));
    tcase_add_loop_test(tcase, status_and_a_new_bridge_open_the_retained_topics, 0,
                        ARRAY_SIZE(releases));
    tcase_add_loop_test(tcase, the_released_acl_is_enough, 0, ARRAY_SIZE(releases));
    tcase_add_loop_test(tcase, every_command_line_keeps_its_exit_status, 0, ARRAY_SIZE(releases));
    tcase_add_test(tcase, a_value_that_cannot_be_read_outlasts_the_upgrade);
    tcase_add_loop_test(tcase, saved_settings_apply_whole, 0,
                        (int)with_saved_settings->profile_count);
    return suite;
}
