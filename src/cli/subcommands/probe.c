/* display2mqtt probe: finds what answers on some links. This file reads its command line. */
#include "base/text.h"
#include "cli/probe/advice.h"
#include "cli/probe/parallel.h"
#include "cli/target.h"
#include "config/parse.h"

#include <stdlib.h>
#include <string.h>

enum {
    DEFAULT_LAST_ID = 9, /* a wall of three by three */
    RANGE_TEXT_SIZE = 32,
};

static const char help[] =
    "Usage: display2mqtt probe [NAME=]LINK... [OPTION...]\n\n"
    "Finds the protocol, model and monitor ID of each display on the links, by reads alone, and\n"
    "prints config sections for them. Switch the displays on first, and stop a bridge that\n"
    "serves them. It takes some seconds on the LAN, and up to three minutes on a silent serial "
    "port.\n\n"
    "LINK is a serial port's path or HOST:PORT. It may also be a HOST, or a subnet of up to 1,024\n"
    "addresses, on which each port that a manual names is tried. NAME names what is found "
    "there.\n\n"
    "Options:\n"
    "  --profile PROFILE      Try only its protocol and port\n"
    "  --ids A-B              The monitor IDs to try (1-9, and 0 where there is one), or one ID\n"
    "  --baud N               The serial speed (9600, and a profile's own)\n"
    "  --start-byte HEX       Try only this one, where a protocol has a choice\n"
    "  --username NAME        For a login that asks for one; needs --profile\n"
    "  --password-file FILE   Holds the password. Without --profile, only PJLink gets it\n"
    "  --trace                Log each frame in hex\n\n"
    "Example:\n"
    "  display2mqtt probe wall=/dev/ttyUSB0 192.0.2.0/24 > site.ini\n";

struct probe_options {
    const char *profile;
    const char *ids;
    const char *baud;
    const char *start_byte;
    const char *username;
    const char *password_file;
};

static bool parse_ids(const char *text, struct id_range *ids)
{
    char first[RANGE_TEXT_SIZE];

    text_copy(first, sizeof(first), text);
    char *dash = strchr(first, '-');
    if (dash) {
        *dash = '\0';
    }
    if (strlen(text) >= sizeof(first) || !parse_decimal(first, 0, UINT8_MAX, &ids->first) ||
        !parse_decimal(dash ? dash + 1 : first, ids->first, UINT8_MAX, &ids->last)) {
        return false;
    }
    if (ids->first == 0 && ids->last > 0) {
        ids->first = 1; /* family_ids() tries ID 0 along with ID 1 */
    }
    return true;
}

static bool check_start_byte(const char *text)
{
    for (const struct profile *const *profile = profiles_shipped(); *profile; profile++) {
        if (parse_start_byte(text, &(struct display_settings){.profile = *profile})) {
            return true;
        }
    }
    output_error("no protocol has a choice of the start byte '%s'", text);
    return false;
}

/* For the serial ports. If there is none, the last link is tried, so that the user is told why. */
static bool set_baud(struct places *places, const char *baud)
{
    bool has_serial = false;

    for (size_t i = 0; i < places->count; i++) {
        struct link_settings *link = &places->at[i].link;

        has_serial |= link->kind == LINK_SERIAL;
        if ((link->kind == LINK_SERIAL || (!has_serial && i == places->count - 1)) &&
            !target_set_baud(link, baud)) {
            return false;
        }
    }
    return true;
}

static bool find_places(struct places *places, const struct cli_arguments *arguments,
                        const struct profile *only)
{
    for (size_t i = 0; i < arguments->operand_count; i++) {
        if (!places_add(places, arguments->operands[i], only)) {
            return false;
        }
    }
    return true;
}

static int probe(struct places *places, const struct probe_options *options,
                 const struct profile *only, struct id_range ids)
{
    char *password = NULL;

    if (options->password_file && !(password = target_read_password(options->password_file))) {
        return EXIT_USAGE;
    }
    struct sections sections = {.places = places,
                                .password_file = options->password_file,
                                .lock = PTHREAD_MUTEX_INITIALIZER};
    struct search_plan plan = {.ids = ids,
                               .ids_given = options->ids,
                               .baud_given = options->baud,
                               .profile_given = only,
                               .credentials = {options->username, password},
                               .sections = &sections};
    struct family *families = families_new(only, options->start_byte, &plan.family_count);

    plan.families = families;
    search_places(&plan, places);
    families_free(families, plan.family_count);
    sections_free(&sections);
    free(password);
    return advice_print(places, ids) ? EXIT_DONE : EXIT_REFUSED;
}

int cli_probe(int argc, char **argv)
{
    struct probe_options given = {0};
    const struct cli_option options[] = {
        {.name = "--profile", .value = &given.profile},
        {.name = "--ids", .value = &given.ids},
        {.name = "--baud", .value = &given.baud},
        {.name = "--start-byte", .value = &given.start_byte},
        {.name = "--username", .value = &given.username},
        {.name = "--password-file", .value = &given.password_file},
        {0},
    };
    const struct cli_syntax syntax = {
        .help = help, .options = options, .max_operands = ANY_OPERANDS};
    const struct cli_arguments arguments = options_parse(&syntax, argc, argv);
    struct id_range ids = {1, DEFAULT_LAST_ID};
    char problem[PROFILE_PROBLEM_SIZE];
    const struct profile *only = given.profile ? parse_profile(given.profile, problem) : NULL;

    if (arguments.operand_count == 0) {
        return output_usage_error("name a link: a serial port's path, HOST, HOST:PORT or a subnet");
    }
    if (given.profile && !only) {
        return output_usage_error("%s", problem);
    }
    if (given.username && !only) {
        return output_usage_error("--username needs --profile");
    }
    if (given.ids && !parse_ids(given.ids, &ids)) {
        return output_usage_error("--ids takes A-B or one ID, from 0 to 255, not '%s'", given.ids);
    }
    if (!arguments.trace) {
        log_set_level(LOG_LEVEL_ERROR); /* silence and refusals are expected here */
    }
    struct places places = {0};
    const bool is_usable = (!given.start_byte || check_start_byte(given.start_byte)) &&
                           find_places(&places, &arguments, only) &&
                           (!given.baud || set_baud(&places, given.baud));
    const int status = is_usable ? probe(&places, &given, only, ids) : EXIT_USAGE;

    places_free(&places);
    return status;
}
