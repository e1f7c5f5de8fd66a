/* Every capture in test/frames against its codec and profile, and what decides about captures. */
#include "base/array.h"
#include "cli/selftest/hardware.h"
#include "cli/selftest/move.h"
#include "support/each_profile.h"
#include "support/replay.h"

#include <fcntl.h>
#include <glob.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static glob_t captures;

START_TEST(the_capture_agrees_with_its_profile)
{
    const char *path = captures.gl_pathv[_i];
    const struct replay replay = replay_capture(path);

    ck_assert_msg(replay.problem[0] == '\0', "%s: %s", path, replay.problem);
    ck_assert_msg(replay.exchanges > 0, "%s holds no frame", path);
}
END_TEST

START_TEST(the_sample_of_format_1_opens_whole)
{
    const struct replay replay = replay_capture("test/frames/simulator-format-1.json");

    ck_assert_str_eq(replay.problem, "");
    ck_assert_uint_eq(replay.exchanges, 184);
}
END_TEST

/* The catalogue decides, so this catches a new name that it forgot to mark. */
START_TEST(nothing_that_locks_or_sleeps_is_moved)
{
    static const char *const words[] = {"_lock", "sleep",     "standby",  "power_off", "power_save",
                                        "dpm",   "no_signal", "schedule", "tiling",    "timer"};

    for (size_t i = 0; i < profiles[_i]->property_count; i++) {
        const struct property *property = &profiles[_i]->properties[i];
        bool is_risky = strcmp(property->name, "input") == 0;

        for (size_t k = 0; k < ARRAY_SIZE(words); k++) {
            is_risky |= strstr(property->name, words[k]) != NULL;
        }
        ck_assert_msg(!is_risky || !move_is_allowed(property), "%s is moved", property->name);
    }
}
END_TEST

static bool counts(enum link_kind kind, const char *place, const char *serial)
{
    char *text = strdup(place);
    const bool is_hardware =
        hardware_is_behind(&(struct link_settings){kind, text, .host = text}, serial);

    free(text);
    return is_hardware;
}

/* Nothing is opened or sent. /dev/null stands for a device that is no pseudo-terminal. */
START_TEST(only_what_cannot_be_the_simulator_is_hardware)
{
    const int terminal = posix_openpt(O_RDWR | O_NOCTTY);

    ck_assert(counts(LINK_TCP, "192.0.2.10", "0AB1HNDM"));
    ck_assert(counts(LINK_SERIAL, "/dev/null", NULL));
    ck_assert(!counts(LINK_TCP, "192.0.2.10", "SIM-MDC-0000001"));
    ck_assert(!counts(LINK_TCP, "127.0.0.2", NULL));
    ck_assert(!counts(LINK_TCP, "localhost", NULL));
    ck_assert(!counts(LINK_SERIAL, ptsname(terminal), NULL));
    close(terminal);
}
END_TEST

static void free_captures(void)
{
    globfree(&captures);
}

Suite *test_suite(void)
{
    Suite *suite = suite_create("captures");
    TCase *tcase = suite_case(suite, "captures");

    glob("test/frames/*.json", 0, NULL, &captures);
    atexit(free_captures);
    tcase_add_loop_test(tcase, the_capture_agrees_with_its_profile, 0, (int)captures.gl_pathc);
    tcase_add_test(tcase, the_sample_of_format_1_opens_whole);
    tcase_add_profile_test(tcase, nothing_that_locks_or_sleeps_is_moved, NULL);
    tcase_add_test(tcase, only_what_cannot_be_the_simulator_is_hardware);
    return suite;
}
