#include "base/array.h"
#include "mqtt/json_parser.h"
#include "support/suite.h"

#include <stdlib.h>
#include <string.h>

/* cJSON alone would accept most of these. */
static const char *const wrong[] = {
    "",
    " ",
    "1abc",
    "12,5",
    "0x10",
    "truex",
    "007",
    "1.",
    "-",
    "1e",
    "1.5.2",
    "{} {}",
    "][",
    "\"on\\u0000x\"",
    "\"\\uZZZZ\"",
    "\"\\u12\"",
    "\"\\ud800\"",
    "\"a\nb\"",
    "\"\xff\"",
    "\"open",
    "\"\\",
    "\x01 1",
    "[[[[[1]]]]]",
    "{\"a\":{\"a\":{\"a\":{\"a\":{}}}}}",
};

START_TEST(what_is_not_json_is_refused)
{
    const char *fault = NULL;

    ck_assert_ptr_null(json_parse(wrong[_i], strlen(wrong[_i]), &fault));
    ck_assert_ptr_nonnull(fault);
}
END_TEST

START_TEST(the_size_counts_and_a_nul_does_not_end_the_text)
{
    cJSON *item = json_parse("12x", 2, NULL);

    ck_assert_str_eq(item->valuestring, "12");
    cJSON_Delete(item);
    ck_assert_ptr_null(json_parse("1\0x", 3, NULL));
}
END_TEST

START_TEST(numbers_keep_their_digits_among_strings_that_look_like_structure)
{
    const char text[] =
        "{\"7[[[[[\":\"\\\"8\\\\\",\"a\":[[[-0.50]],true,1e999],\"id\":12345678901234567890}";
    cJSON *root = json_parse(text, strlen(text), NULL);
    const cJSON *array = cJSON_GetObjectItem(root, "a");

    ck_assert_str_eq(json_text_at(root, "7[[[[["), "\"8\\");
    ck_assert_str_eq(array->child->child->child->valuestring, "-0.50");
    ck_assert_str_eq(cJSON_GetArrayItem(array, 2)->valuestring, "1e999");
    ck_assert_str_eq(cJSON_GetObjectItem(root, "id")->valuestring, "12345678901234567890");
    ck_assert_ptr_null(json_text_at(root, "id"));
    cJSON_Delete(root);
}
END_TEST

START_TEST(integers_print_exactly)
{
    cJSON *object = cJSON_CreateObject();

    json_add(object, "a", json_integer(0));
    json_add(object, "b", json_integer(INT64_MIN));
    json_add(object, "c", json_integer(INT64_MAX));
    char *text = json_finish(object);
    ck_assert_str_eq(text, "{\"a\":0,\"b\":-9223372036854775808,\"c\":9223372036854775807}");
    free(text);
}
END_TEST

Suite *test_suite(void)
{
    Suite *suite = suite_create("json");
    TCase *tests = suite_case(suite, "json");

    tcase_add_loop_test(tests, what_is_not_json_is_refused, 0, (int)ARRAY_SIZE(wrong));
    tcase_add_test(tests, the_size_counts_and_a_nul_does_not_end_the_text);
    tcase_add_test(tests, numbers_keep_their_digits_among_strings_that_look_like_structure);
    tcase_add_test(tests, integers_print_exactly);
    return suite;
}
