/* The config file as a checked struct, constant from then on. */
#ifndef CONFIG_CONFIG_H
#define CONFIG_CONFIG_H

#include "base/index.h"
#include "base/log.h"
#include "config/settings.h"

#define CONFIG_DEFAULT_PATH "/etc/display2mqtt/display2mqtt.ini"

enum {
    CONFIG_DISPLAYS_MAX = 10000,
    DURATION_TEXT_SIZE = 24,
    PROFILE_PROBLEM_SIZE = 192,
    START_BYTES_TEXT_SIZE = 32,
};

enum broker_protocol {
    BROKER_PROTOCOL_AUTO,
    BROKER_PROTOCOL_5,
    BROKER_PROTOCOL_311,
};

extern const char *const config_protocol_names[BROKER_PROTOCOL_311 + 1];

/* What is not set is NULL. Defaults are filled in, and password_file is read into password. */
struct mqtt_config {
    char *host;
    uint16_t port;
    char *username;
    char *password;
    char *password_file;
    int keepalive_s;
    enum broker_protocol protocol;
    bool tls;
    char *ca_file;
    char *cert_file;
    char *key_file;
    char *client_id;
    char *base_topic;
};

struct input_label {
    const char *input; /* the option's name in the profile */
    char *label;
};

struct display_config {
    const struct display_settings *settings; /* links[link].displays[place] */
    size_t link;
    size_t place;

    char *label;
    char *area; /* or NULL */
    char **groups;
    size_t group_count;
    struct input_label *input_labels;
    size_t input_label_count;
};

struct config {
    char *path; /* absolute */
    struct mqtt_config mqtt;

    char *bridge_id;
    enum log_level log_level;
    int64_t telemetry_interval_ms; /* 0: none */

    bool discovery_enabled;
    char *discovery_prefix;

    struct display_config *displays; /* in the file's order; there may be none */
    size_t display_count;
    struct link_settings *links;
    size_t link_count;
    struct index display_names;
};

/* Gets each error or warning as "FILE:LINE: cause", in the file's order. */
typedef void config_complaint(void *context, bool is_error, const char *text);

/* NULL if there was any error. One thread at a time. */
struct config *config_load(const char *path, config_complaint *complain, void *context);
void config_free(struct config *config);

/* The same for a file's bytes. It looks at nothing else: no file, variable or host name. */
struct config *config_parse(const char *path, const void *bytes, size_t size,
                            config_complaint *complain, void *context);

/* No display, and the defaults under what the environment sets. */
struct config *config_without_file(config_complaint *complain, void *context);

/* NULL for an unknown name. */
const struct display_config *config_find_display(const struct config *config, const char *name);

/* The input that has this label, in any letter case, or NULL. */
const char *config_input_of_label(const struct display_config *display, const char *label);

/*
 * Fills a link's kind, address, host and port from a path, tcp://host[:port] or host[:port], and
 * gives baud and persistent their defaults. default_port is 0 where the port must be given.
 * Returns NULL, or a constant sentence that says what is wrong.
 */
const char *config_parse_link(const char *text, uint16_t default_port, struct link_settings *link);

/* Each takes a value as the file would have it. False, with no change, for a wrong one. */
bool config_parse_decimal(const char *text, uint32_t min, uint32_t max, uint32_t *value);
bool config_parse_duration(const char *text, int64_t *ms);
bool config_parse_baud(const char *text, uint32_t *baud);

/* NULL for an unknown name, and problem then says which profile it resembles. */
const struct profile *config_parse_profile(const char *text, char problem[PROFILE_PROBLEM_SIZE]);

/* For settings that hold their profile. False, with no change, for a wrong value. */
bool config_parse_id(const char *text, struct display_settings *settings);
bool config_parse_start_byte(const char *text, struct display_settings *settings);

/* Writes 610ms, 5s or 2h, and returns text. */
const char *config_format_duration(int64_t ms, char text[DURATION_TEXT_SIZE]);

/* Writes "02 or 01", and returns text. */
const char *config_format_start_bytes(const struct profile *profile,
                                      char text[START_BYTES_TEXT_SIZE]);

/* Whether a value would be read differently without double quotes around it. */
bool config_needs_quotes(const char *value);

/* Whether it can name a display, a group or a bridge. */
bool config_name_is_valid(const char *name);

/* A text that is not empty, such as a host name, in the alphabet and size of a name. The caller
 * frees it. */
char *config_name_from(const char *text);

#endif
