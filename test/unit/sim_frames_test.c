/* Each example frame against the simulator: a request has its effect, a reply is reproduced. */
#include "base/array.h"
#include "sim/sim.h"
#include "support/frames.h"
#include "support/suite.h"

#include <stdio.h>
#include <string.h>

enum {
    MAX_PAIRS = 8
};

/* A row's meaning as a verb and settings: "set", then "treble" = "5" and "bass" = "16". */
struct meaning {
    char text[256];
    const char *verb;
    size_t count;
    struct {
        const char *name;
        const char *value; /* NULL if it names none */
    } pairs[MAX_PAIRS];
};

/* Rewrites prose into "verb name value, name value", in the simulator's words. */
static const char *const rewrites[][2] = {
    {", id 1", ""},
    {", broadcast", ""},
    {"get video record", "get contrast"},
    {"get gain record", "get red_gain"},
    {"get tone record", "get treble"},
    {"get volume record", "get volume"},
    {" video record:", ""},
    {" gain record: red 100, green 100, blue 100", " red_gain 100, green_gain 100, blue_gain 100"},
    {" tone record:", ""},
    {" volume record:", ""},
    {" with the FF filler", ""},
    {" of 100", ""},
    {", offset 0, 32 bytes", ""},
    {" (remote enabled)", ""},
    {" (remote disabled)", ""},
    {" (keys enabled)", ""},
    {" (keys disabled)", ""},
    {"code 05 (vga)", "vga"},
    {": enabled, 06:30 to 22:00, hdmi1, weekly, no day ticked",
     " enabled 06:30 22:00 hdmi1 - weekly"},
    {": enabled, 06:30 to 22:00, hdmi1, weekly, all seven days",
     " enabled 06:30 22:00 hdmi1 mon,tue,wed,thu,fri,sat,sun weekly"},
    {"2024-12-31 23:59", "2024-12-31T23:59"},
    {"Tuesday, no summer time", "summer_time OFF"},
    {" (opcode 79)", ""},
    {"select temperature sensor 1 (opcode 78)", "select sensor"},
    {"\"", ""},
    {"\"", ""},
};

/* Replies that do not name their request, or that need a fault. */
static const struct {
    const char *meaning;
    const char *request;
    bool with_fault;
    enum sim_fault_kind fault;
} indirect_replies[] = {
    {.meaning = "generic status 00", .request = "set ir_lock"},
    {"generic status 03", "get power", true, SIM_REFUSE},
    {"generic status 04", "get power", true, SIM_PARSE_ERROR},
    {"NULL message", "get power", true, SIM_PARSE_ERROR},
    {.meaning = "acknowledge key press", .request = "press key"},
    {.meaning = "acknowledge force_power_off", .request = "run force_power_off"},
    {.meaning = "acknowledge save_settings_quick", .request = "run save_settings_quick"},
    {.meaning = "acknowledge set brightness 80", .request = "set brightness 80"},
    {.meaning = "acknowledge sensor 1", .request = "select temperature sensor 1"},
    {.meaning = "echo of set power on", .request = "set power on"},
    {.meaning = "echo of auto_adjust", .request = "run auto_adjust"},
};

static const struct frame_row *row;
static struct sim_bus *bus;
static struct sim_display *display;

static bool starts_with(const char *text, const char *start)
{
    return strncmp(text, start, strlen(start)) == 0;
}

static void rewrite(char *text, size_t capacity, const char *from, const char *to)
{
    char *at = strstr(text, from);
    char rest[256];

    if (at != NULL) {
        snprintf(rest, sizeof rest, "%s", at + strlen(from));
        snprintf(at, capacity - (size_t)(at - text), "%s%s", to, rest);
    }
}

static void read_meaning(const char *text, struct meaning *meaning)
{
    char *rest = meaning->text;

    *meaning = (struct meaning){0};
    snprintf(meaning->text, sizeof meaning->text, "%s", text);
    for (size_t i = 0; i < ARRAY_SIZE(rewrites); i++) {
        rewrite(meaning->text, sizeof meaning->text, rewrites[i][0], rewrites[i][1]);
    }
    meaning->verb = strsep(&rest, " ");
    while (rest != NULL && meaning->count < MAX_PAIRS) {
        char *pair = rest;

        rest = strstr(pair, ", ");
        if (rest != NULL) {
            *rest = '\0';
            rest += 2;
        }
        meaning->pairs[meaning->count].name = strsep(&pair, " ");
        meaning->pairs[meaning->count++].value = pair;
    }
}

static size_t exchange(const struct frame_row *request, uint8_t reply[FRAME_CAPACITY])
{
    sim_bus_write(bus, request->bytes, request->size, 0);
    return sim_bus_read(bus, reply, FRAME_CAPACITY, 0);
}

static void expect_effect(const char *verb, const char *name, const char *value)
{
    char key[32];

    if (strcmp(verb, "get") == 0) {
        ck_assert_msg(sim_reads(display, name) == 1, "line %d: %s not read", row->line, name);
        return;
    }
    ck_assert_msg(sim_writes(display, name) == 1, "line %d: %s not written", row->line, name);
    if (strcmp(verb, "press") == 0) {
        snprintf(key, sizeof key, "key/%s", value);
        ck_assert_int_eq(sim_writes(display, key), 1);
    } else if (strcmp(verb, "set") == 0) {
        ck_assert_msg(value != NULL && strcasecmp(sim_get(display, name), value) == 0,
                      "line %d: %s is %s", row->line, name, sim_get(display, name));
    }
}

static void check_request(void)
{
    const bool unlisted_input = strstr(row->meaning, "code 05") != NULL;
    const bool wrong_filler = strcmp(row->meaning, "set volume 30, id 1") == 0;
    uint8_t reply[FRAME_CAPACITY];
    struct meaning meaning;

    read_meaning(row->meaning, &meaning);
    const size_t size = exchange(row, reply);

    /* Two of the examples break their own manual's rules. */
    ck_assert_msg(sim_bus_offences(bus) == (unlisted_input || wrong_filler), "line %d: %s",
                  row->line, sim_bus_last_offence(bus));
    if (unlisted_input) {
        ck_assert_str_eq(sim_get(display, "input"), "hdmi1");
        return;
    }
    const bool unanswered =
        strcmp(row->profile, "agneovo-vw") == 0 && strcmp(meaning.verb, "get") != 0;
    ck_assert_int_eq(size == 0, unanswered);
    ck_assert_uint_gt(meaning.count, 0);
    for (size_t i = 0; i < meaning.count; i++) {
        expect_effect(meaning.verb, meaning.pairs[i].name, meaning.pairs[i].value);
    }
}

static const struct frame_row *find_request(const char *start)
{
    for (size_t i = 0; i < frames_count(); i++) {
        const struct frame_row *request = frames_row(i);

        if (strcmp(request->profile, row->profile) == 0 && request->direction == FRAME_REQUEST &&
            starts_with(request->meaning, start)) {
            return request;
        }
    }
    ck_abort_msg("line %d: no request \"%s\"", row->line, start);
}

/* Puts the display in the state that the reply tells of, and returns the request for it. */
static const struct frame_row *prepare_reply(void)
{
    struct meaning meaning;
    char start[64];
    char word[32] = "";

    for (size_t i = 0; i < ARRAY_SIZE(indirect_replies); i++) {
        if (starts_with(row->meaning, indirect_replies[i].meaning)) {
            if (indirect_replies[i].with_fault) {
                sim_add_fault(display, (struct sim_fault){.kind = indirect_replies[i].fault});
            }
            return find_request(indirect_replies[i].request);
        }
    }
    if (sscanf(row->meaning, "acknowledge set %31[a-z_0-9]", word) == 1) {
        snprintf(start, sizeof start, "set %s", word);
        return find_request(start);
    }
    ck_assert_int_eq(sscanf(row->meaning, "report %31[a-z_0-9]", word), 1);
    read_meaning(row->meaning, &meaning);
    for (size_t i = 0; i < meaning.count; i++) {
        ck_assert_msg(sim_set(display, meaning.pairs[i].name, meaning.pairs[i].value),
                      "line %d: cannot set %s", row->line, meaning.pairs[i].name);
    }
    snprintf(start, sizeof start, "get %s", word);
    return find_request(start);
}

static void check_reply(void)
{
    struct frame_row request = *prepare_reply();
    uint8_t reply[FRAME_CAPACITY];

    if (strstr(request.meaning, "set input code 05") != NULL) {
        request.size = frames_parse_hex("A6 01 00 00 00 07 01 AC 0D 00 00 00 00", request.bytes,
                                        sizeof request.bytes);
    }
    sim_traits(display)->generic_ack = starts_with(row->meaning, "generic status");
    const size_t size = exchange(&request, reply);
    ck_assert_msg(size == row->size && memcmp(reply, row->bytes, size) == 0,
                  "line %d: another reply than \"%s\"", row->line, row->meaning);
    ck_assert_str_eq(sim_bus_last_offence(bus), "");
}

START_TEST(example_frame_holds)
{
    row = frames_row((size_t)_i);
    bus = sim_bus_new();
    display = sim_bus_add(bus, row->profile, 1);
    ck_assert_ptr_nonnull(display);
    sim_traits(display)->low_page_2 = starts_with(row->section, "6.2 step");

    if (row->direction == FRAME_REQUEST) {
        check_request();
    } else {
        check_reply();
    }
    sim_bus_free(bus);
}
END_TEST

static bool is_simulated(const char *profile)
{
    size_t index = 0;

    while (sim_profile_name(index) != NULL && strcmp(sim_profile_name(index), profile) != 0) {
        index++;
    }
    return sim_profile_name(index) != NULL;
}

Suite *test_suite(void)
{
    Suite *suite = suite_create("sim frames");
    TCase *tcase = suite_case(suite, "rows");

    for (int i = 0; i < (int)frames_count(); i++) {
        if (is_simulated(frames_row((size_t)i)->profile)) {
            tcase_add_loop_test(tcase, example_frame_holds, i, i + 1);
        }
    }
    return suite;
}
