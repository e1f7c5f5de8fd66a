#include "link/raw.h"

#include "base/text.h"
#include "codecs/framings/wire.h"

#include <ctype.h>
#include <string.h>

const struct property raw_property = {
    .name = "raw",
    .type = TYPE_ACTION,
    .set = &(const struct message){.writes = true, .raw = true, .once = true, .in_standby = true},
};

const struct message *raw_message_of(const struct profile *profile)
{
    return profile->raw != NULL ? profile->raw : raw_property.set;
}

static bool parse_text(const char *text, struct record *data)
{
    for (; *text != '\0'; text++) {
        if (iscntrl((unsigned char)*text) || data->size == RECORD_MAX) {
            return false;
        }
        data->at[data->size++] = (uint8_t)*text;
    }
    return true;
}

/* Pairs of digits, with or without spaces between them or 0x in front. */
static bool parse_hex(const char *text, struct record *data)
{
    while (*(text += strspn(text, " ")) != '\0') {
        text += text[0] == '0' && tolower((unsigned char)text[1]) == 'x' ? 2 : 0;
        const int byte = strnlen(text, 2) == 2 ? wire_hex_pair((const uint8_t *)text) : -1;

        if (byte < 0 || data->size == RECORD_MAX) {
            return false;
        }
        data->at[data->size++] = (uint8_t)byte;
        text += 2;
    }
    return true;
}

bool raw_parse(const struct profile *profile, const char *text, struct value *value)
{
    struct query query = {.message = raw_message_of(profile), .id = 1};
    uint8_t frame[FRAME_MAX];

    if (!(profile->codec->is_text ? parse_text : parse_hex)(text, &query.data) ||
        query.data.size == 0 || profile->codec->encode(&query, frame) == 0) {
        return false;
    }
    *value = (struct value){.known = true, .raw = {profile->codec->is_text, query.data}};
    return true;
}

void raw_format(const struct raw_message *message, char text[RAW_TEXT_SIZE])
{
    const struct record *data = &message->data;

    if (!message->is_text) {
        text_hex(text, RAW_TEXT_SIZE, data->at, data->size);
        return;
    }
    for (size_t i = 0; i < data->size; i++) {
        text[i] = iscntrl(data->at[i]) ? '?' : (char)data->at[i];
    }
    text[data->size] = '\0';
    text_sanitise(text);
}
