#include "link/scheduler/observation.h"

#include "base/array.h"
#include "base/text.h"

#include <ctype.h>
#include <stdio.h>
#include <string.h>

enum {
    TELNET_COMMAND = 0xFF, /* then WILL, WON'T, DO or DON'T, then an option (RFC 854) */
    TELNET_WILL = 0xFB,
    TELNET_DONT = 0xFE,
    TEXT_MIN = 4,
    HEX_BYTES_MAX = 12,
};

static bool is_telnet_negotiation(const struct observation *observation)
{
    const uint8_t *first = observation->first;

    return observation->may_negotiate && observation->size == 3 && first[0] == TELNET_COMMAND &&
           first[1] >= TELNET_WILL && first[1] <= TELNET_DONT;
}

void observation_add(struct observation *observation, const uint8_t *bytes, size_t size)
{
    for (size_t i = 0; i < size && observation->size < sizeof(observation->first); i++) {
        observation->first[observation->size++] = bytes[i];
        if (is_telnet_negotiation(observation)) {
            observation->telnet = true;
            observation->size = 0;
        }
    }
}

void observation_check_echo(struct observation *observation, const uint8_t *frame, size_t size)
{
    observation->echoed |=
        observation->size == size && memcmp(observation->first, frame, size) == 0;
}

void observation_answered(struct observation *observation)
{
    *observation = (struct observation){.telnet = observation->telnet};
}

/*
 * The first line that came, with a ? for each byte that is not printable ASCII. False unless it is
 * text: all printable, or mostly so if the peer hung up after it.
 */
static bool read_line(const struct observation *observation, char *line)
{
    size_t size = 0;
    size_t replaced = 0;

    for (size_t i = 0; i < observation->size; i++) {
        const uint8_t byte = observation->first[i];

        if (byte != '\r' && byte != '\n' && byte != '\0') {
            line[size++] = isprint(byte) ? (char)byte : '?';
            replaced += !isprint(byte);
        } else if (size > 0) {
            break;
        }
    }
    line[size] = '\0';
    return size - replaced >= TEXT_MIN && replaced <= (observation->hung_up ? size / 3 : 0);
}

/* NULL unless the line is a known greeting. */
static const char *advice_on_greeting(const char *line)
{
    static const struct {
        const char *start;
        const char *advice;
    } greetings[] = {
        {"PJLINK ", "that is the greeting of the profile pjlink"},
        {"NTCONTROL", "that is Panasonic's own protocol; its PJLink is on port 4352"},
        {"MDCSTART<<TLS>>",
         "that is the Secured Protocol of samsung-mdc, whose trace tells why TLS fails"},
    };

    for (size_t i = 0; i < ARRAY_SIZE(greetings); i++) {
        if (strncmp(line, greetings[i].start, strlen(greetings[i].start)) == 0) {
            return greetings[i].advice;
        }
    }
    return NULL;
}

bool observation_is_greeting(const struct observation *observation)
{
    char line[sizeof(observation->first) + 1];

    return read_line(observation, line) && advice_on_greeting(line);
}

static const char *advice_for(const char *line, bool hung_up)
{
    if (advice_on_greeting(line)) {
        return advice_on_greeting(line);
    }
    return hung_up ? "check the port, and that no other controller is connected"
                   : "check the port and the profile";
}

bool observation_describe(const struct observation *observation, char text[OBSERVATION_TEXT_SIZE])
{
    const bool hung_up = observation->hung_up;
    char line[sizeof(observation->first) + 1];

    if (observation->echoed) {
        snprintf(text, OBSERVATION_TEXT_SIZE,
                 "each request comes back as it was sent, with no answer; the cable or the gateway "
                 "echoes, so check the display behind it");
    } else if (read_line(observation, line)) {
        snprintf(text, OBSERVATION_TEXT_SIZE, "the peer sends \"%s\"%s; %s", line,
                 hung_up ? " and hangs up" : ", but no answer", advice_for(line, hung_up));
    } else if (hung_up) {
        snprintf(text, OBSERVATION_TEXT_SIZE, "the peer hangs up without an answer; %s",
                 advice_for("", true));
    } else if (observation->telnet) {
        snprintf(text, OBSERVATION_TEXT_SIZE, "no answer, and " TELNET_ADVICE);
    } else if (observation->size > 0) {
        text_hex(line, 3 * HEX_BYTES_MAX + 1, observation->first, observation->size);
        snprintf(text, OBSERVATION_TEXT_SIZE,
                 "bytes come that are no answer in time (%s%s); check the baud rate, the profile "
                 "and the timeout",
                 line, observation->size > HEX_BYTES_MAX ? " ..." : "");
    } else {
        return false;
    }
    return true;
}
