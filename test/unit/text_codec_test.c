/* The codec text, by files as a user writes them: what goes out, and what is made of what comes. */
#include "base/array.h"
#include "codecs/framings/text_template.h"
#include "codecs/values/field.h"
#include "codecs/values/unlisted.h"
#include "config/profile/profiles.h"
#include "link/raw.h"
#include "support/harness.h"
#include "support/script.h"

#include <string.h>

#define ACME                                                \
    "[profile]\nformat = 1\ncodec = text\nids = 1..99\n"    \
    "[text]\n"                                              \
    "get = <STX>{id:02}Q{code}<ETX>\n"                      \
    "set = <STX>{id:02}{code}:{value}<ETX>\n"               \
    "end = <ETX>                          ; ends a reply\n" \
    "reply = <STX>{code}:{value}\n"                         \
    "done = <STX>OK\n"                                      \
    "refused = <STX>ER{any} | <STX>BUSY   ; alternatives\n" \
    "ignore = <STX>EVT{any}\n"                              \
    "[property power]\nget = PW\nset = PW\n"                \
    "options = ON: 1, OFF: 0\n"                             \
    "[property volume]\nget = VL\nset = VL\n"               \
    "range = 0..60\ndigits = 3\n\n"
#define STX "\x02"
#define ETX "\x03"
#define INPUT "[property input]\ncode = IN\noptions = hdmi1: HD1, vga: 07\n"
#define BARE "[text]\nend = <CR>\nreply = {code}={value} | {value}\ndone = OK\n"

/* A second file changes the first. */
static const struct profile *acme_with(const char *changes)
{
    char problem[PROFILE_PROBLEM_SIZE] = "";

    temp_write("acme.ini", ACME);
    const struct profile *profile = parse_profile(
        temp_write("own.ini", textf("[profile]\nformat = 1\nextends = acme.ini\n%s", changes)),
        problem);
    ck_assert_msg(profile != NULL, "%s", problem);
    return profile;
}

/* Without a value, a read. */
static struct query query_of(const struct profile *profile, const char *name, const char *value)
{
    const struct property *row = profile_property(profile, name);
    struct query query = {.id = 12};
    struct intent intent;

    if (row == NULL) {
        ck_assert(raw_parse(profile, value, &intent.value));
        query.message = raw_message_of(profile);
        query.data = intent.value.raw.data;
    } else if (value != NULL) {
        query.message = row->set;
        ck_assert_int_eq(value_parse(row, value, &intent), VALUE_OK);
        ck_assert(field_write(row, &intent.value, &query.data));
    } else {
        query.message = row->get;
    }
    return query;
}

static const struct example {
    const char *changes;
    const char *property;
    const char *value;
    const char *bytes;
    const char *meaning;
} requests[] = {
    {"", "power", NULL, STX "12QPW" ETX, NULL},
    {"", "power", "ON", STX "12PW:1" ETX, NULL},
    {"", "volume", "7", STX "12VL:007" ETX, NULL},
    {"", "raw", "12QXY", STX "12QXY" ETX, NULL},
    {"[property volume]\nrange = -20..20\n", "volume", "-5", STX "12VL:-05" ETX, NULL},
    {"[property volume]\nhex = true\ndigits = 2\n", "volume", "42", STX "12VL:2A" ETX, NULL},
    {"[property power]\nsent_as = ON: on\n", "power", "ON", STX "12PW:on" ETX, NULL},
    {"[text]\nset = <ESC>{id:02X} {value:<4}<7C>\n", "power", "ON",
     "\x1B"
     "0C 1   |",
     NULL},
    {"[text]\nset = {id}{code}{value:>4}<CR><LF>\n", "power", "OFF", "12PW   0\r\n", NULL},
    {"[property volume]\nget_template = {code}?\n", "volume", NULL, "VL?", NULL},
};

START_TEST(a_request_is_its_template)
{
    const struct example *example = &requests[_i];
    const struct query query =
        query_of(acme_with(example->changes), example->property, example->value);
    uint8_t frame[FRAME_MAX + 1] = {0};

    ck_assert_uint_eq(codec_text.encode(&query, frame), strlen(example->bytes));
    ck_assert_str_eq((const char *)frame, example->bytes);
}
END_TEST

static const struct example answers[] = {
    {"", "volume", NULL, STX "VL:031" ETX, "31"},
    {"", "volume", NULL, STX "vl: 31 " ETX, "31"},
    {"", "volume", NULL, "noise\xFF" STX "EVT VL:2" ETX "\r\n" STX "PW:1" ETX STX "VL:5" ETX, "5"},
    {"", "volume", NULL, STX "12QVL" ETX STX "OK" ETX, "waits"},
    {"", "volume", NULL, STX "VL:5", "waits"},
    {"", "volume", NULL, STX "VL:5x" ETX, "null"},
    {"", "volume", NULL, STX "VL:99999999999" ETX, "null"},
    {"", "volume", NULL, STX "VL:-" ETX, "null"},
    {"", "volume", NULL, STX "VL:12.5" ETX, "12"},
    {"", "volume", NULL, STX "ER4" ETX, "refused"},
    {"", "volume", "5", STX "VL:5" ETX STX "busy" ETX, "refused"},
    {"", "volume", "5", STX "VL:5" ETX STX "ok" ETX, "done"},
    {"", "power", NULL, STX "PW:001" ETX, "ON"},
    {"", "power", NULL, STX "PW:2" ETX, "null"},
    {"", "raw", "12QXY", STX "12QXY" ETX STX "XY:3" ETX, "XY:3"},
    {INPUT, "input", NULL, STX "IN:hd1" ETX, "hdmi1"},
    {INPUT, "input", NULL, STX "IN:007" ETX, "vga"},
    {INPUT, "input", NULL, STX "IN:7" ETX, "unknown_7"},
    {INPUT, "input", NULL, STX "IN:HD\xB1" ETX, "null"},
    {INPUT, "input", NULL, STX "IN:021" ETX, "unknown_21"},
    {INPUT, "input", NULL, STX "IN:DP2" ETX, "unknown_dp2"},
    {INPUT, "input", NULL, STX "IN:usb reader" ETX, "unknown_usb_r..."},
    {INPUT "word = 2\n", "input", NULL, STX "IN:1, HD1 x" ETX, "hdmi1"},
    {INPUT "word = 2\n", "input", NULL, STX "IN:HD1" ETX, "null"},
    {INPUT "characters = 2..3\n", "input", NULL, STX "IN:107" ETX, "vga"},
    {INPUT "characters = 2..3\n", "input", NULL, STX "IN:17" ETX, "null"},
    {"[property volume]\nhex = true\n", "volume", NULL, STX "VL:2a" ETX, "42"},
    {"[text]\nreply = <STX>{code}:{value}<ETX>\n", "volume", NULL, STX "VL:5" ETX, "5"},
    {"[text]\nreply = {id:02}:{value}\n", "volume", NULL, "13:4" ETX "12:5" ETX, "5"},
    {"[text]\ncodes_keep_case = true\n", "volume", NULL, STX "vl:4" ETX STX "VL:5" ETX, "5"},
    {"[text]\nbusy = <STX>BUSY\n", "volume", NULL, STX "BUSY" ETX, "busy"},
    {"[text]\nprompt = PJ>\nreply = OK{value}\n", "volume", NULL, "xPJ> PJ> OK5" ETX, "5"},
    {"[text]\nend = :\ndone = :\n", "volume", "5", "\r\n:", "done"},
    {"[text]\nend = :\ndone = :\n", "volume", "5", "x:", "waits"},
    {BARE, "volume", NULL, "\r\nOK\r\nPW=1\r\n5\r\n", "5"},
    {BARE, "volume", NULL,
     "\x83"
     "0\r",
     "null"},
    {BARE "get = {id}{code}?<CR>\n", "volume", NULL, "12VL?\r", "waits"},
};

static const char *meaning_of(const struct profile *profile, const struct example *example)
{
    const struct property *row = profile_property(profile, example->property);
    const struct query query = query_of(profile, example->property, example->value);
    struct reply reply;
    struct value value = {0};
    char text[VALUE_TEXT_SIZE] = "null";
    const struct scan scan = codec_scan(&codec_text, &query, (const uint8_t *)example->bytes,
                                        strlen(example->bytes), &reply);

    if (scan.verdict != VERDICT_OK) {
        return scan.verdict == VERDICT_INCOMPLETE ? "waits"
               : reply.refusal == REFUSAL_BUSY    ? "busy"
                                                  : "refused";
    }
    if (row == NULL) {
        return textf("%.*s", reply.data.size, (const char *)reply.data.at);
    }
    field_read(row, &reply.data, &value);
    if (value.known) {
        value_format(row, &value, text);
    }
    return example->value != NULL ? "done" : textf("%s", text);
}

START_TEST(an_answer_has_its_meaning)
{
    ck_assert_str_eq(meaning_of(acme_with(answers[_i].changes), &answers[_i]), answers[_i].meaning);
}
END_TEST

START_TEST(the_name_of_an_unlisted_code_leads_back_to_it)
{
    static const char *const names[] = {"unknown_0x1f",  "unknown_0",        "unknown_100000005",
                                        "unknown_zzzzz", "unknown_zzzzz...", "unknown_a_1"};
    static const char *const others[] = {"unknown_", "unknown_007", "unknown_abcdef", "hdmi1"};
    int32_t code = 0;

    for (size_t i = 0; i < ARRAY_SIZE(names); i++) {
        ck_assert_msg(unlisted_parse(names[i], &code), "%s", names[i]);
    }
    for (size_t i = 0; i < ARRAY_SIZE(others); i++) {
        ck_assert_msg(!unlisted_parse(others[i], &code), "%s", others[i]);
    }
}
END_TEST

START_TEST(what_a_trace_shows_is_a_template_of_those_bytes)
{
    char text[VALUE_TEXT_SIZE];
    char problem[TEMPLATE_PROBLEM_SIZE];
    struct template_match match;

    template_spell((struct bytes)ASCII(STX "PW 1|\xFF\r"), text, sizeof(text));
    ck_assert_str_eq(text, "<STX>PW 1<7C><FF><CR>");
    for (unsigned byte = 0; byte <= UINT8_MAX; byte++) {
        const struct bytes bytes = {(const uint8_t[]){(uint8_t)byte, (uint8_t)byte, (uint8_t)byte},
                                    3};

        template_spell(bytes, text, sizeof(text));
        ck_assert(template_check(text, 0, problem) && template_match(text, bytes, bytes, &match));
    }
}
END_TEST

static struct script *scripted(const char *changes)
{
    struct script *script = script_new();

    script->display = display_settings_default(acme_with(changes));
    script->display.on_demand = true;
    script_answer(script, "+", SILENCE);
    script_answer(script, "QPW", STX "PW:1" ETX);
    script_answer(script, "QVL", STX "VL:5" ETX);
    return script;
}

START_TEST(nothing_is_sent_while_the_display_asks_to_wait)
{
    struct script *script = scripted("[text]\nwait = WAIT\n");

    script_answer(script, "VL:005", "WAIT" ETX);
    script_submit(script, "volume", "5");
    script_run(script, 60000);
    ck_assert_str_eq(strstr(script->sent, "VL:"), "VL:005" ETX);
    script->pending = STX "OK" ETX;
    script_run(script, 1000);
    ck_assert(script->result.verified);
}
END_TEST

START_TEST(without_done_a_read_decides_on_a_write)
{
    struct script *script = scripted("[text]\ndone =\n");

    ck_do(script, "volume", "5", "ACK");
    ck_assert_int_lt(script->result.elapsed_ms, script->display.timeout_ms);
    ck_do(script, "volume", "30", "NAV not_applied");
}
END_TEST

static const char *const mistakes[][2] = {
    {"[text]\nend = #\n", "own.ini:4: [text] needs end, as in end = <CR>; a # or ;"},
    {"[text]\nend = <RET>\n", "own.ini:5: in end, '<RET>' names no byte"},
    {"[text]\nget = {cmd}?\n", "own.ini:5: in get, '{cmd}' is no placeholder here; there are {id}"},
    {"[text]\nget = {id}{value}\n", "own.ini:5: in get, '{value}' is no placeholder"},
    {"[text]\nget = {id:0}\n", "own.ini:5: in get, '{id:0}' is no placeholder"},
    {"[text]\nget = {id\n", "own.ini:5: in get, '{id' is no placeholder"},
    {"[text]\nget = {id}|{code}\n", "own.ini:5: get has no alternatives"},
    {"[text]\nget = {code}?\n", "own.ini:5: {id} in get and ids in [profile] go together"},
    {"[text]\nset = {code} #{value}\n", "own.ini:5: set needs {value}"},
    {"[text]\nreply = OK\n", "own.ini:5: reply needs {value}"},
    {"[text]\nrefused = NO |\n", "own.ini:5: in refused, an alternative is empty"},
    {"[text]\nrefuse = NO\n", "own.ini:5: unknown key 'refuse' in [text]"},
    {"[property volume]\nrange = 0..1000\n", "own.ini:5: the digits of volume hold only"},
    {"[property volume]\nbyte = 2\n", "own.ini:5: byte does not go with the codec text"},
    {"[property volume]\nset_template = UP\n", "own.ini:5: set_template needs {value}"},
    {"[property power]\nset_template = {value:1}\nsent_as = OFF: off\n",
     "the code of OFF is wider"},
    {"[text]\nend = \\r\n", "own.ini:5: in end, \\r is no byte; write <CR>"},
    {"[text]\nend = [cr]\n", "own.ini:5: in end, [cr] is no byte; write <CR>"},
    {"[text]\nend = 0D\n", "own.ini:5: a byte stands in brackets, as in end = <0D>"},
    {"[property volume]\nget = \\x02VL\n", "own.ini:5: in get, \\x is no byte"},
    {"[property volume]\nset = VL {value}\n", "own.ini:5: set is only the {code}"},
    {"[property mute]\nget = MU\noptions = ON: 1, OFF: 0\nset_template = M{value}\n",
     "own.ini:7: set_template needs set"},
    {"[login]\nsend_1 = a\nsend_2 = b\n", "own.ini:4: [login] needs expect_1"},
    {"[login]\nexpect_1 = {password}\n", "own.ini:5: in expect_1, '{password}' is no"},
};

START_TEST(a_mistake_is_named_with_its_line)
{
    char problem[PROFILE_PROBLEM_SIZE] = "";
    const char *own = textf("[profile]\nformat = 1\nextends = acme.ini\n%s", mistakes[_i][0]);

    temp_write("acme.ini", ACME);
    ck_assert_ptr_null(parse_profile(temp_write("own.ini", own), problem));
    assert_contains(problem, mistakes[_i][1]);
}
END_TEST

Suite *test_suite(void)
{
    Suite *suite = suite_create("the codec text");
    TCase *tcase = e2e_case(suite, "text");

    tcase_add_loop_test(tcase, a_request_is_its_template, 0, ARRAY_SIZE(requests));
    tcase_add_loop_test(tcase, an_answer_has_its_meaning, 0, ARRAY_SIZE(answers));
    tcase_add_test(tcase, the_name_of_an_unlisted_code_leads_back_to_it);
    tcase_add_test(tcase, what_a_trace_shows_is_a_template_of_those_bytes);
    tcase_add_test(tcase, nothing_is_sent_while_the_display_asks_to_wait);
    tcase_add_test(tcase, without_done_a_read_decides_on_a_write);
    tcase_add_loop_test(tcase, a_mistake_is_named_with_its_line, 0, ARRAY_SIZE(mistakes));
    return suite;
}
