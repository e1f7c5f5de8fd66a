#include "base/array.h"
#include "cli/settings/file.h"
#include "mqtt/json.h"
#include "support/harness.h"

#include <stdlib.h>
#include <string.h>

static void on_error(void *context, bool is_error, const char *text)
{
    const char **errors = context;

    ck_assert(is_error);
    *errors = textf("%s%s%s", *errors, **errors != '\0' ? "|" : "", text);
}

/* The settings as JSON, or the errors. */
static const char *read_bytes(const char *bytes, size_t size)
{
    const char *errors = "";
    cJSON *settings =
        settings_file_parse("f", bytes, size, (const struct profile *[]){NULL}, on_error, &errors);

    ck_assert((settings != NULL) == (*errors == '\0'));
    return settings != NULL ? harness_defer(free, json_finish(settings)) : errors;
}

static const struct {
    const char *text;
    const char *outcome;
} files[] = {
    {"\xEF\xBB\xBF{\r\n\t\"VOLUME\": \"50%\",\r\n\"Mute\": 0}\r\n",
     "{\"volume\":\"50%\",\"mute\":\"0\"}"},
    {"{\"brightness\":1,\"contrast\":2,\"picture_mode\":\"a\",\"input\":\"b\"}",
     "{\"input\":\"b\",\"picture_mode\":\"a\",\"brightness\":1,\"contrast\":2}"},
    {"\xEF\xBB\xBF\xEF\xBB\xBF{\"volume\":1}", "{\"volume\":1}"},
    {"", "f:1:1: the file holds no settings"},
    {"\n{}", "f:2:1: the file holds no settings"},
    {"[1]", "f:1:1: the file must be one object, such as {\"volume\": 20}"},
    {"{\n\"volume\": 1\n\"mute\": 007}",
     "f:3:1: the file is not valid JSON: is a comma or a quote missing?"},
    {"{\n\"volume\": 007\n}", "f:2:11: the file is not valid JSON"},
    {"{\r\"volume\": 1,\r}",
     "f:2:12: the file is not valid JSON: no comma may follow the last entry"},
    {"// mine\n{}", "f:1:1: the file is not valid JSON: it cannot have comments"},
    {"{\"asset_tag\":12345678901234567891}", "{\"asset_tag\":\"12345678901234567891\"}"},
    {"{\n\"volume\": 1", "f:2:12: the file is not valid JSON"},
    {"{\n\"asset_tag\": \"B\xFCro\"}", "f:2:1: the file is not UTF-8 text"},
    {"{\"schedule_1\":{\"days\":[\"a,\",\"}\"]},\n \"volme\": 1}",
     "f:2:2: no profile has the property 'volme'; did you mean 'volume'?"},
    {"{\"volume\":1,\"Volume\":2}", "f:1:13: volume is given more than once"},
    {"{\"volume\":\"up\",\n\"mute\":\"toggle\"}",
     "f:1:2: volume takes a number|f:2:1: mute takes \"ON\" or \"OFF\""},
    {"{\"volume\":null}", "f:1:2: volume is null; give it a number, or leave it out"},
    {"{\"input\":\"b\",\"power\":1}", "{\"power\":\"1\",\"input\":\"b\"}"},
    {"{\"power\":false,\"tiling\":true}", "{\"tiling\":true,\"power\":false}"},
    {"{\"volume\":\"nan\"}", "f:1:2: volume takes a number"},
    {"{\"input\":5}", "f:1:2: input takes an option's name in double quotes"},
    {"{\"schedule_1\":\"ON\"}", "f:1:2: schedule_1 takes an object"},
};

START_TEST(a_file_is_read_whole_or_refused_with_its_place)
{
    ck_assert_str_eq(read_bytes(files[_i].text, strlen(files[_i].text)), files[_i].outcome);
}
END_TEST

START_TEST(a_value_that_no_payload_could_carry_is_refused)
{
    const char *text = textf("{\"input\":\"%5000s\"}", "vga");

    ck_assert_str_eq(read_bytes(text, strlen(text)), "f:1:2: the value of input is too long");
}
END_TEST

START_TEST(powershells_utf16_is_read)
{
    static const char file[] = "\xFF\xFE{\0\"\0m\0u\0t\0e\0\"\0:\0001\0}\0";

    ck_assert_str_eq(read_bytes(file, sizeof(file) - 1), "{\"mute\":\"1\"}");
}
END_TEST

Suite *test_suite(void)
{
    Suite *suite = suite_create("settings file");
    TCase *tests = e2e_case(suite, "settings file");

    tcase_add_loop_test(tests, a_file_is_read_whole_or_refused_with_its_place, 0,
                        ARRAY_SIZE(files));
    tcase_add_test(tests, a_value_that_no_payload_could_carry_is_refused);
    tcase_add_test(tests, powershells_utf16_is_read);
    return suite;
}
