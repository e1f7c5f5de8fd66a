/*
 * Seeded runs of scheduler and simulator on the fake clock: random commands meet loss, corruption,
 * late and doubled replies, standby and disconnects. Some runs have a broadcast address, a kept
 * input, a port that shuts in standby until Wake-on-LAN, or displays that lack a third of their
 * rows. In every second run the displays also mislead: they ignore writes, apply them late, round,
 * clamp or recode them, refuse or cut short a report, and answer very late. Results and events are
 * judged by what the displays truly had. A failure names its seed.
 *
 * SOAK_COMMANDS sets how many commands there are in all; SOAK_SEED repeats one run.
 */
#include "support/soak.h"

#include <stdlib.h>
#include <string.h>

enum {
    DEFAULT_COMMANDS = 60000
};

static void check_state(struct soak *soak, size_t display)
{
    const struct profile *profile = soak->rig->displays[display].profile;

    for (size_t i = 0; i < profile->property_count; i++) {
        const char *name = profile->properties[i].name;

        if (profile->properties[i].get != NULL) {
            expect(soak, rig_shows_truth(soak->rig, display, &profile->properties[i]),
                   "%s shows %s, but is %s", name, rig_state(soak->rig, display, name),
                   rig_held(soak->rig, display, name));
        }
    }
}

START_TEST(the_promises_hold_under_bad_luck)
{
    static struct soak soak;

    soak = (struct soak){.seed = _i, .random = (uint64_t)_i};
    soak_set_up(&soak);

    struct rig *rig = soak.rig;
    const size_t length = soak.length;
    while (rig->last_ticket < COMMANDS_A_RUN) {
        if (rig->link.display_count > length && soak_pick(&soak, 20) == 0) {
            soak_send_broadcast(&soak);
        } else {
            soak_send_command(&soak, (size_t)soak_pick(&soak, length));
        }
        soak_disturb(&soak, (size_t)soak_pick(&soak, length));
        soak_pause_sender(&soak);
    }

    rig_run(rig, 1800000);
    for (unsigned ticket = 1; ticket <= COMMANDS_A_RUN; ticket++) {
        expect(&soak, soak.sent[ticket].ended, "command %u has no result", ticket);
    }
    rig->unplugged = rig->sends_fail = false;
    soak.is_healed = true;
    for (size_t i = 0; i < length; i++) {
        sim_clear_faults(rig->sims[i]);
        sim_set(rig->sims[i], "power", "ON");
    }
    rig_run(rig, 1800000);
    for (size_t i = 0; i < length; i++) {
        check_state(&soak, i);
    }
    expect(&soak,
           soak.kept_input[0] == '\0' || strcmp(soak.kept_input, rig_held(rig, 0, "input")) == 0,
           "input is %s, not the kept %s", rig_held(rig, 0, "input"), soak.kept_input);
    const unsigned long excused =
        soak.answers_very_late ? sim_bus_offences_of(rig->bus, SIM_TOO_EARLY) : 0;
    expect(&soak, sim_bus_offences(rig->bus) == excused, "%s", sim_bus_last_offence(rig->bus));

    /* Where a long timeout is waited out twice, each fault lets several commands expire. */
    const bool is_slow =
        rig->displays[0].profile->replies_look_alike && rig->displays[0].timeout_ms >= 5000;
    const unsigned share = is_slow ? 7 : 4;
    expect(&soak, soak.successes > COMMANDS_A_RUN / share, "only %u commands succeeded",
           soak.successes);
    expect(&soak, soak.verified > COMMANDS_A_RUN / 20, "only %u writes were verified",
           soak.verified);
}
END_TEST

static int number_from_environment(const char *name, int fallback)
{
    const char *text = getenv(name);

    return text != NULL ? (int)strtol(text, NULL, 10) : fallback;
}

Suite *test_suite(void)
{
    Suite *suite = suite_create("soak");
    const int seed = number_from_environment("SOAK_SEED", -1);
    const int runs = number_from_environment("SOAK_COMMANDS", DEFAULT_COMMANDS) / COMMANDS_A_RUN;

    tcase_add_loop_test(suite_case(suite, "soak"), the_promises_hold_under_bad_luck,
                        seed >= 0 ? seed : 0, seed >= 0 ? seed + 1 : runs);
    return suite;
}
