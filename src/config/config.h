/* The config file as a checked struct, constant from then on. load.h makes one. */
#ifndef CONFIG_CONFIG_H
#define CONFIG_CONFIG_H

#include "base/index.h"
#include "base/log.h"
#include "calendar/calendar.h"
#include "config/settings.h"

#define CONFIG_DEFAULT_PATH "/etc/display2mqtt/display2mqtt.ini"
#define SCENE_PROPERTY "scene"
#define NO_SCENE "none"
#define HOLD_UNTIL_ENDED INT64_MAX

enum {
    CONFIG_DISPLAYS_MAX = 10000,
    SETTING_LIST_MAX = 32,
    SCENES_MAX = 100,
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

/* An item of a list such as "input: hdmi1, volume: 20%". */
struct setting {
    char *property;
    char *value;
};

struct setting_list {
    struct setting *at;
    size_t count;
};

/* A setting that suits one display, with a label resolved. It points into the config. */
struct goal {
    const struct property *property;
    const char *value;
};

struct goals {
    struct goal *at;
    size_t count;
};

struct scene_line {
    char *target; /* a display or a group; NULL for every display */
    struct setting_list settings;
};

struct scene_config {
    char name[NAME_SIZE];
    int64_t hold_ms; /* 0 without a hold; or HOLD_UNTIL_ENDED */
    struct scene_line *lines;
    size_t line_count;
};

/* What a scene does to one display. */
struct display_scene {
    const struct scene_config *scene;
    struct goals goals;
};

struct hours_config {
    char name[NAME_SIZE];
    struct calendar calendar;
    const struct scene_config **cue_scenes; /* one for each of the calendar's cues */
    struct setting_list at_open;
    int64_t catch_up_ms;
    bool has_catch_up; /* the file gives it */
};

struct display_config {
    const struct display_settings *settings; /* links[link].displays[place] */
    size_t link;
    size_t place;

    char *label;
    char *area;          /* or NULL */
    char *password_file; /* where the password came from, or NULL */
    char **groups;
    size_t group_count;
    struct input_label *input_labels;
    size_t input_label_count;
    const struct hours_config *hours; /* or NULL */
    struct goals at_open;
    struct display_scene *scenes; /* those that concern it, in the file's order */
    size_t scene_count;
    int64_t stagger_ms;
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
    bool lacks_displays; /* while it is read: a mistake has cost one, with its names */
    struct link_settings *links;
    size_t link_count;
    struct index display_names;

    struct hours_config *hours;
    size_t hours_count;
    struct index hours_names;

    struct scene_config *scenes;
    size_t scene_count;
};

void config_free(struct config *config);
void display_config_free(struct display_config *display);

/* NULL for an unknown name. */
const struct display_config *config_find_display(const struct config *config, const char *name);

/* Both take a name as a command may spell it, and return NULL if there is no such scene. */
const struct scene_config *config_find_scene(const struct config *config, const char *name);
const struct display_scene *config_scene_of(const struct display_config *display, const char *name);

/* NULL if the input has none. */
const char *config_label_of_input(const struct display_config *display, const char *input);

/* The input that has this label, in any letter case, or NULL. */
const char *config_input_of_label(const struct display_config *display, const char *label);

/* The input's name if the property is input and the value is a label; otherwise the value. */
const char *config_resolve_label(const struct display_config *display, const char *property,
                                 const char *value);

#endif
