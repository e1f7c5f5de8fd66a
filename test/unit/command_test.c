#include "base/array.h"
#include "mqtt/command.h"
#include "mqtt/json.h"
#include "mqtt/render.h"
#include "support/loaded.h"

#include <stdlib.h>
#include <string.h>

static const char *printed(cJSON *item)
{
    return harness_defer(free, json_finish(item));
}

/* Adds "property=what" to the transcript, with "#id" where there is one. */
static void note(const char **transcript, const struct result *result, const char *what)
{
    const char *quote = result->id.kind == REQUEST_ID_TEXT ? "'" : "";
    const char *id =
        result->id.kind != REQUEST_ID_NONE ? textf("#%s%s%s", quote, result->id.text, quote) : "";

    *transcript = textf("%s%s%s=%s%s", *transcript, **transcript != '\0' ? " " : "",
                        result->property_name, what, id);
}

static void on_refusal(void *context, const struct result *refusal)
{
    ck_assert_str_ne(refusal->message, "");
    note(context, refusal, reason_name(refusal->reason));
}

static void on_requests(void *context, const struct request requests[], size_t count)
{
    for (size_t i = 0; i < count; i++) {
        const struct result result = result_of(&requests[i], STATUS_ACK);

        note(context, &result,
             requests[i].kind == REQUEST_SET ? printed(render_value(result.property, &result.value))
                                             : "get");
    }
}

static const char *transcribe_bytes(const char *tail, const char *payload, size_t size,
                                    bool retained)
{
    const struct config *config =
        load_valid("[display d]\nprofile = iiyama-extended\nlink = /dev/null\n"
                   "input_labels = hdmi2: Apple \"TV\", vga: Old PC\n");
    const char *transcript = "";
    const struct command_message message = {tail, payload, size, retained, 0, NULL};
    const struct command_listener listener = {&transcript, on_refusal, on_requests};

    command_read(&config->displays[0], &message, &listener);
    return transcript;
}

static const char *transcribe(const char *tail, const char *payload, bool retained)
{
    return transcribe_bytes(tail, payload, payload != NULL ? strlen(payload) : 0, retained);
}

static const struct {
    const char *tail;
    const char *payload;
    const char *transcript;
} commands[] = {
    {"set/volume", " 20\r\n", "volume=20"},
    {"set/volume", "\"20\"", "volume=20"},
    {"set/volume", "55.00000000000001", "volume=55"},
    {"set/volume", "+5", "volume=bad_value"},
    {"set/volume", "\" +5%\"", "volume=bad_value"},
    {"set", "{\"volume\":\"+5\"}", "volume=bad_value"},
    {"set/volume", "1e+1", "volume=10"},
    {"set/volume", NULL, "volume=bad_value"},
    {"set/volume", "  ", "volume=bad_value"},
    {"set/volume", "\"20", "volume=bad_value"},
    {"set/volume", "{\"volume\":20}", "volume=bad_value"},
    {"set/power", "\"o\\u006e\"", "power=\"ON\""},
    {"set/power", "\"on\\u0000x\"", "power=bad_value"},
    {"set/input", "old pc ", "input=\"vga\""},
    {"set/input", "\"Apple \\\"TV\\\"\"", "input=\"hdmi2\""},
    {"set/input", "\" Old PC\\n\"", "input=\"vga\""},
    {"set", "{\"input\":\" Old PC \"}", "input=\"vga\""},
    {"set/schedule_1", "{\"input\":\" Old PC \"}", "schedule_1={\"input\":\"vga\"}"},
    {"set/input", "\xff", "input=bad_value"},
    {"set/asset_tag", "\"a\\\"b\"", "asset_tag=\"a\\\"b\""},
    {"set/asset_tag", "\"\"", "asset_tag=\"\""},
    {"set/asset_tag", "", "asset_tag=bad_value"},
    {"set/volume/x", "1", "volume/x=unknown_property"},
    {"set/schedule_1", "{\"input\":\"Old PC\",\"on\":null,\"days\":[]}",
     "schedule_1={\"on\":null,\"input\":\"vga\",\"days\":[]}"},
    {"set/schedule_1", "{\"enabled\":true,\"days\":[\"sun\",\"mon\"]}",
     "schedule_1={\"enabled\":true,\"days\":[\"mon\",\"sun\"]}"},
    {"set/schedule_1", "{}", "schedule_1=bad_value"},
    {"set/schedule_1", "{\"on\":[]}", "schedule_1=bad_value"},
    {"set/schedule_1", "{\"days\":[1]}", "schedule_1=bad_value"},
    {"set/schedule_1", "{\"on\":null,\"on\":\"06:00\"}", "schedule_1=bad_value"},
    {"set/schedule_1", "{\"on\":", "schedule_1=bad_json"},
    {"set/schedule_1", "ON", "schedule_1=bad_value"},

    {"set", "{\"volume\":1,\"mute\":false,\"power\":1}", "power=\"ON\" volume=1 mute=\"OFF\""},
    {"set", "{\"power\":\"off\",\"volume\":1,\"mute\":true}", "volume=1 mute=\"ON\" power=\"OFF\""},
    {"set", "{\"volume\":1,\"power\":\"toggle\",\"mute\":1}", "volume=1 power=null mute=\"ON\""},
    {"set", "{\"volume\":2e1,\"x\":1,\"mute\":null}",
     "x=unknown_property mute=bad_value volume=20"},
    {"set", "{\"volume\":1,\"mute\":1,\"VOLUME\":2,\"volume\":3}", "volume=bad_json mute=\"ON\""},
    {"set", "{\"schedule_2\":{\"repeat\":false}}", "schedule_2={\"repeat\":false}"},
    {"set", "{\"volume\":1,\"x\":1,\"request_id\":\"a\"}", "x=unknown_property#'a' volume=1#'a'"},
    {"set", "{\"request_id\":12345678901234567891,\"volume\":1}", "volume=1#12345678901234567891"},
    {"set", "{\"request_id\":null,\"volume\":1}", "volume=1"},
    {"set", "{\"request_id\":[1],\"volume\":1}", "=bad_value"},
    {"set", "{\"request_id\":1,\"request_id\":2,\"volume\":1}", "=bad_value#1"},
    {"set", "{\"request_id\":\"a\"}", "=bad_value#'a'"},
    {"set", "{}", "=bad_value"},
    {"set", NULL, "=bad_value"},
    {"set", "ON", "=bad_json"},
    {"set", "[1]", "=bad_json"},
    {"set", "{\"volume\":1}x", "=bad_json"},

    {"get", "\xff", "=get"},
    {"get/volume", NULL, "volume=get"},
    {"get/volume", "{\"request_id\":\"a\"}", "volume=get#'a'"},
    {"get", "{\"request_id\":[1]}", "=get"},
    {"get/x", NULL, "x=unknown_property"},
    {"state", "1", ""},
    {"settings", "1", ""},
};

START_TEST(each_property_comes_out_once)
{
    ck_assert_str_eq(transcribe(commands[_i].tail, commands[_i].payload, false),
                     commands[_i].transcript);
}
END_TEST

START_TEST(nul_bytes_are_ignored_at_the_end_only)
{
    ck_assert_str_eq(transcribe_bytes("set/power", "ON", 3, false), "power=\"ON\"");
    ck_assert_str_eq(transcribe_bytes("set/volume", "21\n\0\0", 6, false), "volume=21");
    ck_assert_str_eq(transcribe_bytes("set", "{\"volume\":22}", 14, false), "volume=22");
    ck_assert_str_eq(transcribe_bytes("set/volume", "2\0001", 3, false), "volume=bad_value");
    ck_assert_str_eq(transcribe_bytes("set/asset_tag", "", 1, false), "asset_tag=bad_value");
}
END_TEST

START_TEST(nothing_retained_is_run)
{
    ck_assert_str_eq(transcribe("set/volume", "1", true), "volume=retained");
    ck_assert_str_eq(transcribe("set/x", "1", true), "x=retained");
    ck_assert_str_eq(transcribe("get", "1", true), "=retained");
    ck_assert_str_eq(transcribe("set", "{", true), "=retained");
    ck_assert_str_eq(transcribe("set", "{\"volume\":1,\"mute\":1,\"request_id\":7}", true),
                     "volume=retained#7 mute=retained#7");
}
END_TEST

START_TEST(a_request_id_is_returned_whole_or_refused)
{
    const char *longest = textf("%0*d", REQUEST_ID_SIZE - 1, 1);

    ck_assert_str_eq(
        transcribe("set", textf("{\"volume\":1,\"request_id\":\"%s\"}", longest), false),
        textf("volume=1#'%s'", longest));
    ck_assert_str_eq(
        transcribe("set", textf("{\"volume\":1,\"request_id\":\"%s0\"}", longest), false),
        "=bad_value");
}
END_TEST

Suite *test_suite(void)
{
    Suite *suite = suite_create("command");
    TCase *tests = e2e_case(suite, "command");

    tcase_add_loop_test(tests, each_property_comes_out_once, 0, (int)ARRAY_SIZE(commands));
    tcase_add_test(tests, nul_bytes_are_ignored_at_the_end_only);
    tcase_add_test(tests, nothing_retained_is_run);
    tcase_add_test(tests, a_request_id_is_returned_whole_or_refused);
    return suite;
}
