/* The bounds on events that wait. history_test.c has the events themselves. */
#include "bridge/history.h"
#include "support/suite.h"

#include <stdlib.h>

static struct display_settings settings = {.name = "lobby"};
static struct outbox *outbox;
static struct served_display *served;
static struct display_state reported;
static struct history history;

/* Reports this many further volumes. */
static void turn_volume(int steps)
{
    const struct profile *profile = settings.profile;
    const size_t volume = property_index(profile, profile_property(profile, "volume"));

    for (int i = 0; i < steps; i++) {
        const int32_t next = value_store_get(reported.store, volume).number + 1;

        value_store_put(reported.store, volume, &(struct value){.known = true, .number = next});
        property_set_add(&reported.stored, volume);
        snapshot_post(served->snapshot, &reported, true, NULL);
    }
}

static void set_up(void)
{
    log_set_level(LOG_LEVEL_ERROR);
    settings.profile = profile_find("agneovo-ifp");
    outbox = outbox_new();
    served = served_display_new(&settings, outbox);
    reported = (struct display_state){PRESENCE_ONLINE, .store = value_store_new(settings.profile)};
    history_init(&history);
    turn_volume(1);
}

static void tear_down(void)
{
    history_free(&history);
    value_store_free(reported.store);
    served_display_unref(served);
    outbox_free(outbox);
}

START_TEST(without_a_broker_the_events_beyond_the_limit_are_counted)
{
    const size_t limit = HISTORY_MAX + 100 * HISTORY_MAX_EACH;

    history.display_count = 100;
    ck_assert(!history_note_change(&history, served));
    for (size_t i = 0; i < 3 * limit; i++) {
        turn_volume(1);
        ck_assert(history_note_change(&history, served));
    }
    ck_assert_uint_eq(history.unlogged.count, limit);
    while (history_log(&history)) {
    }
    ck_assert_uint_eq(history.unsent.count, limit);
    ck_assert_uint_eq(history.dropped, 2 * limit);
}
END_TEST

START_TEST(a_snapshot_that_nobody_reads_holds_few_events)
{
    turn_volume(5000);
    history_note_change(&history, served);
    ck_assert_uint_lt(history.unlogged.count, 2000);
    ck_assert_uint_eq(history.unlogged.count + history.dropped, 5000);
}
END_TEST

Suite *test_suite(void)
{
    Suite *suite = suite_create("event");
    TCase *tcase = suite_case(suite, "event");

    tcase_add_checked_fixture(tcase, set_up, tear_down);
    tcase_add_test(tcase, without_a_broker_the_events_beyond_the_limit_are_counted);
    tcase_add_test(tcase, a_snapshot_that_nobody_reads_holds_few_events);
    return suite;
}
