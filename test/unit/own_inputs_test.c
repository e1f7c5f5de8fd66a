/* The inputs that a display lists itself. The e2e suite pjlink has them on MQTT. */
#include "base/memory.h"
#include "bridge/own_inputs.h"
#include "link/input_list.h"
#include "support/loaded.h"

#include <malloc.h>
#include <stdlib.h>

enum {
    CHOICES = 40,
    HEAP_SLACK = 64 << 10, /* for the allocator's caches */
};

/* Lets a projector list two of its profile's inputs, and checks that just those are offered. */
static void list_inputs(const struct display_config *display, size_t first, size_t second)
{
    const struct option_code *all = profile_property(display->settings->profile, "input")->options;
    struct outbox *outbox = outbox_new();
    struct served_display *served = served_display_new(display->settings, outbox);
    struct input_list *list = memory_new(1, input_list_size(2));
    struct own_inputs own;

    list->count = 2;
    list->at[0].code = all[first].code;
    list->at[1].code = all[second].code;
    served->config = display;
    snapshot_remember_inputs(served->snapshot, list);
    own_inputs_init(&own, served);
    const struct option_code *offered =
        profile_property(own.offered.settings->profile, "input")->options;

    ck_assert_str_eq(offered[0].name, all[first].name);
    ck_assert_str_eq(offered[1].name, all[second].name);
    ck_assert(offered[2].name == NULL || offered[2].read_only);
    own_inputs_free(&own);
    free(list);
    served_display_unref(served);
    outbox_free(outbox);
}

START_TEST(lists_that_keep_changing_leave_no_memory_behind)
{
    const struct display_config *display =
        load_valid("[display a]\nprofile = pjlink\nlink = tcp://127.0.0.1\n")->displays;
    const size_t before = mallinfo2().uordblks;

    for (size_t first = 0; first < CHOICES; first++) {
        for (size_t second = 0; second < first; second++) {
            list_inputs(display, first, second);
        }
    }
    ck_assert_uint_lt(mallinfo2().uordblks, before + HEAP_SLACK);
}
END_TEST

Suite *test_suite(void)
{
    Suite *suite = suite_create("a display's own inputs");

    tcase_add_test(e2e_case(suite, "lists"), lists_that_keep_changing_leave_no_memory_behind);
    return suite;
}
