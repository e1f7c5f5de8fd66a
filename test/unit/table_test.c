#include "base/table.h"
#include "support/suite.h"

#include <stdio.h>

enum {
    COUNT = 1000
};

static char keys[COUNT][16];

static struct table filled(void)
{
    struct table table = {0};

    for (size_t i = 0; i < COUNT; i++) {
        snprintf(keys[i], sizeof(keys[i]), "key%zu", i);
        table_add(&table, keys[i], keys[i]);
    }
    return table;
}

START_TEST(an_empty_table_has_nothing)
{
    struct table table = {0};
    size_t cursor = 0;

    ck_assert_ptr_null(table_find(&table, "a"));
    ck_assert_ptr_null(table_remove(&table, "a"));
    ck_assert_ptr_null(table_next(&table, &cursor));
}
END_TEST

START_TEST(a_removal_hides_no_other_key)
{
    struct table table = filled();

    for (size_t gone = 0; gone < COUNT; gone += 3) {
        ck_assert_ptr_eq(table_remove(&table, keys[gone]), keys[gone]);
    }
    for (size_t i = 0; i < COUNT; i++) {
        ck_assert_ptr_eq(table_find(&table, keys[i]), i % 3 == 0 ? NULL : keys[i]);
    }
    ck_assert_uint_eq(table.count, 666);
    table_clear(&table, NULL);
}
END_TEST

static void wipe(void *value)
{
    char *key = value;

    ck_assert_int_eq(key[0], 'k');
    key[0] = '\0';
}

START_TEST(clearing_releases_each_value_once)
{
    struct table table = filled();

    table_clear(&table, wipe);
    for (size_t i = 0; i < COUNT; i++) {
        ck_assert_str_eq(keys[i], "");
    }
    ck_assert_ptr_null(table_find(&table, "key1"));
}
END_TEST

Suite *test_suite(void)
{
    Suite *suite = suite_create("table");
    TCase *tests = suite_case(suite, "table");

    tcase_add_test(tests, an_empty_table_has_nothing);
    tcase_add_test(tests, a_removal_hides_no_other_key);
    tcase_add_test(tests, clearing_releases_each_value_once);
    return suite;
}
