/*
 * Optoma's projectors.
 *
 *   request  ~ id(2) code SP value CR      ~0021 -10; a get is a code and value of its own
 *   reply    P, F, or OK and the value, then CR
 *
 * ID 00 is any projector. INFO and a number arrive unasked. With a PIN, power ON is ~0000 1 ~nnnn.
 */
#include "sim/framings/words.h"

#include <string.h>

#define PROMPT "Optoma_PJ> "
#define WILL_ECHO_AND_SUPPRESS_GO_AHEAD "\xFF\xFB\x01\xFF\xFB\x03"

enum {
    CODE_AT = 3,
    MAX_REQUEST_SIZE = 25,
};

enum info {
    INFO_STANDBY = 0,
    INFO_WARMING = 1,
    INFO_COOLING = 2,
    INFO_READY = 24,
};

static enum sim_scan scan(const uint8_t *bytes, size_t size, size_t *frame_size)
{
    return sim_words_scan_addressed(bytes, size, '~', frame_size);
}

static int address(const struct sim_display *display, const uint8_t *frame)
{
    const int id = sim_words_id(frame);

    if (id != 0) {
        return id;
    }
    return display->traits.ignores_id_0 && sim_display_is_on_lan(display) ? SIM_NOBODY
                                                                          : display->id;
}

static bool is_get(const struct sim_display *display, const char *command)
{
    for (int row = 0; row < sim_row_count(display); row++) {
        const char *get = sim_row(display, row)->get_text;

        if (get != NULL && strcmp(get, command) == 0) {
            return true;
        }
    }
    return false;
}

static void check_pin(const struct sim_display *display, const char *pin,
                      struct sim_request *request)
{
    const char *wanted = display->traits.password;

    if (request->first_row != SIM_POWER || request->values[0].number != 1) {
        if (pin != NULL) {
            sim_reject_malformed(request, "more than a value");
        }
    } else if (*wanted != '\0' && (pin == NULL || *pin != '~' || strcmp(pin + 1, wanted) != 0)) {
        request->status = SIM_REFUSED;
    }
}

static void parse(const struct sim_display *display, struct sim_request *request)
{
    char line[SIM_LINE_SIZE];
    char *rest = line + CODE_AT;

    if (!sim_words_line(request, line)) {
        return;
    }
    if (is_get(display, rest)) {
        sim_words_read(display, rest, request);
        return;
    }
    const char *code = strsep(&rest, " ");
    const char *value = strsep(&rest, " ");

    if (request->size > MAX_REQUEST_SIZE || value == NULL ||
        (value[0] == '0' && value[1] != '\0')) {
        sim_reject_malformed(request, "too long, or no plain value");
    } else if (sim_words_write(display, code, request)) {
        sim_words_take_value(display, value, SIM_DECIMAL, request);
        check_pin(display, rest, request);
        if (request->first_row == SIM_POWER && request->values[0].number == 2) {
            request->values[0].number = 0; /* which is OFF too */
        }
    }
}

static void end_line(struct sim_buffer *words, const struct sim_display *display)
{
    if (display->traits.padding != SIM_LINE_PADDING) {
        sim_put_byte(words, '\r');
    }
    sim_words_pad(words, display, SIM_NO_PADDING);
}

static void put_info(struct sim_buffer *words, const struct sim_display *display)
{
    const bool is_on = sim_display_is_on(display);

    sim_put_text(words, "INFO%d",
                 sim_display_is_busy(display) ? (is_on ? INFO_WARMING : INFO_COOLING)
                                              : (is_on ? INFO_READY : INFO_STANDBY));
    end_line(words, display);
}

static void announce(const struct sim_display *display, int row, enum sim_author author,
                     struct sim_buffer *words)
{
    (void)author;
    if (sim_row_is(display, row, "power_state")) {
        put_info(words, display);
    }
}

static void put_reply(const struct sim_display *display, const struct sim_request *request,
                      struct sim_answer answer, struct sim_buffer *reply)
{
    const struct sim_traits *traits = &display->traits;
    const char *prompt = traits->prompt && sim_display_is_on_lan(display) ? PROMPT : "";

    if (traits->chatty) {
        put_info(reply, display);
    }
    sim_put_text(reply, "%s", prompt);
    if (request->status != SIM_DONE || request->is_write) {
        sim_put_byte(reply, request->status == SIM_DONE ? 'P' : 'F');
    } else {
        if (traits->status_before_report) {
            sim_put_byte(reply, 'P');
            end_line(reply, display);
        }
        sim_put_text(reply, "%s%s", prompt, traits->other_case ? "Ok" : "OK");
        sim_words_put_list(reply, display, request, answer, SIM_DECIMAL, "");
    }
    end_line(reply, display);
}

static void greet(const struct sim_display *display, struct sim_buffer *greeting)
{
    if (display->traits.telnet && sim_display_is_on_lan(display)) {
        sim_put_text(greeting, WILL_ECHO_AND_SUPPRESS_GO_AHEAD);
    }
}

const struct sim_framing sim_optoma_framing = {
    .scan = scan,
    .address = address,
    .parse = parse,
    .reply = put_reply,
    .greet = greet,
    .announce = announce,
    .byte_timeout_ms = SIM_LINE_TIMEOUT_MS,
    .check_from_end = 1,
};
