/*
 * NEC's external control.
 *
 *   request  01 "0" id "0" type length(2) 02 message 03 BCC 0D
 *   reply    01 "0" "0" id type length(2) 02 message 03 BCC 0D
 */
#include "sim/framings/hex_message.h"

#include <ctype.h>
#include <string.h>

#define KEY_COMMAND "C21000"
#define KEY_REPEATS "03"
#define POWER_PARAMETER "00D6"

/* The time switched on, as NEC's SDK reads it: in half hours, or in minutes of 32 bits. */
#define HALF_HOURS "00FF"
#define MINUTES_HIGH "11FE"
#define MINUTES_LOW "11FF"

enum {
    SOH = 0x01,
    ID_AT = 2,
    HEAD_SIZE = 3,
    ID_BASE = 0x40,
};

static enum sim_scan scan(const uint8_t *bytes, size_t size, size_t *frame_size)
{
    if (bytes[0] != SOH || (size > 1 && bytes[1] != '0')) {
        return SIM_STRAY_BYTE;
    }
    return sim_hex_scan(bytes, size, HEAD_SIZE, frame_size);
}

static int address(const struct sim_display *display, const uint8_t *frame)
{
    (void)display;
    if (frame[ID_AT] == '*') {
        return SIM_BROADCAST;
    }
    return frame[ID_AT] > ID_BASE ? frame[ID_AT] - ID_BASE : SIM_NOBODY;
}

/* An M551 took its hex digits in lower case too. */
static const char *read_message(const struct sim_request *request, struct sim_hex_message *message)
{
    const char *problem = sim_hex_read(request, HEAD_SIZE, message);

    for (char *c = message->text; *c != '\0'; c++) {
        *c = (char)toupper((uint8_t)*c);
    }
    return problem;
}

static bool is_key(const struct sim_hex_message *message)
{
    return message->type == SIM_HEX_COMMAND &&
           strncmp(message->text, KEY_COMMAND, strlen(KEY_COMMAND)) == 0;
}

static bool reads(const struct sim_hex_message *message, const char *parameter)
{
    return message->type == SIM_HEX_GET && strcmp(message->text, parameter) == 0;
}

static bool reads_minutes(const struct sim_hex_message *message)
{
    return reads(message, MINUTES_HIGH) || reads(message, MINUTES_LOW);
}

static void parse_key(const struct sim_display *display, const char *data,
                      struct sim_request *request)
{
    const int key = sim_hex_value((const uint8_t *)data, 2);

    if (key < 0 || strcmp(data + 2, KEY_REPEATS) != 0) {
        sim_reject_malformed(request, "wrong data");
        return;
    }
    sim_request_rows(request, true, sim_display_find(display, "key"), 1);
    request->values[0].number = key;
}

static void parse(const struct sim_display *display, struct sim_request *request)
{
    struct sim_hex_message message;
    const char *problem = read_message(request, &message);

    if (problem != NULL) {
        sim_reject_malformed(request, problem);
    } else if (is_key(&message)) {
        parse_key(display, message.text + strlen(KEY_COMMAND), request);
    } else if (reads_minutes(&message)) {
        sim_request_rows(request, false, sim_display_find(display, "operating_hours"), 1);
        request->status = display->traits.no_minutes ? SIM_LACKING : SIM_DONE;
    } else {
        sim_hex_parse(display, &message, request);
    }
    if (request->row_count > 0 && request->first_row == SIM_POWER && !request->is_write) {
        request->row_count = 2; /* and power_state */
    }
}

static void put_time(const struct sim_display *display, const struct sim_hex_message *message,
                     struct sim_buffer *text)
{
    const uint32_t hours = (uint32_t)sim_display_value(display, "operating_hours")->number;
    const uint32_t minutes =
        hours * 60 + (uint32_t)sim_display_value(display, "operating_minutes")->number;
    const uint32_t half_hours = minutes / 30 < UINT16_MAX ? minutes / 30 : UINT16_MAX;
    const uint32_t word = reads(message, HALF_HOURS)     ? half_hours
                          : reads(message, MINUTES_HIGH) ? minutes >> 16
                                                         : minutes;

    sim_put_text(text, "00%s00FFFF%04X", message->text, (uint16_t)word);
}

/* Appends nothing where the display answers with the NULL message. */
static void put_answer(const struct sim_display *display, const struct sim_hex_message *message,
                       const struct sim_request *request, struct sim_buffer *text)
{
    const bool is_done = request->status == SIM_DONE;

    if (is_key(message) && is_done) {
        sim_put_text(text, display->traits.old_key_reply ? "00C2%.8s" : "C3%.6s",
                     message->text + 2);
    } else if (is_done && sim_row_is(display, request->first_row, "signal")) {
        /* The status, whose top bit says "no signal"; then 67.5 kHz and 60 Hz. */
        sim_put_text(text,
                     sim_display_holds(display, "signal", "ON") ? "4E031A5E1770" : "4E8000000000");
    } else if (is_done && sim_row_is(display, request->first_row, "operating_hours")) {
        put_time(display, message, text);
    } else if (!is_key(message)) {
        sim_hex_answer(display, message, request, text);
    }
    if (reads(message, POWER_PARAMETER)) {
        text->bytes[strlen("00" POWER_PARAMETER "0")] = '1'; /* the kind, as on some displays */
    }
}

static void put_reply(const struct sim_display *display, const struct sim_request *request,
                      struct sim_answer answer, struct sim_buffer *reply)
{
    struct sim_hex_message message;
    struct sim_buffer text = {0};

    if (read_message(request, &message) == NULL && request->status != SIM_NOT_PARSED &&
        request->status != SIM_BUSY) {
        put_answer(display, &message, request, &text);
    }
    if (text.size == 0) {
        message.type = SIM_HEX_COMMAND;
        sim_put_text(&text, "BE");
    }
    sim_cut(&text, answer.data_limit);
    sim_put(reply, (const uint8_t[]){SOH, '0', '0', (uint8_t)(ID_BASE + answer.id)}, HEAD_SIZE + 1);
    sim_hex_put(reply, message.type + 1, &text);
}

const struct sim_framing sim_nec_framing = {
    .scan = scan,
    .address = address,
    .parse = parse,
    .reply = put_reply,
    .byte_timeout_ms = 100,
    .check_from_end = 2,
};
