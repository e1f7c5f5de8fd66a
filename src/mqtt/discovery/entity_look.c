#include "mqtt/discovery/entity.h"

#include "base/array.h"

#include <ctype.h>
#include <stdio.h>
#include <string.h>

enum use {
    USE_SELDOM, /* starts disabled */
    USE_OFTEN,
    USE_CONTROL, /* on the device's main card, and on generated dashboards */
};

struct presentation {
    const char *property;
    const char *icon;
    const char *name; /* where the property's own does not read well */
    const char *device_class;
    enum use use;
    bool counts_up;
};

static const struct presentation presentations[] = {
    {"advanced_reset", .icon = "mdi:restore-alert"},
    {"anti_burn_in", .icon = "mdi:monitor-shimmer", .name = "Anti burn-in"},
    {"aspect", .icon = "mdi:aspect-ratio", .use = USE_OFTEN, .name = "Aspect ratio"},
    {"asset_tag", .icon = "mdi:tag-text"},
    {"audio_input", .icon = "mdi:audio-input-stereo-minijack"},
    {"audio_out_volume", .icon = "mdi:volume-source"},
    {"audio_reset", .icon = "mdi:restore-alert"},
    {"auto_adjust", .icon = "mdi:auto-fix"},
    {"backlight", .icon = "mdi:brightness-7", .use = USE_OFTEN},
    {"backlight_power", .icon = "mdi:lightbulb", .use = USE_OFTEN},
    {"balance", .icon = "mdi:pan-horizontal"},
    {"bass", .icon = "mdi:music-clef-bass"},
    {"black_level", .icon = "mdi:invert-colors"},
    {"black_level_expansion", .icon = "mdi:invert-colors"},
    {"blue_gain", .icon = "mdi:palette"},
    {"brightness", .icon = "mdi:brightness-6", .use = USE_OFTEN},
    {"build_date", .icon = "mdi:calendar"},
    {"clock", .icon = "mdi:clock-outline"},
    {"clock_phase", .icon = "mdi:sine-wave"},
    {"closed_caption", .icon = "mdi:closed-caption"},
    {"color", .icon = "mdi:palette"},
    {"color_system", .icon = "mdi:television-classic"},
    {"color_temperature", .icon = "mdi:temperature-kelvin", .use = USE_OFTEN},
    {"color_temperature_kelvin", .icon = "mdi:temperature-kelvin", .use = USE_OFTEN,
     .name = "Color temperature"},
    {"contrast", .icon = "mdi:contrast-circle", .use = USE_OFTEN},
    {"control_lock", .icon = "mdi:lock", .use = USE_OFTEN},
    {"cooling_fan", .icon = "mdi:fan"},
    {"factory_reset", .icon = "mdi:restore-alert"},
    {"film_mode", .icon = "mdi:filmstrip"},
    {"firmware", .icon = "mdi:chip"},
    {"force_power_off", .icon = "mdi:power-plug-off"},
    {"gamma", .icon = "mdi:gamma"},
    {"green_gain", .icon = "mdi:palette"},
    {"h_position", .icon = "mdi:arrow-left-right", .name = "Horizontal position"},
    {"h_resolution", .icon = "mdi:arrow-expand-horizontal", .name = "Horizontal resolution"},
    {"information_osd", .icon = "mdi:information-outline"},
    {"input", .icon = "mdi:video-input-hdmi", .use = USE_CONTROL},
    {"input_detect", .icon = "mdi:magnify-scan", .name = "Input detection"},
    {"input_resolution", .icon = "mdi:monitor-screenshot"},
    {"ir_lock", .icon = "mdi:remote-off", .use = USE_OFTEN, .name = "Remote lock"},
    {"key", .icon = "mdi:remote-tv", .use = USE_CONTROL},
    {"keypad_lock", .icon = "mdi:lock", .use = USE_OFTEN},
    {"language", .icon = "mdi:translate"},
    {"main_power", .icon = "mdi:power-plug", .device_class = "power"},
    {"model", .icon = "mdi:monitor"},
    {"monitor_id", .icon = "mdi:identifier"},
    {"mute", .icon = "mdi:volume-mute", .use = USE_CONTROL},
    {"noise_reduction", .icon = "mdi:blur"},
    {"off_timer", .icon = "mdi:timer-outline"},
    {"operating_hours", .icon = "mdi:timer-sand", .use = USE_OFTEN, .counts_up = true},
    {"osd_h_position", .icon = "mdi:arrow-left-right", .name = "OSD horizontal position"},
    {"osd_rotation", .icon = "mdi:screen-rotation"},
    {"osd_timeout", .icon = "mdi:timer-outline"},
    {"osd_v_position", .icon = "mdi:arrow-up-down", .name = "OSD vertical position"},
    {"picture_mode", .icon = "mdi:image", .use = USE_OFTEN},
    {"picture_reset", .icon = "mdi:restore-alert"},
    {"pip_h_position", .icon = "mdi:arrow-left-right", .name = "PIP horizontal position"},
    {"pip_input", .icon = "mdi:picture-in-picture-top-right"},
    {"pip_mode", .icon = "mdi:picture-in-picture-top-right"},
    {"pip_size", .icon = "mdi:picture-in-picture-top-right"},
    {"pip_v_position", .icon = "mdi:arrow-up-down", .name = "PIP vertical position"},
    {"pixel_clock", .icon = "mdi:sine-wave"},
    {"platform", .icon = "mdi:chip"},
    {"power", .icon = "mdi:television", .use = USE_CONTROL},
    {"power_on_delay", .icon = "mdi:timer-outline", .name = "Power-on delay"},
    {"power_save", .icon = "mdi:leaf"},
    {"red_gain", .icon = "mdi:palette"},
    {"save_settings", .icon = "mdi:content-save"},
    {"save_settings_quick", .icon = "mdi:content-save", .name = "Save settings quickly"},
    {"scan_conversion", .icon = "mdi:television-classic"},
    {"scan_mode", .icon = "mdi:overscan"},
    {"screen_reset", .icon = "mdi:restore-alert"},
    {"screen_saver_brightness", .icon = "mdi:monitor-shimmer"},
    {"screen_saver_gamma", .icon = "mdi:monitor-shimmer"},
    {"screen_saver_motion", .icon = "mdi:monitor-shimmer"},
    {"self_diagnosis", .icon = "mdi:stethoscope", .name = "Self-diagnosis"},
    {"serial", .icon = "mdi:barcode", .name = "Serial number"},
    {"sharpness", .icon = "mdi:triangle-outline"},
    {"show_id", .icon = "mdi:identifier"},
    {"side_border_color", .icon = "mdi:border-vertical"},
    {"speaker", .icon = "mdi:speaker"},
    {"still_capture", .icon = "mdi:camera"},
    {"temperature", .icon = "mdi:thermometer", .use = USE_OFTEN},
    {"temperature_2", .icon = "mdi:thermometer"},
    {"tiling", .icon = "mdi:view-grid"},
    {"tiling_frame_compensation", .icon = "mdi:view-grid"},
    {"tiling_h_monitors", .icon = "mdi:view-grid", .name = "Tiling columns"},
    {"tiling_position", .icon = "mdi:view-grid"},
    {"tiling_v_monitors", .icon = "mdi:view-grid", .name = "Tiling rows"},
    {"tint", .icon = "mdi:palette"},
    {"treble", .icon = "mdi:music-clef-treble"},
    {"v_position", .icon = "mdi:arrow-up-down", .name = "Vertical position"},
    {"v_resolution", .icon = "mdi:arrow-expand-vertical", .name = "Vertical resolution"},
    {"volume", .icon = "mdi:volume-high", .use = USE_CONTROL},
    {"zoom_h_expansion", .icon = "mdi:arrow-expand-horizontal",
     .name = "Zoom horizontal expansion"},
    {"zoom_h_position", .icon = "mdi:arrow-left-right", .name = "Zoom horizontal position"},
    {"zoom_v_expansion", .icon = "mdi:arrow-expand-vertical", .name = "Zoom vertical expansion"},
    {"zoom_v_position", .icon = "mdi:arrow-up-down", .name = "Zoom vertical position"},
};

static const struct presentation *presentation_of(const char *property)
{
    static const struct presentation plain = {.use = USE_SELDOM};

    for (size_t i = 0; i < ARRAY_SIZE(presentations); i++) {
        const struct presentation *row = &presentations[i];

        if (row->property[0] == property[0] && strcmp(row->property, property) == 0) {
            return row;
        }
    }
    return &plain;
}

static bool is_acronym(const char *word, size_t size)
{
    static const char *const acronyms[] = {"av", "id", "ok", "osd", "pip"};

    for (size_t i = 0; i < ARRAY_SIZE(acronyms); i++) {
        if (strlen(acronyms[i]) == size && strncmp(word, acronyms[i], size) == 0) {
            return true;
        }
    }
    return false;
}

/* From osd_timeout to "OSD timeout". */
static void make_readable(char *name)
{
    for (char *word = name; *word;) {
        const size_t size = strcspn(word, "_ ");
        const size_t capitals = is_acronym(word, size) ? size : word == name ? 1 : 0;

        for (size_t i = 0; i < capitals; i++) {
            word[i] = (char)toupper((unsigned char)word[i]);
        }
        word += size;
        if (*word) {
            *word++ = ' ';
        }
    }
}

/* "Black level", "Key volume up", "Set clock to now". */
static void write_name(char name[ENTITY_NAME_SIZE], const struct entity *entity, const char *stem)
{
    if (!entity->option) {
        snprintf(name, ENTITY_NAME_SIZE, "%s", stem);
    } else if (entity->property->type == TYPE_ACTION) {
        snprintf(name, ENTITY_NAME_SIZE, "%s %s", stem, entity->option);
    } else {
        snprintf(name, ENTITY_NAME_SIZE, "Set %s to %s", stem, entity->option);
    }
    make_readable(name);
}

/* Home Assistant drops an entity whose unit does not fit its class, so the unit decides. */
static const char *class_of_unit(const char *unit)
{
    if (strcmp(unit, "°C") == 0) {
        return "temperature";
    }
    if (strcmp(unit, "s") == 0 || strcmp(unit, "min") == 0 || strcmp(unit, "h") == 0) {
        return "duration";
    }
    return NULL;
}

struct entity_look entity_look(const struct entity *entity)
{
    const struct property *property = entity->property;
    const struct presentation *row = presentation_of(property->name);
    const bool is_sensor = entity->platform == PLATFORM_SENSOR;
    struct entity_look look = {
        .icon = row->icon,
        /* Whoever has set allow_destructive expects to see these. */
        .enabled = row->use != USE_SELDOM || property->destructive,
    };

    write_name(look.name, entity, row->name ? row->name : property->name);

    if (is_sensor || entity->platform == PLATFORM_BINARY_SENSOR) {
        look.category = "diagnostic";
    } else if (row->use != USE_CONTROL) {
        look.category = "config";
    }

    if (entity->platform == PLATFORM_BINARY_SENSOR) {
        look.device_class = row->device_class;
    } else if (is_sensor && property->type == TYPE_ENUM) {
        look.device_class = "enum";
    } else if (property->unit) {
        look.device_class = class_of_unit(property->unit);
    }

    if (is_sensor && property->type == TYPE_NUMBER) {
        look.state_class = row->counts_up ? "total_increasing" : "measurement";
    }
    return look;
}
