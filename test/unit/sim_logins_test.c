/* What the simulated displays want before the first request of a TCP connection. */
#include "support/sim_lab.h"

#include <openssl/ssl.h>
#include <string.h>

#define MDC_GET_POWER "\xAA\x11\x01\x00\x12"
#define MDC_ON "\xAA\xFF\x01\x03\x41\x11\x01\x56"

static SSL *client;

static void pass_records(void)
{
    uint8_t bytes[4096];
    size_t size = 0;

    BIO_read_ex(SSL_get_wbio(client), bytes, sizeof bytes, &size);
    lab_send_bytes(bytes, size);
    size = sim_bus_read(lab.bus, bytes, sizeof bytes, lab.now_ms);
    BIO_write(SSL_get_rbio(client), bytes, (int)size);
}

/* False if the handshake fails. */
static bool start_tls(int oldest_version)
{
    SSL_CTX *context = SSL_CTX_new(TLS_client_method());

    SSL_CTX_set_security_level(context, 0);
    SSL_CTX_set_min_proto_version(context, oldest_version);
    SSL_free(client);
    client = SSL_new(context);
    SSL_CTX_free(context);
    SSL_set_bio(client, BIO_new(BIO_s_mem()), BIO_new(BIO_s_mem()));
    ck_assert_str_eq(lab_dial(), "MDCSTART<<TLS>>");

    int result = 0;
    while ((result = SSL_connect(client)) != 1 && !sim_bus_hangs_up(lab.bus)) {
        pass_records();
    }
    pass_records();
    return result == 1;
}

static const char *say_secretly(const char *bytes, size_t size)
{
    static char reply[LAB_TEXT_SIZE];
    size_t reply_size = 0;

    ck_assert_int_eq(SSL_write(client, bytes, (int)size), (int)size);
    pass_records();
    SSL_read_ex(client, reply, sizeof reply - 1, &reply_size);
    reply[reply_size] = '\0';
    return reply;
}

#define SAY_SECRETLY(literal) say_secretly(literal, sizeof(literal) - 1)

static void free_client(void)
{
    SSL_free(client);
    client = NULL;
}

START_TEST(samsung_serves_through_tls_after_the_pin)
{
    lab_start("samsung-mdc");
    lab_key("password", "4711");
    sim_traits(lab.display)->old_tls = _i == 1;
    ck_assert(start_tls(TLS1_VERSION));
    ck_assert_int_eq(SSL_version(client), _i == 1 ? TLS1_VERSION : TLS1_3_VERSION);
    ck_assert_str_eq(SAY_SECRETLY("4711"), "MDCAUTH<<PASS>>");
    ck_assert_str_eq(SAY_SECRETLY(MDC_GET_POWER), MDC_ON);
    ck_assert(!sim_bus_hangs_up(lab.bus));
    lab_expect_no_offence();
}
END_TEST

START_TEST(samsung_is_deaf_after_a_wrong_pin)
{
    lab_start("samsung-mdc");
    lab_key("secured", "");
    ck_assert(start_tls(TLS1_VERSION));
    ck_assert_str_eq(SAY_SECRETLY("4711"), "MDCAUTH<<FAIL:0x01>>");
    ck_assert_str_eq(SAY_SECRETLY("0000"), "");
    ck_assert_str_eq(SAY_SECRETLY(MDC_GET_POWER), "");

    lab_key("blocked", "");
    ck_assert(start_tls(TLS1_VERSION));
    ck_assert_str_eq(SAY_SECRETLY("0000"), "MDCAUTH<<FAIL:0x02>>");
    ck_assert_uint_eq(sim_bus_refused_logins(lab.bus), 2);
    ck_assert_uint_eq(sim_requests(lab.display), 0);
}
END_TEST

START_TEST(an_old_samsung_needs_an_old_client)
{
    lab_start("samsung-mdc");
    lab_key("secured", "");
    lab_key("old_tls", "");
    ck_assert(!start_tls(TLS1_2_VERSION));
    ck_assert_uint_eq(sim_bus_refused_logins(lab.bus), 0);
}
END_TEST

START_TEST(pjlink_may_give_erra_as_a_value)
{
    lab_start("pjlink");
    lab_key("password", "secret");
    lab_key("erra_as_value", "");
    lab_dial();
    ck_assert_str_eq(lab_basic("00000000000000000000000000000000%1POWR ?\r"), "%1POWR=ERRA\r");
    ck_assert_str_eq(lab_basic("%1INF2 ?\r"), "%1INF2=ERRA\r");
    ck_assert_uint_eq(sim_bus_refused_logins(lab.bus), 2);
}
END_TEST

START_TEST(sharp_asks_for_a_name_and_a_password)
{
    lab_start("sharp-pn");
    ck_assert_str_eq(lab_dial(), "Login:");
    ck_says("\r\n", "\r\nPassword:");
    ck_says("\r\n", "OK\r\n");
    ck_says("POWR????\r", "1\r\n");
    ck_says("BYE\r", "goodbye\r\n");
    ck_assert(sim_bus_hangs_up(lab.bus));

    lab_key("username", "admin");
    lab_key("password", "secret");
    lab_key("prompt_ends_line", "");
    ck_assert_str_eq(lab_dial(), "Login:\r");
    ck_says("guest\rsecret\r", "\r\nPassword:\rLogin incorrect\r\n");
    ck_assert(sim_bus_hangs_up(lab.bus));
    lab_dial();
    ck_says("admin\rsecret\r", "\r\nPassword:\rOK\r\n");
    ck_assert_uint_eq(sim_bus_refused_logins(lab.bus), 1);
    lab_expect_no_offence();
}
END_TEST

/* The status of the answer. */
static int greet_epson(const char *hello, size_t size)
{
    lab_dial();
    lab_send_bytes(hello, size);
    lab_take();
    ck_assert_uint_eq(lab.reply_size, 16);
    ck_assert(sim_bus_hangs_up(lab.bus) == (lab.reply[14] != 0x20));
    return lab.reply[14];
}

#define GREET_EPSON(literal) greet_epson(literal, sizeof(literal) - 1)

START_TEST(epson_wants_a_hello_with_its_password)
{
    lab_start("epson");
    lab_key("password", "secret");
    ck_assert_int_eq(GREET_EPSON("ESC/VP.net\x10\3\0\0\0\0"), 0x41);
    ck_assert_int_eq(GREET_EPSON("ESC/VP.net\x10\3\0\0\0\1\1\1secrets         "), 0x43);
    ck_assert_int_eq(GREET_EPSON("ESC/VP.net\x10\3\0\0\0\1\1\1secret          "), 0x20);
    ck_assert_int_eq(GREET_EPSON("ESC/VP.net\x10\3\0\0\0\1\1\1secret\0\0\0\0\0\0\0\0\0\0"), 0x20);
    ck_says("PWR?\r", "PWR=01\r:");
    lab_expect_no_offence();
    ck_assert_int_eq(GREET_EPSON("PWR?\r"), 0x40);
    lab_expect_one_offence(SIM_MALFORMED);
}
END_TEST

Suite *test_suite(void)
{
    Suite *suite = suite_create("sim logins");
    TCase *tcase = lab_case(suite, "logins");

    tcase_add_checked_fixture(tcase, NULL, free_client);
    tcase_add_loop_test(tcase, samsung_serves_through_tls_after_the_pin, 0, 2);
    tcase_add_test(tcase, samsung_is_deaf_after_a_wrong_pin);
    tcase_add_test(tcase, an_old_samsung_needs_an_old_client);
    tcase_add_test(tcase, pjlink_may_give_erra_as_a_value);
    tcase_add_test(tcase, sharp_asks_for_a_name_and_a_password);
    tcase_add_test(tcase, epson_wants_a_hello_with_its_password);
    return suite;
}
