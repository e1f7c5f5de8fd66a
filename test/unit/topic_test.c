#include "base/array.h"
#include "mqtt/topic.h"
#include "support/suite.h"

static const struct {
    const char *base;
    const char *topic;
    const char *name; /* NULL if it does not fit */
    const char *tail;
    bool of_bridge;
    size_t base_size;
} splits[] = {
    {"displays", "displays/lobby/set/volume", "lobby", "set/volume", false, 8},
    {"a/b", "a/b/_bridge/one/info/2", "one", "info/2", true, 3},
    {"a/+", "a/shop7/lobby/state", "lobby", "state", false, 7},
    {"+/b", "site/b/_bridge/one/info", "one", "info", true, 6},
    {"displays", "displays/_bridges/state", "_bridges", "state", false, 8},
    {.base = "displays", .topic = "displays2/lobby/set"},
    {.base = "displays", .topic = "display"},
    {.base = "displays", .topic = "displays/lobby"},
    {.base = "displays", .topic = "displays//set"},
    {.base = "displays", .topic = "displays/_bridge/one"},
    {.base = "a/+/c", .topic = "a/b"},
};

START_TEST(a_topic_splits_at_its_base)
{
    struct topic_parts parts;
    const bool fits = topic_split(splits[_i].base, splits[_i].topic, &parts);

    ck_assert(fits == (splits[_i].name != NULL));
    if (fits) {
        ck_assert_str_eq(parts.name, splits[_i].name);
        ck_assert_str_eq(parts.tail, splits[_i].tail);
        ck_assert(parts.of_bridge == splits[_i].of_bridge);
        ck_assert_uint_eq(parts.base_size, splits[_i].base_size);
    }
}
END_TEST

START_TEST(a_level_matches_whole)
{
    ck_assert_str_eq(topic_below("set/volume", "set"), "volume");
    ck_assert_str_eq(topic_below("set", "set"), "");
    ck_assert_ptr_null(topic_below("settings", "set"));
    ck_assert_ptr_null(topic_below("se", "set"));
}
END_TEST

Suite *test_suite(void)
{
    Suite *suite = suite_create("topic");
    TCase *tests = suite_case(suite, "topic");

    tcase_add_loop_test(tests, a_topic_splits_at_its_base, 0, (int)ARRAY_SIZE(splits));
    tcase_add_test(tests, a_level_matches_whole);
    return suite;
}
