/* Each example frame against the simulator: a request has its effect, a reply is reproduced. */
#include "sim/serve/keys.h"
#include "support/frames.h"
#include "support/suite.h"

#include <stdio.h>
#include <string.h>

#define CHECK(condition) ck_assert_msg(condition, "line %d: %s", row->line, #condition)

enum {
    TEXT_SIZE = 256
};

static const struct frame_row *row;
static struct sim_bus *bus;
static struct sim_display *display;

static bool has_option(const char *name)
{
    return frames_option(row, name) != NULL;
}

/* The value of "KEY=" in a schedule as users write it; for days, all of them. */
static const char *schedule_part(const char *schedule, const char *key, char part[TEXT_SIZE])
{
    size_t size = 0;

    for (const char *at = strstr(schedule, key); at != NULL; at = strstr(at, key)) {
        at += strlen(key);
        size += (size_t)snprintf(part + size, TEXT_SIZE - size, "%s%.*s", size > 0 ? "," : "",
                                 (int)strcspn(at, " "), at);
    }
    return size > 0 ? part : "-";
}

/* A field's value as sim_get and sim_set have it. */
static const char *text_of(const struct frame_item *field)
{
    static char text[TEXT_SIZE];
    const char *value = field->value;
    char parts[4][TEXT_SIZE];

    if (strncmp(field->name, "schedule_", strlen("schedule_")) != 0) {
        return value;
    }
    snprintf(text, sizeof text, "%s %s %s %s %s %s",
             strstr(value, "enabled=1") != NULL ? "enabled" : "disabled",
             schedule_part(value, "on=", parts[0]), schedule_part(value, "off=", parts[1]),
             schedule_part(value, "input=", parts[2]), schedule_part(value, "days=", parts[3]),
             strstr(value, "repeat=1") != NULL ? "weekly" : "once");
    return text;
}

static void apply_key(const char *key, const char *value)
{
    struct sim_port port = {.bus = bus};
    char error[SIM_ERROR_SIZE];

    ck_assert_msg(sim_apply_key(&port, display, key, value, error), "line %d: %s", row->line,
                  error);
}

/* "KEY[=VALUE],...", as on the simulator's command line. */
static void apply_keys(const char *keys)
{
    char copy[TEXT_SIZE];

    snprintf(copy, sizeof copy, "%s", keys);
    for (char *rest = copy; rest != NULL;) {
        char *value = strsep(&rest, ",");
        const char *key = strsep(&value, "=");

        apply_key(key, value == NULL ? "" : value);
    }
}

static void apply_options(void)
{
    sim_traits(display)->low_page_2 = has_option("variant");
    sim_traits(display)->generic_ack = has_option("generic");
    if (has_option("sim")) {
        apply_keys(frames_option(row, "sim"));
    }
    if (has_option("fault")) {
        struct sim_fault fault;
        char text[TEXT_SIZE];
        char error[SIM_ERROR_SIZE];

        snprintf(text, sizeof text, "%s", frames_option(row, "fault"));
        CHECK(sim_parse_fault(text, &fault, error) && sim_add_fault(display, fault));
    }
}

static struct frame_row line_of(const char *text)
{
    struct frame_row line = {0};

    line.size = (size_t)snprintf((char *)line.bytes, sizeof line.bytes, "%s\r", text);
    return line;
}

static void send_first(const struct frame_row *first)
{
    uint8_t reply[FRAME_CAPACITY];

    sim_bus_write(bus, first->bytes, first->size, 0);
    sim_bus_read(bus, reply, sizeof reply, 0);
}

static struct frame_row bytes_of(const char *hex)
{
    struct frame_row frame = {0};

    frame.size = frames_parse_hex(hex, frame.bytes, sizeof frame.bytes);
    return frame;
}

/* On a new connection. */
static size_t exchange(const struct frame_row *request, uint8_t reply[FRAME_CAPACITY])
{
    sim_bus_read(bus, reply, FRAME_CAPACITY, 0); /* what the row's settings made it announce */
    sim_bus_connect(bus, 0);
    const size_t greeting_size = sim_bus_read(bus, reply, FRAME_CAPACITY, 0);

    if (has_option("greeting")) {
        return greeting_size;
    }
    if (has_option("before") || has_option("opening")) {
        const struct frame_row first = has_option("before")
                                           ? line_of(frames_option(row, "before"))
                                           : bytes_of(frames_option(row, "opening"));

        send_first(&first);
    }
    if (has_option("unasked")) {
        apply_keys(frames_option(row, "unasked"));
    }
    sim_bus_write(bus, request->bytes, request->size, 0);
    return sim_bus_read(bus, reply, FRAME_CAPACITY, 0);
}

static void expect_written(const struct frame_item *field)
{
    const char *held = sim_get(display, field->name);
    char key[TEXT_SIZE];

    CHECK(sim_writes(display, field->name) == 1);
    if (held != NULL) {
        const char *tag = strstr(held, " tag");
        const size_t size = tag == NULL ? strlen(held) + 1 : (size_t)(tag - held);

        ck_assert_msg(strncmp(held, text_of(field), size) == 0, "line %d: %s is %s", row->line,
                      field->name, held);
    } else if (strcmp(field->value, "PRESS") != 0) {
        snprintf(key, sizeof key, "%s/%s", field->name, field->value);
        CHECK(sim_writes(display, key) == 1);
    }
}

static void check_request(void)
{
    uint8_t reply[FRAME_CAPACITY];
    const size_t size = exchange(row, reply);
    const bool is_unanswered =
        row->broadcast || (row->verb == FRAME_SET && strcmp(row->profile, "agneovo-vw") == 0);

    CHECK(sim_requests(display) == !has_option("handshake") && (size == 0) == is_unanswered);
    ck_assert_msg(sim_bus_offences(bus) == has_option("undefined") &&
                      sim_bus_offences_of(bus, SIM_MALFORMED) == 0,
                  "line %d: '%s'", row->line, sim_bus_last_offence(bus));
    for (size_t i = 0; i < row->count; i++) {
        if (has_option("refused")) {
            CHECK(sim_writes(display, row->fields[i].name) == 0);
        } else if (row->verb == FRAME_GET) {
            CHECK(sim_reads(display, row->fields[i].name) == 1);
        } else if (row->verb == FRAME_SET) {
            expect_written(&row->fields[i]);
        }
    }
}

static bool is_answered_by_row(const struct frame_row *request)
{
    static const enum frame_verb requests[] = {
        [FRAME_REPORT] = FRAME_GET,
        [FRAME_SELECTED] = FRAME_SELECT,
        [FRAME_ACK] = FRAME_SET,
        [FRAME_REFUSE] = FRAME_GET,
    };
    const bool refuses_write = row->verb == FRAME_REFUSE && row->fields[0].value != NULL;

    return request->verb == (refuses_write ? FRAME_SET : requests[row->verb]) &&
           strcmp(request->profile, row->profile) == 0 && request->id == row->id &&
           !request->broadcast && frames_option(request, "undefined") == NULL &&
           (frames_option(request, "summary") != NULL) == has_option("summary") &&
           strcmp(request->fields[0].name, row->fields[0].name) == 0;
}

/* The row's own, or else an example request for its property, if possible with its value. */
static struct frame_row find_request(void)
{
    struct frame_row found = {0};

    if (has_option("greeting") || has_option("unasked")) {
        return found;
    }
    if (has_option("line")) {
        return line_of(frames_option(row, "line"));
    }
    if (has_option("asked")) {
        return bytes_of(frames_option(row, "asked"));
    }
    for (size_t i = 0; row->count > 0 && i < frames_count(); i++) {
        const struct frame_row *request = frames_row(i);

        if (request->count > 0 && is_answered_by_row(request) &&
            (found.size == 0 || (request->verb == FRAME_SET &&
                                 strcmp(request->fields[0].value, row->fields[0].value) == 0))) {
            found = *request;
        }
    }
    ck_assert_msg(found.size > 0, "line %d: no example asks for this; add @asked=HEX", row->line);
    return found;
}

static void check_reply(void)
{
    const struct frame_row request = find_request();
    uint8_t reply[FRAME_CAPACITY];

    for (size_t i = 0; row->verb == FRAME_REPORT && i < row->count; i++) {
        const struct frame_item *field = &row->fields[i];

        /* Setting av_mute to OFF once more would undo the mute before it. */
        if (strcmp(sim_get(display, field->name), text_of(field)) != 0) {
            apply_key(field->name, text_of(field));
        }
    }
    apply_options();
    const size_t size = exchange(&request, reply);
    ck_assert_msg((size == row->size || has_option("part")) &&
                      memmem(reply, size, row->bytes, row->size) != NULL,
                  "line %d: another reply than \"%s\"", row->line, row->meaning);
    ck_assert_msg(sim_bus_offences(bus) == has_option("undefined"), "line %d: '%s'", row->line,
                  sim_bus_last_offence(bus));
}

START_TEST(example_frame_holds)
{
    row = frames_row((size_t)_i);
    bus = sim_bus_new();
    display = sim_bus_add(bus, row->profile, row->id);
    if (display == NULL && (row->broadcast || row->id == 0)) {
        display = sim_bus_add(bus, row->profile, 1);
    }
    CHECK(display != NULL);
    sim_traits(display)->work_ms = 0;

    if (row->direction == FRAME_REQUEST) {
        apply_options();
        check_request();
    } else {
        check_reply();
    }
    sim_bus_free(bus);
}
END_TEST

Suite *test_suite(void)
{
    Suite *suite = suite_create("sim frames");

    tcase_add_loop_test(suite_case(suite, "rows"), example_frame_holds, 0, (int)frames_count());
    return suite;
}
