/* display2mqtt probe: finds what answers on a link. This file decides what to try in what order. */
#include "base/text.h"
#include "cli/probe/scan.h"
#include "cli/target.h"
#include "config/address.h"
#include "config/parse.h"

#include <poll.h>
#include <stdio.h>
#include <string.h>

enum {
    DEFAULT_LAST_ID = 9, /* a wall of three by three */
    RANGE_TEXT_SIZE = 32,
};

static const char help[] =
    "Usage: display2mqtt probe LINK [--ids A-B] [--baud N] [--start-byte HEX] [--trace]\n\n"
    "Finds the protocol, model and monitor ID of each display on a link, by reads alone, and\n"
    "prints config sections for them. Switch the displays on first. It takes some seconds, or\n"
    "up to about a minute if no display has the first ID.\n\n"
    "LINK is a serial port's path, tcp://HOST:PORT, or a HOST, on which each port that a manual\n"
    "names is tried.\n\n"
    "Options:\n"
    "  --ids A-B          The monitor IDs to try (1-9), or one ID\n"
    "  --baud N           The serial speed (9600)\n"
    "  --start-byte HEX   Try only this one, where a protocol has a choice\n"
    "  --trace            Log each frame in hex\n\n"
    "Example:\n"
    "  display2mqtt probe /dev/ttyUSB0 --ids 1-4 > site.ini\n";

struct probe {
    struct framing *framings;
    size_t framing_count;
    struct id_range ids;
    const char *start_byte; /* or NULL */
    uint16_t owed_gap_ms;   /* by the last scan of this link */
};

static bool parse_ids(const char *text, struct id_range *ids)
{
    char first[RANGE_TEXT_SIZE];

    text_copy(first, sizeof(first), text);
    char *dash = strchr(first, '-');
    if (dash) {
        *dash = '\0';
    }
    return strlen(text) < sizeof(first) && parse_decimal(first, 1, UINT8_MAX, &ids->first) &&
           parse_decimal(dash ? dash + 1 : first, ids->first, UINT8_MAX, &ids->last);
}

static bool has_start_byte(const struct framing *framing, const char *text)
{
    struct display_settings display = {.profile = framing->members[0]};

    return parse_start_byte(text, &display) && display.start_byte == framing->start_byte;
}

static bool start_byte_is_known(const struct probe *probe)
{
    for (size_t i = 0; i < probe->framing_count; i++) {
        if (has_start_byte(&probe->framings[i], probe->start_byte)) {
            return true;
        }
    }
    return false;
}

/* Either kind of display may have heard the last scan's frames, so the longer gap holds. */
static void keep_gap(struct probe *probe, uint16_t next_gap_ms)
{
    if (probe->owed_gap_ms > 0) {
        poll(NULL, 0, next_gap_ms > probe->owed_gap_ms ? next_gap_ms : probe->owed_gap_ms);
    }
    probe->owed_gap_ms = 0;
}

static enum scan_outcome try_framing(struct probe *probe, const struct link_settings *link,
                                     const struct framing *framing, struct id_range ids,
                                     bool thorough)
{
    const struct profile *asker = framing->members[framing->asker];

    if (framing->max_id == 0) {
        ids = (struct id_range){1, 1};
    } else if (ids.last > framing->max_id) {
        ids.last = framing->max_id;
    }
    if (ids.first > ids.last || (probe->start_byte && asker->start_bytes.size > 0 &&
                                 !has_start_byte(framing, probe->start_byte))) {
        return SCAN_SILENT;
    }
    keep_gap(probe, asker->command_gap_ms);
    probe->owed_gap_ms = asker->command_gap_ms;
    return probe_scan(link, framing, ids, thorough);
}

/* Tries the framings whose port this is, or all the others, until one answers: a link has one. */
static enum scan_outcome try_framings(struct probe *probe, const struct link_settings *link,
                                      bool own_port, bool all_ids)
{
    const struct id_range first = {probe->ids.first, probe->ids.first};
    const struct id_range rest = {probe->ids.first + 1, probe->ids.last};
    enum scan_outcome outcome = SCAN_SILENT;

    for (size_t i = 0; i < probe->framing_count && outcome == SCAN_SILENT; i++) {
        const struct framing *framing = &probe->framings[i];

        if (framing_has_port(framing, link->port) == own_port) {
            outcome = try_framing(probe, link, framing, all_ids ? probe->ids : first, all_ids);
        }
        if (outcome == SCAN_FOUND && !all_ids && framing->max_id > 0) {
            try_framing(probe, link, framing, rest, false);
        }
    }
    return outcome;
}

/* Most displays have the first ID, so every framing is tried there before any gets all IDs. That
 * also asks the first ID twice, in case another framing's bytes had confused the display. */
static enum scan_outcome try_link(struct probe *probe, const struct link_settings *link,
                                  bool any_framing)
{
    enum scan_outcome outcome = SCAN_SILENT;

    for (int all_ids = 0; all_ids <= 1 && outcome == SCAN_SILENT; all_ids++) {
        outcome = try_framings(probe, link, true, all_ids);
        if (outcome == SCAN_SILENT && any_framing) {
            outcome = try_framings(probe, link, false, all_ids);
        }
    }
    keep_gap(probe, 0);
    return outcome;
}

static bool is_first_with_its_port(size_t index)
{
    for (size_t i = 0; i < index; i++) {
        if (profiles[i]->tcp_port == profiles[index]->tcp_port) {
            return false;
        }
    }
    return profiles[index]->tcp_port != 0;
}

static enum scan_outcome try_known_ports(struct probe *probe, const char *host)
{
    enum scan_outcome best = SCAN_NO_LINK;

    for (size_t i = 0; profiles[i]; i++) {
        struct link_settings link = {0};

        if (is_first_with_its_port(i) && !address_parse_link(host, profiles[i]->tcp_port, &link)) {
            const enum scan_outcome outcome = try_link(probe, &link, false);
            best = best == SCAN_FOUND || outcome == SCAN_NO_LINK ? best : outcome;
        }
        link_settings_free(&link);
    }
    return best;
}

static bool lacks_port(const char *text)
{
    struct link_settings link = {0};
    const bool lacks = address_parse_link(text, 0, &link) != NULL;

    link_settings_free(&link);
    return lacks;
}

static void print_likely_causes(const struct link_settings *link, struct id_range ids)
{
    output_error("no display answered. Likely causes:");
    fputs("  standby    Many displays are silent while off. Switch it on by hand.\n"
          "  menu       Its menu may have to select RS-232 or LAN control.\n",
          stderr);
    fprintf(stderr, "  ID         Its monitor ID may lie outside %u-%u. See its menu; use --ids.\n",
            ids.first, ids.last);
    if (link->kind == LINK_SERIAL) {
        fprintf(stderr,
                "  cable      Use its RS-232 input. Try both a straight and a crossed cable.\n"
                "  baud rate  It may not be %u. See its menu; use --baud.\n",
                link->baud);
    } else {
        fputs("  in use     It may take one client only. Stop the bridge and other controllers.\n"
              "  gateway    Behind a serial gateway, check its cable, baud rate and raw mode.\n",
              stderr);
    }
}

static int run_probe(struct probe *probe, const char *text, const char *baud)
{
    struct link_settings link = {0};
    int status = EXIT_USAGE;

    if (probe->start_byte && !start_byte_is_known(probe)) {
        output_error("no protocol has a choice of the start byte '%s'", probe->start_byte);
    } else if (target_parse_link(text, baud, UINT16_MAX, &link)) {
        const enum scan_outcome outcome =
            lacks_port(text) ? try_known_ports(probe, text) : try_link(probe, &link, true);

        if (outcome == SCAN_SILENT) {
            print_likely_causes(&link, probe->ids);
        }
        status = outcome == SCAN_FOUND ? EXIT_DONE : EXIT_REFUSED;
    }
    link_settings_free(&link);
    return status;
}

int cli_probe(int argc, char **argv)
{
    struct probe probe = {.ids = {1, DEFAULT_LAST_ID}};
    const char *ids = NULL;
    const char *baud = NULL;
    const struct cli_option options[] = {
        {.name = "--ids", .value = &ids},
        {.name = "--baud", .value = &baud},
        {.name = "--start-byte", .value = &probe.start_byte},
        {0},
    };
    const struct cli_syntax syntax = {.help = help, .options = options, .max_operands = 1};
    const struct cli_arguments arguments = options_parse(&syntax, argc, argv);

    if (arguments.operand_count == 0) {
        return output_usage_error("name a link: a serial port's path, HOST or HOST:PORT");
    }
    if (ids && !parse_ids(ids, &probe.ids)) {
        return output_usage_error("--ids takes A-B or one ID, from 1 to 255, not '%s'", ids);
    }
    if (!arguments.trace) {
        log_set_level(LOG_LEVEL_ERROR); /* silence and refusals are expected here */
    }
    probe.framings = framings_new(&probe.framing_count);
    const int status = run_probe(&probe, arguments.operands[0], baud);
    framings_free(probe.framings, probe.framing_count);
    return status;
}
