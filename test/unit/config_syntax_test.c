/* The config file as people and editors save it. */
#include "base/array.h"
#include "base/memory.h"
#include "config/ini.h"
#include "config/parse.h"
#include "support/loaded.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <uchar.h>
#include <unistd.h>

#define HEAD "[display a]\nprofile = agneovo-qm\nlink = /dev/example\n"

static void assert_is_the_lobby(struct loaded loaded)
{
    ck_assert_str_eq(loaded.errors, "");
    ck_assert_str_eq(loaded.warnings, "");
    const struct display_config *lobby = config_find_display(loaded.config, "Lobby");
    ck_assert_ptr_nonnull(lobby);
    ck_assert_str_eq(lobby->settings->profile->name, "agneovo-qm");
    ck_assert_str_eq(loaded.config->links[lobby->link].address, "/dev/example");
    ck_assert_int_eq(lobby->settings->id, 8);
    ck_assert_str_eq(lobby->label, "Café 📺");
}

static const char *const forms[] = {
    "[display Lobby]\nprofile = agneovo-qm\nlink = /dev/example\nid = 8\nlabel = Café 📺\n",
    "[display Lobby]\r\nprofile=agneovo-qm\r\nlink=/dev/example\r\nid=08\r\nlabel=Café 📺",
    "[display Lobby]\rprofile: agneovo-qm\rlink: /dev/example\rid: 008\rlabel: Café 📺\r\x1A",
    "\xEF\xBB\xBF[DISPLAY Lobby]\nProfile = AGNeovo-QM\nLINK = /dev/example\nId = 8\nlabel = Café "
    "📺\n",
    "  [ display \t Lobby ] \n\tprofile\t=\tagneovo-qm\t\n  link = /dev/example\n   id = 8 \n"
    "\xC2\xA0label\xC2\xA0=\xC2\xA0"
    "Café 📺\xC2\xA0\n",
    "[display Lobby]\nprofile = \"agneovo-qm\"\nlink = '/dev/example'\nid = \"8\" ; \"one\"\n"
    "label = \"Café 📺\" # two\n",
    "; caf\xE9\n# b = c\n[display Lobby] ; x]\nprofile = agneovo-qm ; x\n  ; id = 2\n"
    "link = /dev/example # x\nid = 8\t;x\nlabel = Café 📺 ;caf\xE9\n",
};

START_TEST(every_saved_form_means_the_same)
{
    assert_is_the_lobby(load_text(forms[_i]));
}
END_TEST

START_TEST(utf16_is_read_from_either_end_by_its_mark)
{
    static const char16_t text[] = u"\uFEFF[display Lobby]\r\nprofile = agneovo-qm\r\n"
                                   u"link = /dev/example\r\nid = 8\r\nlabel = Café 📺\r\n";
    const size_t high_at = (size_t)_i;
    uint8_t bytes[sizeof(text) - 2];

    for (size_t i = 0; i < sizeof(bytes); i += 2) {
        bytes[i + high_at] = (uint8_t)(text[i / 2] >> 8);
        bytes[i + 1 - high_at] = (uint8_t)text[i / 2];
    }
    assert_is_the_lobby(load_bytes(bytes, sizeof(bytes)));
    assert_contains(load_bytes(bytes + 2, sizeof(bytes) - 2).errors, "save it as UTF-8");
}
END_TEST

START_TEST(long_lines_are_neither_cut_nor_split)
{
    const char *name = "n234567890123456789012345678901234567890";
    const struct config *config =
        load_valid(textf("[display%*s%s]\nprofile = agneovo-qm\nlink = /dev/example\n"
                         ";%*sid = 3\nlabel = x%*sy\n%*sarea = hall ;%*sid = 4\n",
                         300, "", name, 100000, "", 5000, "", 300, "", 100000, ""));

    ck_assert_str_eq(config->displays[0].settings->name, name);
    ck_assert_int_eq(config->displays[0].settings->id, 1);
    ck_assert_uint_eq(strlen(config->displays[0].label), 5002);
    ck_assert_str_eq(config->displays[0].area, "hall");
    assert_refused((struct diagnostic_case){textf(HEAD "label = x%*sy\n", 9000, ""),
                                            ":4: the value of label is longer than 8192 bytes"});
}
END_TEST

static const struct {
    const char *written;
    const char *meant;
} labels[] = {
    {" a;b#c", "a;b#c"},
    {"#1", "#1"},
    {" \" a ; b # c \"", " a ; b # c "},
    {" 55\" screen", "55\" screen"},
    {" \"say \"hi\"!\"", "say \"hi\"!"},
    {" 't Hoekje", "'t Hoekje"},
    {" a = b: [c]", "a = b: [c]"},
    {" a\tb", "a b"},
    {" ; none", "a"},
};

START_TEST(comments_and_quotes_bound_a_value)
{
    const struct config *config = load_valid(textf(HEAD "label =%s\n", labels[_i].written));

    ck_assert_str_eq(config->displays[0].label, labels[_i].meant);

    const char *quote = ini_needs_quotes(labels[_i].meant) ? "\"" : "";
    config = load_valid(textf(HEAD "label = %s%s%s\n", quote, labels[_i].meant, quote));
    ck_assert_str_eq(config->displays[0].label, labels[_i].meant);
}
END_TEST

static const struct diagnostic_case wrong[] = {
    {"", ": the file holds no settings"},
    {"; only a comment\n\n", ": the file holds no settings"},
    {"host = a\n", ":1: host stands before any section"},
    {"[mqtt\nhost = a\n", ":1: the section's header lacks its closing ]"},
    {"[mqtt] host = a\n", ":1: text follows the section's header"},
    {"[mqtt]\nhost\n", ":2: expected key = value"},
    {"[mqtt]\r\r\n\r\r\nhost", ":3: expected key = value"},
    {"[mqtt]\n= a\n", ":2: expected key = value"},
    {"[mqtt]\nhost ; a = b\n", ":2: expected key = value"},
    {"[mqtt]\nhost = a\nHOST = b\n", ":3: host is repeated; it is also set on line 2"},
    {"[mqtt]\nhost = a\n[MQTT]\nport = 1\n", ":3: [mqtt] is repeated"},
    {"[mqtt one]\nhost = a\n", ":1: [mqtt] takes no name"},
    {"[mqqt]\nhost = a\n", ":1: unknown section 'mqqt'; did you mean 'mqtt'?"},
    {"[lobby]\nid = 1\n", "and [display NAME]"},
    {"[mqtt]\nhots = a\n", ":2: unknown key 'hots' in [mqtt]; did you mean 'host'?"},
    {"[mqtt]\nserver = a\n", ":2: unknown key 'server' in [mqtt]; did you mean 'host'?"},
    {"[mqtt]\nretries = 1\n", "in [mqtt]; it belongs in [display NAME] or [defaults]"},
    {"[defaults]\nbase_topic = a\n", "in [defaults]; it belongs in [mqtt]"},
    {HEAD "log_level = debug\n", "; it belongs in [bridge]"},
    {HEAD "host = a\n", "; did you mean 'link'?"},
    {HEAD "monitor_id = 2\n", "; did you mean 'id'?"},
    {HEAD "poll interval = 5\n", "did you mean 'poll_interval'?"},
    {HEAD "label = Caf\xE9\n", ":4: the value of label is not UTF-8 text; save the file as UTF-8"},
    {HEAD "label = \"open\n", ":4: the value of label has an opening quote"},
    {HEAD "label = “Lobby”\n", ":4: the value of label begins with a typographic quote"},
    {HEAD "label = a\033[2J\n", ":4: the value of label holds a tab or another control character"},
    {HEAD "la\033bel = a\n", "unknown key 'la?bel'"},
    {HEAD "groups = one,\n  two\n", ":5: expected key = value"},
};

START_TEST(a_malformed_file_gets_its_line_and_cause)
{
    assert_refused(wrong[_i]);
}
END_TEST

START_TEST(all_errors_come_at_once_in_line_order)
{
    const struct loaded loaded =
        load_text("[display a]\nprofile = agneovo-qn\nlink = /dev/example\n"
                  "retries = many\nnonsense\n[display b]\n"
                  "[mqtt]\nport = 0\n[bridge]\nlog_level = debog\n");

    ck_assert_str_eq(loaded.errors,
                     ":2: unknown profile 'agneovo-qn'; did you mean 'agneovo-qm'?\n"
                     ":4: retries takes a whole number from 0 to 10, not 'many'\n"
                     ":5: expected key = value, a [section] or a comment\n"
                     ":6: [display b] is empty; it needs a profile and a link\n"
                     ":8: port takes a whole number from 1 to 65535, not '0'\n"
                     ":10: log_level takes error, warning, info or debug, not 'debog'; did you "
                     "mean 'debug'?\n");
}
END_TEST

START_TEST(what_is_no_text_file_is_refused)
{
    static const char with_nul[] = "[mqtt]\nhost = local\0host\n";
    const char *fifo = temp_path("fifo");
    const char *big = temp_write("big.ini", "[mqtt]\n");

    assert_contains(load_bytes(with_nul, sizeof(with_nul) - 1).errors, "NUL bytes");
    assert_contains(load_bytes("[\0m\0", 4).errors, "UTF-16 without a byte order mark");
    assert_contains(load_path(temp_path("absent")).errors, "No such file");
    assert_contains(load_path(temp_path("")).errors, "not a regular file");
    ck_assert_int_eq(mkfifo(fifo, S_IRWXU), 0);
    assert_contains(load_path(fifo).errors, "not a regular file");
    ck_assert_int_eq(truncate(big, (4 << 20) + 1), 0);
    assert_contains(load_path(big).errors, "larger than 4 MiB");
    load_valid(textf("[mqtt]\n%*s", (4 << 20) - 7, ""));
}
END_TEST

static struct loaded load_displays(int count, const char *extra_line)
{
    char *text = NULL;
    size_t size = 0;
    FILE *file = memory_check(open_memstream(&text, &size));

    for (int i = 0; i < count; i++) {
        fprintf(file, "[display d%d]\nprofile = agneovo-qm\nlink = tcp://d%d.example\n%s", i, i,
                extra_line);
    }
    fclose(file);
    return load_text(harness_defer(free, text));
}

START_TEST(ten_thousand_displays_are_the_limit)
{
    const struct loaded loaded = load_displays(CONFIG_DISPLAYS_MAX, "");

    ck_assert_ptr_nonnull(loaded.config);
    ck_assert_uint_eq(loaded.config->link_count, CONFIG_DISPLAYS_MAX);
    ck_assert_ptr_eq(config_find_display(loaded.config, "d9999"), &loaded.config->displays[9999]);
    ck_assert_ptr_null(config_find_display(loaded.config, "d10000"));
    ck_assert_uint_eq(count_text(loaded.warnings, "\n"), 3);
    assert_contains(loaded.warnings, "10000 like this");

    assert_contains(load_displays(CONFIG_DISPLAYS_MAX + 1, "").errors, "at most 10000 displays");
}
END_TEST

START_TEST(a_flood_of_errors_ends_with_a_note)
{
    const struct loaded loaded = load_displays(1500, "?\n");

    ck_assert_uint_eq(count_text(loaded.errors, "expected key = value"), 1000);
    assert_contains(loaded.errors, "there are more errors");
}
END_TEST

static const struct {
    const char *text;
    int64_t ms; /* -1 if it is wrong */
} durations[] = {
    {"0", 0},       {"5", 5000},       {"08", 8000},
    {"250ms", 250}, {"14.1s", 14100},  {".5 S", 500},
    {"5m", 300000}, {"1.5h", 5400000}, {"", -1},
    {"s", -1},      {"-1", -1},        {"1,5s", -1},
    {"1.5ms", -1},  {"1m30s", -1},     {"1e3", -1},
    {"1.2.3", -1},  {"5 days", -1},    {"99999999999999999999999h", -1},
};

START_TEST(durations_are_exact)
{
    char text[DURATION_TEXT_SIZE];
    int64_t ms = -1;
    int64_t again = -1;

    ck_assert(parse_duration(durations[_i].text, &ms) == (durations[_i].ms >= 0));
    ck_assert_int_eq(ms, durations[_i].ms);
    parse_duration(format_duration(ms, text), &again);
    ck_assert_int_eq(again, ms);
}
END_TEST

Suite *test_suite(void)
{
    Suite *suite = suite_create("config syntax");
    TCase *tests = e2e_case(suite, "syntax");

    tcase_add_loop_test(tests, every_saved_form_means_the_same, 0, ARRAY_SIZE(forms));
    tcase_add_loop_test(tests, utf16_is_read_from_either_end_by_its_mark, 0, 2);
    tcase_add_test(tests, long_lines_are_neither_cut_nor_split);
    tcase_add_loop_test(tests, comments_and_quotes_bound_a_value, 0, ARRAY_SIZE(labels));
    tcase_add_loop_test(tests, a_malformed_file_gets_its_line_and_cause, 0, ARRAY_SIZE(wrong));
    tcase_add_test(tests, all_errors_come_at_once_in_line_order);
    tcase_add_test(tests, what_is_no_text_file_is_refused);
    tcase_add_test(tests, ten_thousand_displays_are_the_limit);
    tcase_add_test(tests, a_flood_of_errors_ends_with_a_note);
    tcase_add_loop_test(tests, durations_are_exact, 0, ARRAY_SIZE(durations));
    return suite;
}
