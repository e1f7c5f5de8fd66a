/*
 * Sharp's two dialects.
 *
 *   request  code(4) parameter(4) CR      VOLM0020 or VOLM  20 to a PN, VOLM20__ to an Aquos
 *   reply    OK, ERR or a bare value      ends with CR LF from a PN, and CR from an Aquos
 *
 * A get has the parameter ????. On TCP, the display first asks Login: and Password:.
 */
#include "sim/framings/words.h"

#include <stdio.h>
#include <string.h>

enum {
    CODE_SIZE = 4,
    REQUEST_SIZE = 9,

    /* As a fault's codes. */
    SAYS_LOCKED = 1,
    SAYS_UNSELECTED = 2,
};

static bool is_pn(const struct sim_display *display)
{
    return display->model->framing == &sim_sharp_pn_framing;
}

static void put_line(struct sim_buffer *words, const struct sim_display *display, const char *text)
{
    sim_put_text(words, is_pn(display) ? "%s\r\n" : "%s\r", text);
}

static enum sim_scan scan_aquos(const uint8_t *bytes, size_t size, size_t *frame_size)
{
    return sim_words_scan(bytes, size, '\r', frame_size);
}

static enum sim_scan scan_pn(const uint8_t *bytes, size_t size, size_t *frame_size)
{
    return bytes[0] == '\n' ? SIM_FILLER : scan_aquos(bytes, size, frame_size);
}

/* Takes off this dialect's padding. NULL if it has the other's. */
static const char *bare_parameter(const struct sim_display *display, char *parameter)
{
    if (is_pn(display)) {
        parameter += strspn(parameter, " ");
        return strchr(parameter, ' ') == NULL ? parameter : NULL;
    }
    char *padding = parameter + strcspn(parameter, " ");
    const bool is_sound = padding[strspn(padding, " ")] == '\0';

    *padding = '\0';
    return is_sound && (parameter[0] != '0' || parameter[1] == '\0') ? parameter : NULL;
}

/* While the menu says AV, an older PN's HDMI sockets have the codes below their usual ones. */
static bool is_av_socket(const struct sim_display *display, int row, int code)
{
    const struct sim_option *option = sim_option_by_code(sim_row(display, row), code);

    return display->traits.av_inputs && option != NULL &&
           strncmp(option->name, "hdmi", strlen("hdmi")) == 0;
}

static void take_value(const struct sim_display *display, const char *parameter,
                       struct sim_request *request)
{
    const int row = request->first_row;
    int *number = &request->values[0].number;

    sim_words_take_value(display, parameter, SIM_DECIMAL, request);
    if (request->status != SIM_DONE) {
        return;
    }
    if (is_av_socket(display, row, *number + 1)) {
        (*number)++;
    } else if (is_av_socket(display, row, *number)) {
        request->status = SIM_REFUSED;
    } else if (!is_pn(display) && sim_row_is(display, row, "mute") && *number == 0) {
        *number = sim_option_by_name(sim_row(display, row),
                                     sim_display_holds(display, "mute", "ON") ? "OFF" : "ON")
                      ->code;
    }
}

static void parse(const struct sim_display *display, struct sim_request *request)
{
    char line[SIM_LINE_SIZE];
    char code[CODE_SIZE + 1];

    if (!sim_words_line(request, line)) {
        return;
    }
    const char *parameter =
        request->size == REQUEST_SIZE ? bare_parameter(display, line + CODE_SIZE) : NULL;

    snprintf(code, sizeof code, "%s", line);
    if (parameter == NULL) {
        sim_reject_malformed(request, "wrong length or padding");
    } else if (strcmp(parameter, "????") == 0 || strcmp(parameter, "?") == 0) {
        sim_words_read(display, code, request);
    } else if (strcmp(code, "TVNM") == 0 || strcmp(code, "SWVN") == 0) {
        sim_words_read(display, line, request); /* these two are asked with the parameter 1 */
    } else if (sim_words_write(display, code, request)) {
        take_value(display, parameter, request);
    }
}

static void put_wait(const struct sim_display *display, const struct sim_request *request,
                     struct sim_buffer *words)
{
    if (request->status == SIM_DONE && request->is_write &&
        sim_row(display, request->first_row)->slow) {
        put_line(words, display, "WAIT");
    }
}

static void put_reply(const struct sim_display *display, const struct sim_request *request,
                      struct sim_answer answer, struct sim_buffer *reply)
{
    const int row = request->first_row;

    if (request->status != SIM_DONE) {
        sim_put_text(reply, "%s",
                     request->refusal_code == SAYS_LOCKED       ? "LOCKED"
                     : request->refusal_code == SAYS_UNSELECTED ? "UNSELECTED"
                                                                : "ERR");
    } else if (request->is_write) {
        sim_put_text(reply, "OK");
    } else if (is_av_socket(display, row, display->states[row].value.number)) {
        sim_put_text(reply, "%d", display->states[row].value.number - 1);
    } else {
        sim_words_put_list(reply, display, request, answer, SIM_DECIMAL, ",");
    }
    if (display->traits.reply_id != 0 && !sim_display_is_on_lan(display)) {
        sim_put_text(reply, " %03d", display->traits.reply_id);
    }
    put_line(reply, display, "");
}

static void put_prompt(struct sim_buffer *words, const struct sim_display *display,
                       const char *prompt)
{
    sim_put_text(words, display->traits.prompt_ends_line ? "%s\r" : "%s", prompt);
}

static void greet(const struct sim_display *display, struct sim_buffer *greeting)
{
    if (sim_display_is_on_lan(display)) {
        put_prompt(greeting, display, "Login:");
        display->wire->session.login = SIM_OPENING;
    }
}

static bool says(const uint8_t *line, size_t size, const char *text)
{
    return size == strlen(text) + 1 && memcmp(line, text, size - 1) == 0;
}

static size_t take_answer(const struct sim_display *display, const struct sim_buffer *input,
                          struct sim_buffer *reply)
{
    struct sim_session *session = &display->wire->session;
    size_t size = 0;
    const enum sim_scan scan = display->model->framing->scan(input->bytes, input->size, &size);

    if (scan != SIM_FRAME) {
        return scan == SIM_INCOMPLETE ? 0 : 1;
    }
    if (!session->has_user) {
        session->has_user = true;
        session->user_is_right = says(input->bytes, size, display->traits.username);
        put_line(reply, display, "");
        put_prompt(reply, display, "Password:");
    } else if (session->user_is_right && says(input->bytes, size, display->traits.password)) {
        session->login = SIM_LOGGED_IN;
        put_line(reply, display, "OK");
    } else {
        sim_wire_refuse_login(display->wire, SIM_CLOSING);
        put_line(reply, display, "Login incorrect");
    }
    return size;
}

static size_t take_goodbye(const struct sim_display *display, const uint8_t *frame, size_t size,
                           struct sim_buffer *reply)
{
    if (!sim_display_is_on_lan(display) || !says(frame, size, "BYE")) {
        return 0;
    }
    put_line(reply, display, "goodbye");
    display->wire->session.login = SIM_CLOSING;
    return size;
}

const struct sim_framing sim_sharp_pn_framing = {
    .scan = scan_pn,
    .address = sim_words_any_address,
    .parse = parse,
    .reply = put_reply,
    .greet = greet,
    .open = take_answer,
    .log_in = take_goodbye,
    .interim = put_wait,
    .byte_timeout_ms = SIM_LINE_TIMEOUT_MS,
    .check_from_end = 2,
};

const struct sim_framing sim_sharp_aquos_framing = {
    .scan = scan_aquos,
    .address = sim_words_any_address,
    .parse = parse,
    .reply = put_reply,
    .greet = greet,
    .open = take_answer,
    .log_in = take_goodbye,
    .byte_timeout_ms = SIM_LINE_TIMEOUT_MS,
    .check_from_end = 1,
};
