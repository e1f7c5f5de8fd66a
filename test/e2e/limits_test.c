/* Each limit has its refusal, and no input makes the bridge grow or publish bad JSON. */
#include "base/array.h"
#include "base/memory.h"
#include "base/text.h"
#include "codecs/profile.h"
#include "support/cast.h"

#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <unistd.h>

enum {
    PAYLOAD_MAX = 4096,
    HUGE_PAYLOAD = 30 * 1024 * 1024,
    FLOOD = 100000,
    MEMORY_CAP = 24 * 1024 * 1024, /* beyond which the bridge would abort */
};

static struct cast start_capped(const char *links, const char *more)
{
    const struct cast cast = cast_start(links, more);
    const struct rlimit cap = {MEMORY_CAP, MEMORY_CAP};

    if (!SANITIZED) {
        ck_assert_int_eq(prlimit(cast.bridge->child->pid, RLIMIT_DATA, &cap, NULL), 0);
    }
    return cast;
}

static void assert_only_json(const struct client *client)
{
    for (size_t i = 0; client_message(client, i) != NULL; i++) {
        const struct received *message = client_message(client, i);

        if (strstr(message->topic, "/set") == NULL && strstr(message->topic, "/get") == NULL &&
            strstr(message->topic, "/status") == NULL &&
            strstr(message->topic, "/availability") == NULL) {
            ck_assert_msg(text_is_utf8(message->payload, message->size) && message->json != NULL,
                          "not JSON on %s", message->topic);
        }
    }
}

/* Sets all that can be read and written to what it is, and power OFF. */
static size_t send_whole_profile(const struct cast *cast)
{
    const struct profile *profile = profile_find("iiyama-extended");
    const cJSON *state = client_newest(cast->client, "displays/lobby/state")->json;
    cJSON *object = cJSON_CreateObject();

    cJSON_AddStringToObject(object, "power", "OFF");
    for (size_t i = 1; i < profile->property_count; i++) {
        const struct property *property = &profile->properties[i];

        if (property->get != NULL && property->set != NULL && !property->destructive) {
            cJSON_AddItemToObject(
                object, property->name,
                cJSON_Duplicate(cJSON_GetObjectItem(state, property->name), true));
        }
    }
    const size_t count = (size_t)cJSON_GetArraySize(object);

    client_publish(cast->client, "displays/lobby/set",
                   harness_defer(free, cJSON_PrintUnformatted(object)));
    cJSON_Delete(object);
    return count;
}

START_TEST(an_idle_display_takes_every_property_in_one_set)
{
    const struct cast cast = cast_start("lobby=iiyama-extended" QUICK_SIM, "");

    assert_result(cast.client, "displays/lobby/get", "", "ACK", "null");
    const size_t count = send_whole_profile(&cast);

    ck_assert_uint_gt(count, 64);
    for (size_t i = 0; i < count; i++) {
        assert_key(client_next(cast.client, "displays/lobby/result"), "ok", "true");
    }
    ck_assert_str_eq(simulator_ask(cast.simulator, "get lobby power"), "OFF");
}
END_TEST

START_TEST(a_queue_takes_a_set_whole_or_not_at_all)
{
    const struct cast cast = cast_start("lobby=agneovo-ifp" QUICK_SIM, "");

    cast_reload_all(&cast, "[defaults]\ntimeout = 60s\n%s", cast.simulator->sections);
    simulator_ask(cast.simulator, "fault lobby lose_reply access=writes");
    for (int i = 0; i < 64; i++) {
        client_publish(cast.client, "displays/lobby/set/key", "up");
        AWAIT(simulator_count(cast.simulator, "writes lobby key") == 1);
    }
    client_publish(cast.client, "displays/lobby/set",
                   "{\"volume\":1,\"mute\":1,\"key\":\"up\",\"request_id\":1}");
    client_publish(cast.client, "displays/lobby/set/key", "up");
    assert_key(client_next(cast.client, "displays/lobby/result"), "request_id", "null");
    client_publish(cast.client, "displays/lobby/set",
                   "{\"volume\":2,\"key\":\"up\",\"request_id\":2}");
    for (int i = 0; i < 2; i++) {
        const struct received *result = client_next(cast.client, "displays/lobby/result");

        assert_key(result, "request_id", "2");
        assert_key(result, "reason", "queue_full");
    }
}
END_TEST

START_TEST(size_and_depth_have_their_limits)
{
    const struct cast cast = start_capped(LOBBY, "");
    struct client *client = cast.client;

    assert_result(client, "displays/lobby/set/volume", textf("%*d", PAYLOAD_MAX, 7), "ACK", "null");
    assert_result(client, "displays/lobby/set/volume", textf("%*d", PAYLOAD_MAX + 1, 7), "NACK",
                  "too_large");
    assert_result(client, "displays/lobby/set", textf("%*s", 60000, "{}"), "NACK", "too_large");
    assert_result(client, "displays/lobby/set", "{\"volume\":[[[1]]]}", "NACK", "bad_value");
    assert_result(client, "displays/lobby/set", "{\"volume\":[[[[1]]]]}", "NACK", "bad_json");

    char *brackets = textf("%*s", PAYLOAD_MAX, "");
    memset(brackets, '[', PAYLOAD_MAX);
    assert_result(client, "displays/lobby/set", brackets, "NACK", "bad_json");
}
END_TEST

START_TEST(the_65th_waiting_command_is_refused)
{
    const struct cast cast = start_capped(LOBBY, "");

    simulator_ask(cast.simulator, "fault lobby lose_reply access=writes");
    client_publish(cast.client, "displays/lobby/set/input", "vga");
    AWAIT(simulator_count(cast.simulator, "writes lobby input") > 0);
    for (int i = 1; i <= 65; i++) {
        client_send(cast.client, "displays/lobby/set",
                    textf("{\"volume\":\"up\",\"request_id\":%d}", i));
    }
    const struct received *result = client_next(cast.client, "displays/lobby/result");
    assert_key(result, "reason", "queue_full");
    assert_key(result, "request_id", "65");
}
END_TEST

START_TEST(a_30_mb_payload_never_arrives)
{
    const struct cast cast = start_capped(LOBBY, "");
    void *payload = harness_defer(free, memory_new(HUGE_PAYLOAD, 1));
    struct cast quiet = cast;

    /* A client of its own, so that the test does not get the payload back. */
    quiet.client = client_connect(cast.broker, "displays/+/result");
    client_publish_bytes(quiet.client, "displays/lobby/set/volume", payload, HUGE_PAYLOAD, false);
    for (int i = 0; i < 25; i++) {
        client_publish_bytes(quiet.client, "displays/lobby/set/volume", payload, 70000, false);
    }
    cast_assert_serving(&quiet, "1");
    ck_assert_uint_eq(client_count(quiet.client, "displays/+/result"), 1);
    assert_lacks(child_log(cast.bridge->child), "lost the broker");
}
END_TEST

static void flood(struct client *client, const char *topic, int count)
{
    static const char *const payloads[] = {"1", "2", "up", "x"};

    for (int i = 0; i < count; i++) {
        client_send(client, topic, payloads[i % (int)ARRAY_SIZE(payloads)]);
    }
    client_sync(client);
}

/* A broker may drop commands while it lags, so this asks until one gets through. */
static void await_calm(struct cast *cast)
{
    cast->client = client_connect(cast->broker, "displays/lobby/state");
    AWAIT((client_publish(cast->client, "displays/lobby/set/input", "vga"),
           strcmp(simulator_ask(cast->simulator, "get lobby input"), "vga") == 0));
    client_await_key(cast->client, "displays/lobby/state", "last_result.property", "input");
}

START_TEST(a_flood_leaves_memory_bounded)
{
    struct cast cast = start_capped(LOBBY, "");

    flood(client_connect(cast.broker, NULL), "displays/lobby/set/volume", FLOOD);
    await_calm(&cast);
    assert_lacks(child_log(cast.bridge->child), "lost the broker");
    assert_no_offences(cast.simulator);
}
END_TEST

START_TEST(results_that_a_frozen_broker_cannot_take_are_dropped_and_counted)
{
    struct cast cast = start_capped(LOBBY, "[bridge]\nid = test\ntelemetry_interval = 1s");
    struct client *sender = client_connect(cast.broker, "displays/lobby/set");
    const char *members = "\"volume\":1";

    for (int i = 1; i < 400; i++) {
        members = textf("%s,\"x%d\":0", members, i);
    }
    /* The commands wait in the bridge's socket, and the broker freezes before they are read. */
    child_signal(cast.bridge->child, SIGSTOP);
    for (int i = 0; i < 30; i++) {
        client_publish(sender, "displays/lobby/set", textf("{%s}", members));
    }
    client_sync(sender);
    child_signal(cast.broker->child, SIGSTOP);
    child_signal(cast.bridge->child, SIGCONT);
    child_await_log(cast.bridge->child, "further ones are dropped");
    AWAIT(strcmp(simulator_ask(cast.simulator, "get lobby volume"), "1") == 0);
    child_signal(cast.broker->child, SIGCONT);

    const struct received *telemetry =
        client_next(client_connect(cast.broker, "displays/_bridge/test/telemetry"), "#");
    const long dropped = strtol(message_key(telemetry, "dropped_results_total"), NULL, 10);
    ck_assert_int_gt(dropped, 0);
    ck_assert_int_le(dropped, 2000);
    await_calm(&cast);
}
END_TEST

START_TEST(whatever_a_client_sends_the_answer_is_json)
{
    static const struct {
        const char *tail;
        const char *bytes;
        size_t size;
    } inputs[] = {
#define INPUT(tail, bytes) {tail, bytes, sizeof(bytes) - 1}
        INPUT("set/input", "\xff\xfe"),
        INPUT("set/input", "hdmi1\0x"),
        INPUT("set/input", "\"\\\x1b[2J"),
        INPUT("set/\"\\", "1"),
        INPUT("set/a/b/c", "1"),
        INPUT("set/ééééééééééééééééééééééééééééééééééééééééééééééééééééééééééééééééééééé", "1"),
        INPUT("set", "{\"\xc3\":1}"),
        INPUT("set", "{\"\\u001b\\ud83d\\ude00\":1,\"request_id\":\"\\n\\\"\"}"),
        INPUT("set", "{\"\\ud83d\":1}"),
        INPUT("set", "{\"power\":\"off\\u0000x\"}"),
        INPUT("set", "{\"volume\":1e999,\"request_id\":1e999}"),
    };
    const struct cast cast = start_capped(LOBBY, "");

    for (size_t i = 0; i < ARRAY_SIZE(inputs); i++) {
        client_publish_bytes(cast.client, textf("displays/lobby/%s", inputs[i].tail),
                             inputs[i].bytes, inputs[i].size, false);
        assert_key(client_next(cast.client, "displays/lobby/result"), "status", "NACK");
    }
    assert_only_json(cast.client);
}
END_TEST

START_TEST(whatever_a_display_sends_the_topics_are_json)
{
    const struct cast cast = start_capped(LOBBY, "");

    /* The model's report, as A " \ FF ESC C3. */
    simulator_ask(cast.simulator,
                  "fault lobby replace_reply property=model bytes=210100000901A141225CFF1BC391");
    assert_result(cast.client, "displays/lobby/get/model", "", "ACK", "null");
    assert_contains(client_newest(cast.client, "displays/lobby/state")->payload, "A\\\"\\\\");
    client_publish(cast.client, "homeassistant/status", "online");
    AWAIT((client_sync(cast.client),
           client_newest(cast.client, LOBBY_DISCOVERY) != NULL &&
               strstr(client_newest(cast.client, LOBBY_DISCOVERY)->payload, "A\\\"\\\\") != NULL));
    assert_only_json(cast.client);
}
END_TEST

START_TEST(open_files_are_raised_or_the_config_is_refused)
{
    const struct simulator *simulator = simulator_start("d=agneovo-qm,copies=40");
    const struct broker *broker = broker_start(NULL);
    const char *path = temp_write("many.ini", textf("[mqtt]\nhost = 127.0.0.1\nport = %u\n%s",
                                                    broker->port, simulator->sections));
    struct child *child =
        child_start("bridge", "prlimit --nofile=64:64 " PROGRAM " run -c '%s'", path);

    ck_assert_int_eq(child_wait(child), 2);
    assert_contains(child_log(child), "40 links need 112 open files, and the limit is 64");

    struct client *client = client_connect(broker, "displays/+/availability");
    child_start("bridge", "prlimit --nofile=64:112 " PROGRAM " run -c '%s'", path);
    for (int i = 1; i <= 40; i++) {
        client_await(client, textf("displays/d_%d/availability", i), "online");
    }
}
END_TEST

START_TEST(a_start_that_runs_out_of_descriptors_says_so)
{
    const struct simulator *simulator = simulator_start("d=agneovo-qm,copies=40");
    const char *path = temp_write("many.ini", textf("[mqtt]\nhost = 127.0.0.1\nport = %u\n%s",
                                                    port_reserve(), simulator->sections));

    /* The bridge inherits these, and its estimate does not know of them. */
    for (int last = 0; last < 90;) {
        last = dup(STDERR_FILENO);
        ck_assert_int_ge(last, 0);
    }
    struct child *child =
        child_start("bridge", "prlimit --nofile=112 " PROGRAM " run -c '%s'", path);
    ck_assert_int_eq(child_wait(child), 1);
    assert_contains(child_log(child), "cannot start a worker for every link: Too many open files");
}
END_TEST

Suite *test_suite(void)
{
    Suite *suite = suite_create("limits");
    TCase *tests = e2e_case(suite, "limits");

    tcase_add_test(tests, size_and_depth_have_their_limits);
    tcase_add_test(tests, an_idle_display_takes_every_property_in_one_set);
    tcase_add_test(tests, a_queue_takes_a_set_whole_or_not_at_all);
    tcase_add_test(tests, the_65th_waiting_command_is_refused);
    tcase_add_test(tests, a_30_mb_payload_never_arrives);
    tcase_add_test(tests, a_flood_leaves_memory_bounded);
    tcase_add_test(tests, results_that_a_frozen_broker_cannot_take_are_dropped_and_counted);
    tcase_add_test(tests, whatever_a_client_sends_the_answer_is_json);
    tcase_add_test(tests, whatever_a_display_sends_the_topics_are_json);
    tcase_add_test(tests, open_files_are_raised_or_the_config_is_refused);
    tcase_add_test(tests, a_start_that_runs_out_of_descriptors_says_so);
    return suite;
}
