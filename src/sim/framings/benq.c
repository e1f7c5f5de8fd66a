/*
 * BenQ's projectors.
 *
 *   request  CR * code = value # CR      a get has the value ?, a step + or -, and a key none
 *   reply    * CODE = VALUE #            or a refusal, such as *Block item#
 *
 * On a serial line the first CR brings the prompt >, and the request is echoed before its reply.
 */
#include "sim/framings/words.h"

#include <ctype.h>
#include <string.h>

/* As a fault's codes. */
enum refusal {
    ILLEGAL_FORMAT = 1,
    UNSUPPORTED_ITEM,
    BLOCK_ITEM,
};

static enum sim_scan scan(const uint8_t *bytes, size_t size, size_t *frame_size)
{
    return bytes[0] == '\r' ? SIM_FILLER : sim_words_scan(bytes, size, '\r', frame_size);
}

static void prompt(const struct sim_display *display, struct sim_buffer *words)
{
    if (!sim_display_is_on_lan(display)) {
        sim_put_byte(words, '>');
    }
}

static void take_value(const struct sim_display *display, const char *text,
                       struct sim_request *request)
{
    const int row = request->first_row;
    const struct sim_state *state = &display->states[row];
    const bool is_number = sim_row(display, row)->type == SIM_NUMBER;

    if (is_number && (strcmp(text, "+") == 0 || strcmp(text, "-") == 0)) {
        const int next = state->value.number + (*text == '+' ? 1 : -1);

        request->values[0].number = next < 0 ? 0 : next > state->max ? state->max : next;
    } else if (is_number && !sim_row_is(display, row, "volume")) {
        sim_reject_undefined(request, SIM_REFUSED, "a level that moves only by steps");
    } else if (is_number && display->traits.steps_only) {
        request->status = SIM_LACKING;
    } else {
        sim_words_take_value(display, text, SIM_DECIMAL, request);
    }
}

static void parse(const struct sim_display *display, struct sim_request *request)
{
    char line[SIM_LINE_SIZE];

    if (!sim_words_line(request, line)) {
        return;
    }
    if (line[0] != '*' || strchr(line, '#') != line + request->size - 2) {
        sim_reject_malformed(request, "not between * and #");
        return;
    }
    line[request->size - 2] = '\0';
    for (char *c = line; *c != '\0'; c++) {
        *c = (char)tolower((uint8_t)*c);
    }
    char *value = line + 1;
    const char *code = strsep(&value, "=");

    if (value == NULL) {
        sim_request_rows(request, true, sim_display_find(display, "key"), 1);
        sim_words_take_value(display, code, SIM_DECIMAL, request);
    } else if (strcmp(value, "?") == 0) {
        sim_words_read(display, code, request);
    } else if (sim_words_write(display, code, request)) {
        take_value(display, value, request);
    }
}

static enum refusal refusal_of(const struct sim_request *request)
{
    if (request->refusal_code >= ILLEGAL_FORMAT && request->refusal_code <= BLOCK_ITEM) {
        return (enum refusal)request->refusal_code;
    }
    if (request->status == SIM_NOT_PARSED || request->row_count == 0) {
        return ILLEGAL_FORMAT;
    }
    return request->status == SIM_LACKING || request->problem != NULL ? UNSUPPORTED_ITEM
                                                                      : BLOCK_ITEM;
}

static void put_refusal(struct sim_buffer *text, const struct sim_display *display,
                        const struct sim_request *request)
{
    const enum refusal refusal = refusal_of(request);
    const char *words = refusal == ILLEGAL_FORMAT     ? "Illegal format"
                        : refusal == UNSUPPORTED_ITEM ? "Unsupported item"
                        : display->traits.other_case  ? "Block Item"
                                                      : "Block item";

    if (display->traits.w1100) {
        sim_put_text(text, "%s", words);
    } else if (refusal == BLOCK_ITEM && request->first_row == SIM_POWER && !request->is_write) {
        sim_put_text(text, "*POW=%s#", words);
    } else {
        sim_put_text(text, "*%s#", words);
    }
}

static void put_capitals(struct sim_buffer *text, const uint8_t *bytes, size_t size)
{
    for (size_t i = 0; i < size; i++) {
        sim_put_byte(text, toupper(bytes[i]));
    }
}

static bool is_bare_name(const struct sim_display *display, const struct sim_request *request)
{
    return display->traits.w700 && request->status == SIM_DONE &&
           sim_row_is(display, request->first_row, "model");
}

static void put_report(struct sim_buffer *text, const struct sim_display *display,
                       const struct sim_request *request, struct sim_answer answer)
{
    const struct sim_setting *setting = sim_row(display, request->first_row);
    const struct sim_traits *traits = &display->traits;
    const bool is_loose = traits->w1100 && setting->type == SIM_NUMBER &&
                          !sim_row_is(display, request->first_row, "volume");

    if (!is_bare_name(display, request)) {
        sim_put_text(text, "%s", traits->w1110 && !sim_display_is_on(display) ? "" : "*");
        put_capitals(text, (const uint8_t *)setting->get_text, strlen(setting->get_text));
        sim_put_text(text, "%s", is_loose ? "= " : "=");
    }
    sim_words_put_list(text, display, request, answer, SIM_DECIMAL, "");
    sim_put_text(text, "%s", is_loose || is_bare_name(display, request) ? "" : "#");
}

static void put_echo(struct sim_buffer *text, const struct sim_display *display,
                     const struct sim_request *request)
{
    const bool twice =
        display->traits.w1100 && sim_row_is(display, request->first_row, "brightness");

    for (int i = 0; i <= twice; i++) {
        sim_put(text, request->frame, display->traits.x3000i ? 0 : request->size - 1);
        sim_put_text(text, "%s", is_bare_name(display, request) ? "" : "\r\r\n");
    }
}

static void put_reply(const struct sim_display *display, const struct sim_request *request,
                      struct sim_answer answer, struct sim_buffer *reply)
{
    const bool is_serial = !sim_display_is_on_lan(display);

    if (is_serial) {
        put_echo(reply, display, request);
    }
    if (request->status != SIM_DONE) {
        put_refusal(reply, display, request);
    } else if (request->is_write) {
        put_capitals(reply, request->frame, request->size - 1);
    } else {
        put_report(reply, display, request, answer);
    }
    if (is_serial) {
        sim_put_text(reply, "\r\n");
    } else {
        sim_words_pad(reply, display, SIM_LINE_PADDING);
    }
}

const struct sim_framing sim_benq_framing = {
    .scan = scan,
    .address = sim_words_any_address,
    .parse = parse,
    .reply = put_reply,
    .prompt = prompt,
    .byte_timeout_ms = SIM_LINE_TIMEOUT_MS,
    .check_from_end = 3,
};
