/* The display that a command reaches without a bridge, from options or from the config file. */
#ifndef CLI_TARGET_H
#define CLI_TARGET_H

#include "cli/options.h"

#define TARGET_HELP                                                        \
    "In its place, without a bridge, give a display of the config file:\n" \
    "  --display NAME       Its name\n" TARGET_DESCRIPTION_HELP

#define TARGET_DESCRIPTION_HELP                                           \
    "or one that is described here:\n"                                    \
    "  --profile PROFILE    See 'display2mqtt profiles'\n"                \
    "  --link LINK          A serial port's path, or tcp://HOST[:PORT]\n" \
    "  --id N               Its monitor ID (1), or broadcast\n"           \
    "  --baud N             The serial speed (9600)\n"                    \
    "  --start-byte HEX     Where the profile offers a choice\n"          \
    "  --username NAME      For a login that asks for one\n"              \
    "  --password-file FILE Holds its password or PIN\n"

struct target_options {
    const char *display;
    const char *profile;
    const char *link;
    const char *id;
    const char *baud;
    const char *start_byte;
    const char *username;
    const char *password_file;
};

/* For a list of struct cli_option. */
/* clang-format off */
#define TARGET_OPTIONS(options)                               \
    {.name = "--display", .value = &(options).display},       \
    {.name = "--profile", .value = &(options).profile},       \
    {.name = "--link", .value = &(options).link},             \
    {.name = "--id", .value = &(options).id},                 \
    {.name = "--baud", .value = &(options).baud},             \
    {.name = "--start-byte", .value = &(options).start_byte}, \
    {.name = "--username", .value = &(options).username},     \
    {.name = "--password-file", .value = &(options).password_file}
/* clang-format on */

/* It points into itself, so it must not be moved. */
struct target {
    struct link_settings link;     /* with this display alone, on demand */
    struct display_config display; /* its settings are the link's */
    struct config *config;         /* or NULL */
};

/* False, with the cause printed, for wrong usage; there is nothing to free then. */
bool target_find(struct target *target, const struct target_options *options,
                 const struct cli_arguments *arguments);
void target_free(struct target *target);

/* These read a link and its --baud. False, with the cause printed, for a wrong text. */
bool target_parse_link(const char *text, uint16_t default_port, struct link_settings *link);
bool target_set_baud(struct link_settings *link, const char *baud);

/* For the caller to free. NULL, with the cause printed, if the file cannot be used. */
char *target_read_password(const char *path);

#endif
