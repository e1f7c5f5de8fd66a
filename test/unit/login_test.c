/* Samsung's Secured Protocol and logins that are data, on the fake clock. TLS itself is left out.
 */
#include "base/array.h"
#include "support/harness.h"
#include "support/script.h"

#include <string.h>

#define GREETING "MDCSTART<<TLS>>"
#define READ_POWER "\xAA\x11\x01"

static char pin[] = "1234";
static char username[] = "admin";
static char password[] = "s3cret";

static struct script *samsung(char *own_pin, const char *greeting)
{
    struct script *script = script_new();

    script->display = display_settings_default(profile_find("samsung-mdc"));
    script->display.on_demand = true;
    script->display.password = own_pin;
    script_answer(script, "+", greeting);
    script_answer(script, pin, "MDCAUTH<<PASS>>");
    script_answer(script, READ_POWER, "\xAA\xFF\x01\x03\x41\x11\x01\x56");
    return script;
}

START_TEST(a_plain_samsung_is_asked_at_once)
{
    struct script *script = samsung(NULL, SILENCE);

    ck_do(script, "power", NULL, "ACK");
    ck_assert_int_le(script->result.elapsed_ms, 10);
}
END_TEST

START_TEST(a_pin_is_sent_only_after_the_greeting)
{
    struct script *script = samsung(pin, _i ? GREETING : SILENCE);

    ck_do(script, "power", NULL, "ACK");
    ck_assert_str_eq(script->sent, _i ? "+1234" READ_POWER : "+" READ_POWER);
}
END_TEST

START_TEST(a_greeting_that_comes_late_is_followed_on_a_new_connection)
{
    struct script *script = samsung(pin, SILENCE);

    script_answer(script, READ_POWER, GREETING);
    script_submit(script, "power", NULL);
    script_run(script, 1100);
    script_answer(script, "+", GREETING);
    script_answer(script, READ_POWER, "\xAA\xFF\x01\x03\x41\x11\x01\x56");
    script_run(script, 1000);
    ck_assert_str_eq(script->sent, "+" READ_POWER "-+1234" READ_POWER);
    ck_assert_str_eq(script_state(script, "power"), "ON");
}
END_TEST

START_TEST(without_a_pin_the_log_asks_for_it)
{
    static char no_pin[] = "JBMIAProjectorLink";
    struct script *script = samsung(_i ? no_pin : NULL, GREETING);

    script_answer(script, READ_POWER, GREETING);
    ck_do(script, "power", NULL, "NAV unauthorized");
    assert_contains(script->notes, "set password to");
    assert_lacks(script->sent, no_pin);
}
END_TEST

static const struct {
    const char *answer;
    size_t tries;
    const char *logged;
} bars[] = {
    {"MDCAUTH<<FAIL:0x01>>", 1, "rejects the PIN"},
    {"MDCAUTH<<FAIL:0x02>>", 1, "has blocked its port"},
    {HANG_UP, 3, "does not answer the PIN"},
};

START_TEST(a_wrong_pin_is_not_tried_again_until_a_reload)
{
    struct script *script = samsung(pin, GREETING);

    script->display.on_demand = false;
    script_answer(script, pin, bars[_i].answer);
    for (int hour = 0; hour < 24; hour++) {
        script_run(script, 3600000);
        ck_do(script, "power", "ON", "NAV unauthorized");
    }
    ck_assert_uint_eq(count_text(script->sent, pin), bars[_i].tries);
    assert_contains(script->notes, bars[_i].logged);

    script_answer(script, pin, "MDCAUTH<<PASS>>");
    scheduler_forgive_login(script->scheduler);
    script_run(script, 100);
    ck_assert_int_eq(script->state->presence, PRESENCE_ONLINE);
}
END_TEST

static const struct login_script prompts = {
    .steps = {{NULL, "Login:"}, {"{username}<CR>", "Password:"}, {"{password}<CR>", "OK<CR>"}},
    .denied = "incorrect",
};
static const struct login_script hello = {
    .steps = {{"HELLO {password:<8<2E>} | HELLO", "WELCOME"}},
    .denied = "NO",
    .gateway = {"PING", "PONG"},
};

static struct script *scripted(const struct login_script *login, bool on_own_port)
{
    static struct profile profile;
    struct script *script = samsung(password, login == &prompts ? "\r\nLogin:" : SILENCE);

    profile = *script->display.profile;
    profile.login = login;
    script->display.profile = &profile;
    script->display.username = username;
    script->link.port = on_own_port ? profile.tcp_port : 4001;
    script_answer(script, "admin\r", "\r\nPassword:");
    script_answer(script, "s3cret\r", "OK\r\n");
    script_answer(script, "HELLO", "WELCOME");
    return script;
}

START_TEST(prompts_are_answered_in_turn_or_all_at_once)
{
    struct script *script = scripted(&prompts, true);

    if (_i) {
        script->display.username = NULL;
        script_answer(script, "+", "Login:\r\nPassword:");
    }
    ck_do(script, "power", NULL, "ACK");
    ck_assert_str_eq(script->sent, _i ? "+\rs3cret\r" READ_POWER : "+admin\rs3cret\r" READ_POWER);
}
END_TEST

START_TEST(a_rejected_login_is_tried_every_30_s_and_its_echo_is_not_kept)
{
    struct script *script = scripted(&prompts, true);

    script->display.on_demand = false;
    script_answer(script, "s3cret\r", _i ? HANG_UP : "s3cret\r\nLogin incorrect\r\n");
    script_run(script, 100000);
    ck_do(script, "power", NULL, "NAV unauthorized");
    ck_assert_uint_eq(count_text(script->sent, password), 4);
    ck_assert_str_eq(script->notes, "offline: it rejects the login; check username and password\n");

    const struct observation *seen = scheduler_observation(script->scheduler);
    ck_assert_ptr_null(memmem(seen->first, seen->size, "s3", 2));
}
END_TEST

START_TEST(a_gateway_gets_no_login)
{
    struct script *script = scripted(_i ? &hello : &prompts, false);

    script->link.persistent = false;
    script_answer(script, "+", SILENCE);
    script_answer(script, "PING", "PONG");
    ck_do(script, "power", NULL, "ACK");
    ck_assert_int_le(script->result.elapsed_ms, 1020);
    script_run(script, 1000);
    ck_do(script, "power", NULL, "ACK");
    ck_assert_int_le(script->result.elapsed_ms, 10);
    script_run(script, 1000);
    ck_assert_str_eq(script->sent, _i ? "+PING" READ_POWER "-+" READ_POWER "-"
                                      : "+" READ_POWER "-+" READ_POWER "-");
}
END_TEST

START_TEST(a_hello_goes_to_the_own_port_at_once_and_to_another_after_the_test)
{
    struct script *script = scripted(&hello, _i);

    script->display.password = _i ? password : NULL;
    ck_do(script, "power", NULL, "ACK");
    ck_assert_str_eq(script->sent, _i ? "+HELLO s3cret.." READ_POWER : "+PING-+HELLO" READ_POWER);
}
END_TEST

START_TEST(a_password_that_does_not_fit_is_not_cut)
{
    static char long_one[] = "123456789";
    struct script *script = scripted(&hello, true);

    script->display.password = long_one;
    ck_do(script, "power", NULL, "NAV unauthorized");
    assert_lacks(script->sent, "HELLO");
    assert_contains(script->notes, "longer than");
}
END_TEST

Suite *test_suite(void)
{
    Suite *suite = suite_create("logins");
    TCase *tcase = e2e_case(suite, "logins");

    tcase_add_test(tcase, a_plain_samsung_is_asked_at_once);
    tcase_add_loop_test(tcase, a_pin_is_sent_only_after_the_greeting, 0, 2);
    tcase_add_test(tcase, a_greeting_that_comes_late_is_followed_on_a_new_connection);
    tcase_add_loop_test(tcase, without_a_pin_the_log_asks_for_it, 0, 2);
    tcase_add_loop_test(tcase, a_wrong_pin_is_not_tried_again_until_a_reload, 0, ARRAY_SIZE(bars));
    tcase_add_loop_test(tcase, prompts_are_answered_in_turn_or_all_at_once, 0, 2);
    tcase_add_loop_test(tcase, a_rejected_login_is_tried_every_30_s_and_its_echo_is_not_kept, 0, 2);
    tcase_add_loop_test(tcase, a_gateway_gets_no_login, 0, 2);
    tcase_add_loop_test(tcase, a_hello_goes_to_the_own_port_at_once_and_to_another_after_the_test,
                        0, 2);
    tcase_add_test(tcase, a_password_that_does_not_fit_is_not_cut);
    return suite;
}
