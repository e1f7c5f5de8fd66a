/*
 * ViewSonic's large displays.
 *
 *   request  8 id(2) type code value(3) CR      801s5020; a get has the value 000
 *   status   4 id(2) + or - CR
 *   report   8 id(2) r code value(3) CR         also unasked
 *   long     2 id(2) r code text padding CR     32 bytes, whatever its first one says
 *
 * A row's command is its type and code, "s5". A set to ID 99 reaches all, and ID 01 answers it.
 */
#include "base/array.h"
#include "sim/framings/words.h"

#include <string.h>

enum {
    REQUEST_SIZE = 9,
    TYPE_AT = 3,
    VALUE_AT = 5,
    VALUE_SIZE = 3,
    LONG_VALUE_SIZE = 26,
    BROADCAST_ID = 99,
};

static enum sim_scan scan(const uint8_t *bytes, size_t size, size_t *frame_size)
{
    return sim_words_scan_addressed(bytes, size, '8', frame_size);
}

static bool is_set(uint8_t type)
{
    return type == 's' || type == 'A';
}

static int address(const struct sim_display *display, const uint8_t *frame)
{
    const int id = sim_words_id(frame);

    if (id != BROADCAST_ID) {
        return id;
    }
    return display->id == 1 && is_set(frame[TYPE_AT]) ? display->id : SIM_BROADCAST;
}

static void parse(const struct sim_display *display, struct sim_request *request)
{
    char line[SIM_LINE_SIZE];

    if (!sim_words_line(request, line)) {
        return;
    }
    const char command[] = {line[TYPE_AT], line[TYPE_AT + 1], '\0'};

    if (request->size != REQUEST_SIZE) {
        sim_reject_malformed(request, "wrong length");
    } else if (is_set(request->frame[TYPE_AT])) {
        if (sim_words_write(display, command, request)) {
            sim_words_take_value(display, line + VALUE_AT, SIM_HEX, request);
        }
    } else if (sim_words_read(display, command, request) && strcmp(line + VALUE_AT, "000") != 0) {
        sim_reject_malformed(request, "wrong value of a get");
    }
}

static void put_report(struct sim_buffer *report, const struct sim_display *display, int row,
                       struct sim_answer answer)
{
    const struct sim_setting *setting = sim_row(display, row);
    const bool is_long = setting->type == SIM_TEXT || setting->digits > VALUE_SIZE;
    struct sim_buffer value = {0};

    sim_words_put_value(&value, display, row, SIM_HEX, VALUE_SIZE);
    if (sim_row_is(display, row, "input") && !sim_display_lacks(display, row + 1)) {
        value.bytes[0] = (uint8_t)('0' + sim_display_reported(display, row + 1)); /* the signal */
    }
    sim_cut(&value, answer.data_limit);
    for (size_t i = value.size; is_long && i < LONG_VALUE_SIZE; i++) {
        sim_words_pad(&value, display, SIM_NUL_PADDING);
    }
    sim_put_text(report, "%c%02dr%c", is_long ? '2' : '8', answer.id, setting->get_text[1]);
    sim_put(report, value.bytes, value.size);
    sim_put_byte(report, '\r');
}

static void announce(const struct sim_display *display, int row, enum sim_author author,
                     struct sim_buffer *words)
{
    static const char *const announced[] = {"power",     "input",  "brightness",
                                            "backlight", "volume", "mute"};

    for (size_t i = 0; author == SIM_BY_HAND && i < ARRAY_SIZE(announced); i++) {
        if (sim_row_is(display, row, announced[i])) {
            put_report(words, display, row, (struct sim_answer){display->id, SIZE_MAX});
        }
    }
}

static void put_reply(const struct sim_display *display, const struct sim_request *request,
                      struct sim_answer answer, struct sim_buffer *reply)
{
    if (display->traits.chatty) {
        const bool is_volume = sim_row_is(display, request->first_row, "volume");

        sim_put_text(reply, "6%02dp1A\r", display->id); /* a key of the remote, passed through */
        announce(display, sim_display_find(display, is_volume ? "mute" : "volume"), SIM_BY_HAND,
                 reply);
    }
    if (request->status == SIM_DONE && !request->is_write) {
        put_report(reply, display, request->first_row, answer);
    } else {
        sim_put_text(reply, "4%02d%c\r", answer.id, request->status == SIM_DONE ? '+' : '-');
    }
}

const struct sim_framing sim_viewsonic_framing = {
    .scan = scan,
    .address = address,
    .parse = parse,
    .reply = put_reply,
    .announce = announce,
    .byte_timeout_ms = SIM_LINE_TIMEOUT_MS,
    .check_from_end = 1,
};
