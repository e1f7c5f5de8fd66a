/*
 * Epson's ESC/VP21.
 *
 *   set  code SP value CR      answered with a colon, when the work is done
 *   get  code ? CR             answered code = value CR colon; a refusal is ERR CR colon
 *
 * On TCP the client begins with a hello, which comes back with a status, and IMEVENT lines arrive
 * unasked, each with a colon of its own:
 *
 *   ESC/VP.net 10 03 00 00 status count [01 01 password(16)]
 */
#include "sim/framings/words.h"

#include <string.h>

#define HELLO "ESC/VP.net"

enum {
    VERSION_AT = 10,
    TYPE_AT = 11,
    COUNT_AT = 15,
    HELLO_SIZE = 16,
    HEADER_SIZE = 18,
    PASSWORD_AT = HELLO_SIZE + 2,
    PASSWORD_SIZE = 16,
    HELLO_VERSION = 0x10,
    CONNECT = 0x03,
    NO_SIGNAL = 1 << 1, /* among an event's warnings */
};

enum hello_status {
    ACCEPTED = 0x20,
    BAD_REQUEST = 0x40,
    UNAUTHORIZED = 0x41,
    FORBIDDEN = 0x43,
    NOT_ALLOWED = 0x45,
    WRONG_VERSION = 0x55,
};

static enum sim_scan scan(const uint8_t *bytes, size_t size, size_t *frame_size)
{
    return sim_words_scan(bytes, size, '\r', frame_size);
}

static void parse(const struct sim_display *display, struct sim_request *request)
{
    char line[SIM_LINE_SIZE];
    char *value = line;

    if (!sim_words_line(request, line)) {
        return;
    }
    const char *code = strsep(&value, " ");

    if (value == NULL) {
        sim_words_read(display, code, request);
    } else if (sim_words_write(display, code, request)) {
        sim_words_take_value(display, value, SIM_HEX, request);
    }
}

/* An event's states are not those of PWR. */
static void put_event(struct sim_buffer *words, const struct sim_display *display)
{
    const bool is_on = sim_display_is_on(display);
    const int state = sim_display_is_busy(display) ? (is_on ? 2 : 4) : (is_on ? 3 : 1);
    const bool lacks_signal = state == 3 && sim_display_holds(display, "signal", "OFF");

    if (sim_display_is_on_lan(display) && display->wire->session.login == SIM_LOGGED_IN) {
        sim_put_text(words, "IMEVENT=0001 %02d %08d 00000000 T1 F1\r:", state,
                     lacks_signal ? NO_SIGNAL : 0);
    }
}

static void announce(const struct sim_display *display, int row, enum sim_author author,
                     struct sim_buffer *words)
{
    (void)author;
    if (sim_row_is(display, row, "power_state") || sim_row_is(display, row, "signal")) {
        put_event(words, display);
    }
}

static void put_reply(const struct sim_display *display, const struct sim_request *request,
                      struct sim_answer answer, struct sim_buffer *reply)
{
    const int row = request->first_row;

    if (display->traits.chatty) {
        put_event(reply, display);
    }
    if (request->status != SIM_DONE) {
        sim_put_text(reply, "ERR\r");
    } else if (!request->is_write && !sim_row_is(display, row, "link_test")) {
        const bool has_second_field =
            sim_row_is(display, row, "aspect") && sim_display_holds(display, "aspect", "auto");

        sim_put(reply, request->frame, request->size - strlen("?\r"));
        sim_put_byte(reply, '=');
        sim_words_put_list(reply, display, request, answer, SIM_HEX, " ");
        sim_put_text(reply, has_second_field ? " 20\r" : "\r");
    }
    sim_put_byte(reply, ':');
}

static void greet(const struct sim_display *display, struct sim_buffer *greeting)
{
    (void)greeting;
    if (sim_display_is_on_lan(display)) {
        display->wire->session.login = SIM_OPENING;
    }
}

/* Clients pad it with NUL or with spaces. */
static bool is_password(const struct sim_display *display, const uint8_t *field)
{
    size_t size = PASSWORD_SIZE;

    while (size > 0 && (field[size - 1] == '\0' || field[size - 1] == ' ')) {
        size--;
    }
    return size == strlen(display->traits.password) &&
           memcmp(field, display->traits.password, size) == 0;
}

static enum hello_status judge_hello(const struct sim_display *display, const uint8_t *hello)
{
    const bool has_password = hello[COUNT_AT] == 1;

    if (hello[TYPE_AT] != CONNECT || hello[COUNT_AT] > 1 ||
        (has_password && memcmp(hello + HELLO_SIZE, "\1\1", 2) != 0)) {
        return BAD_REQUEST;
    }
    if (hello[VERSION_AT] != HELLO_VERSION) {
        return WRONG_VERSION;
    }
    if (display->traits.blocked) {
        return NOT_ALLOWED;
    }
    if (*display->traits.password == '\0') {
        return ACCEPTED;
    }
    return !has_password                               ? UNAUTHORIZED
           : is_password(display, hello + PASSWORD_AT) ? ACCEPTED
                                                       : FORBIDDEN;
}

static size_t take_hello(const struct sim_display *display, const struct sim_buffer *input,
                         struct sim_buffer *reply)
{
    struct sim_wire *wire = display->wire;
    const uint8_t *hello = input->bytes;
    const bool is_hello =
        memcmp(hello, HELLO, input->size < strlen(HELLO) ? input->size : strlen(HELLO)) == 0;
    const size_t size =
        input->size >= HELLO_SIZE && hello[COUNT_AT] == 1 ? HELLO_SIZE + HEADER_SIZE : HELLO_SIZE;

    if (is_hello && input->size < size) {
        return 0;
    }
    const enum hello_status status = is_hello ? judge_hello(display, hello) : BAD_REQUEST;

    sim_put_text(reply, HELLO);
    sim_put(reply, (const uint8_t[]){HELLO_VERSION, CONNECT, 0, 0, (uint8_t)status, 0},
            HELLO_SIZE - strlen(HELLO));
    if (status == ACCEPTED) {
        wire->session.login = SIM_LOGGED_IN;
        return size;
    }
    if (status == BAD_REQUEST || status == WRONG_VERSION) {
        sim_wire_offend(wire, SIM_MALFORMED, hello, input->size, "not the hello of ESC/VP.net");
        wire->session.login = SIM_CLOSING;
    } else {
        sim_wire_refuse_login(wire, SIM_CLOSING);
    }
    return input->size;
}

const struct sim_framing sim_epson_framing = {
    .scan = scan,
    .address = sim_words_any_address,
    .parse = parse,
    .reply = put_reply,
    .greet = greet,
    .open = take_hello,
    .announce = announce,
    .byte_timeout_ms = SIM_LINE_TIMEOUT_MS,
    .check_from_end = 1,
};
