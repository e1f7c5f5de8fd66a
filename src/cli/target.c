#include "cli/target.h"

#include "base/memory.h"
#include "base/nearest.h"
#include "base/text.h"
#include "config/address.h"
#include "config/load.h"
#include "config/parse.h"
#include "config/textfile.h"

#include <stdlib.h>

static bool find_in_config(struct target *target, const char *name,
                           const struct cli_arguments *arguments)
{
    target->config = config_load(arguments->config_path, output_config_error, NULL);
    if (!target->config) {
        return false;
    }
    const struct display_config *display = config_find_display(target->config, name);
    if (!display) {
        struct nearest nearest = {.word = name};

        for (size_t i = 0; i < target->config->display_count; i++) {
            nearest_offer(&nearest, target->config->displays[i].settings->name);
        }
        output_error("%s has no display '%s'%s", arguments->config_path, name, nearest.hint);
        return false;
    }
    struct link_settings alone = target->config->links[display->link];

    alone.displays += display->place;
    alone.display_count = 1;
    target->link = link_settings_copy(&alone);
    target->display = *display;
    return true;
}

static const struct profile *find_profile(const char *name)
{
    char problem[PROFILE_PROBLEM_SIZE];
    const struct profile *profile = parse_profile(name, problem);

    if (!profile) {
        output_error("%s", problem);
    }
    return profile;
}

static bool read_id(const char *text, struct display_settings *display)
{
    const struct profile *profile = display->profile;

    if (parse_id(text, display)) {
        return true;
    }
    if (profile->max_id == 0) {
        output_error("%s has no monitor IDs; leave out --id", profile->name);
    } else {
        char ids[IDS_TEXT_SIZE];

        output_error("--id takes %s for %s, not '%s'", format_ids(profile, ids), profile->name,
                     text);
    }
    return false;
}

static bool read_start_byte(const char *text, struct display_settings *display)
{
    char choices[START_BYTES_TEXT_SIZE];

    if (parse_start_byte(text, display)) {
        return true;
    }
    if (display->profile->start_bytes.size == 0) {
        output_error("%s has no choice of start byte", display->profile->name);
    } else {
        output_error("--start-byte takes %s, not '%s'",
                     format_start_bytes(display->profile, choices), text);
    }
    return false;
}

bool target_set_baud(struct link_settings *link, const char *baud)
{
    if (link->kind != LINK_SERIAL) {
        output_error("--baud is for serial ports; set a gateway's speed at the gateway");
        return false;
    }
    if (!parse_baud(baud, &link->baud)) {
        output_error("--baud takes a standard rate from 1200 to 115200, not '%s'", baud);
        return false;
    }
    return true;
}

bool target_parse_link(const char *text, uint16_t default_port, struct link_settings *link)
{
    const char *problem = address_parse_link(text, default_port, link);

    if (problem) {
        output_error("wrong link '%s': %s", text, problem);
    }
    return !problem;
}

char *target_read_password(const char *path)
{
    const char *problem = NULL;
    char *password = text_trim_end(textfile_read_password(path, &problem));

    if (!password) {
        output_error("cannot use --password-file %s: %s", path, problem);
    }
    return password;
}

static bool read_password(const char *path, struct display_settings *display)
{
    if (profile_login(display->profile) == LOGIN_NONE) {
        output_error("%s has no password; leave out --password-file", display->profile->name);
        return false;
    }
    free(display->password);
    display->password = target_read_password(path);
    return display->password != NULL;
}

static bool describe(struct target *target, const struct target_options *options)
{
    const struct profile *profile = find_profile(options->profile);

    if (!profile || !target_parse_link(options->link, profile->tcp_port, &target->link)) {
        return false;
    }
    target->link.baud = profile_baud(profile);
    if (options->baud && !target_set_baud(&target->link, options->baud)) {
        return false;
    }
    if (profile_needs_tcp(profile) && target->link.kind == LINK_SERIAL) {
        output_error("%s has no serial form; give --link tcp://HOST", profile->name);
        return false;
    }
    struct display_settings *display = memory_new(1, sizeof(*display));

    *display = display_settings_default(profile);
    text_copy(display->name, sizeof(display->name), profile->name);
    target->link.displays = display;
    target->link.display_count = 1;
    return (!options->id || read_id(options->id, display)) &&
           (!options->start_byte || read_start_byte(options->start_byte, display));
}

static const char *misuse(const struct target_options *options, bool config_given)
{
    if (options->display) {
        return options->profile || options->link || options->id || options->baud ||
                       options->start_byte
                   ? "--display takes the profile, link, ID, baud and start byte from the file"
                   : NULL;
    }
    if (config_given) {
        return "--config goes with --display NAME";
    }
    if (options->link && !options->profile) {
        return "--link needs --profile; 'display2mqtt probe LINK' finds out which";
    }
    return options->link
               ? NULL
               : "name a display with --display NAME, or with --profile PROFILE and --link LINK";
}

bool target_find(struct target *target, const struct target_options *options,
                 const struct cli_arguments *arguments)
{
    const char *mistake = misuse(options, arguments->config_given);

    *target = (struct target){0};
    if (mistake) {
        output_usage_error("%s", mistake);
        return false;
    }
    const bool found = options->display ? find_in_config(target, options->display, arguments)
                                        : describe(target, options);

    if (!found ||
        (options->password_file && !read_password(options->password_file, target->link.displays))) {
        target_free(target);
        return false;
    }
    if (options->username) {
        free(target->link.displays->username);
        target->link.displays->username = memory_copy_text(options->username);
    }
    target->link.displays->on_demand = true;
    target->link.displays->kept_count = 0;
    target->display.settings = target->link.displays;
    if (!arguments->trace) {
        log_set_level(LOG_LEVEL_WARNING);
    }
    return true;
}

void target_free(struct target *target)
{
    link_settings_free(&target->link);
    if (target->config) {
        config_free(target->config);
    }
}
