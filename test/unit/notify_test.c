#include "base/array.h"
#include "base/clock.h"
#include "base/log.h"
#include "base/notify.h"
#include "support/manager.h"
#include "support/suite.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

START_TEST(sends_each_state_to_path_and_abstract_sockets)
{
    struct manager manager;

    manager_open(&manager, _i == 0 ? MANAGER_PATH : MANAGER_ABSTRACT);
    notify_ready();
    notify_alive();
    notify_stopping();
    ck_assert_str_eq(manager_receive(&manager), "READY=1");
    ck_assert_str_eq(manager_receive(&manager), "WATCHDOG=1");
    ck_assert_str_eq(manager_receive(&manager), "STOPPING=1");
    manager_close(&manager);
}
END_TEST

START_TEST(stamps_a_reload_with_monotonic_time)
{
    static const char prefix[] = "RELOADING=1\nMONOTONIC_USEC=";
    struct manager manager;

    manager_open(&manager, MANAGER_PATH);
    const int64_t before_us = clock_now_us();
    notify_reloading();
    const char *message = manager_receive(&manager);
    ck_assert_mem_eq(message, prefix, strlen(prefix));
    const int64_t stamp_us = strtoll(message + strlen(prefix), NULL, 10);
    ck_assert_int_ge(stamp_us, before_us);
    ck_assert_int_le(stamp_us, clock_now_us());
    manager_close(&manager);
}
END_TEST

START_TEST(does_not_wait_for_a_manager_that_reads_nothing)
{
    struct manager manager;

    log_set_level(LOG_LEVEL_ERROR);
    manager_open(&manager, MANAGER_ABSTRACT);
    notify_ready();
    for (int i = 0; i < 2000; i++) {
        notify_alive();
    }
    ck_assert_str_eq(manager_receive(&manager), "READY=1");
    manager_close(&manager);
}
END_TEST

START_TEST(sends_nothing_to_an_unusable_address)
{
    struct manager manager;
    char too_long[300];

    log_set_level(LOG_LEVEL_ERROR);
    manager_open(&manager, MANAGER_PATH);
    snprintf(too_long, sizeof(too_long), "%s%0150d", manager.name, 0);
    const char *const unusable[] = {"", "relative", too_long};
    for (size_t i = 0; i < ARRAY_SIZE(unusable); i++) {
        setenv("NOTIFY_SOCKET", unusable[i], 1);
        notify_alive();
    }
    unsetenv("NOTIFY_SOCKET");
    notify_alive();

    setenv("NOTIFY_SOCKET", manager.name, 1);
    notify_ready();
    ck_assert_str_eq(manager_receive(&manager), "READY=1");
    manager_close(&manager);
}
END_TEST

static const struct {
    const char *limit_us;
    int64_t interval_ms;
} limits[] = {
    {"30000000", 10000},         {"1", 1}, {"0", 0}, {"-5", 0}, {"", 0}, {"9s", 0}, {"ten", 0},
    {"99999999999999999999", 0},
};

START_TEST(watchdog_interval_is_a_third_of_a_valid_limit)
{
    unsetenv("WATCHDOG_PID");
    setenv("WATCHDOG_USEC", limits[_i].limit_us, 1);
    ck_assert_int_eq(notify_watchdog_interval_ms(), limits[_i].interval_ms);
}
END_TEST

static int64_t interval_for_owner(pid_t owner)
{
    char text[16];

    snprintf(text, sizeof(text), "%d", (int)owner);
    setenv("WATCHDOG_PID", text, 1);
    return notify_watchdog_interval_ms();
}

START_TEST(watchdog_belongs_to_one_process)
{
    setenv("WATCHDOG_USEC", "3000000", 1);
    ck_assert_int_eq(interval_for_owner(getppid()), 0);
    ck_assert_int_eq(interval_for_owner(getpid()), 1000);
    unsetenv("WATCHDOG_USEC");
    ck_assert_int_eq(interval_for_owner(getpid()), 0);
}
END_TEST

Suite *test_suite(void)
{
    Suite *suite = suite_create("notify");
    TCase *tcase = suite_case(suite, "notify");

    tcase_add_loop_test(tcase, sends_each_state_to_path_and_abstract_sockets, 0, 2);
    tcase_add_test(tcase, stamps_a_reload_with_monotonic_time);
    tcase_add_test(tcase, does_not_wait_for_a_manager_that_reads_nothing);
    tcase_add_test(tcase, sends_nothing_to_an_unusable_address);
    tcase_add_loop_test(tcase, watchdog_interval_is_a_third_of_a_valid_limit, 0,
                        ARRAY_SIZE(limits));
    tcase_add_test(tcase, watchdog_belongs_to_one_process);
    return suite;
}
