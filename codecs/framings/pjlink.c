/*
 * PJLink, class 1 and class 2 (JBMIA's specification 2.00, section 2). Lines of text:
 *
 *   % class NAME space value CR      a request; a read's value is ?
 *   % class NAME   =   value CR      its reply: the data, OK, or ERR1 to ERR4
 *
 * There is no ID and no checksum. The greeting and the password belong to the connection, and are
 * in src/link/login/pjlink.c.
 */
#include "codecs/framings/wire.h"

#include <ctype.h>
#include <string.h>

enum {
    HEADER_SIZE = 6, /* %1POWR */
    VALUE_AT = HEADER_SIZE + 1,
};

static const struct bytes wrong_password = ASCII("PJLINK ERRA");

/* A device does not answer a malformed line at all. */
static bool is_sound_raw(const struct record *line)
{
    return line->size > VALUE_AT && line->at[0] == '%' && isdigit(line->at[1]) &&
           line->at[HEADER_SIZE] == ' ';
}

static size_t encode(const struct query *query, uint8_t frame[FRAME_MAX])
{
    const struct message *message = query->message;
    const struct record *data = &query->data;
    struct wire wire = wire_begin(frame);

    if (message->raw && !is_sound_raw(data)) {
        return 0;
    }
    if (message->coding == CODING_AROUND_TAIL && data->size == 2) {
        wire_put_bytes(&wire, message->code);
        wire_put(&wire, data->at[0]);
        wire_put_bytes(&wire, message->tail);
        wire_put(&wire, data->at[1]);
    } else if (data->size == 2 && data->at[0] == 0) {
        /* No text holds a NUL, so this is an input's code: 0x32 travels as "32". */
        wire_put_bytes(&wire, message->code);
        wire_put_hex(&wire, (struct bytes){data->at + 1, 1});
    } else {
        wire_put_message(&wire, query);
    }
    wire_put(&wire, WIRE_CR);
    return wire_finish(&wire);
}

/* Compares as many bytes as the shorter has. Some projectors answer in lower case. */
static bool agrees(struct bytes text, struct bytes start)
{
    for (size_t i = 0; i < text.size && i < start.size; i++) {
        if (toupper(text.at[i]) != toupper(start.at[i])) {
            return false;
        }
    }
    return true;
}

static bool equals(struct bytes text, struct bytes word)
{
    return text.size == word.size && agrees(text, word);
}

static bool read_refusal(struct bytes value, struct reply *reply)
{
    static const enum refusal refusals[] = {REFUSAL_UNSUPPORTED, REFUSAL_BAD_VALUE, REFUSAL_BUSY,
                                            REFUSAL_FAULT};

    /* Some devices answer a wrong password in the form of a reply. */
    if (equals(value, (struct bytes)ASCII("ERRA"))) {
        reply->refusal = REFUSAL_UNAUTHORIZED;
        return true;
    }
    if (value.size != 4 || !agrees(value, (struct bytes)ASCII("ERR")) || value.at[3] < '1' ||
        value.at[3] > '4') {
        return false;
    }
    reply->code = (int16_t)(value.at[3] - '0');
    reply->refusal = refusals[reply->code - 1];
    return true;
}

/* Only a long list of inputs outgrows a record, and it can do without its spaces. */
static void keep_value(struct bytes value, struct record *record)
{
    for (size_t i = 0; i < value.size && record->size < RECORD_MAX; i++) {
        if (value.size <= RECORD_MAX || value.at[i] != ' ') {
            record->at[record->size++] = value.at[i];
        }
    }
}

static enum verdict judge_value(const struct message *message, struct bytes value,
                                struct reply *reply)
{
    while (value.size > 0 && value.at[value.size - 1] == ' ') {
        value.size--;
    }
    while (value.size > 0 && value.at[0] == ' ') {
        value = (struct bytes){value.at + 1, (uint8_t)(value.size - 1)};
    }
    const bool is_ok = equals(value, (struct bytes)ASCII("OK"));

    if (read_refusal(value, reply)) {
        return VERDICT_REFUSED;
    }
    /* A text such as a name may read "OK". To any other read, OK is the late reply to a write. */
    if (!message->raw && (message->writes ? !is_ok : is_ok && message->coding != CODING_TEXT)) {
        return VERDICT_UNRELATED;
    }
    if (message->report_size == 0 || value.size == message->report_size) {
        keep_value(value, &reply->data);
    }
    return VERDICT_OK;
}

static enum verdict decode(const struct query *query, const uint8_t *bytes, size_t size,
                           struct reply *reply)
{
    const size_t limit = size < FRAME_MAX ? size : FRAME_MAX;
    const uint8_t *end = memchr(bytes, WIRE_CR, limit);
    const struct bytes line = {bytes, (uint8_t)(end != NULL ? (size_t)(end - bytes) : limit)};
    uint8_t request[FRAME_MAX] = {0};

    encode(query, request);
    request[HEADER_SIZE] = '=';
    if (!agrees(line, (struct bytes){request, VALUE_AT}) && !agrees(line, wrong_password)) {
        return VERDICT_NOISE;
    }
    if (end == NULL) {
        return size < FRAME_MAX ? VERDICT_INCOMPLETE : VERDICT_NOISE;
    }
    reply->frame_size = line.size + 1U;
    if (line.size >= wrong_password.size && agrees(line, wrong_password)) {
        reply->refusal = REFUSAL_UNAUTHORIZED;
        return VERDICT_REFUSED;
    }
    if (line.size < VALUE_AT || agrees(line, wrong_password)) {
        return VERDICT_NOISE;
    }
    return judge_value(query->message,
                       (struct bytes){bytes + VALUE_AT, (uint8_t)(line.size - VALUE_AT)}, reply);
}

const struct codec codec_pjlink = {
    .name = "PJLink",
    .is_text = true,
    .needs_tcp = true,
    .login = LOGIN_PJLINK,
    .probe = &(const struct message){.code = ASCII("%1POWR ?"), .in_standby = true},
    .encode = encode,
    .decode = decode,
};
