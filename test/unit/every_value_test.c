/* Every value of every writable property, written and read back through the scheduler. */
#include "codecs/profiles/catalogue.h"
#include "codecs/values/schedule.h"
#include "support/each_profile.h"
#include "support/rig.h"

#include <ctype.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum {
    TEXT_SIZE = 80,
    DISPLAY_ID = 13, /* a CR in the framings that have binary IDs */
};

struct trial {
    struct rig *rig;
    struct sim_display *sim;
    const struct property *property;
    char collateral[TEXT_SIZE];
};

static void on_write(void *context, const struct sim_write *write)
{
    struct trial *trial = context;
    const bool is_selector = strstr(write->name, "sensor") != NULL;
    const bool bounds_position = trial->property->meaning->order == ORDER_WHILE_TILING &&
                                 trial->property->type == TYPE_NUMBER &&
                                 strcmp(write->name, "tiling_position") == 0;

    if (write->changed && strcmp(write->name, trial->property->name) != 0 && !is_selector &&
        !bounds_position) {
        snprintf(trial->collateral, sizeof(trial->collateral), "%s", write->name);
    }
}

static void begin(struct trial *trial, const struct profile *profile)
{
    trial->rig = rig_new();
    trial->sim = rig_add(trial->rig, profile->name, profile->max_id > 0 ? DISPLAY_ID : 1);
    trial->rig->displays[0].poll_interval_ms = 0;
    trial->rig->displays[0].allow_destructive = true;
    trial->rig->displays[0].inputs_given = true;
    rig_warm_up(trial->rig);
    sim_bus_observe(trial->rig->bus, on_write, trial);
}

static void try_value(struct trial *trial, const char *command, const char *expected)
{
    const struct property *property = trial->property;
    const struct result result = rig_do(trial->rig, 0, property->name, command);

    rig_run(trial->rig, 20000);
    const char *held = rig_held(trial->rig, 0, property->name);
    const char *shown = rig_state(trial->rig, 0, property->name);

    const bool can_tell =
        property->get != NULL || trial->rig->displays[0].profile->codec->receipt == RECEIPT_STATUS;
    const bool right = result.status == (can_tell ? STATUS_ACK : STATUS_SENT) &&
                       strcmp(shown, expected) == 0 && strcmp(held, expected) == 0 &&
                       trial->collateral[0] == '\0' && sim_bus_offences(trial->rig->bus) == 0;
    ck_assert_msg(right, "%s = %s: %s, holds %s, shows %s, also changed '%s', offence '%s'",
                  property->name, command, rig_verdict(&result), held, shown, trial->collateral,
                  sim_bus_last_offence(trial->rig->bus));
}

/* The display puts it on a step of its menu. */
static void try_rounded(struct trial *trial, int number)
{
    const char *name = trial->property->name;
    char text[TEXT_SIZE];

    snprintf(text, sizeof(text), "%d", number);
    const struct result result = rig_do(trial->rig, 0, name, text);

    ck_result(result, "ACK");
    ck_assert_int_le(abs(result.value.number - number), trial->property->step);
    ck_assert_str_eq(rig_text(trial->property, &result.value), rig_held(trial->rig, 0, name));
    ck_no_offence(trial->rig);
}

static void try_numbers(struct trial *trial)
{
    const struct property *property = trial->property;
    const struct profile *profile = trial->rig->displays[0].profile;
    const struct value current =
        value_store_get(trial->rig->states[0]->store, property_index(profile, property));
    const int maximum = value_maximum(property, &current);
    const int stride = property_scale(property);
    char text[TEXT_SIZE];

    for (int number = property->min; number <= maximum + stride; number += stride) {
        snprintf(text, sizeof(text), "%d", number);
        if (number > maximum ||
            (property->hole_end > 0 && number > property->min && number < property->hole_end)) {
            ck_result(rig_do(trial->rig, 0, property->name, text), "NACK out_of_range");
        } else if (number > property->min && (maximum - number) % property_grain(property) != 0) {
            continue;
        } else if (strcmp(property->name, "monitor_id") == 0) {
            /* The display moves away to its new ID. */
            begin(trial, profile);
            ck_assert_int_eq(rig_do(trial->rig, 0, property->name, text).attempts, 1);
            ck_assert_int_eq(sim_id(trial->sim), number);
        } else if (property->set->form != NULL && property->step > 1) {
            try_rounded(trial, number);
        } else {
            try_value(trial, text, text);
        }
    }
}

static void try_schedules(struct trial *trial)
{
    const struct option_code *input = trial->property->options;
    char command[2 * TEXT_SIZE];
    char expected[TEXT_SIZE];

    for (int minute = 0; minute < 60; minute++) {
        const char *day = schedule_day_names[minute % DAYS_A_WEEK];
        const bool enabled = minute % 2 == 0;
        const bool repeat = minute % 4 < 2;

        input = input[1].name != NULL && !input[1].read_only ? input + 1 : trial->property->options;
        snprintf(command, sizeof(command),
                 "enabled=%d on=%d:%02d off=%02d:%02d input=%s days=%s repeat=%d", enabled,
                 minute % 24, minute, 23 - minute % 24, 59 - minute, input->name, day, repeat);
        snprintf(expected, sizeof(expected), "%s %02d:%02d %02d:%02d %s %s %s",
                 enabled ? "enabled" : "disabled", minute % 24, minute, 23 - minute % 24,
                 59 - minute, input->name, day, repeat ? "weekly" : "once");
        try_value(trial, command, expected);
    }
    snprintf(expected, sizeof(expected), "disabled - - %s - once", input->name);
    try_value(trial, "on=null off=null days=", expected);
}

static void try_texts(struct trial *trial)
{
    char text[TEXT_SIZE];

    for (int i = 0; i < 95; i++) {
        if (strcmp(trial->property->name, "clock") == 0) {
            snprintf(text, sizeof(text), "%d-%02d-%02dT%02d:%02d", 2005 + i, 1 + i % 12, 1 + i % 28,
                     i % 24, i % 60);
        } else {
            snprintf(text, sizeof(text), "<%c%*s", ' ' + i, 1 + i % 30, ">");
        }
        try_value(trial, text, text);
    }
}

static void try_action(struct trial *trial, const char *option)
{
    char counter[TEXT_SIZE];
    const char *name = trial->property->name;
    const struct result result = rig_do(trial->rig, 0, name, option != NULL ? option : "PRESS");

    rig_run(trial->rig, 120000);
    snprintf(counter, sizeof(counter), option != NULL ? "%s/%s" : "%s", name, option);
    ck_assert_msg(result_is_ok(&result) && sim_writes(trial->sim, counter) == 1, "%s: %s", counter,
                  rig_verdict(&result));
    ck_no_offence(trial->rig);
}

/* A display that lists its inputs takes no others. */
static void fit_input(const struct trial *trial, const struct option_code *option)
{
    if (trial->rig->displays[0].profile->input_reports != NULL &&
        strcmp(trial->property->name, "input") == 0) {
        static const char *const families[] = {"rgb", "vid", "dig", "sto", "net", "int"};
        char code[] = {'1', (char)toupper(option->name[strlen(option->name) - 1]), '\0'};

        while (strncmp(option->name, families[code[0] - '1'], 3) != 0) {
            code[0]++;
        }
        ck_assert(sim_set(trial->sim, "input_list", code));
    }
}

static void try_property(struct trial *trial)
{
    const struct property *property = trial->property;

    if (property->type == TYPE_NUMBER) {
        try_numbers(trial);
    } else if (property->type == TYPE_SCHEDULE) {
        try_schedules(trial);
    } else if (property->type == TYPE_TEXT) {
        try_texts(trial);
    } else if (property->options == NULL) {
        try_action(trial, NULL);
    } else {
        for (const struct option_code *option = property->options; option->name != NULL; option++) {
            if (property->type == TYPE_ACTION) {
                try_action(trial, option->name);
            } else if (!option->read_only) {
                fit_input(trial, option);
                try_value(trial, option->name, option->name);
            }
        }
    }
}

START_TEST(every_value_is_written_and_read_back)
{
    const struct profile *profile = profiles[_i];

    for (size_t i = 0; i < profile->property_count; i++) {
        struct trial trial = {.property = &profile->properties[i]};

        if (trial.property->set != NULL) {
            begin(&trial, profile);
            try_property(&trial);
        }
    }
}
END_TEST

START_TEST(a_full_read_shows_what_the_display_holds)
{
    const struct profile *profile = profiles[_i];
    struct rig *rig = rig_quiet(profile->name);

    for (size_t i = 0; i < profile->property_count; i++) {
        const struct property *property = &profile->properties[i];

        if (property->get != NULL) {
            ck_shows(rig, 0, property->name);
        }
    }
    ck_no_offence(rig);
}
END_TEST

/* A display lacks a record as a whole. */
static bool is_within_record(const struct property *property)
{
    return property->set->record_size > 0 && (property->field.at > 0 || property->field.mask != 0);
}

START_TEST(a_write_to_a_row_that_the_display_lacks_fails_and_changes_nothing)
{
    const struct profile *profile = profiles[_i];

    for (size_t i = 2; i < 2 * profile->property_count; i++) {
        const struct property *property = &profile->properties[i / 2];
        struct trial trial = {.property = property};
        char value[TEXT_SIZE];

        if (property->set == NULL || property->get == NULL || property->type == TYPE_SCHEDULE ||
            property->type == TYPE_TEXT || is_within_record(property)) {
            continue;
        }
        begin(&trial, profile);
        snprintf(value, sizeof(value), "%s",
                 property->options != NULL ? property->options[0].name : "0%");
        /* Another row's report may show it, and a value that is there already is no failure. */
        if (property->options != NULL && strcmp(sim_get(trial.sim, property->name), value) == 0 &&
            property->options[1].name != NULL) {
            const struct option_code *other = property->options + 1;

            while (other[1].name != NULL && other->read_only) {
                other++;
            }
            snprintf(value, sizeof(value), "%s", other->name);
        }
        ck_assert(sim_lack(trial.sim, property->name));
        sim_traits(trial.sim)->ignores_lacking = i % 2;
        const struct result result = rig_do(trial.rig, 0, property->name, value);

        rig_run(trial.rig, 60000);
        ck_assert_msg(!result_is_ok(&result) && sim_writes(trial.sim, property->name) == 0 &&
                          trial.collateral[0] == '\0' && trial.rig->times_offline[0] == 0,
                      "%s: %s", property->name, rig_verdict(&result));
    }
}
END_TEST

Suite *test_suite(void)
{
    Suite *suite = suite_create("every value");
    TCase *tcase = suite_case(suite, "values");

    tcase_add_profile_test(tcase, every_value_is_written_and_read_back, NULL);
    tcase_add_profile_test(tcase, a_full_read_shows_what_the_display_holds, NULL);
    tcase_add_profile_test(tcase, a_write_to_a_row_that_the_display_lacks_fails_and_changes_nothing,
                           NULL);
    return suite;
}
