/* [defaults], [display NAME] and what displays on one link must agree on. */
#include "base/array.h"
#include "config/address.h"
#include "support/loaded.h"

#include <string.h>
#include <unistd.h>

#define ON_LINK(name, profile, link) "[display " name "]\nprofile = " profile "\nlink = " link "\n"
#define SERIAL(name, profile) ON_LINK(name, profile, "/dev/example")
#define QM SERIAL("a", "agneovo-qm")
#define QM_TOO SERIAL("b", "agneovo-qm")
#define IIYAMA SERIAL("a", "iiyama-extended")

static const char *watched(const struct display_config *display)
{
    const struct display_settings *settings = display->settings;
    const char *names = "";

    for (size_t i = 0; i < settings->profile->property_count; i++) {
        if (property_set_has(&settings->watch, i)) {
            names = textf("%s %s", names, settings->profile->properties[i].name);
        }
    }
    return names;
}

static const char *kept(const struct display_config *display)
{
    const struct display_settings *settings = display->settings;
    const char *pairs = "";

    for (size_t i = 0; i < settings->kept_count; i++) {
        const struct property *property =
            &settings->profile->properties[settings->kept[i].property];
        char value[VALUE_TEXT_SIZE] = "a share";
        if (settings->kept[i].intent.kind == INTENT_VALUE) {
            value_format(property, &settings->kept[i].intent.value, value);
        }
        pairs = textf("%s %s=%s", pairs, property->name, value);
    }
    return pairs;
}

START_TEST(profile_and_link_are_enough)
{
    const struct loaded loaded = load_text(QM);
    const struct display_config *display = &loaded.config->displays[0];

    ck_assert_str_eq(loaded.warnings, "");
    ck_assert_str_eq(display->label, "a");
    ck_assert_ptr_null(display->area);
    ck_assert_ptr_null(display->settings->wake.host);
    ck_assert_int_eq(display->settings->id, 1);
    ck_assert_int_eq(display->settings->poll_interval_ms, 5000);
    ck_assert_str_eq(watched(display), " power input volume");
    ck_assert_int_eq(loaded.config->links[0].baud, 9600);
}
END_TEST

START_TEST(every_key_is_read)
{
    const struct config *config = load_valid(
        IIYAMA
        "id = 26\nbaud = 19200\nstart_byte = 0x01\ngroups = x, y,x,\narea = Hall\n"
        "input_labels = HDMI 1: Apple TV, vga=PC: old\npoll_interval = 9\nwatch = Mute\n"
        "full_poll_interval = 1h\ncommand_gap = 1s\ntimeout = 31s\nretries = 0\n"
        "power_settle = 20s\ncommand_ttl = 2m\nallow_destructive = true\n"
        "keep_volume = 50%\nkeep_input = apple tv\nkeep_power = on\nkeep_asset_tag = A-17\n");
    const struct display_config *display = &config->displays[0];
    const struct display_settings *settings = display->settings;

    ck_assert_int_eq(settings->id, 26);
    ck_assert_int_eq(config->links[0].baud, 19200);
    ck_assert_int_eq(settings->start_byte, 1);
    ck_assert_uint_eq(display->group_count, 2);
    ck_assert_str_eq(display->groups[1], "y");
    ck_assert_str_eq(display->area, "Hall");
    ck_assert_pstr_eq(config_input_of_label(display, "APPLE TV"), "hdmi1");
    ck_assert_pstr_eq(config_input_of_label(display, "PC: old"), "vga");
    ck_assert_ptr_null(config_input_of_label(display, "hdmi1"));
    ck_assert_int_eq(settings->poll_interval_ms, 9000);
    ck_assert_int_eq(settings->full_poll_interval_ms, 3600000);
    ck_assert_int_eq(settings->command_gap_ms, 1000);
    ck_assert_int_eq(settings->timeout_ms, 31000);
    ck_assert_int_eq(settings->retries, 0);
    ck_assert_int_eq(settings->power_settle_ms, 20000);
    ck_assert_int_eq(settings->command_ttl_ms, 120000);
    ck_assert(settings->allow_destructive);
    ck_assert_str_eq(kept(display), " power=ON input=hdmi1 volume=a share asset_tag=A-17");
    ck_assert_str_eq(watched(display), " power input volume mute asset_tag");
}
END_TEST

START_TEST(a_default_holds_where_it_can)
{
    const struct loaded loaded = load_text(
        "[display va]\nprofile = agneovo-va\nlink = /dev/one\n"
        "[display basic]\nprofile = iiyama-basic\nlink = tcp://two.example\n"
        "[display all]\nlink = /dev/three\nid = broadcast\n"
        "[display own]\nlink = /dev/four\ngroups =\nkeep_volume =\nkeep_input = dvi\nwatch = "
        "power\n"
        "[defaults]\nprofile = iiyama-extended\nid = 2\nstart_byte = 01\nbaud = 19200\nmac = none\n"
        "persistent = false\ngroups = site\nwatch = power, mute\nkeep_volume = 5\n"
        "input_labels = hdmi1: Player, dvi: PC\nkeep_input = Player\n");
    const struct config *config = loaded.config;

    ck_assert_str_eq(loaded.errors, "");
    ck_assert_str_eq(loaded.warnings, "");
    ck_assert_str_eq(kept(&config->displays[0]), " input=hdmi1 volume=5");
    ck_assert_str_eq(watched(&config->displays[0]), " power input volume");
    ck_assert_uint_eq(config->displays[0].input_label_count, 1);
    ck_assert_int_eq(config->displays[0].settings->id, 2);
    ck_assert(config->links[0].baud == 19200 && config->links[0].persistent);

    ck_assert_str_eq(kept(&config->displays[1]), " input=hdmi1");
    ck_assert(config->links[1].baud == 9600 && !config->links[1].persistent);

    ck_assert_str_eq(kept(&config->displays[2]), "");
    ck_assert_str_eq(watched(&config->displays[2]), "");
    ck_assert_int_eq(config->displays[2].settings->start_byte, 1);
    ck_assert_str_eq(config->displays[2].groups[0], "site");

    ck_assert_str_eq(kept(&config->displays[3]), " input=dvi");
    ck_assert_uint_eq(config->displays[3].group_count, 0);
}
END_TEST

static const struct {
    const char *written;
    const char *address; /* NULL if it is wrong */
} links[] = {
    {"tcp://Lobby.Example", "tcp://lobby.example:5000"},
    {"TCP://lobby.example:023/", "tcp://lobby.example:23"},
    {"lobby.example:23", "tcp://lobby.example:23"},
    {"127.000.000.010", "tcp://127.0.0.10:5000"},
    {"tcp://[0:0::1]:23", "tcp://[::1]:23"},
    {"::1", "tcp://[::1]:5000"},
    {"[FE80::1%eth0]", "tcp://[fe80::1%eth0]:5000"},
    {"/dev/serial/by-path/pci-0:1.0", "/dev/serial/by-path/pci-0:1.0"},
    {"", NULL},
    {"tcp://", NULL},
    {"tcp://:23", NULL},
    {"a:", NULL},
    {"a:0", NULL},
    {"a:65536", NULL},
    {"a b", NULL},
    {"127.0.0", NULL},
    {"127.0.0.256", NULL},
    {"[::1", NULL},
    {"[::1]23", NULL},
    {"udp://a:1", NULL},
    {"tcp://a/b", NULL},
    {"COM3", NULL},
    {"ttyUSB0", NULL},
    {"dev/ttyS0", NULL},
};

START_TEST(a_link_has_one_spelling)
{
    struct link_settings link = {0};
    const char *problem = address_parse_link(links[_i].written, 5000, &link);

    ck_assert_pstr_eq(link.address, links[_i].address);
    ck_assert((problem == NULL) == (links[_i].address != NULL));
    link_settings_free(&link);
}
END_TEST

START_TEST(displays_with_one_address_form_a_chain)
{
    const struct config *config =
        load_valid("[defaults]\nprofile = agneovo-qm\n[display a]\nlink = tcp://wall.example\n"
                   "[display b]\nlink = ./port\n[display c]\nlink = WALL.example:5000\nid = 2\n"
                   "profile = agneovo-ifp\n[display d]\nlink = wall.example\nid = Broadcast\n");
    const struct display_config *c = config_find_display(config, "c");

    ck_assert_uint_eq(config->link_count, 2);
    ck_assert_uint_eq(config->links[0].display_count, 3);
    ck_assert(c->link == 0 && c->place == 1 && c->settings == &config->links[0].displays[1]);
    ck_assert(config->links[0].displays[2].broadcast);
    ck_assert_str_eq(config->links[1].address, temp_path("port"));
}
END_TEST

START_TEST(two_paths_to_one_port_are_refused)
{
    ck_assert_int_eq(symlink(temp_write("port", ""), temp_path("alias")), 0);
    assert_refused((struct diagnostic_case){ON_LINK("a", "agneovo-qm", "./port")
                                                ON_LINK("b", "agneovo-qm", "./alias") "id = 2\n",
                                            "alias is the same port as"});
}
END_TEST

START_TEST(a_mac_takes_every_usual_form)
{
    static const char *const forms[] = {"02:00:5e:10:00:ab", "02-00-5E-10-00-AB", "0200.5e10.00ab",
                                        "02005E1000AB"};
    const struct wake_settings *wake =
        &load_valid(textf(QM "mac = %s\n", forms[_i]))->displays[0].settings->wake;

    ck_assert_mem_eq(wake->mac, "\x02\x00\x5E\x10\x00\xAB", MAC_SIZE);
    ck_assert_str_eq(wake->host, "255.255.255.255");
    ck_assert_int_eq(wake->port, 9);

    wake = &load_valid(QM "mac = 02005E1000AB\nwake_address = 127.0.0.1:7\n")
                ->displays[0]
                .settings->wake;
    ck_assert_str_eq(wake->host, "127.0.0.1");
    ck_assert_int_eq(wake->port, 7);
}
END_TEST

static const struct diagnostic_case wrong[] = {
    {"[display a]\nprofile = agneovo-qm\n", ":1: [display a] lacks a link"},
    {"[display a]\nlink = /dev/example\n", ":1: [display a] lacks a profile"},
    {SERIAL("", "agneovo-qm"), ":1: the display needs a name"},
    {SERIAL("_a", "agneovo-qm"), ":1: a display's name takes"},
    {SERIAL("a b", "agneovo-qm"), ":1: a display's name takes"},
    {SERIAL("n2345678901234567890123456789012345678901", "agneovo-qm"),
     ":1: a display's name takes"},
    {QM QM "id = 2\n", ":4: the name a is repeated; it is also on line 1"},
    {QM "groups = x y\n", ":4: 'x y' is not a group name"},
    {QM "groups = b\n" QM_TOO "id = 2\n", ":4: the group b has the name of the display on line 5"},
    {ON_LINK("a", "agneovo-va", "tcp://a.example"), ":3: wrong link: the port is missing"},
    {QM QM_TOO, ":4: b has the same link and id as a"},
    {QM "id = broadcast\n" QM_TOO "id = broadcast\n", ":8: b has the same link and id as a"},
    {QM SERIAL("b", "agneovo-vw") "id = 2\n", ":5: one link has two framings"},
    {QM QM_TOO "id = 2\nbaud = 19200\n", ":8: one link has two baud rates: 9600 for a and 19200"},
    {ON_LINK("a", "agneovo-qm", "x.example")
         ON_LINK("b", "agneovo-qm", "x.example") "id = 2\npersistent = no\n",
     ":8: a and b share a link, so persistent must be the same"},
    {SERIAL("a", "iiyama-basic") SERIAL("b", "iiyama-basic"), ":6: a has this link already"},
    {SERIAL("a", "iiyama-basic") "id = 2\n", ":4: iiyama-basic has no monitor IDs"},
    {SERIAL("a", "agneovo-ifp") "id = broadcast\n", ":4: id takes 1 to 255 for agneovo-ifp"},
    {QM "id = 0\n", ":4: id takes 1 to 255 or broadcast"},
    {IIYAMA "id = 27\n", ":4: id takes 1 to 26"},
    {QM "baud = 9601\n", ":4: baud takes a standard rate"},
    {QM "start_byte = 01\n", ":4: agneovo-qm has no choice of start_byte"},
    {IIYAMA "start_byte = 03\n", ":4: start_byte takes 02 or 01"},
    {QM "timeout = 500\n", "a bare number is seconds"},
    {QM "timeout = 0\n", ":4: timeout takes a duration from 1ms"},
    {QM "mac = 02:00:5e:10:00\n", ":4: mac takes an address"},
    {QM "mac = 02005E1000AB\nwake_address = a:b\n", ":5: wake_address takes HOST"},
    {QM "watch = power, volme\n", "did you mean 'volume'?"},
    {QM "input_labels = hdmi4: TV\n", ":4: agneovo-qm has no input 'hdmi4'"},
    {QM "input_labels = hdmi1: TV, left\n", ":4: 'left' needs a label"},
    {QM "input_labels = hdmi1: \"TV\"\n", ":4: double quotes go around the whole"},
    {QM "input_labels = hdmi1: TV, hdmi2: tv\n", ":4: two inputs have the label 'tv'"},
    {QM "input_labels = hdmi1: TV, HDMI 1: PC\n", ":4: input_labels names hdmi1 twice"},
    {QM "input_labels = hdmi1: HDMI 2\n", "is the name of the input hdmi2"},
    {QM "keep_inptu = hdmi1\n", "did you mean 'input'?"},
    {QM "keep_mute = on\n", ":4: mute cannot be kept on agneovo-qm: the profile has no such"},
    {QM "keep_temperature = 20\n", "it cannot be both read and written"},
    {QM "keep_schedule_1 = on\n", "it is a schedule"},
    {QM "keep_volume = 32\n", ":4: '32' cannot be kept on agneovo-qm: volume takes"},
    {QM "keep_volume = up\n", ":4: keep_volume takes a fixed value"},
    {QM "id = broadcast\nkeep_power = on\n", "a broadcast reads nothing"},
    {IIYAMA "keep_monitor_id = 2\nallow_destructive = true\n", "it is destructive"},
    {IIYAMA "keep_clock = 2026-03-01T08:00\n", "it is a clock"},
    {"[defaults]\nretries = -1\n", ":2: retries takes"},
    {"[defaults]\nretries = 11\nwatch =\n" QM QM_TOO "id = 2\n", ":2: retries takes"},
    {"[defaults]\nwatch = volme\n" QM, ":2: unknown property 'volme' in watch"},
    {"[defaults]\ngroups = a\n" QM QM_TOO "id = 2\n", ":2: the group a has the name"},
    {"[defaults]\nid = x\n" QM, ":2: id takes"},
    {"[defaults]\ninput_labels = hmdi1: TV\n" QM, ":2: no profile has an input 'hmdi1'"},
    {"[defaults]\nkeep_input = dvi\n" QM, ":2: 'dvi' cannot be kept on agneovo-qm"},
};

START_TEST(a_wrong_display_gets_one_error)
{
    assert_refused(wrong[_i]);
}
END_TEST

START_TEST(a_wrong_profile_beside_a_wrong_property_gets_two_errors)
{
    const struct loaded loaded = load_text(QM SERIAL("b", "agneovo") "keep_inptu = hdmi1\n");

    assert_contains(loaded.errors, "'agneovo'");
    assert_contains(loaded.errors, "did you mean 'input'?");
}
END_TEST

static const struct diagnostic_case doubtful[] = {
    {ON_LINK("a", "agneovo-qm", "a.example"), ":3: a might not wake without mac"},
    {ON_LINK("a", "agneovo-qm", "a.example") "mac = none\nbaud = 9600\n", ":5: baud is ignored"},
    {QM "persistent = false\n", ":4: persistent is ignored"},
    {QM "wake_address = 127.0.0.1\n", ":4: wake_address is ignored"},
    {IIYAMA SERIAL("b", "iiyama-extended") "id = 2\n",
     ":3: /dev/example cannot keep its poll_interval"},
    {IIYAMA "command_gap = 100ms\n", ":4: command_gap is below the 610ms of iiyama-extended"},
    {IIYAMA "power_settle = 5s\n", ":4: power_settle is below the 14100ms"},
    {QM "watch = power, mute\n", ":4: mute is not watched"},
    {QM "poll_interval = 0\nkeep_power = on\n", ":5: with poll_interval = 0, keep_power"},
    {QM "label = Room #2\n", ":4: '#2' is a comment"},
    {QM "id = broadcast\n" SERIAL("b", "agneovo-ifp"), "the broadcast a also reaches b"},
    {"[defaults]\nkeep_mute = on\n" QM, ":2: keep_mute applies to none of the displays"},
    {"[defaults]\n" QM, ":1: [defaults] is empty"},
};

START_TEST(a_doubtful_display_gets_one_warning)
{
    const struct loaded loaded = load_text(doubtful[_i].text);

    ck_assert_str_eq(loaded.errors, "");
    assert_contains(loaded.warnings, doubtful[_i].said);
    ck_assert_uint_eq(count_text(loaded.warnings, "\n"), 1);
}
END_TEST

static const struct diagnostic_case slips[] = {
    {QM "input_labels = hdmi1: Apple TV; hdmi2: Laptop\n",
     ":4: 'Apple TV; hdmi2: Laptop' is one label; separate the inputs with commas\n"},
    {QM "input_labels = hdmi1: Apple TV ; hdmi2: Laptop\n",
     ":4: '; hdmi2: Laptop' is a comment; if it is part of input_labels, write a comma for the "
     ";\n"},
    {QM "groups = ground ; all\n",
     ":4: '; all' is a comment; if it is part of groups, write a comma for the ;\n"},
    {QM "watch = power ;input; mute\n",
     ":4: ';input; mute' is a comment; if it is part of watch, write a comma for the ;\n"},
    {QM "label = \"Room \"A\" #2\"\n", ":4: the value of label ends at the first quote that a "
                                       "space and ; or # follow; the rest is a comment\n"},
    {QM "timeout = 100\n",
     ":4: timeout is 100 seconds; write 100ms if that is meant, or else 100s\n"},
    {QM "power_settle = 500\n",
     ":4: power_settle is 500 seconds; write 500ms if that is meant, or else 500s\n"},
    {QM "groups = ground ; the ground floor\ninput_labels = hdmi1: TV; old: spare\nlabel = \"a\" ; "
        "\"b\"\ntimeout = 100s\npower_settle = 20\n",
     ""},
};

START_TEST(a_likely_slip_gets_a_warning)
{
    assert_warned(slips[_i]);
}
END_TEST

Suite *test_suite(void)
{
    Suite *suite = suite_create("config displays");
    TCase *tests = e2e_case(suite, "displays");

    tcase_add_test(tests, profile_and_link_are_enough);
    tcase_add_test(tests, every_key_is_read);
    tcase_add_test(tests, a_default_holds_where_it_can);
    tcase_add_loop_test(tests, a_link_has_one_spelling, 0, ARRAY_SIZE(links));
    tcase_add_test(tests, displays_with_one_address_form_a_chain);
    tcase_add_test(tests, two_paths_to_one_port_are_refused);
    tcase_add_loop_test(tests, a_mac_takes_every_usual_form, 0, 4);
    tcase_add_loop_test(tests, a_wrong_display_gets_one_error, 0, ARRAY_SIZE(wrong));
    tcase_add_loop_test(tests, a_doubtful_display_gets_one_warning, 0, ARRAY_SIZE(doubtful));
    tcase_add_loop_test(tests, a_likely_slip_gets_a_warning, 0, ARRAY_SIZE(slips));
    tcase_add_test(tests, a_wrong_profile_beside_a_wrong_property_gets_two_errors);
    return suite;
}
