/* One site with a display of every profile, run by one bridge. */
#include "base/array.h"
#include "support/each_profile.h"
#include "support/scene.h"

#include <string.h>

/* Whole units, those that refuse a third of their rows, and those that ignore them. */
static const char *const variants[] = {"", ",sparse", ",sparse,ignores_lacking"};

static struct scene start_site(const char *keys)
{
    const char *links = "";

    for (size_t i = 0; profiles[i] != NULL; i++) {
        const bool is_projector = strcmp(profiles[i]->name, "pjlink") == 0;

        links = textf("%s %s" QUICK_SIM ",power=OFF,%s%s", links, profiles[i]->name,
                      is_projector ? "password=secret,warm_ms=300" : "input=hdmi2", keys);
    }
    struct scene scene = {simulator_start("%s", links), broker_start(NULL), NULL, NULL};
    const char *config = QUICK_DEFAULTS "groups = all\n";

    for (size_t i = 0; profiles[i] != NULL; i++) {
        config = textf("%s%s%s", config, simulator_section(scene.simulator, profiles[i]->name),
                       strcmp(profiles[i]->name, "pjlink") == 0 ? "inputs = hdmi1: 32\n" : "");
    }
    scene.client = client_connect(scene.broker, "displays/#");
    scene.bridge = bridge_process_start(scene.broker, "%s", config);
    for (size_t i = 0; profiles[i] != NULL; i++) {
        client_await_key(scene.client, textf("displays/%s/state", profiles[i]->name), "power",
                         "OFF");
    }
    return scene;
}

START_TEST(one_group_command_switches_every_profile_on_and_to_hdmi1)
{
    const struct scene scene = start_site(variants[_i]);

    client_publish(scene.client, "displays/all/set", "{\"input\":\"hdmi1\",\"power\":\"ON\"}");
    for (size_t i = 0; profiles[i] != NULL; i++) {
        const char *name = profiles[i]->name;
        const struct message *power = client_next(scene.client, textf("displays/%s/result", name));
        const struct message *input = client_next(scene.client, textf("displays/%s/result", name));

        assert_key(power, "property", "power");
        assert_key(power, "ok", "true");
        assert_key(input, "status", "ACK");
        assert_key(input, "group", "all");
        client_await_key(scene.client, textf("displays/%s/state", name), "power", "ON");
        client_await_key(scene.client, textf("displays/%s/state", name), "input", "hdmi1");
        ck_assert_str_eq(simulator_ask(scene.simulator, "get %s power", name), "ON");
        ck_assert_str_eq(simulator_ask(scene.simulator, "get %s input", name),
                         strcmp(name, "pjlink") == 0 ? "digital2" : "hdmi1");
    }
    assert_no_offences(scene.simulator);
}
END_TEST

Suite *test_suite(void)
{
    Suite *suite = suite_create("mixed site");

    tcase_add_loop_test(e2e_case(suite, "group"),
                        one_group_command_switches_every_profile_on_and_to_hdmi1, 0,
                        ARRAY_SIZE(variants));
    return suite;
}
