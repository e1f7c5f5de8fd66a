/* A broker's host that loses power tells nobody: no will goes out, and no connection is closed. */
#include "support/line_site.h"
#include "support/namespace.h"

#include <poll.h>
#include <signal.h>
#include <unistd.h>

START_TEST(the_online_of_a_bridge_that_died_with_its_broker_expires)
{
    struct broker *broker =
        broker_start(textf("persistence true\npersistence_location %s", temp_path("")));
    const struct bridge_process *bridge = bridge_process_start(broker, "keepalive = 5");

    AWAIT(broker_retained(broker, BRIDGE_AVAILABILITY) != NULL);
    child_signal(broker->child, SIGUSR1);
    AWAIT(access(temp_path("mosquitto.db"), F_OK) == 0);
    child_kill(broker->child);
    child_kill(bridge->child);

    broker_up(broker);
    ck_assert_pstr_eq(broker_retained(broker, BRIDGE_AVAILABILITY), "online");
    AWAIT((poll(NULL, 0, 200), broker_retained(broker, BRIDGE_AVAILABILITY) == NULL));
    ck_assert_ptr_nonnull(broker_retained(broker, BRIDGE_INFO));
}
END_TEST

/* The bridge's clock stands, so only the kernel's probes can find out. */
START_TEST(an_idle_bridge_notices_that_its_connection_is_forgotten)
{
    namespace_enter("");
    struct line_site site = line_site_open(NULL);

    line_site_start(&site, "keepalive = 5");
    line_run(site.line, 4000);
    line_site_assert_right(&site);
    LINE_AWAIT(site.line, count_text(child_log(site.bridge->child), "by command") == 2);
    line_forget(site.line);
    child_await_log(site.bridge->child, "lost the broker");
}
END_TEST

Suite *test_suite(void)
{
    Suite *suite = suite_create("broker_power_cut");
    TCase *tests = e2e_case(suite, "broker_power_cut");

    tcase_add_test(tests, the_online_of_a_bridge_that_died_with_its_broker_expires);
    tcase_add_test(tests, an_idle_bridge_notices_that_its_connection_is_forgotten);
    return suite;
}
