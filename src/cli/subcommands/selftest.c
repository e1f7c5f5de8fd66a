/* display2mqtt selftest: tells which rows of a profile work on one display. */
#include "base/log.h"
#include "cli/output_file.h"
#include "cli/selftest/capture.h"
#include "cli/selftest/estimate.h"
#include "cli/selftest/interrupt.h"
#include "cli/selftest/move.h"
#include "cli/selftest/restore.h"
#include "cli/selftest/survey.h"
#include "cli/selftest/trial.h"
#include "cli/selftest/verdict.h"
#include "codecs/profiles/catalogue.h"

#include <stdlib.h>

static const char help[] =
    "Usage: display2mqtt selftest --display NAME [-c FILE] [--write] [--output FILE]\n"
    "       display2mqtt selftest --profile PROFILE --link LINK [--write] [--output FILE]\n\n"
    "Reads every property of one display, and prints a verdict for each: ok, refused, ignored,\n"
    "odd or not_applied. Switch the display on first, and stop a bridge that serves it.\n\n"
    "  -c, --config FILE    The config file (" CONFIG_DEFAULT_PATH ")\n"
    "  --display NAME       A display of that file\n" TARGET_DESCRIPTION_HELP "\nOptions:\n"
    "  --write              Also move each harmless setting, read it, and put it back\n"
    "  --output FILE        Write a capture, which holds nothing private\n"
    "  --trace              Log each frame in hex\n\n"
    "Example:\n"
    "  display2mqtt selftest --profile nec --link /dev/ttyUSB0 --write --output capture.json\n";

/* The rows of a test, by what is done with them. */
struct agenda {
    struct property_set readable; /* all but power, which is read before the rest */
    struct property_set last;     /* private, so that a late answer cannot get among other frames */
    struct property_set saved;
    struct property_set movable;
};

static struct agenda agenda_of(const struct recording *recording, bool writes)
{
    const struct profile *profile = recording->unit->profile;
    struct agenda agenda = {0};

    for (size_t i = POWER_PROPERTY + 1; i < profile->property_count; i++) {
        const struct property *property = &profile->properties[i];

        if (property->get != NULL) {
            property_set_add(&agenda.readable, i);
        }
        if (writes && property_is_saved(property)) {
            property_set_add(&agenda.saved, i);
        }
        if (writes && move_is_allowed(property)) {
            property_set_add(&agenda.movable, i);
        }
    }
    agenda.last = property_set_common(&agenda.readable, &recording->private_rows);
    return agenda;
}

static bool try_settings(struct unit *unit, struct agenda *agenda, const struct property_set *read)
{
    EACH_ROW (unit, &agenda->saved, row) {
        if (!unit->rows[row].saved.known) {
            property_set_remove(&agenda->saved, row);
        }
        if (!move_is_possible(unit, row)) {
            property_set_remove(&agenda->movable, row);
        }
    }
    const struct property_set only_read = property_set_without(read, &agenda->movable);

    if (!restore_print_saved(unit, &agenda->saved)) {
        output_error("nothing is written, since the saved settings could not be printed");
        return false;
    }
    verdict_print(unit, POWER_PROPERTY);
    verdicts_print(unit, &only_read);
    return trial_run(unit, &agenda->movable, &agenda->saved);
}

/* False if it has stopped early. */
static bool test_rows(struct unit *unit, const struct recording *recording, bool writes)
{
    struct agenda agenda = agenda_of(recording, writes);
    const struct property_set first = property_set_without(&agenda.readable, &agenda.last);
    const struct property_set private_saved = property_set_common(&agenda.last, &agenda.saved);
    const struct property_set rest = property_set_without(&agenda.last, &agenda.saved);
    const struct property_set before_writes = property_set_without(&agenda.readable, &rest);

    estimate_print(unit, &agenda.readable, &agenda.movable, &agenda.saved);
    if (!writes) {
        verdict_print(unit, POWER_PROPERTY);
    }
    survey_rows(unit, &first, !writes);
    survey_rows(unit, &private_saved, false);
    if (writes && unit->is_gone) {
        verdicts_print(unit, &before_writes);
        return false;
    }
    if (writes && !try_settings(unit, &agenda, &before_writes)) {
        return false;
    }
    survey_rows(unit, &rest, true);
    return !unit->is_gone;
}

static bool write_capture(const struct recording *recording, bool is_complete, const char *path)
{
    if (interrupt_is_pending() && !is_complete) {
        output_error("%s is left as it was", path);
        return false;
    }
    char *text = capture_format(recording, is_complete);
    const bool is_written = output_file_replace(path, text);

    if (is_written && recording->unit->profile->path != NULL) {
        output_note("Send your profile's file together with %s.", path);
    }
    free(text);
    return is_written;
}

static int test(struct unit *unit, const struct recording *recording, bool writes, const char *path)
{
    struct result power;
    bool is_complete = false;

    if (!unit_read_power(unit, &power)) {
        return EXIT_REFUSED;
    }
    survey_judge(unit, POWER_PROPERTY, &power);
    if (unit->is_gone) {
        verdict_print(unit, POWER_PROPERTY);
    } else {
        /* The verdicts say what the link's warnings would. */
        log_set_level(log_enabled(LOG_LEVEL_DEBUG) ? LOG_LEVEL_DEBUG : LOG_LEVEL_ERROR);
        is_complete = test_rows(unit, recording, writes);
    }
    const bool is_sound = verdicts_sum_up(unit);

    if (!is_complete) {
        output_error("the test has stopped early%s",
                     !unit->is_gone         ? ""
                     : unit_is_online(unit) ? ": the display is in standby; switch it on"
                                            : ": the display does not answer");
    }
    const bool is_kept = path == NULL || write_capture(recording, is_complete, path);

    return is_complete && is_sound && is_kept ? EXIT_DONE : EXIT_REFUSED;
}

int cli_selftest(int argc, char **argv)
{
    struct target_options target = {0};
    bool writes = false;
    const char *path = NULL;
    const struct cli_option options[] = {TARGET_OPTIONS(target),
                                         {.name = "--write", .flag = &writes},
                                         {.name = "--output", .value = &path},
                                         {0}};
    const struct cli_syntax syntax = {.help = help, .options = options, .takes_config = true};
    const struct cli_arguments arguments = options_parse(&syntax, argc, argv);
    struct by_link *link =
        path == NULL || output_file_check(path) ? by_link_new(&target, &arguments) : NULL;

    if (link == NULL) {
        return EXIT_USAGE;
    }
    struct unit unit = unit_new(link);
    struct recording recording;

    direct_advise(link->direct, "If a running bridge holds the link, stop it for this test.");
    recording_start(&recording, &unit);
    const int status = unit.display->broadcast
                           ? output_usage_error("a broadcast cannot be read; name one display")
                           : test(&unit, &recording, writes, path);

    recording_free(&recording);
    unit_free(&unit);
    by_link_free(link);
    return status;
}
