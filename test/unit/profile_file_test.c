/* Profile files: what they can say, and what is said about a wrong one. */
#include "base/array.h"
#include "base/text_stream.h"
#include "codecs/values/field.h"
#include "config/profile/shipped.h"
#include "support/each_profile.h"
#include "support/loaded.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

#define EXTENDS(base) "[profile]\nformat = 1\nextends = " base "\n"
#define SAMSUNG EXTENDS("samsung-mdc")
#define LED "[property front_led]\ntype = switch\nlabel = LED\ncode = 70\noptions = ON: 1, OFF: 0\n"
#define DISPLAY "[display a]\nprofile = my.ini\nlink = /dev/a\n"

static void note(void *context, bool is_error, const char *text)
{
    const char *slash = strstr(text, temp_path("")) == text ? text + strlen(temp_path("")) : text;

    fprintf(context, "%s%s\n", is_error ? "" : "warning: ", slash);
}

/* said gets what was said, without the folder. */
static const struct profile *try_file(const char *text, const char **said)
{
    struct diagnostics diagnostics = {0};
    struct text_stream stream;
    const struct profile *profile =
        profile_load(temp_write("my.ini", text), (struct location){.diagnostics = &diagnostics});

    diagnostics_deliver(&diagnostics, note, text_stream_open(&stream));
    *said = harness_defer(free, text_stream_close(&stream));
    return profile;
}

static const struct profile *from_file(const char *text)
{
    const char *said = NULL;
    const struct profile *profile = try_file(text, &said);

    ck_assert_str_eq(said, "");
    return profile;
}

/* The frame of a get, or of a set of this value, for ID 1. */
static const char *frame_of(const struct profile *profile, const char *name, const char *value)
{
    const struct property *row = profile_property(profile, name);
    struct query query = {.message = value != NULL ? row->set : row->get, .id = 1};
    struct intent intent;
    uint8_t frame[FRAME_MAX];
    const char *hex = "";

    if (value != NULL) {
        ck_assert_int_eq(value_parse(row, value, &intent), VALUE_OK);
        ck_assert(field_write(row, &intent.value, &query.data));
    }
    for (size_t i = 0, size = profile->codec->encode(&query, frame); i < size; i++) {
        hex = textf("%s%s%02X", hex, i > 0 ? " " : "", frame[i]);
    }
    return hex;
}

static const char *decoded(const struct profile *profile, const char *name, uint8_t code)
{
    const struct property *row = profile_property(profile, name);
    struct value value = {0};
    char text[VALUE_TEXT_SIZE];

    field_read(row, &(struct record){1, {code}}, &value);
    value_format(row, &value, text);
    return textf("%s", text);
}

START_TEST(a_file_changes_only_what_it_names)
{
    const struct profile *stock = profile_find("samsung-mdc");
    const struct profile *own =
        from_file(SAMSUNG "model = QB13R\n[property backlight]\nget = 38\nset = 38\n" LED
                          "[property tint]\nremove = true\n[property volume]\nset =\n");

    ck_assert_str_eq(own->name, "my.ini");
    ck_assert_str_eq(textf("%s %s", own->maker, own->model), "Samsung QB13R");
    ck_assert_str_eq(frame_of(own, "backlight", NULL), "AA 38 01 00 39");
    ck_assert_str_eq(frame_of(own, "backlight", "100%"), "AA 38 01 01 64 9E");
    ck_assert_str_eq(frame_of(stock, "backlight", NULL), "AA 58 01 00 59");
    ck_assert_str_eq(frame_of(own, "front_led", "on"), "AA 70 01 01 01 73");
    ck_assert(property_is_saved(profile_property(own, "front_led")));
    ck_assert_int_eq(property_access(profile_property(own, "volume"), false), ACCESS_READ);
    ck_assert_ptr_null(profile_property(own, "tint"));
    ck_assert_uint_eq(own->property_count, stock->property_count);
    for (const char *const *name = profile_property(own, "input")->affects; *name; name++) {
        ck_assert_msg(profile_property(own, *name) != NULL, "input still affects %s", *name);
    }
}
END_TEST

START_TEST(a_new_row_is_laid_out_like_its_models_others)
{
    const struct profile *nec =
        from_file(EXTENDS("nec") "[property tint]\ncode = 00 90\nrange = 0..100\n");
    const struct property *tint = profile_property(nec, "tint");
    struct value value = {0};

    field_read(tint, &(struct record){5, {0, 0, 100, 0, 42}}, &value);
    ck_assert_int_eq(value.number, 42);
}
END_TEST

START_TEST(options_and_inputs_mean_the_same)
{
    static const char list[] = "hdmi1, hdmi2: 9B AB, dock: C1";
    const struct profile *both[] = {
        from_file(textf(EXTENDS("lg-signage") "[property input]\noptions = %s\n", list)),
        load_valid(textf("[display a]\nprofile = lg-signage\nlink = /dev/a\ninputs = %s\n", list))
            ->displays[0]
            .settings->profile,
    };

    ck_assert_ptr_eq(profile_property(both[0], "input")->options,
                     profile_property(both[1], "input")->options);
    ck_assert_str_eq(frame_of(both[1], "input", "hdmi2"), "78 62 20 30 31 20 39 62 0D");
    ck_assert_str_eq(decoded(both[1], "input", 0xA0), "hdmi1");
    ck_assert_str_eq(decoded(both[1], "input", 0xAB), "hdmi2");
    ck_assert_str_eq(decoded(both[1], "input", 0xD1), "dock");
    ck_assert_str_eq(decoded(both[1], "input", 0x60), "vga");
    ck_assert_str_eq(decoded(both[1], "input", 0x91), "unknown_0x91");
}
END_TEST

START_TEST(options_hold_on_every_variant)
{
    const struct property *input = profile_property(
        from_file(EXTENDS("pjlink") "[property input]\noptions = rgb1, dock: 32, internal1\n"),
        "input");
    char help[VALUE_HELP_SIZE];

    value_help(input, NULL, help);
    ck_assert_str_eq(help, "one of rgb1, dock, internal1");
    value_help(input->otherwise, NULL, help);
    ck_assert_str_eq(help, "one of rgb1, dock, internal1");
}
END_TEST

START_TEST(inputs_takes_words_and_the_codes_that_select_them)
{
    temp_write("my.ini", "[profile]\nformat = 1\ncodec = text\n[text]\nget = {code}?<CR>\n"
                         "set = {code}{value}<CR>\nend = <CR>\nreply = {value}\n"
                         "[property power]\ncode = P\noptions = ON: 1, OFF: 0\n"
                         "[property input]\ncode = I\noptions = hdmi1: 7, vga: 1\n"
                         "sent_as = hdmi1: 1, vga: 5\n");
    const struct profile *profile =
        load_valid(DISPLAY "inputs = vga, dock: 1, usb: U 9\n")->displays[0].settings->profile;

    ck_assert_str_eq(frame_of(profile, "input", "vga"), "49 35 0D");
    ck_assert_str_eq(frame_of(profile, "input", "dock"), "49 31 0D");
    ck_assert_str_eq(frame_of(profile, "input", "usb"), "49 55 0D");
    ck_assert_str_eq(decoded(profile, "input", '1'), "vga");
    ck_assert_str_eq(decoded(profile, "input", '7'), "dock");
    ck_assert_str_eq(decoded(profile, "input", '9'), "usb");
    assert_refused((struct diagnostic_case){DISPLAY "inputs = dock: A<00>B\n",
                                            ":4: the code of dock is too long, or holds <00>"});
}
END_TEST

START_TEST(inputs_refuses_a_code_that_would_not_be_the_one_sent)
{
    temp_write("my.ini", SAMSUNG "[property input]\noptions = hdmi1: 21\nsent_as = hdmi1: 01\n");
    const struct profile *profile =
        load_valid(DISPLAY "inputs = dock: 02 05, usb: 00\n")->displays[0].settings->profile;

    ck_assert_str_eq(frame_of(profile, "input", "dock"), "AA 14 01 01 02 18");
    ck_assert_str_eq(frame_of(profile, "input", "usb"), "AA 14 01 01 00 16");
    assert_refused(
        (struct diagnostic_case){DISPLAY "inputs = dock: 00 05\n",
                                 ":4: dock cannot be sent as 00 and read as another code"});
}
END_TEST

START_TEST(files_extend_files_beside_themselves)
{
    ck_assert_int_eq(mkdir(temp_path("models"), 0700), 0);
    temp_write("models/base.ini", SAMSUNG "baud = 19200\n" LED);
    temp_write("models/middle.ini", EXTENDS("base.ini") "[property front_led]\nset = 71\n");
    temp_write("my.ini", EXTENDS("models/middle.ini") "[property front_led]\nlabel = Lamp\n");
    const struct config *config = load_valid(DISPLAY);
    const struct profile *profile = config->displays[0].settings->profile;

    ck_assert_str_eq(frame_of(profile, "front_led", NULL), "AA 70 01 00 71");
    ck_assert_str_eq(frame_of(profile, "front_led", "OFF"), "AA 71 01 01 00 73");
    ck_assert_str_eq(profile_property(profile, "front_led")->meaning->label, "Lamp");
    ck_assert_uint_eq(config->links[0].baud, 19200);
    ck_assert_uint_eq(load_valid(DISPLAY "baud = 9600\n")->links[0].baud, 9600);
}
END_TEST

START_TEST(a_printed_source_is_a_file_that_says_the_same)
{
    const struct profile *stock = profiles[_i];
    const struct profile *copy = from_file(shipped_files[_i].text);

    ck_assert_uint_eq(copy->property_count, stock->property_count);
    for (size_t i = 0; i < stock->property_count; i++) {
        const char *name = stock->properties[i].name;

        ck_assert_ptr_eq(copy->properties[i].meaning, stock->properties[i].meaning);
        ck_assert_ptr_eq(copy->properties[i].options, stock->properties[i].options);
        if (stock->properties[i].get != NULL) {
            ck_assert_str_eq(frame_of(copy, name, NULL), frame_of(stock, name, NULL));
        }
    }
    ck_assert_ptr_eq(from_file(textf("; edited\r\n%s", shipped_files[_i].text)), copy);
}
END_TEST

static const char *const forms[] = {
    "\xEF\xBB\xBF[Profile]\r\nFormat=1\r\nExtends=Samsung-MDC\r\n[Property Input]\r\nSET=0x15\r\n"
    "Options=HDMI 1: 21h, Dock-Left = 0X7a",
    "  [profile] ; mine\n\tformat = 1\n\textends = \"samsung-mdc\"\n  [property input]\n"
    "  options = hdmi\u00A01:\u00A021,   ; the first\n\n  ; the second\n     dock_left: 7A,\n  set "
    "= 15\n",
};

START_TEST(every_typed_form_means_the_same)
{
    const struct profile *clean =
        from_file(SAMSUNG "[property input]\nset = 15\noptions = hdmi1: 21, dock_left: 7A\n");

    ck_assert_ptr_eq(from_file(forms[_i]), clean);
}
END_TEST

START_TEST(displays_share_a_files_profile_until_it_changes)
{
    static const char config[] = DISPLAY "[display b]\nprofile = ./my.ini\nlink = /dev/b\n";

    temp_write("my.ini", SAMSUNG LED);
    const struct config *first = load_valid(config);

    ck_assert_ptr_eq(first->displays[0].settings->profile, first->displays[1].settings->profile);
    ck_assert(link_settings_equal(first->links, load_valid(config)->links));
    temp_write("my.ini", SAMSUNG LED "settle = 1s\n");
    ck_assert(!link_settings_equal(first->links, load_valid(config)->links));
}
END_TEST

START_TEST(the_config_knows_a_files_own_properties)
{
    temp_write("my.ini", SAMSUNG LED "[property glow]\ntype = number\nlabel = Glow\ncode = 71\n");
    const struct config *config =
        load_valid("[defaults]\nwatch = power, glow\nkeep_front_led = ON\nmax_glow = 9\n"
                   "[hours shop]\nopen = mon 08:00-18:00\nat_open = glow: 3\n" DISPLAY
                   "hours = shop\n[display b]\nprofile = nec\nlink = /dev/b\n");
    const struct display_settings *a = config->displays[0].settings;
    const struct property *glow = profile_property(a->profile, "glow");

    ck_assert_int_eq(glow->max, 9);
    ck_assert(property_set_has(&a->watch, property_index(a->profile, glow)));
    ck_assert_str_eq(a->profile->properties[a->kept[0].property].name, "front_led");
    ck_assert_uint_eq(config->displays[1].settings->kept_count, 0);

    assert_refused((struct diagnostic_case){
        DISPLAY "keep_front_lde = ON\n",
        ":4: unknown property 'front_lde' in keep_front_lde; did you mean 'front_led'?"});
    assert_refused((struct diagnostic_case){"[display a]\nprofile = none.ini\nlink = /dev/a\n"
                                            "keep_front_led = ON\n",
                                            ":2: cannot read the profile "});
    assert_refused((struct diagnostic_case){"[display a]\nprofile = none.ini\nlink = /dev/a\n"
                                            "[scene s]\nset a = front_led: ON\nhold = true\n",
                                            ":2: cannot read the profile "});
}
END_TEST

#define NEW(keys) SAMSUNG "[property own]\nlabel = Own\n" keys
#define BARE "[profile]\nformat = 1\ncodec = mdc\n"

static const struct diagnostic_case mistakes[] = {
    {"", "my.ini: it lacks [profile]"},
    {"[profile]\nextends = nec\n", "my.ini:1: [profile] lacks format = 1"},
    {"[profile]\nformat = 2\nextends = nec\n", "my.ini:2: this version reads format = 1"},
    {"[profile]\nformat = 1\n", "my.ini:1: [profile] needs extends"},
    {"[profile]\nformat = 1\ncodec = mcd\n", "not 'mcd'; did you mean 'mdc'?"},
    {EXTENDS("samsung"), "my.ini:3: unknown profile 'samsung'; did you mean 'samsung-mdc'?"},
    {EXTENDS("./my.ini"), "my.ini:3: extends goes in a circle"},
    {EXTENDS("other.ini"), "my.ini:3: cannot read the profile "},
    {SAMSUNG "codec = lg\n", "my.ini:4: give extends or codec"},
    {SAMSUNG "tcp_prot = 1\n", "my.ini:4: unknown key 'tcp_prot' in [profile]; did you mean"},
    {SAMSUNG "ids = 5..9\n", "my.ini:4: ids begins at 0 or 1"},
    {SAMSUNG "command_gap = 100\n", "my.ini:4: command_gap takes a duration from 0 to 1m"},
    {BARE, "my.ini: a profile needs [property power]"},
    {BARE "[property power]\nset = 11\noptions = ON: 1, OFF: 0\n", ":4: power needs both get and"},
    {SAMSUNG "[property power]\nremove = true\n", "a profile needs [property power]"},
    {SAMSUNG "[propety mute]\n", "my.ini:4: unknown section 'propety'; did you mean 'property'?"},
    {SAMSUNG "[property mute]\n[property Mute]\n", "my.ini:5: [property mute] is repeated"},
    {SAMSUNG "[property backlite]\nget = 38\n",
     "my.ini:4: backlite is a new name, so it needs type and label; did you mean 'backlight'?"},
    {SAMSUNG "[property tnit]\nremove = true\n",
     ":4: this profile has no property 'tnit'; did you"},
    {SAMSUNG "[property online]\nget = 01\n", "my.ini:4: the bridge uses the name online itself"},
    {SAMSUNG "[property a/b]\nget = 01\n", "my.ini:4: a property's name takes"},
    {SAMSUNG "[property mute]\ntype = number\n", "my.ini:5: mute is of the type switch in every"},
    {SAMSUNG "[property factory_reset]\ndestructive = no\n", ":5: factory_reset is destructive"},
    {SAMSUNG "[property mute]\naffects = volum\n",
     "my.ini:5: this profile has no property 'volum'; did you mean 'volume'?"},
    {SAMSUNG "[property mute]\nget = 1G\n", "my.ini:5: get takes pairs of hex digits"},
    {SAMSUNG "[property mute]\noptions = ON: 01\n", "my.ini:5: mute needs both ON and OFF"},
    {SAMSUNG "[property mute]\noptions = yes: 1, OFF: 0, ON: 2\n", ":5: a switch has only ON and"},
    {SAMSUNG "[property mute]\nlike = wal\n",
     ":5: there is no [pattern wal]; did you mean 'wall'?"},
    {SAMSUNG "[property mute]\nneeds = luck\n", "my.ini:5: there is no [check luck]"},
    {SAMSUNG "[property input]\noptions = a: 21, b: 21\n", "my.ini:5: a and b have the same code"},
    {SAMSUNG "[property input]\noptions = a: 100\n", "my.ini:5: the code of a is at most FE"},
    {SAMSUNG "[property input]\noptions = hdim1\n", "hdim1 needs its code, as in hdim1: 01; did"},
    {SAMSUNG "[property input]\noptions = a: 21\nsource_b: 22\n", ":6: unknown key 'source_b'"},
    {SAMSUNG "[property volume]\nrange = 0-60\n", "my.ini:5: range takes whole numbers"},
    {SAMSUNG "[property volume]\nrange = 0..300\n", ":5: the bytes of volume hold only 0..254"},
    {SAMSUNG "[property tiling_position]\nbyte = 3\n", ":5: byte lies outside the record of 2"},
    {SAMSUNG "[property temperature]\nset = 0D\n", "my.ini:5: temperature can only be read"},
    {SAMSUNG "[property mute]\nget = 14\ncode = 13\n", "my.ini:6: code gives both get and set"},
    {NEW("type = text\ngt = 01\n"), "my.ini:7: unknown key 'gt'"},
    {"[profile]\nformat = 1\ncodec = text\nids = 1..999\n[text]\nget = {id}{code}\nset = {value}\n"
     "end = <CR>\nreply = {value}\n[property power]\ncode = P\noptions = ON: 1, OFF: 0\n",
     "my.ini:4: ids takes whole numbers from 0 to 255"},
    {NEW("type = nmber\n"), "my.ini:6: type takes number, switch"},
    {NEW("type = enum\ncode = 01\n"), "my.ini:4: own needs options"},
    {NEW("type = text\ncode = 01\n"), "this text cannot be written"},
    {NEW("type = schedule\ncode = 01\noptions = a: 1\n"), "a schedule needs get, set"},
    {NEW("type = action\nget = 01\n"), "my.ini:7: an action cannot be read"},
    {EXTENDS("nec") "[property input]\noptions = a: 00 11\n", ":5: '00 11' is two codes"},
    {EXTENDS("agneovo-vw") "[property input]\nset = 50 51\n", ":5: set is too long or too short"},
    {EXTENDS("lg-signage") "[property mute]\nget = k\n", ":5: get is too long or too short"},
    {EXTENDS("lg-signage") "[property mute]\nget = ke<TAB>\n", "my.ini:5: <TAB> is no byte"},
    {SAMSUNG "[check c{1..9}]\nget = 01\n", "my.ini:4: a profile has at most 8 checks"},
    {SAMSUNG "[property p{1..99}]\ntype = text\nlabel = P\nget = 01\n", "at most 128 properties"},
    {SAMSUNG "[pattern a{1..999}]\n", "my.ini:4: a profile has at most 1024 sections"},
};

START_TEST(a_mistake_is_named_once_with_its_line)
{
    const char *said = NULL;

    ck_assert_ptr_null(try_file(mistakes[_i].text, &said));
    assert_contains(said, mistakes[_i].said);
    ck_assert_msg(count_text(said, "\n") == 1, "%s", said);
}
END_TEST

START_TEST(size_and_depth_have_limits)
{
    const char *said = NULL;

    ck_assert_ptr_null(try_file(textf(SAMSUNG ";%*s\n", 256 << 10, ""), &said));
    assert_contains(said, "it is larger than 256 KiB");

    temp_write("0.ini", SAMSUNG);
    for (int i = 1; i <= 6; i++) {
        temp_write(textf("%d.ini", i), textf(EXTENDS("%d.ini"), i - 1));
    }
    from_file(EXTENDS("5.ini"));
    ck_assert_ptr_null(try_file(EXTENDS("6.ini"), &said));
    ck_assert_str_eq(said, "0.ini:3: extends joins at most 8 files\n");
}
END_TEST

START_TEST(a_mistake_that_two_files_share_refuses_both)
{
    temp_write("base.ini", SAMSUNG "[property mute]\noptions = ON: 01\n");
    temp_write("my.ini", EXTENDS("base.ini"));
    temp_write("your.ini", EXTENDS("base.ini"));
    assert_refused((struct diagnostic_case){
        DISPLAY "[display b]\nprofile = your.ini\nlink = /dev/b\nkeep_mute = OFF\n",
        ":5: mute needs both ON and OFF"});
}
END_TEST

Suite *test_suite(void)
{
    Suite *suite = suite_create("profile files");
    TCase *tests = e2e_case(suite, "files");

    tcase_add_test(tests, a_file_changes_only_what_it_names);
    tcase_add_test(tests, a_new_row_is_laid_out_like_its_models_others);
    tcase_add_test(tests, options_and_inputs_mean_the_same);
    tcase_add_test(tests, options_hold_on_every_variant);
    tcase_add_test(tests, inputs_takes_words_and_the_codes_that_select_them);
    tcase_add_test(tests, inputs_refuses_a_code_that_would_not_be_the_one_sent);
    tcase_add_test(tests, files_extend_files_beside_themselves);
    tcase_add_profile_test(tests, a_printed_source_is_a_file_that_says_the_same, NULL);
    tcase_add_loop_test(tests, every_typed_form_means_the_same, 0, ARRAY_SIZE(forms));
    tcase_add_test(tests, displays_share_a_files_profile_until_it_changes);
    tcase_add_test(tests, the_config_knows_a_files_own_properties);
    tcase_add_loop_test(tests, a_mistake_is_named_once_with_its_line, 0, ARRAY_SIZE(mistakes));
    tcase_add_test(tests, size_and_depth_have_limits);
    tcase_add_test(tests, a_mistake_that_two_files_share_refuses_both);
    return suite;
}
