/* The catalogue of properties against the shipped profiles. */
#include "codecs/profiles/catalogue.h"
#include "support/suite.h"

#include <string.h>

static void check_row(const struct property *property)
{
    const struct catalogue_entry *entry = catalogue_find(property->name);

    ck_assert_msg(entry != NULL, "%s is not in the catalogue", property->name);
    ck_assert_msg(entry->type == property->type, "%s has another type", property->name);
    ck_assert_msg((entry->use == USE_IDENTITY) == property_is_identity(property), "%s",
                  property->name);
    if (entry->use == USE_STATUS || entry->use == USE_MEASUREMENT || entry->use == USE_FAULT) {
        ck_assert_msg(property->set == NULL, "%s can be written", property->name);
    }
}

START_TEST(every_row_has_an_entry_that_fits)
{
    for (const struct profile *const *profile = profiles; *profile != NULL; profile++) {
        for (size_t i = 0; i < (*profile)->property_count; i++) {
            check_row(&(*profile)->properties[i]);
        }
    }
}
END_TEST

START_TEST(every_entry_is_in_use)
{
    for (const struct catalogue_entry *const *entry = catalogue_entries(); *entry; entry++) {
        bool used = false;

        for (const struct profile *const *profile = profiles; *profile != NULL; profile++) {
            used |= profile_property(*profile, (*entry)->name) != NULL;
        }
        ck_assert_msg(used, "no profile has %s", (*entry)->name);
    }
}
END_TEST

START_TEST(only_lasting_settings_are_saved)
{
    const struct profile *profile = profile_find("iiyama-extended");
    static const char *const saved[] = {"input", "volume", "asset_tag", "schedule_1", NULL};
    static const char *const left_out[] = {"power", "clock",       "off_timer",     "monitor_id",
                                           "model", "temperature", "save_settings", NULL};

    for (const char *const *name = saved; *name != NULL; name++) {
        ck_assert_msg(property_is_saved(profile_property(profile, *name)), "%s", *name);
    }
    for (const char *const *name = left_out; *name != NULL; name++) {
        ck_assert_msg(!property_is_saved(profile_property(profile, *name)), "%s", *name);
    }
}
END_TEST

static bool is_problem(const char *name, struct value value)
{
    value.known = true;
    return value_is_problem(profile_property(profile_find("nec"), name), &value);
}

START_TEST(only_a_reported_fault_is_a_problem)
{
    ck_assert(is_problem("fan_status", (struct value){.number = 0x02}));
    ck_assert(!is_problem("fan_status", (struct value){.number = 0x01}));
    ck_assert(!is_problem("fan_status", (struct value){.number = 0x77}));
    ck_assert(!is_problem("mute", (struct value){.number = 0x01}));
    ck_assert(is_problem("self_diagnosis", (struct value){.text = "B080"}));
    ck_assert(!is_problem("self_diagnosis", (struct value){.text = "00"}));
    ck_assert(!is_problem("self_diagnosis", (struct value){.text = "b0"}));
}
END_TEST

Suite *test_suite(void)
{
    Suite *suite = suite_create("catalogue");
    TCase *tcase = suite_case(suite, "entries");

    tcase_add_test(tcase, every_row_has_an_entry_that_fits);
    tcase_add_test(tcase, every_entry_is_in_use);
    tcase_add_test(tcase, only_lasting_settings_are_saved);
    tcase_add_test(tcase, only_a_reported_fault_is_a_problem);
    return suite;
}
