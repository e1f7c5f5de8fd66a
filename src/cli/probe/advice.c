#include "cli/probe/advice.h"

#include "cli/output.h"

#include <stdio.h>

/* The kinds of link that were open and stayed silent. */
struct silence {
    const struct link_settings *serial;
    bool tcp;
};

static void explain_place(const struct place *place, struct silence *silence)
{
    const char *address = place->link.address;
    char seen[OBSERVATION_TEXT_SIZE] = "no display answered";

    if (!place->opened) {
        if (place->origin != PLACE_OF_SUBNET) {
            output_error("%s: %s", address, place->cause);
        }
        return;
    }
    observation_describe(&place->seen, seen);
    output_error("%s: %s", address, seen);
    if (place->link.kind == LINK_SERIAL) {
        silence->serial = &place->link;
    } else if (!place->seen.hung_up && !place->seen.telnet) {
        silence->tcp = true;
    }
}

/* places are those of one operand. False if nothing was found at any of them. */
static bool explain_operand(const struct place *places, size_t count, struct silence *silence)
{
    for (size_t i = 0; i < count; i++) {
        if (places[i].found > 0) {
            return true;
        }
    }
    for (size_t i = 0; i < count; i++) {
        explain_place(&places[i], silence);
    }
    if (places->origin == PLACE_OF_SUBNET) {
        output_error("%s: no display found. Switch them on, and allow LAN control in their menus; "
                     "name a gateway as HOST:PORT",
                     places->operand);
    }
    return false;
}

static void print_likely_causes(struct silence silence, struct id_range ids)
{
    fprintf(stderr,
            "Likely causes:\n"
            "  standby    Many displays are silent while off. Switch it on by hand.\n"
            "  menu       Its menu may have to select RS-232 or LAN control.\n"
            "  ID         Its monitor ID may lie outside %u-%u. See its menu; use --ids.\n",
            ids.first, ids.last);
    if (silence.serial) {
        fprintf(stderr,
                "  cable      Use its RS-232 input. Try both a straight and a crossed cable.\n"
                "  baud rate  It may not be %u; some ProLites have 115200. Use --baud.\n",
                silence.serial->baud);
    }
    if (silence.tcp) {
        fputs("  in use     It may take one client only. Stop the bridge and other controllers.\n"
              "  gateway    Behind a serial gateway, check its cable, baud rate and raw mode.\n",
              stderr);
    }
}

bool advice_print(const struct places *places, struct id_range ids)
{
    struct silence silence = {0};
    bool all_found = true;

    for (size_t first = 0, end = 0; first < places->count; first = end) {
        while (end < places->count && places->at[end].operand == places->at[first].operand) {
            end++;
        }
        all_found &= explain_operand(&places->at[first], end - first, &silence);
    }
    if (silence.serial || silence.tcp) {
        print_likely_causes(silence, ids);
    }
    return all_found;
}
