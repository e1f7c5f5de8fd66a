/* inputs, max_<property> and ID 0: what a section changes about its profile. */
#include "base/array.h"
#include "codecs/values/field.h"
#include "config/parse.h"
#include "support/each_profile.h"
#include "support/loaded.h"

#define ON(name, profile) "[display " name "]\nprofile = " profile "\nlink = /dev/" name "\n"
#define QM ON("a", "agneovo-qm")

static const struct property *row_of(const struct config *config, size_t display, const char *name)
{
    return profile_property(config->displays[display].settings->profile, name);
}

static const char *help(const struct property *row)
{
    char text[VALUE_HELP_SIZE];

    help_with_fixed_value(row, text);
    return textf("%s", text);
}

static const char *decoded(const struct property *row, uint8_t code)
{
    struct record report = {.size = 4};
    struct value value = {0};
    char text[VALUE_TEXT_SIZE];

    report.at[row->field.at] = code;
    field_read(row, &report, &value);
    value_format(row, &value, text);
    return textf("%s", text);
}

static int32_t parsed(const struct property *row, const char *text)
{
    struct intent intent;

    return value_parse(row, text, &intent) == VALUE_OK ? intent.value.number : -1;
}

START_TEST(only_listed_inputs_are_offered_and_the_rest_is_still_decoded)
{
    const struct property *input =
        row_of(load_valid(QM "inputs = HDMI 2, USB-C: 1f, hdmi1: 0x0F, pc = 05h\n"), 0, "input");

    ck_assert_str_eq(help(input), "one of hdmi2, usb_c, hdmi1, pc");
    ck_assert_int_eq(parsed(input, "usb_c"), 0x1F);
    ck_assert_int_eq(parsed(input, "hdmi1"), 0x0F);
    ck_assert_int_eq(parsed(input, "usb"), -1);
    ck_assert_str_eq(decoded(input, 0x1F), "usb_c");
    ck_assert_str_eq(decoded(input, 0x0F), "hdmi1");
    ck_assert_str_eq(decoded(input, 0x05), "pc");
    ck_assert_str_eq(decoded(input, 0x0C), "usb");
    ck_assert_str_eq(decoded(input, 0x0D), "unknown_0x0d");
}
END_TEST

/* Samsung reports HDMI 1, which is 21, also as 22, and HDMI 2, which is 23, also as 24. LG's HDMI 1
 * is 90 and A0. */
START_TEST(a_second_code_goes_by_the_name_of_the_first)
{
    const struct config *config = load_valid(
        "[display a]\nprofile = samsung-mdc\nlink = /dev/a\ninputs = hdmi1: 23, player: 21\n"
        "[display b]\nprofile = lg-signage\nlink = /dev/b\ninputs = hdmi1: A0\n");

    ck_assert_str_eq(decoded(row_of(config, 0, "input"), 0x24), "hdmi1");
    ck_assert_str_eq(decoded(row_of(config, 0, "input"), 0x22), "player");
    ck_assert_str_eq(decoded(row_of(config, 1, "input"), 0x90), "hdmi1");
    ck_assert_int_eq(parsed(row_of(config, 1, "input"), "hdmi1"), 0xA0);
}
END_TEST

START_TEST(a_maximum_bounds_values_shares_and_steps)
{
    const struct config *config = load_valid(
        QM "max_volume = 100\nkeep_volume = 50%\n" ON("b", "iiyama-extended") "max_volume = 40\n");
    const struct property *limited = row_of(config, 1, "volume");
    const struct value top = {.known = true, .number = 40};
    struct value next;

    ck_assert_int_eq(parsed(row_of(config, 0, "volume"), "100"), 100);
    ck_assert_int_eq(config->displays[0].settings->kept[0].intent.value.number, 50);
    ck_assert_int_eq(parsed(limited, "50%"), 20);
    ck_assert_int_eq(parsed(limited, "41"), -1);
    value_resolve(limited, &(struct intent){.kind = INTENT_UP}, &top, 0, &next);
    ck_assert_int_eq(next.number, 40);
}
END_TEST

START_TEST(defaults_skip_what_a_profile_lacks)
{
    const struct config *config = load_valid(
        "[defaults]\nprofile = agneovo-qm\ninputs = vga, displayport1, hdmi1\nmax_volume = 20\n"
        "input_labels = dock: Desk, hdmi2: Spare\n"
        "[display a]\nlink = /dev/a\n"
        "[display b]\nlink = /dev/b\nprofile = agneovo-vw\n"
        "[display c]\nlink = /dev/c\ninputs =\nmax_volume =\n"
        "[display d]\nlink = /dev/d\ninputs = dock: 1F\n");

    ck_assert_str_eq(help(row_of(config, 0, "input")), "one of vga, hdmi1");
    ck_assert_str_eq(help(row_of(config, 1, "input")), "one of displayport1, hdmi1");
    ck_assert_ptr_eq(config->displays[2].settings->profile, profile_find("agneovo-qm"));
    ck_assert(!config->displays[2].settings->inputs_given);
    ck_assert_pstr_eq(config_input_of_label(&config->displays[3], "Desk"), "dock");
}
END_TEST

START_TEST(equal_displays_share_a_profile_across_reloads)
{
    const char *text = "[defaults]\nmax_volume = 20\n" QM ON("b", "agneovo-qm")
        ON("c", "agneovo-qm") "max_volume = 21\n";
    const struct config *first = load_valid(text);

    ck_assert_ptr_eq(first->displays[0].settings->profile, first->displays[1].settings->profile);
    ck_assert_ptr_ne(first->displays[0].settings->profile, first->displays[2].settings->profile);
    ck_assert(link_settings_equal(&first->links[0], &load_valid(text)->links[0]));
}
END_TEST

START_TEST(every_number_takes_its_own_maximum)
{
    const struct profile *profile = profiles[_i];
    const char *text =
        textf("[display a]\nprofile = %s\nlink = tcp://a.example:1\nmac = none\n", profile->name);

    for (size_t i = 0; i < profile->property_count; i++) {
        const struct property *row = &profile->properties[i];
        if (row->type == TYPE_NUMBER) {
            text = textf("%smax_%s = %d\n", text, row->name, row->max);
        }
    }
    ck_assert_str_eq(load_text(text).errors, "");
}
END_TEST

START_TEST(id_0_is_taken_where_the_protocol_has_it)
{
    const struct loaded loaded =
        load_text(textf("[display a]\nprofile = %s\nlink = /dev/a\nid = 0\n", profiles[_i]->name));

    ck_assert((loaded.config != NULL) == profiles[_i]->has_id_zero);
    ck_assert(loaded.config == NULL || loaded.config->displays[0].settings->id == 0);
}
END_TEST

static const struct diagnostic_case wrong[] = {
    {QM "inputs = hmdi1\n", ":4: agneovo-qm has no input 'hmdi1'; did you mean 'hdmi1'?"},
    {QM "inputs = dock\n", "add it with its code, as in usb_c: 1F"},
    {"[defaults]\ninputs = hmdi1\n" QM, ":2: no profile has an input 'hmdi1'"},
    {QM "inputs = hdmi1: Apple TV\n", ":4: the code of hdmi1 is hex"},
    {QM "inputs = dock: 100\n", ":4: the code of dock is at most FF on agneovo-qm"},
    {QM "inputs = Café: 10\n", ":4: an input's name takes 1 to 128 of"},
    {QM "inputs = hdmi1, HDMI1: 10\n", ":4: inputs names hdmi1 twice"},
    {QM "inputs = hdmi1, dock: D\n", ":4: hdmi1 and dock both have the code 0D"},
    {QM "inputs = hdmi1\ninput_labels = vga: PC\n", ":5: 'vga' is not among the inputs on line 4"},
    {QM "inputs = hdmi1\nkeep_input = vga\n",
     ":5: 'vga' cannot be kept on agneovo-qm: input takes one of hdmi1"},
    {QM "max_volme = 5\n", ":4: unknown property 'volme' in max_volme; did you mean 'volume'?"},
    {QM "max_input = 5\n", ":4: input is not a number"},
    {QM "max_volume = 256\n", ":4: max_volume takes a whole number from 1 to 255, not '256'"},
    {ON("a", "samsung-mdc") "max_tint = 51\n", ":4: tint goes in steps of 2 on samsung-mdc"},
    {QM "max_volume = 50%\n", ":4: max_volume takes a whole number"},
    {QM "max_volume = 10\nkeep_volume = 11\n", ":5: '11' cannot be kept"},
    {ON("a", "agneovo-vw") "max_volume = 5\n", ":4: agneovo-vw has no volume"},
};

START_TEST(a_wrong_line_gets_its_cause)
{
    assert_refused(wrong[_i]);
}
END_TEST

Suite *test_suite(void)
{
    Suite *suite = suite_create("config adapted");
    TCase *tests = e2e_case(suite, "adapted");

    tcase_add_test(tests, only_listed_inputs_are_offered_and_the_rest_is_still_decoded);
    tcase_add_test(tests, a_second_code_goes_by_the_name_of_the_first);
    tcase_add_test(tests, a_maximum_bounds_values_shares_and_steps);
    tcase_add_test(tests, defaults_skip_what_a_profile_lacks);
    tcase_add_test(tests, equal_displays_share_a_profile_across_reloads);
    tcase_add_profile_test(tests, every_number_takes_its_own_maximum, NULL);
    tcase_add_profile_test(tests, id_0_is_taken_where_the_protocol_has_it, NULL);
    tcase_add_loop_test(tests, a_wrong_line_gets_its_cause, 0, ARRAY_SIZE(wrong));
    return suite;
}
