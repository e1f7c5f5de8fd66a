/* The config file as a checked struct, constant from then on. */
#ifndef CONFIG_CONFIG_H
#define CONFIG_CONFIG_H

#include "base/log.h"
#include "config/settings.h"

#define CONFIG_DEFAULT_PATH "/etc/display2mqtt/display2mqtt.ini"

enum broker_protocol {
    BROKER_PROTOCOL_AUTO,
    BROKER_PROTOCOL_5,
    BROKER_PROTOCOL_311,
};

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
};

/* Gets each error or warning as "FILE:LINE: cause", in the file's order. */
typedef void config_complaint(void *context, bool is_error, const char *text);

/* NULL if there was any error. One thread at a time. */
struct config *config_load(const char *path, config_complaint *complain, void *context);
void config_free(struct config *config);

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

#endif
