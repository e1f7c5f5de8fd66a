/* No passing fault of the line outlasts itself, and a real limit is tried less and less often. */
#include "base/array.h"
#include "support/line_site.h"

#include <signal.h>

#define MINUTE_MS INT64_C(60000)
#define HOUR_MS (60 * MINUTE_MS)
#define BRIDGE_TELEMETRY "displays/_bridge/test/telemetry"

static const struct {
    struct line_faults faults;
    int64_t duration_ms;
} passing[] = {
    {{.bytes_up = 1000}, 4000},
    {{.bytes_up = 350}, 15000},
    {{.bytes_up = 9000, .breaks = 3}, 4000},
    {{.bytes_up = 9000}, MINUTE_MS},
    {{.stalls = true}, 5500},
};

START_TEST(all_is_right_soon_after_a_fault_at_the_start)
{
    struct line_site site = line_site_open(NULL);

    if (_i % 2 == 1) {
        line_site_add_past(&site, false);
    }
    site.line->faults = passing[_i / 2].faults;
    line_site_start(&site, "");
    line_run(site.line, passing[_i / 2].duration_ms);
    site.line->faults = (struct line_faults){0};
    line_run(site.line, RECOVERY_MS);
    line_site_assert_right(&site);
}
END_TEST

/* After a crash the clean-up waits, and by then the list that tells of it has been overwritten. */
START_TEST(a_break_does_not_cut_a_late_clean_up_short)
{
    struct line_site site = line_site_open(NULL);

    line_site_add_past(&site, true);
    line_site_start(&site, "");
    line_run(site.line, 2000);
    site.line->faults.fatal_text = "device/displays/gone/config";
    site.line->faults.breaks = 1;
    line_run(site.line, RECOVERY_MS);
    ck_assert_int_eq(site.line->sessions, 2);
    line_site_assert_right(&site);
}
END_TEST

START_TEST(one_or_two_hang_ups_prove_no_limit)
{
    struct line_site site = line_site_open(NULL);

    site.line->faults = (struct line_faults){.bytes_up = 9000, .breaks = _i};
    line_site_start(&site, "");
    line_run(site.line, 5000);
    line_site_assert_right(&site);
    ck_assert_int_eq(site.line->sessions, _i + 1);
    assert_lacks(child_log(site.bridge->child), "holding back");
}
END_TEST

/* The line hangs up on whatever is as large as a discovery message. */
static struct line_site site_with_size_limit(void)
{
    struct line_site site = line_site_open(NULL);

    site.line->faults.packet_max = 8192;
    line_site_start(&site, "");
    line_run(site.line, 2 * MINUTE_MS);
    ck_assert_ptr_null(broker_retained(site.broker, LOBBY_DISCOVERY));
    return site;
}

static int sessions_within(struct line *line, int64_t duration_ms)
{
    const int before = line->sessions;

    line_run(line, duration_ms);
    return line->sessions - before;
}

/* The first large topic, and large messages as such, cost a session each. */
START_TEST(each_failed_try_waits_eight_times_longer_up_to_a_day)
{
    struct line_site site = site_with_size_limit();

    ck_assert_int_eq(sessions_within(site.line, 10 * MINUTE_MS), 2);
    ck_assert_int_eq(sessions_within(site.line, 2 * HOUR_MS), 2);
    ck_assert_int_eq(sessions_within(site.line, 20 * HOUR_MS), 2);
    ck_assert_int_eq(sessions_within(site.line, 24 * HOUR_MS), 2);
    ck_assert_uint_eq(count_text(child_log(site.bridge->child), "holding back"), 2);
    site.line->faults.packet_max = 0;
    line_run(site.line, 24 * HOUR_MS);
    line_site_assert_right(&site);
}
END_TEST

START_TEST(a_reload_tries_at_once_what_is_held_back)
{
    struct line_site site = site_with_size_limit();

    site.line->faults.packet_max = 0;
    child_signal(site.bridge->child, SIGHUP);
    LINE_AWAIT(site.line, count_text(child_log(site.bridge->child), "reloaded") == 1);
    ck_assert_int_eq(sessions_within(site.line, 1000), 0);
    line_site_assert_right(&site);
}
END_TEST

START_TEST(a_broker_that_was_away_gets_what_was_held_back)
{
    struct line_site site = site_with_size_limit();

    broker_down(site.broker);
    line_run(site.line, 1000);
    broker_up(site.broker);
    site.line->faults.packet_max = 0;
    line_run(site.line, RECOVERY_MS);
    line_site_assert_right(&site);
}
END_TEST

static const char *const forbidden[] = {"all/set/#", "_bridge/+/info", "end-of-replay",
                                        "bar/get/#"};

START_TEST(a_filter_that_ends_each_session_is_done_without)
{
    struct line_site site = line_site_open(NULL);

    site.line->faults.fatal_text = forbidden[_i];
    line_site_start(&site, "");

    /* As long as it may be a passing fault, the bridge does not claim that all is well. */
    line_run(site.line, MINUTE_MS);
    ck_assert_pstr_eq(broker_retained(site.broker, BRIDGE_AVAILABILITY), "offline");
    line_run(site.line, 4 * MINUTE_MS);
    ck_assert_int_eq(sessions_within(site.line, 10 * MINUTE_MS), 0);
    line_site_assert_right(&site);
    ck_assert_uint_eq(count_text(child_log(site.bridge->child), "holding back"), 1);
}
END_TEST

static struct line_site steady_site(void)
{
    struct line_site site = line_site_open(NULL);

    line_site_start(&site, "");
    line_run(site.line, 5000);
    line_site_assert_right(&site);
    return site;
}

START_TEST(results_that_are_under_way_at_a_break_are_counted_and_logged)
{
    struct line_site site = steady_site();
    struct client *client = client_connect(site.broker, "displays/#");

    client_publish(client, "displays/all/set/volume", "loud");
    site.line->faults = (struct line_faults){.bytes_up = 1, .breaks = 1};
    line_run(site.line, MINUTE_MS);
    assert_contains(child_log(site.bridge->child), "2 results and 0 events may be lost");
    assert_key(client_next(client, BRIDGE_TELEMETRY), "dropped_results_total", "2");
    ck_assert_uint_eq(client_count(client, "displays/+/result"), 0);
}
END_TEST

START_TEST(online_is_repeated_in_each_keepalive)
{
    struct line_site site = steady_site();
    struct client *client = client_connect(site.broker, "displays/_bridge/#");

    assert_key(client_next(client, BRIDGE_INFO), "keepalive_s", "60");
    line_run(site.line, 10 * MINUTE_MS);
    client_sync(client);
    ck_assert_uint_eq(client_count(client, BRIDGE_AVAILABILITY), 1 + 10);
    ck_assert_uint_eq(client_count(client, BRIDGE_INFO), 1);
    ck_assert_int_eq(site.line->sessions, 1);
}
END_TEST

Suite *test_suite(void)
{
    Suite *suite = suite_create("broker_line");
    TCase *tests = e2e_case(suite, "broker_line");

    tcase_add_loop_test(tests, all_is_right_soon_after_a_fault_at_the_start, 0,
                        2 * (int)ARRAY_SIZE(passing));
    tcase_add_test(tests, a_break_does_not_cut_a_late_clean_up_short);
    tcase_add_loop_test(tests, one_or_two_hang_ups_prove_no_limit, 1, 3);
    tcase_add_test(tests, each_failed_try_waits_eight_times_longer_up_to_a_day);
    tcase_add_test(tests, a_reload_tries_at_once_what_is_held_back);
    tcase_add_test(tests, a_broker_that_was_away_gets_what_was_held_back);
    tcase_add_loop_test(tests, a_filter_that_ends_each_session_is_done_without, 0,
                        (int)ARRAY_SIZE(forbidden));
    tcase_add_test(tests, results_that_are_under_way_at_a_break_are_counted_and_logged);
    tcase_add_test(tests, online_is_repeated_in_each_keepalive);
    return suite;
}
