/* When a device whose discovery config was emptied is announced again. */
#include "base/clock.h"
#include "bridge/emptied.h"
#include "support/suite.h"

#include <stdlib.h>

static struct emptied emptied;

static void set_up(void)
{
    emptied_init(&emptied);
}

static void tear_down(void)
{
    emptied_free(&emptied);
}

static void assert_next(int64_t due_ms, const char *expected)
{
    ck_assert_int_eq(emptied_due_ms(&emptied), due_ms);
    ck_assert_ptr_null(emptied_take(&emptied, due_ms - 1));

    char *name = emptied_take(&emptied, due_ms);

    ck_assert_pstr_eq(name, expected);
    free(name);
}

START_TEST(each_comes_after_10_and_60_seconds)
{
    emptied_note(&emptied, "homeassistant/device/displays/lobby/config", 1000);
    emptied_note(&emptied, "ha/2/device/displays/_group-all/config", 55000);
    assert_next(11000, "lobby");
    assert_next(61000, "lobby");
    assert_next(65000, "_group-all");
    assert_next(115000, "_group-all");
    ck_assert_int_eq(emptied_due_ms(&emptied), CLOCK_NEVER);
}
END_TEST

START_TEST(other_topics_do_not_count)
{
    emptied_note(&emptied, "displays/lobby/state", 0);
    emptied_note(&emptied, "displays/config/info", 0);
    emptied_note(&emptied, "config", 0);
    ck_assert_int_eq(emptied_due_ms(&emptied), CLOCK_NEVER);
}
END_TEST

Suite *test_suite(void)
{
    Suite *suite = suite_create("emptied");
    TCase *tests = suite_case(suite, "times");

    tcase_add_checked_fixture(tests, set_up, tear_down);
    tcase_add_test(tests, each_comes_after_10_and_60_seconds);
    tcase_add_test(tests, other_topics_do_not_count);
    return suite;
}
