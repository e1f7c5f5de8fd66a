#include "sim/wire.h"

#include "base/text.h"

#include <stdarg.h>
#include <stdio.h>

enum {
    BITS_PER_BYTE = 10 /* 8N1 */
};

static const char *const offence_names[SIM_OFFENCE_KINDS] = {
    [SIM_MALFORMED] = "malformed", [SIM_UNDEFINED] = "undefined", [SIM_IN_STANDBY] = "in standby",
    [SIM_OVERLAP] = "overlap",     [SIM_TOO_EARLY] = "too early",
};

/* SplitMix64: any seed will do, and every platform draws the same numbers. */
size_t sim_wire_random(struct sim_wire *wire, size_t bound)
{
    uint64_t mixed = wire->random += UINT64_C(0x9E3779B97F4A7C15);

    mixed = (mixed ^ mixed >> 30) * UINT64_C(0xBF58476D1CE4E5B9);
    mixed = (mixed ^ mixed >> 27) * UINT64_C(0x94D049BB133111EB);
    return (size_t)((mixed ^ mixed >> 31) % bound);
}

int64_t sim_wire_duration_us(const struct sim_wire *wire, size_t size)
{
    return wire->line.baud <= 0 ? 0 : (int64_t)size * BITS_PER_BYTE * 1000000 / wire->line.baud;
}

void sim_wire_refuse_login(struct sim_wire *wire, enum sim_login then)
{
    wire->refused_logins++;
    wire->session.login = then;
}

void sim_session_end(struct sim_session *session)
{
    sim_tls_free(session->tls);
    *session = (struct sim_session){0};
}

void sim_wire_offend(struct sim_wire *wire, enum sim_offence kind, const uint8_t *bytes,
                     size_t size, const char *format, ...)
{
    char cause[96];
    char hex[120];
    va_list arguments;

    va_start(arguments, format);
    vsnprintf(cause, sizeof cause, format, arguments);
    va_end(arguments);
    text_hex(hex, sizeof hex, bytes, size);
    snprintf(wire->last_offence, sizeof wire->last_offence, "%s: %s: %s", offence_names[kind],
             cause, hex);
    wire->offences[kind]++;
}
