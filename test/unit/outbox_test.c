#include "link/thread/snapshot.h"
#include "support/suite.h"

#include <poll.h>
#include <pthread.h>
#include <stdlib.h>
#include <sys/eventfd.h>

static const struct profile *profile;
static struct outbox *outbox;
static struct snapshot *snapshot;
static int owner;
static struct news news;

/* What a scheduler reports, and what the consumer reads. */
static struct value seen_values[PROPERTY_MAX];
static struct display_state reported;
static struct display_state seen = {.values = seen_values};

static size_t row(const char *name)
{
    return property_index(profile, profile_property(profile, name));
}

static void know(const char *name, const char *text)
{
    struct intent intent;

    ck_assert_int_eq(value_parse(profile_property(profile, name), text, &intent), VALUE_OK);
    value_store_put(reported.store, row(name), &intent.value);
    property_set_add(&reported.stored, row(name));
}

static void start_a_scheduler(void)
{
    value_store_free(reported.store);
    reported = (struct display_state){.store = value_store_new(profile)};
    snapshot_take_over(snapshot);
}

static int64_t report(void)
{
    snapshot_post(snapshot, &reported, true, NULL);
    return snapshot_read(snapshot, &seen);
}

static void post_result(struct snapshot *to, int64_t mark)
{
    snapshot_post(to, NULL, false, &(struct result){.elapsed_ms = mark});
}

static bool is_readable(int timeout_ms)
{
    struct pollfd watched = {.fd = outbox_descriptor(outbox), .events = POLLIN};

    return poll(&watched, 1, timeout_ms) == 1;
}

static size_t drain(void)
{
    size_t count = 0;

    while (outbox_take(outbox, &news)) {
        count++;
    }
    return count;
}

static void set_up(void)
{
    profile = profile_find("agneovo-vw");
    outbox = outbox_new();
    snapshot = snapshot_new(outbox, profile, &owner);
    start_a_scheduler();
}

static void tear_down(void)
{
    snapshot_free(snapshot);
    outbox_free(outbox);
    value_store_free(reported.store);
    reported.store = NULL;
}

START_TEST(many_changes_make_one_piece_of_news_and_one_wake_up)
{
    eventfd_t wakes;

    ck_assert_int_eq(snapshot_read(snapshot, &seen), 0);
    know("contrast", "1");
    report();
    know("contrast", "2");
    ck_assert_int_gt(report(), 0);
    post_result(snapshot, 7);
    ck_assert_int_eq(seen_values[row("contrast")].number, 2);
    ck_assert_int_eq(eventfd_read(outbox_descriptor(outbox), &wakes), 0);
    ck_assert_uint_eq(wakes, 1);

    ck_assert(outbox_take(outbox, &news) && news.kind == NEWS_CHANGED && news.owner == &owner);
    ck_assert(outbox_take(outbox, &news) && news.kind == NEWS_RESULT && news.owner == &owner);
    ck_assert_int_eq(news.result.elapsed_ms, 7);
    ck_assert(!outbox_take(outbox, &news));
}
END_TEST

START_TEST(stats_alone_wake_nobody)
{
    reported.stats = (struct display_stats){.seen = true, .reply_ms = 21, .retries = 3};
    snapshot_post(snapshot, &reported, false, NULL);
    ck_assert(!is_readable(0));
    ck_assert_int_eq(snapshot_read(snapshot, &seen), 0);
    ck_assert_int_eq(seen.stats.reply_ms, 21);
    ck_assert_uint_eq(seen.stats.retries, 3);
}
END_TEST

START_TEST(a_full_read_is_news_but_no_change)
{
    reported.full_reads = 1;
    ck_assert_int_eq(report(), 0);
    ck_assert_uint_eq(drain(), 1);
    ck_assert(!is_readable(0));
}
END_TEST

START_TEST(a_result_is_told_at_once_and_stays_until_it_is_taken_or_dropped)
{
    for (int mark = 0; mark < 3; mark++) {
        post_result(snapshot, mark);
    }
    ck_assert(!outbox_take_result(outbox, &news));
    ck_assert(outbox_take(outbox, &news) && outbox_take(outbox, &news));
    outbox_drop_result(outbox);
    ck_assert_uint_eq(drain(), 1);
    ck_assert(outbox_take_result(outbox, &news) && news.result.elapsed_ms == 0);
    ck_assert(outbox_take_result(outbox, &news) && news.result.elapsed_ms == 2);
    ck_assert(!outbox_take_result(outbox, &news));
}
END_TEST

START_TEST(a_freed_snapshot_takes_its_news_along)
{
    struct snapshot *other = snapshot_new(outbox, profile, NULL);

    reported.presence = PRESENCE_ONLINE;
    snapshot_post(other, &reported, true, &(struct result){0});
    post_result(snapshot, 5);
    post_result(other, 6);
    snapshot_free(other);
    ck_assert_uint_eq(drain(), 1);
    ck_assert_int_eq(news.result.elapsed_ms, 5);
}
END_TEST

START_TEST(a_successor_keeps_what_was_known_until_it_knows_better)
{
    reported.presence = PRESENCE_ONLINE;
    reported.full_reads = 1;
    reported.stats = (struct display_stats){.seen = true, .last_seen_ms = 99, .retries = 4};
    know("power", "ON");
    know("contrast", "30");
    know("sharpness", "40");
    know("brightness", "50"); /* write-only */
    const int64_t changed_ms = report();
    drain();

    start_a_scheduler();
    report();
    know("power", "ON");
    reported.stats.retries = 1;
    ck_assert_int_eq(report(), changed_ms);
    ck_assert_uint_eq(drain(), 0);
    ck_assert_int_eq(seen.presence, PRESENCE_ONLINE);
    ck_assert_int_eq(seen_values[row("contrast")].number, 30);
    ck_assert_int_eq(seen.stats.last_seen_ms, 99);
    ck_assert_uint_eq(seen.stats.retries, 5);
    ck_assert_uint_eq(seen.full_reads, 1);

    know("contrast", "31");
    property_set_add(&reported.stored, row("sharpness")); /* as unknown */
    reported.full_reads = 1;
    report();
    ck_assert_uint_eq(seen.full_reads, 2);
    ck_assert_int_eq(seen_values[row("contrast")].number, 31);
    ck_assert(!seen_values[row("sharpness")].known);
    ck_assert(seen_values[row("brightness")].known);

    reported.presence = PRESENCE_OFFLINE;
    report();
    ck_assert_int_eq(seen.presence, PRESENCE_OFFLINE);
}
END_TEST

START_TEST(a_successor_that_finds_standby_keeps_the_values)
{
    know("contrast", "30");
    report();
    start_a_scheduler();
    know("power", "OFF");
    reported.full_reads = 1;
    report();
    ck_assert(seen_values[row("contrast")].known);
}
END_TEST

enum {
    POSTERS = 4,
    POSTS = 2500,
};

static void *post_many(void *first_mark)
{
    for (int i = 0; i < POSTS; i++) {
        post_result(snapshot, *(const int *)first_mark + i);
    }
    return NULL;
}

START_TEST(no_wake_up_is_lost_and_each_thread_keeps_its_order)
{
    pthread_t threads[POSTERS];
    int first_marks[POSTERS];
    int taken[POSTERS] = {0};

    for (int i = 0; i < POSTERS; i++) {
        first_marks[i] = i * POSTS;
        ck_assert_int_eq(pthread_create(&threads[i], NULL, post_many, &first_marks[i]), 0);
    }
    for (int count = 0; count < POSTERS * POSTS;) {
        ck_assert(is_readable(60000));
        for (; outbox_take(outbox, &news); count++) {
            const int64_t poster = news.result.elapsed_ms / POSTS;
            ck_assert_int_eq(news.result.elapsed_ms % POSTS, taken[poster]);
            taken[poster]++;
        }
    }
    for (int i = 0; i < POSTERS; i++) {
        pthread_join(threads[i], NULL);
    }
}
END_TEST

Suite *test_suite(void)
{
    Suite *suite = suite_create("outbox");
    TCase *tcase = suite_case(suite, "news");

    tcase_add_checked_fixture(tcase, set_up, tear_down);
    tcase_add_test(tcase, many_changes_make_one_piece_of_news_and_one_wake_up);
    tcase_add_test(tcase, stats_alone_wake_nobody);
    tcase_add_test(tcase, a_full_read_is_news_but_no_change);
    tcase_add_test(tcase, a_result_is_told_at_once_and_stays_until_it_is_taken_or_dropped);
    tcase_add_test(tcase, a_freed_snapshot_takes_its_news_along);
    tcase_add_test(tcase, a_successor_keeps_what_was_known_until_it_knows_better);
    tcase_add_test(tcase, a_successor_that_finds_standby_keeps_the_values);
    tcase_add_test(tcase, no_wake_up_is_lost_and_each_thread_keeps_its_order);
    return suite;
}
