/* A worker's thread, mailbox and successor, without MQTT. */
#include "base/clock.h"
#include "link/queue.h"
#include "support/e2e.h"
#include "support/wire.h"

#include <sys/resource.h>
#include <unistd.h>

static struct outbox *outbox;
static struct snapshot *snapshot;

static void set_up(void)
{
    outbox = outbox_new();
    snapshot = snapshot_new(outbox, profile_find("agneovo-ifp"), NULL);
}

static void tear_down(void)
{
    snapshot_free(snapshot);
    outbox_free(outbox);
}

static struct worker *worker_at(const char *address)
{
    return worker_new(link_of(address, "agneovo-ifp"), outbox, &snapshot);
}

static void submit(struct worker *worker, const char *property, const char *value)
{
    const struct request request = request_to_set(worker_settings(worker), property, value);

    worker_submit(worker, 0, &request, 1);
}

static void stop(struct worker *worker)
{
    worker_stop(worker);
    const struct news news = await_news(outbox);
    ck_assert_int_eq(news.kind, NEWS_ENDED);
    ck_assert_ptr_eq(news.worker, worker);
}

START_TEST(a_flood_merges_while_a_connect_hangs_and_a_stop_answers_the_rest)
{
    struct worker *worker = worker_at(textf("127.0.0.1:%u", port_that_hangs()));
    size_t superseded = 0;
    size_t refused = 0;

    ck_assert(worker_start(worker, NULL, 0));
    for (int i = 0; i < 1000; i++) {
        submit(worker, "volume", textf("%d", i % 100));
    }
    for (int i = 0; i < 1000; i++) {
        submit(worker, "key", "up");
    }
    worker_stop(worker);
    size_t stopped = 0;
    for (struct news news = await_news(outbox); news.kind == NEWS_RESULT;
         news = await_news(outbox)) {
        superseded += news.result.status == STATUS_SUPERSEDED;
        refused += news.result.reason == REASON_QUEUE_FULL;
        stopped += news.result.reason == REASON_STOPPING;
    }
    ck_assert_uint_eq(superseded + refused + stopped, 2000);
    ck_assert_uint_ge(superseded, 998); /* one may wait in the scheduler, and one in the mailbox */
    ck_assert_uint_ge(stopped, QUEUE_MAX);
    ck_assert_uint_le(stopped, 2 * (size_t)QUEUE_MAX);
    worker_free(worker);
}
END_TEST

START_TEST(a_value_above_the_displays_maximum_replaces_nothing)
{
    const struct link_settings *link = link_of("127.0.0.1:1", "iiyama-extended");
    struct snapshot *iiyama = snapshot_new(outbox, link->displays[0].profile, NULL);
    struct worker *worker = worker_new(link, outbox, &iiyama);

    submit(worker, "volume", "7");
    submit(worker, "volume", "500");
    worker_stop(worker);
    for (int i = 0; i < 2; i++) {
        ck_assert_int_eq(await_news(outbox).result.reason, REASON_STOPPING);
    }
    ck_assert_int_eq(await_news(outbox).kind, NEWS_ENDED);
    worker_free(worker);
    snapshot_free(iiyama);
}
END_TEST

START_TEST(one_that_never_started_answers_its_commands)
{
    struct worker *worker = worker_at(temp_path("port"));

    submit(worker, "volume", "1");
    worker_stop(worker);
    ck_assert_int_eq(await_news(outbox).result.reason, REASON_STOPPING);
    ck_assert_int_eq(await_news(outbox).kind, NEWS_ENDED);
    submit(worker, "volume", "2");
    ck_assert_int_eq(await_news(outbox).result.reason, REASON_STOPPING);
    worker_free(worker);
}
END_TEST

START_TEST(it_looks_up_a_name_and_works_with_descriptors_over_1024)
{
    const uint16_t port = port_reserve();
    struct simulator *simulator = simulator_start("lobby=agneovo-ifp,tcp=%u", port);
    struct rlimit limit;

    ck_assert_int_eq(getrlimit(RLIMIT_NOFILE, &limit), 0);
    limit.rlim_cur = limit.rlim_max;
    ck_assert_int_eq(setrlimit(RLIMIT_NOFILE, &limit), 0);
    for (int descriptor = 0; descriptor < 1100;) {
        descriptor = dup(STDERR_FILENO);
        ck_assert_int_ge(descriptor, 0);
    }
    struct worker *worker = worker_at(textf("localhost:%u", port));

    submit(worker, "volume", "33");
    ck_assert(worker_start(worker, NULL, 0));
    ck_assert_int_eq(await_news(outbox).result.status, STATUS_ACK);
    ck_assert_str_eq(simulator_ask(simulator, "get lobby volume"), "33");
    stop(worker);
    worker_free(worker);
}
END_TEST

START_TEST(a_successor_owes_its_predecessors_settle_time)
{
    struct simulator *simulator = simulator_start("lobby=agneovo-ifp,power=OFF");
    struct worker *first = worker_at(simulator_link(simulator, "lobby"));
    struct worker *second = worker_at(simulator_link(simulator, "lobby"));
    const int64_t start_ms = clock_now_ms();

    submit(first, "power", "ON");
    submit(second, "volume", "5");
    ck_assert(worker_start(first, NULL, 0));
    ck_assert_int_eq(await_news(outbox).result.status, STATUS_ACK);
    stop(first);
    ck_assert(worker_start(second, first, 0));
    worker_free(first);

    ck_assert_int_eq(await_news(outbox).result.status, STATUS_ACK);
    ck_assert_int_ge(clock_now_ms() - start_ms, profile_find("agneovo-ifp")->power_settle_ms);
    stop(second);
    worker_free(second);
}
END_TEST

Suite *test_suite(void)
{
    Suite *suite = suite_create("worker");
    TCase *tcase = e2e_case(suite, "thread");

    tcase_add_checked_fixture(tcase, set_up, tear_down);
    tcase_add_test(tcase, a_flood_merges_while_a_connect_hangs_and_a_stop_answers_the_rest);
    tcase_add_test(tcase, a_value_above_the_displays_maximum_replaces_nothing);
    tcase_add_test(tcase, one_that_never_started_answers_its_commands);
    tcase_add_test(tcase, it_looks_up_a_name_and_works_with_descriptors_over_1024);
    tcase_add_test(tcase, a_successor_owes_its_predecessors_settle_time);
    return suite;
}
