/* One site with a display of every profile, run by one bridge. */
#include "base/array.h"
#include "support/cast.h"
#include "support/each_profile.h"

#include <string.h>

/* Whole units, those that refuse a third of their rows, and those that ignore them. */
static const char *const variants[] = {"", ",sparse", ",sparse,ignores_lacking"};

static size_t display_count(void)
{
    return (size_t)profile_count() * ARRAY_SIZE(variants);
}

static const char *profile_of(size_t display)
{
    return profiles[display / ARRAY_SIZE(variants)]->name;
}

static const char *name_of(size_t display)
{
    return textf("%s_%zu", profile_of(display), display % ARRAY_SIZE(variants));
}

static bool is_projector(size_t display)
{
    return strcmp(profile_of(display), "pjlink") == 0;
}

/* All are in standby, on another input. */
static struct cast start_site(void)
{
    const char *links = "";
    const char *config = QUICK_DEFAULTS "groups = all\n";

    for (size_t i = 0; i < display_count(); i++) {
        links = textf("%s %s=%s%s" QUICK_SIM ",power=OFF,%s%s", links, name_of(i), profile_of(i),
                      profile_tcp_keys(profile_find(profile_of(i))),
                      is_projector(i) ? "password=secret,warm_ms=300" : "input=hdmi2",
                      variants[i % ARRAY_SIZE(variants)]);
    }
    struct cast cast = {simulator_start("%s", links), broker_start(NULL), NULL, NULL};

    for (size_t i = 0; i < display_count(); i++) {
        config = textf("%s%s%s", config, simulator_section(cast.simulator, name_of(i)),
                       is_projector(i) ? "inputs = hdmi1: 32\n" : "");
    }
    cast.client = client_connect(cast.broker, "displays/#");
    cast.bridge = bridge_process_start(cast.broker, "%s", config);
    for (size_t i = 0; i < display_count(); i++) {
        client_await_key(cast.client, textf("displays/%s/state", name_of(i)), "power", "OFF");
    }
    return cast;
}

START_TEST(one_group_command_switches_every_profile_on_and_to_hdmi1)
{
    const struct cast cast = start_site();

    client_publish(cast.client, "displays/all/set", "{\"input\":\"hdmi1\",\"power\":\"ON\"}");
    for (size_t i = 0; i < display_count(); i++) {
        const char *name = name_of(i);
        const struct received *power = client_next(cast.client, textf("displays/%s/result", name));
        const struct received *input = client_next(cast.client, textf("displays/%s/result", name));

        assert_key(power, "property", "power");
        assert_key(power, "ok", "true");
        assert_key(input, "status", "ACK");
        assert_key(input, "group", "all");
        client_await_key(cast.client, textf("displays/%s/state", name), "power", "ON");
        client_await_key(cast.client, textf("displays/%s/state", name), "input", "hdmi1");
        ck_assert_str_eq(simulator_ask(cast.simulator, "get %s power", name), "ON");
        ck_assert_str_eq(simulator_ask(cast.simulator, "get %s input", name),
                         is_projector(i) ? "digital2" : "hdmi1");
    }
    assert_no_offences(cast.simulator);
}
END_TEST

Suite *test_suite(void)
{
    Suite *suite = suite_create("mixed site");

    tcase_add_test(e2e_case(suite, "group"),
                   one_group_command_switches_every_profile_on_and_to_hdmi1);
    return suite;
}
