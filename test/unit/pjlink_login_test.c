/* PJLink's greeting, password and connections, against the specification's own examples. */
#include "base/array.h"
#include "link/login/pjlink_digest.h"
#include "support/frames.h"
#include "support/harness.h"
#include "support/script.h"

#include <string.h>

#define SEEDED "PJLINK 1 498e4a67\r"
#define MD5 "5d8409bc1c3fa39749434aa3a5c38682"
#define NONCE "3db25e10f69c47a85adb24cf361897e0"
#define ERRA "PJLINK ERRA\r"

static char password[] = "JBMIAProjectorLink";

static struct script *with_password(enum digest digest)
{
    struct script *script = script_new();

    script->display.password = password;
    script->display.digest = digest;
    script->display.on_demand = true;
    script_answer(script, "+", SEEDED);
    script_answer(script, "%1POWR 1", "%1POWR=OK\r");
    return script;
}

static const char *example(const char *meaning)
{
    static char text[FRAME_CAPACITY + 1];

    for (size_t i = 0; i < frames_count(); i++) {
        const struct frame_row *row = frames_row(i);

        if (strcmp(row->profile, "pjlink") == 0 && strstr(row->meaning, meaning) != NULL) {
            memcpy(text, row->bytes, row->size);
            text[row->size] = '\0';
            return text;
        }
    }
    ck_abort_msg("no example frame for %s", meaning);
    return NULL;
}

static void read_nonce(const char *digits, uint8_t nonce[NONCE_SIZE])
{
    for (size_t i = 0; i < NONCE_SIZE; i++) {
        frames_parse_hex((const char[]){digits[2 * i], digits[2 * i + 1], '\0'}, nonce + i, 1);
    }
}

/* What SHA-256 puts in front of the first request, given the nonce that this text starts with. */
static const char *proof_for(const char *text)
{
    static char proof[PROOF_SIZE];
    uint8_t device[NONCE_SIZE];
    uint8_t own[NONCE_SIZE];

    read_nonce(NONCE, device);
    read_nonce(text, own);
    ck_assert(digest_sha256(device, own, password, proof));
    return proof;
}

START_TEST(the_digests_are_those_of_the_examples)
{
    char proof[PROOF_SIZE];

    ck_assert_str_eq(example("greeting with seed"), SEEDED);
    ck_assert_str_eq(example("offer of SHA-256"), "PJLINK 2 " NONCE "\r");
    ck_assert(digest_md5("498e4a67", password, proof));
    ck_assert_str_eq(proof, MD5);
    ck_assert_str_eq(example("first command with MD5"), MD5 "%1POWR 1\r");

    const char *line = example("first command with SHA-256");
    ck_assert_mem_eq(proof_for(line), line, PROOF_SIZE - 1);
}
END_TEST

START_TEST(without_a_seed_no_digest_is_sent_or_asked_for)
{
    struct script *script = with_password(DIGEST_AUTO);

    script_answer(script, "+", _i ? "\npjlink 0 \r" : example("greeting without"));
    ck_do(script, "power", NULL, "ACK");
    ck_assert_str_eq(script->sent, "+%1POWR ?\r");
}
END_TEST

START_TEST(sha256_is_tried_first_with_a_new_nonce_for_each_connection)
{
    struct script *script = with_password(DIGEST_AUTO);
    const char *proofs[2];

    script_answer(script, "PJLINK 2", "PJLINK 2 " NONCE "\r");
    for (size_t i = 0; i < 2; i++) {
        const char *sent = script->sent + strlen(script->sent);

        ck_do(script, "power", NULL, "ACK");
        ck_do(script, "power", NULL, "ACK");
        script_run(script, 5000);
        ck_assert_mem_eq(sent, "+PJLINK 2\r", 10);
        proofs[i] = sent + 10;
        ck_assert_mem_eq(proofs[i], proof_for(proofs[i]), PROOF_SIZE - 1);
        ck_assert_str_eq(proofs[i] + PROOF_SIZE - 1, "%1POWR ?\r%1POWR ?\r-");
    }
    ck_assert_mem_ne(proofs[0], proofs[1], 32);
}
END_TEST

static const char *const old_answers[] = {
    "PJLINK ERR1\r", "%1PJLI=ERR2\r", ERRA, "PJLINK 2\r", "PJLINK 2 1234\r", HANG_UP, SILENCE,
};

START_TEST(an_older_device_gets_md5_on_a_new_connection_and_from_then_on)
{
    struct script *script = with_password(DIGEST_AUTO);

    script_answer(script, "PJLINK 2", old_answers[_i]);
    ck_do(script, "power", NULL, "ACK");
    ck_assert_int_eq(script->result.attempts, 1);
    ck_assert_int_lt(script->result.elapsed_ms, 2500);
    script_run(script, 5000);
    ck_do(script, "power", NULL, "ACK");
    assert_contains(script->sent, "+" MD5 "%1POWR ?\r-+" MD5 "%1POWR ?\r");
    ck_assert_uint_eq(count_text(script->sent, "PJLINK 2"), 1);
    ck_assert_str_eq(script->notes, "");
}
END_TEST

START_TEST(the_key_digest_forces_one)
{
    struct script *script = with_password(DIGEST_MD5);

    ck_do(script, "power", NULL, "ACK");
    ck_assert_str_eq(script->sent, "+" MD5 "%1POWR ?\r");

    script = with_password(DIGEST_SHA256);
    script_answer(script, "PJLINK 2", ERRA);
    ck_do(script, "power", NULL, "NAV unauthorized");
    assert_lacks(script->sent, "POWR");
    assert_contains(script->notes, "does not offer SHA-256");
}
END_TEST

START_TEST(a_wrong_or_missing_password_is_said_once_and_tried_every_30_s)
{
    struct script *script = with_password(DIGEST_MD5);

    script->display.password = _i ? password : NULL;
    script->display.on_demand = false;
    script_answer(script, MD5, _i == 2 ? "%1POWR=ERRA\r" : ERRA);
    for (int second = 0; second < 100; second++) {
        script_run(script, 1000);
        ck_do(script, "power", "ON", "NAV unauthorized");
        ck_assert_int_eq(script->result.elapsed_ms, 0);
        ck_assert_int_eq(script->state->presence, PRESENCE_OFFLINE);
    }
    ck_assert_uint_eq(count_text(script->sent, "+"), 4);
    ck_assert_uint_eq(count_text(script->sent, "-"), 4);
    ck_assert_uint_eq(count_text(script->sent, "%"), _i ? 4 : 0);
    ck_assert_uint_eq(count_text(script->notes, "\n"), 1);
    assert_contains(script->notes, _i ? "rejects the password" : "wants a password");

    script_answer(script, "+", "PJLINK 0\r");
    script_run(script, 30000);
    ck_assert_int_eq(script->state->presence, PRESENCE_ONLINE);
    ck_do(script, "power", "ON", "ACK");
}
END_TEST

START_TEST(a_write_that_meets_a_wrong_password_was_not_carried_out)
{
    struct script *script = with_password(DIGEST_MD5);

    script_answer(script, "%1POWR ?", "%1POWR=0\r");
    ck_do(script, "power", NULL, "ACK");
    script_answer(script, "%", ERRA);
    ck_do(script, "power", "ON", "NAV unauthorized");
    ck_assert_str_eq(script->sent, "+" MD5 "%1POWR ?\r%1POWR 1\r-+" MD5 "%1POWR 1\r");
}
END_TEST

START_TEST(a_rejection_on_a_good_connection_is_cured_by_a_new_one)
{
    struct script *script = with_password(DIGEST_MD5);

    ck_do(script, "power", NULL, "ACK");
    script_answer(script, "%1AVMT 31", ERRA);
    script_answer(script, MD5 "%1AVMT 31", "%1AVMT=OK\r");
    ck_do(script, "av_mute", "ON", "ACK");
    ck_assert_int_eq(script->result.attempts, 1);
    ck_assert_str_eq(script->notes, "");
}
END_TEST

START_TEST(md5_that_was_chosen_by_a_chance_silence_is_not_kept_when_it_fails)
{
    struct script *script = with_password(DIGEST_AUTO);

    script->display.on_demand = false;
    script_answer(script, MD5, ERRA);
    script_run(script, 10000);
    ck_assert_int_eq(script->state->presence, PRESENCE_OFFLINE);
    script_answer(script, "PJLINK 2", "PJLINK 2 " NONCE "\r");
    script_run(script, 30000);
    ck_assert_int_eq(script->state->presence, PRESENCE_ONLINE);
}
END_TEST

static const struct {
    const char *greeting;
    const char *note;
} strangers[] = {
    {SILENCE, "offline: the port is open, but silent"},
    {HANG_UP, "offline: the peer hangs up"},
    {"NTCONTROL 1 09b075be\r", "Panasonic's own protocol; its PJLink is on port 4352"},
    {"220 mail.example ready\r\n", "the peer sends \"220 mail.example ready\""},
};

START_TEST(nothing_is_sent_without_a_greeting)
{
    struct script *script = with_password(DIGEST_AUTO);

    script_answer(script, "+", strangers[_i].greeting);
    ck_do(script, "power", NULL, "NAV offline");
    script_run(script, 120000);
    assert_lacks(script->sent, "\r");
    ck_assert_uint_lt(count_text(script->sent, "+"), 12);
    assert_contains(script->notes, strangers[_i].note);
    ck_assert_uint_eq(count_text(script->notes, "\n"), 1);
}
END_TEST

START_TEST(a_command_expires_on_time_while_the_greeting_is_awaited)
{
    struct script *script = with_password(DIGEST_AUTO);

    script->display.command_ttl_ms = 3000;
    script_answer(script, "+", SILENCE);
    ck_do(script, "power", "ON", "NAV expired");
    ck_assert_int_le(script->result.elapsed_ms, 3001);
}
END_TEST

START_TEST(an_idle_connection_is_closed_and_stays_closed)
{
    struct script *script = with_password(DIGEST_MD5);

    script_answer(script, "%1POWR ?", _i ? "%1POWR=1\r" HANG_UP : "%1POWR=1\r");
    ck_do(script, "power", NULL, "ACK");
    script_run(script, 1100);
    ck_assert(!script->is_open);
    script_run(script, 3600000);
    ck_assert_uint_eq(count_text(script->sent, "+"), 1);
    ck_assert_int_eq(script->state->presence, PRESENCE_ONLINE);
}
END_TEST

START_TEST(a_timeout_is_followed_by_a_new_connection)
{
    struct script *script = with_password(DIGEST_MD5);

    ck_do(script, "power", NULL, "ACK");
    script_answer(script, "%1AVMT ?", SILENCE);
    script_answer(script, MD5 "%1AVMT ?", "%1AVMT=31\r");
    ck_do(script, "av_mute", NULL, "ACK");
    assert_contains(script->sent, "%1AVMT ?\r-+" MD5 "%1AVMT ?\r");
}
END_TEST

START_TEST(no_piece_of_an_echoed_digest_is_shown)
{
    static const char line[] = MD5 "%1POWR ?\r";

    for (size_t cut = 0; cut < sizeof(line); cut++) {
        char text[sizeof(line)];

        memcpy(text, line, sizeof(line));
        digest_hide((uint8_t *)text, cut);
        digest_hide((uint8_t *)text + cut, strlen(line) - cut);
        ck_assert_uint_ge(strspn(text, "*"), 32);
    }
    struct script *script = with_password(DIGEST_MD5);

    script_answer(script, MD5, line);
    ck_do(script, "power", NULL, "TIMEOUT");
    assert_contains(script->notes, "\"********************************%");
}
END_TEST

Suite *test_suite(void)
{
    Suite *suite = suite_create("PJLink: login");
    TCase *tcase = e2e_case(suite, "login");

    tcase_add_test(tcase, the_digests_are_those_of_the_examples);
    tcase_add_loop_test(tcase, without_a_seed_no_digest_is_sent_or_asked_for, 0, 2);
    tcase_add_test(tcase, sha256_is_tried_first_with_a_new_nonce_for_each_connection);
    tcase_add_loop_test(tcase, an_older_device_gets_md5_on_a_new_connection_and_from_then_on, 0,
                        ARRAY_SIZE(old_answers));
    tcase_add_test(tcase, the_key_digest_forces_one);
    tcase_add_loop_test(tcase, a_wrong_or_missing_password_is_said_once_and_tried_every_30_s, 0, 3);
    tcase_add_test(tcase, a_write_that_meets_a_wrong_password_was_not_carried_out);
    tcase_add_test(tcase, a_rejection_on_a_good_connection_is_cured_by_a_new_one);
    tcase_add_test(tcase, md5_that_was_chosen_by_a_chance_silence_is_not_kept_when_it_fails);
    tcase_add_loop_test(tcase, nothing_is_sent_without_a_greeting, 0, ARRAY_SIZE(strangers));
    tcase_add_test(tcase, a_command_expires_on_time_while_the_greeting_is_awaited);
    tcase_add_loop_test(tcase, an_idle_connection_is_closed_and_stays_closed, 0, 2);
    tcase_add_test(tcase, a_timeout_is_followed_by_a_new_connection);
    tcase_add_test(tcase, no_piece_of_an_echoed_digest_is_shown);
    return suite;
}
