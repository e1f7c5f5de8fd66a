/* display2mqtt check: prints the settings in force, in the form of a config file. */
#include "cli/check/scenes.h"
#include "cli/check/timetable.h"
#include "cli/options.h"
#include "config/ini.h"
#include "config/load.h"
#include "config/parse.h"
#include "config/profile/options.h"

#include <inttypes.h>
#include <stdio.h>
#include <string.h>

static const char help[] =
    "Usage: display2mqtt check [-c FILE]\n\n"
    "Reports every error and warning in the config file, then prints the settings in force,\n"
    "with passwords hidden. Opens no link and does not connect to the broker.\n\n"
    "Options:\n"
    "  -c, --config FILE  The config file (" CONFIG_DEFAULT_PATH ")\n\n"
    "Example:\n"
    "  display2mqtt check -c site.ini\n";

static void print_text(const char *key, const char *text)
{
    ini_print_key(stdout, key, text);
}

static void print_password(const char *password, const char *path)
{
    if (password != NULL && path == NULL) {
        print_text("password", "(hidden)");
    }
    print_text("password_file", path);
}

static void print_boolean(const char *key, bool value)
{
    print_text(key, value ? "true" : "false");
}

static void print_duration(const char *key, int64_t ms)
{
    char text[DURATION_TEXT_SIZE];

    print_text(key, format_duration(ms, text));
}

static void print_mqtt(const struct mqtt_config *mqtt)
{
    puts("[mqtt]");
    print_text("host", mqtt->host);
    printf("port = %u\n", mqtt->port);
    print_text("username", mqtt->username);
    print_password(mqtt->password, mqtt->password_file);
    print_duration("keepalive", (int64_t)mqtt->keepalive_s * 1000);
    print_text("protocol", config_protocol_names[mqtt->protocol]);
    print_boolean("tls", mqtt->tls);
    print_text("ca_file", mqtt->ca_file);
    print_text("cert_file", mqtt->cert_file);
    print_text("key_file", mqtt->key_file);
    print_text("client_id", mqtt->client_id);
    print_text("base_topic", mqtt->base_topic);
}

static void print_address(const struct link_settings *link, const struct display_settings *display)
{
    print_text("profile", profile_reference(display->profile));
    print_text("link", link->address);
    if (link->kind == LINK_SERIAL) {
        printf("baud = %" PRIu32 "\n", link->baud);
    } else {
        print_boolean("persistent", link->persistent);
    }
    if (display->broadcast) {
        print_text("id", "broadcast");
    } else if (display->profile->max_id > 0) {
        printf("id = %u\n", display->id);
    }
    if (display->profile->start_bytes.size > 0) {
        printf("start_byte = %02X\n", display->start_byte);
    }
}

static void print_input_labels(const struct display_config *display)
{
    const char *quote = "";

    for (size_t i = 0; i < display->input_label_count; i++) {
        if (ini_needs_quotes(display->input_labels[i].label)) {
            quote = "\"";
        }
    }
    printf("input_labels = %s", quote);
    for (size_t i = 0; i < display->input_label_count; i++) {
        printf("%s%s: %s", i > 0 ? ", " : "", display->input_labels[i].input,
               display->input_labels[i].label);
    }
    puts(quote);
}

/* The twins that the config gives follow their input at once. Those of the profile come last. */
static bool has_own_twin(const struct option_code *input, const struct option_code *usual)
{
    return input[1].name == input->name && option_by_code(usual, input[1].code) == NULL;
}

static void print_codes(const struct option_code *input, const struct option_code *usual)
{
    const struct option_code *namesake = option_find(usual, input->name);
    const struct option_code sent = options_as_sent(input);
    char code[OPTION_CODE_TEXT_SIZE];

    if (namesake != NULL && namesake->code == input->code &&
        options_as_sent(namesake).code == sent.code && !has_own_twin(input, usual)) {
        return;
    }
    printf(": %s", options_code_text(&sent, code));
    if (input->write_code != 0) {
        printf(" %s", options_code_text(input, code));
    }
    for (; has_own_twin(input, usual); input++) {
        printf(" %s", options_code_text(input + 1, code));
    }
}

static void print_inputs(const struct profile *profile, const struct profile *stock)
{
    const char *joint = "inputs = ";

    for (const struct option_code *input = profile_property(profile, "input")->options;
         input->name != NULL; input++) {
        if (!input->read_only) {
            printf("%s%s", joint, input->name);
            print_codes(input, profile_property(stock, "input")->options);
            joint = ", ";
        }
    }
    putchar('\n');
}

static void print_adaptations(const struct display_settings *display)
{
    const struct profile *stock = display->profile->unadapted;

    if (stock == NULL) {
        return;
    }
    if (display->inputs_given) {
        print_inputs(display->profile, stock);
    }
    for (size_t i = 0; i < stock->property_count; i++) {
        const struct property *row = &display->profile->properties[i];
        if (row->max != stock->properties[i].max ||
            row->field.maximum_at != stock->properties[i].field.maximum_at) {
            printf("max_%s = %" PRId32 "\n", row->name, row->max);
        }
    }
}

static void print_names(const struct display_config *display)
{
    print_text("label", display->label);
    print_text("area", display->area);
    for (size_t i = 0; i < display->group_count; i++) {
        printf("%s%s%s", i == 0 ? "groups = " : ", ", display->groups[i],
               i + 1 == display->group_count ? "\n" : "");
    }
    if (display->input_label_count > 0) {
        print_input_labels(display);
    }
}

static void print_kept(const struct profile *profile, const struct kept_setting *kept)
{
    const struct property *property = &profile->properties[kept->property];
    char text[VALUE_TEXT_SIZE];

    if (kept->intent.kind == INTENT_SHARE) {
        snprintf(text, sizeof(text), "%g%%", kept->intent.share * 100);
    } else {
        value_format(property, &kept->intent.value, text);
    }
    fputs("keep_", stdout);
    print_text(property->name, text);
}

static void print_polling(const struct display_settings *display)
{
    const char *joint = " ";

    print_duration("poll_interval", display->poll_interval_ms);
    fputs("watch =", stdout);
    for (size_t i = 0; i < display->profile->property_count; i++) {
        if (property_set_has(&display->watch, i)) {
            printf("%s%s", joint, display->profile->properties[i].name);
            joint = ", ";
        }
    }
    putchar('\n');
    print_duration("full_poll_interval", display->full_poll_interval_ms);
    for (size_t i = 0; i < display->kept_count; i++) {
        print_kept(display->profile, &display->kept[i]);
    }
}

static void print_wake(const struct wake_settings *wake)
{
    for (size_t i = 0; i < MAC_SIZE; i++) {
        printf("%s%02x", i == 0 ? "mac = " : ":", wake->mac[i]);
    }
    printf(strchr(wake->host, ':') != NULL ? "\nwake_address = [%s]:%u\n"
                                           : "\nwake_address = %s:%u\n",
           wake->host, wake->port);
}

static void print_display(const struct config *config, const struct display_config *display)
{
    const struct display_settings *settings = display->settings;

    printf("\n[display %s]\n", settings->name);
    print_address(&config->links[display->link], settings);
    print_text("username", settings->username);
    print_password(settings->password, display->password_file);
    if (settings->password != NULL && profile_login(settings->profile) == LOGIN_PJLINK) {
        print_text("digest", digest_names[settings->digest]);
    }
    print_adaptations(settings);
    print_names(display);
    print_text("hours", display->hours != NULL ? display->hours->name : NULL);
    if (display->stagger_ms > 0) {
        print_duration("stagger", display->stagger_ms);
    }
    print_polling(settings);
    print_duration("command_gap", settings->command_gap_ms);
    print_duration("timeout", settings->timeout_ms);
    printf("retries = %u\n", settings->retries);
    print_duration("power_settle", settings->power_settle_ms);
    print_duration("command_ttl", settings->command_ttl_ms);
    print_boolean("allow_destructive", settings->allow_destructive);
    print_boolean("allow_raw", settings->allow_raw);
    if (settings->wake.host != NULL) {
        print_wake(&settings->wake);
    }
}

int cli_check(int argc, char **argv)
{
    static const struct cli_syntax syntax = {.help = help, .takes_config = true};
    const struct cli_arguments arguments = options_parse(&syntax, argc, argv);
    struct config *config = config_load_to_run(arguments.config_path, output_diagnostic, NULL);

    if (config == NULL) {
        return EXIT_USAGE;
    }
    print_mqtt(&config->mqtt);

    puts("\n[bridge]");
    print_text("id", config->bridge_id);
    print_text("log_level", log_level_name(config->log_level));
    print_duration("telemetry_interval", config->telemetry_interval_ms);

    puts("\n[homeassistant]");
    print_boolean("enabled", config->discovery_enabled);
    print_text("prefix", config->discovery_prefix);

    check_print_hours(config);
    check_print_scenes(config);
    for (size_t i = 0; i < config->display_count; i++) {
        print_display(config, &config->displays[i]);
    }
    config_free(config);
    return EXIT_DONE;
}
