/*
 * Sony's Simple IP control. Every frame has 24 bytes.
 *
 *   *S type code(4) parameter(16) LF      *SCVOLU0000000000000020
 *
 * The types are C for a set, E for a get, A for an answer and N for an unasked change. An answer
 * of all F is an error, and one of all N means "not available".
 */
#include "sim/framings/words.h"

#include <stdio.h>
#include <string.h>

enum {
    FRAME_SIZE = 24,
    TYPE_AT = 2,
    CODE_AT = 3,
    CODE_SIZE = 4,
    PARAMETER_AT = 7,
    PARAMETER_SIZE = 16,
    HALF = 8,               /* an input is its kind and its number */
    SAYS_NOT_AVAILABLE = 1, /* as a fault's code */
};

static enum sim_scan scan(const uint8_t *bytes, size_t size, size_t *frame_size)
{
    if (bytes[0] != '*' || (size > 1 && bytes[1] != 'S')) {
        return SIM_STRAY_BYTE;
    }
    return sim_words_scan(bytes, size, '\n', frame_size);
}

/* So many digits from the start of the text; -1 for anything else, or more than 999. */
static int small_number(const char *text, int size)
{
    char digits[PARAMETER_SIZE + 1];
    int number = -1;

    snprintf(digits, sizeof digits, "%.*s", size, text);
    return strspn(digits, "0123456789") == (size_t)size && sim_parse_int(digits, 0, 999, &number)
               ? number
               : -1;
}

static void take_value(const struct sim_display *display, const char *parameter,
                       struct sim_request *request)
{
    const bool is_input = sim_row_is(display, request->first_row, "input");
    const int kind = small_number(parameter, HALF);
    const int number = small_number(parameter + HALF, HALF);

    if (number < 0 || kind < 0 || (is_input ? number > UINT8_MAX : kind > 0)) {
        sim_reject_undefined(request, SIM_REFUSED, "undefined value");
    } else {
        request->values[0].number = kind << 8 | number;
    }
}

static void parse(const struct sim_display *display, struct sim_request *request)
{
    char line[SIM_LINE_SIZE];
    char code[CODE_SIZE + 1];
    const char *parameter = line + PARAMETER_AT;

    if (!sim_words_line(request, line)) {
        return;
    }
    snprintf(code, sizeof code, "%s", line + CODE_AT);
    if (request->size != FRAME_SIZE || (line[TYPE_AT] != 'C' && line[TYPE_AT] != 'E')) {
        sim_reject_malformed(request, "wrong length or type");
    } else if (line[TYPE_AT] == 'C') {
        if (sim_words_write(display, code, request)) {
            take_value(display, parameter, request);
        }
    } else if (sim_words_read(display, code, request) &&
               strcmp(parameter,
                      strcmp(code, "MADR") == 0 ? "eth0############" : "################") != 0) {
        sim_reject_malformed(request, "wrong parameter of a get");
    }
}

static void fill(struct sim_buffer *parameter, char filler)
{
    while (parameter->size < PARAMETER_SIZE) {
        sim_put_byte(parameter, filler);
    }
}

static void put_value(struct sim_buffer *parameter, const struct sim_display *display, int row)
{
    const int number = sim_display_reported(display, row);

    if (sim_row_is(display, row, "input")) {
        sim_put_text(parameter, "%08d%08d", number >> 8, number & 0xFF);
    } else {
        sim_words_put_value(parameter, display, row, SIM_DECIMAL, PARAMETER_SIZE);
    }
    fill(parameter, '#');
}

static void put_frame(struct sim_buffer *frame, char type, const char *code,
                      const struct sim_buffer *parameter)
{
    sim_put_text(frame, "*S%c%.4s", type, code);
    sim_put(frame, parameter->bytes, parameter->size);
    sim_put_byte(frame, '\n');
}

static void announce(const struct sim_display *display, int row, enum sim_author author,
                     struct sim_buffer *words)
{
    const struct sim_setting *setting = sim_row(display, row);
    const bool is_home =
        sim_row_is(display, row, "input") && sim_display_holds(display, "input", "none");
    struct sim_buffer parameter = {0};

    (void)author;
    if (display->wire->session.is_open && setting->set_text != NULL && !is_home) {
        put_value(&parameter, display, row);
        put_frame(words, 'N', setting->set_text, &parameter);
    }
}

static void chat(const struct sim_display *display, struct sim_buffer *words)
{
    if (display->traits.chatty) {
        announce(display, SIM_POWER, SIM_BY_ITSELF, words);
        announce(display, sim_display_find(display, "volume"), SIM_BY_ITSELF, words);
    }
}

static void put_reply(const struct sim_display *display, const struct sim_request *request,
                      struct sim_answer answer, struct sim_buffer *reply)
{
    struct sim_buffer parameter = {0};

    if (request->size <= PARAMETER_AT) {
        return;
    }
    if (request->status == SIM_LACKING || request->refusal_code == SAYS_NOT_AVAILABLE) {
        fill(&parameter, 'N');
    } else if (request->status != SIM_DONE) {
        fill(&parameter, 'F');
    } else if (request->is_write) {
        fill(&parameter, '0');
    } else {
        put_value(&parameter, display, request->first_row);
        sim_cut(&parameter, answer.data_limit);
    }
    chat(display, reply);
    put_frame(reply, 'A', (const char *)request->frame + CODE_AT, &parameter);
}

const struct sim_framing sim_sony_framing = {
    .scan = scan,
    .address = sim_words_any_address,
    .parse = parse,
    .reply = put_reply,
    .greet = chat,
    .announce = announce,
    .byte_timeout_ms = SIM_LINE_TIMEOUT_MS,
    .check_from_end = 1,
};
