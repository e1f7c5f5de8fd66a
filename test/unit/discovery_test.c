/* Payloads by structure. test/ecosystem renders their templates and sends their commands. */
#include "base/array.h"
#include "base/text.h"
#include "mqtt/discovery.h"
#include "mqtt/json.h"
#include "support/suite.h"

#include <stdlib.h>
#include <string.h>

static char base_topic[] = "displays/shop.17";
static char bridge_id[] = "floor1";
static char label[] = "Lobby \"A\"";

static struct config config;
static struct display_settings settings;
static struct display_config display;
static struct value values[PROPERTY_MAX];
static cJSON *root;

static void set_up(void)
{
    config = (struct config){.mqtt.base_topic = base_topic, .bridge_id = bridge_id};
    settings = (struct display_settings){.name = "lobby"};
    display = (struct display_config){.settings = &settings, .label = label};
    memset(values, 0, sizeof values);
}

static void tear_down(void)
{
    cJSON_Delete(root);
    root = NULL;
}

static void take(char *payload)
{
    tear_down();
    ck_assert_ptr_nonnull(payload);
    ck_assert(text_is_utf8(payload, strlen(payload)));
    root = cJSON_Parse(payload);
    ck_assert_ptr_nonnull(root);
    free(payload);
}

static void announce(const struct profile *profile)
{
    settings.profile = profile;
    take(discovery_payload(&config, &display, &(struct display_state){.values = values}));
}

static const cJSON *at(const cJSON *object, const char *key)
{
    return cJSON_GetObjectItemCaseSensitive(object, key);
}

static const cJSON *component(const char *key)
{
    return at(at(root, "components"), key);
}

static bool is_removal(const cJSON *item)
{
    return cJSON_GetArraySize(item) == 1 && at(item, "platform");
}

static struct value *value_of(const struct profile *profile, const char *name)
{
    return &values[property_index(profile, profile_property(profile, name))];
}

static void assert_json(const cJSON *item, const char *expected)
{
    char *text = cJSON_PrintUnformatted(item);

    ck_assert_pstr_eq(text, expected);
    free(text);
}

START_TEST(topic_keeps_to_the_alphabet)
{
    char *topic = discovery_topic("ha", "displays/Café 1-a_b", "lobby");

    ck_assert_str_eq(topic, "ha/device/displays_Caf__1-a_b/lobby/config");
    free(topic);
}
END_TEST

START_TEST(device_gains_what_the_display_reports)
{
    const struct profile *profile = profile_find("agneovo-va");

    announce(profile);
    assert_json(at(at(root, "device"), "identifiers"), "[\"displays/shop.17/lobby\"]");
    ck_assert_str_eq(json_text_at(at(root, "device"), "name"), label);
    ck_assert_str_eq(json_text_at(at(root, "device"), "model"), profile->model);
    ck_assert_ptr_null(at(at(root, "device"), "serial_number"));

    *value_of(profile, "model") = (struct value){.known = true, .text = "VA-43"};
    *value_of(profile, "serial") = (struct value){.known = true, .text = "S1"};
    *value_of(profile, "firmware") = (struct value){.known = true, .text = ""};
    announce(profile);
    ck_assert_str_eq(json_text_at(at(root, "device"), "model"), "VA-43");
    ck_assert_str_eq(json_text_at(at(root, "device"), "serial_number"), "S1");
    ck_assert_ptr_null(at(at(root, "device"), "sw_version"));
}
END_TEST

START_TEST(power_follows_the_bridge_alone)
{
    announce(profile_find("agneovo-qm"));
    assert_json(at(root, "availability"),
                "[{\"topic\":\"displays/shop.17/_bridge/floor1/availability\"},"
                "{\"topic\":\"displays/shop.17/lobby/availability\"}]");
    assert_json(at(component("power"), "availability"),
                "[{\"topic\":\"displays/shop.17/_bridge/floor1/availability\"}]");
    ck_assert_ptr_null(at(component("anti_burn_in"), "availability"));
}
END_TEST

START_TEST(each_key_is_a_button)
{
    announce(profile_find("agneovo-ifp"));

    const cJSON *key = component("key-volume_up");

    ck_assert_str_eq(json_text_at(key, "platform"), "button");
    ck_assert_str_eq(json_text_at(key, "name"), "Key volume up");
    ck_assert_str_eq(json_text_at(key, "unique_id"), "displays/shop.17/lobby/key/volume_up");
    ck_assert_str_eq(json_text_at(key, "command_topic"), "displays/shop.17/lobby/set/key");
    ck_assert_str_eq(json_text_at(key, "payload_press"), "volume_up");
    ck_assert_str_eq(json_text_at(component("key-ok"), "name"), "Key OK");
}
END_TEST

START_TEST(range_follows_the_reported_maximum)
{
    static const struct {
        uint16_t reported;
        const char *announced;
    } cases[] = {{63, "63"}, {65535, "65535"}, {0, "1"}};
    const struct profile *profile = profile_find("iiyama-extended");

    for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
        *value_of(profile, "volume") =
            (struct value){.has_maximum = true, .maximum = cases[i].reported};
        announce(profile);
        assert_json(at(component("volume"), "max"), cases[i].announced);
    }
    *value_of(profile, "volume") = (struct value){.known = true, .number = 150};
    announce(profile);
    assert_json(at(component("volume"), "max"), "150");
}
END_TEST

START_TEST(a_number_offers_only_what_the_display_takes)
{
    announce(profile_find("samsung-mdc"));
    assert_json(at(component("color_temperature_kelvin"), "min"), "3000");
    assert_json(at(component("color_temperature_kelvin"), "step"), "500");
    assert_json(at(component("color_temperature_kelvin-2800"), "payload_press"), "\"2800\"");

    announce(profile_find("iiyama-extended"));
    assert_json(at(component("information_osd"), "min"), "3");
    assert_json(at(component("information_osd-0"), "name"), "\"Set information OSD to 0\"");
}
END_TEST

START_TEST(options_are_worded_unless_the_profile_keeps_their_names)
{
    struct profile profile = *profile_find("agneovo-qm");

    announce(&profile);
    assert_json(cJSON_GetArrayItem(at(component("input"), "options"), 0), "\"hdmi1\"");

    profile.options_by_name = false;
    announce(&profile);
    assert_json(cJSON_GetArrayItem(at(component("input"), "options"), 0), "\"HDMI 1\"");
}
END_TEST

START_TEST(what_is_withheld_is_removed)
{
    announce(profile_find("agneovo-va"));
    ck_assert(is_removal(component("factory_reset")));
    ck_assert_ptr_null(component("schedule_1"));

    settings.allow_destructive = true;
    announce(profile_find("agneovo-va"));
    ck_assert_str_eq(json_text_at(component("factory_reset"), "entity_category"), "config");

    settings.broadcast = true;
    announce(profile_find("agneovo-qm"));
    ck_assert(is_removal(component("temperature")));
    ck_assert(is_removal(component("volume")));
    ck_assert(cJSON_IsTrue(at(component("power"), "optimistic")));
}
END_TEST

START_TEST(labels_stay_distinct_and_showable)
{
    static char texts[][24] = {"\u00a0Apple TV ", "Apple TV", "None", "hdmi1"};
    struct input_label labels[] = {
        {"hdmi2", texts[0]}, {"hdmi3", texts[1]}, {"vga", texts[2]}, {"usb", texts[3]}};

    display.input_labels = labels;
    display.input_label_count = 3;
    announce(profile_find("agneovo-qm"));
    assert_json(at(component("input"), "options"),
                "[\"hdmi1\",\"Apple TV\",\"hdmi3\",\"(None)\",\"usb\"]");

    display.input_labels = &labels[3];
    display.input_label_count = 1;
    announce(profile_find("agneovo-qm"));
    ck_assert_ptr_null(at(component("input"), "command_template"));
}
END_TEST

START_TEST(an_unusual_unit_or_option_is_shown_safely)
{
    static const struct message get = {.writes = false};
    static const struct message set = {.writes = true};
    static const struct option_code effects[] = {
        {.name = "none", .code = 0}, {.name = "rain", .code = 1}, {.name = NULL}};
    const struct property properties[] = {
        {.name = "temperature_2",
         .meaning = catalogue_find("temperature_2"),
         .type = TYPE_NUMBER,
         .get = &get,
         .max = 9000,
         .unit = "rpm"},
        {.name = "film_mode",
         .meaning = catalogue_find("film_mode"),
         .type = TYPE_ENUM,
         .get = &get,
         .set = &set,
         .options = effects},
    };
    const struct profile profile = {.properties = properties,
                                    .property_count = ARRAY_SIZE(properties)};

    announce(&profile);
    ck_assert_str_eq(json_text_at(component("temperature_2"), "name"), "Temperature 2");
    ck_assert_str_eq(json_text_at(component("temperature_2"), "entity_category"), "diagnostic");
    ck_assert_ptr_null(at(component("temperature_2"), "device_class"));
    ck_assert(cJSON_IsFalse(at(component("film_mode"), "enabled_by_default")));
    assert_json(at(component("film_mode"), "options"), "[\"(None)\",\"Rain\"]");
}
END_TEST

Suite *test_suite(void)
{
    Suite *suite = suite_create("discovery");
    TCase *tests = suite_case(suite, "payloads");

    tcase_add_checked_fixture(tests, set_up, tear_down);
    tcase_add_test(tests, topic_keeps_to_the_alphabet);
    tcase_add_test(tests, device_gains_what_the_display_reports);
    tcase_add_test(tests, power_follows_the_bridge_alone);
    tcase_add_test(tests, each_key_is_a_button);
    tcase_add_test(tests, range_follows_the_reported_maximum);
    tcase_add_test(tests, a_number_offers_only_what_the_display_takes);
    tcase_add_test(tests, options_are_worded_unless_the_profile_keeps_their_names);
    tcase_add_test(tests, what_is_withheld_is_removed);
    tcase_add_test(tests, labels_stay_distinct_and_showable);
    tcase_add_test(tests, an_unusual_unit_or_option_is_shown_safely);
    return suite;
}
