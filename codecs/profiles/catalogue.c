#include "codecs/profiles/catalogue.h"

#include "codecs/words.h"

#include <stdlib.h>
#include <string.h>

const struct catalogue_entry catalogue[] = {
    {"advanced_reset", "Advanced reset", "restore-alert", .type = TYPE_ACTION, .use = USE_ACTION},
    {"anti_burn_in", "Anti burn-in", "monitor-shimmer", .type = TYPE_SWITCH},
    {"aspect", "Aspect ratio", "aspect-ratio", .type = TYPE_ENUM, .rank = RANK_USUAL,
     .order = ORDER_PRESET},
    {"asset_tag", "Asset tag", "tag-text", .type = TYPE_TEXT, .use = USE_UNIT},
    {"audio_input", "Audio input", "audio-input-stereo-minijack", .type = TYPE_ENUM},
    {"audio_out_volume", "Audio out volume", "volume-source", .type = TYPE_NUMBER},
    {"audio_reset", "Audio reset", "restore-alert", .type = TYPE_ACTION, .use = USE_ACTION},
    {"auto_adjust", "Auto adjust", "auto-fix", .type = TYPE_ACTION, .use = USE_ACTION},
    {"av_mute", "AV mute", "monitor-off", .type = TYPE_SWITCH, .use = USE_MOMENT,
     .rank = RANK_USUAL, .blank = "ON"},
    {"backlight", "Backlight", "brightness-7", .type = TYPE_NUMBER, .rank = RANK_USUAL},
    {"backlight_power", "Backlight power", "lightbulb", .type = TYPE_SWITCH, .use = USE_MOMENT,
     .rank = RANK_USUAL, .blank = "OFF"},
    {"balance", "Balance", "pan-horizontal", .type = TYPE_NUMBER},
    {"bass", "Bass", "music-clef-bass", .type = TYPE_NUMBER},
    {"black_level", "Black level", "invert-colors", .type = TYPE_NUMBER},
    {"black_level_expansion", "Black level expansion", "invert-colors", .type = TYPE_ENUM},
    {"blue_gain", "Blue gain", "palette", .type = TYPE_NUMBER},
    {"brightness", "Brightness", "brightness-6", .type = TYPE_NUMBER, .rank = RANK_USUAL},
    {"build_date", "Build date", "calendar", .type = TYPE_TEXT, .use = USE_IDENTITY},
    {"clock", "Clock", "clock-outline", .type = TYPE_TEXT, .use = USE_MOMENT},
    {"clock_phase", "Clock phase", "sine-wave", .type = TYPE_NUMBER},
    {"closed_caption", "Closed caption", "closed-caption", .type = TYPE_ENUM},
    {"cold_start_power", "Power after mains failure", "power-plug", .type = TYPE_ENUM},
    {"color", "Color", "palette", .type = TYPE_NUMBER},
    {"color_system", "Color system", "television-classic", .type = TYPE_ENUM},
    {"color_temperature", "Color temperature", "temperature-kelvin", .type = TYPE_ENUM,
     .rank = RANK_USUAL, .order = ORDER_PRESET},
    {"color_temperature_kelvin", "Color temperature", "temperature-kelvin", .type = TYPE_NUMBER,
     .rank = RANK_USUAL, .order = ORDER_WHITE_POINT},
    {"contrast", "Contrast", "contrast-circle", .type = TYPE_NUMBER, .rank = RANK_USUAL},
    {"control_lock", "Control lock", "lock", .type = TYPE_ENUM, .rank = RANK_USUAL,
     .order = ORDER_PRESET},
    {"cooling_fan", "Cooling fan", "fan", .type = TYPE_ENUM},
    {"cover_status", "Cover status", "door-open", .type = TYPE_ENUM, .use = USE_FAULT},
    {"device_info", "Device information", "information-outline", .type = TYPE_TEXT,
     .use = USE_IDENTITY},
    {"device_name", "Device name", "label", .type = TYPE_TEXT, .use = USE_IDENTITY},
    {"dpm_delay", "Sleep without signal", "sleep", .type = TYPE_ENUM},
    {"energy_saving", "Energy saving", "leaf", .type = TYPE_ENUM, .order = ORDER_PRESET,
     .blank = "screen_off"},
    {"factory_reset", "Factory reset", "restore-alert", .type = TYPE_ACTION, .use = USE_ACTION},
    {"fan_2_status", "Fan 2 status", "fan-alert", .type = TYPE_ENUM, .use = USE_FAULT},
    {"fan_3_status", "Fan 3 status", "fan-alert", .type = TYPE_ENUM, .use = USE_FAULT},
    {"fan_status", "Fan status", "fan-alert", .type = TYPE_ENUM, .use = USE_FAULT},
    {"film_mode", "Film mode", "filmstrip", .type = TYPE_ENUM},
    {"filter_hours", "Filter hours", "timer-sand", .type = TYPE_NUMBER, .use = USE_MEASUREMENT,
     .counts_up = true},
    {"filter_model", "Filter model", "air-filter", .type = TYPE_TEXT, .use = USE_IDENTITY},
    {"filter_status", "Filter status", "air-filter", .type = TYPE_ENUM, .use = USE_FAULT},
    {"firmware", "Firmware", "chip", .type = TYPE_TEXT, .use = USE_IDENTITY},
    {"force_power_off", "Force power off", "power-plug-off", .type = TYPE_ACTION,
     .use = USE_ACTION},
    {"freeze", "Freeze", "pause", .type = TYPE_SWITCH, .use = USE_MOMENT, .rank = RANK_USUAL},
    {"gamma", "Gamma", "gamma", .type = TYPE_ENUM},
    {"green_gain", "Green gain", "palette", .type = TYPE_NUMBER},
    {"h_position", "Horizontal position", "arrow-left-right", .type = TYPE_NUMBER},
    {"h_resolution", "Horizontal resolution", "arrow-expand-horizontal", .type = TYPE_NUMBER},
    {"idle_power_off", "Power off when idle", "timer-off-outline", .type = TYPE_ENUM},
    {"information_osd", "Information OSD", "information-outline", .type = TYPE_NUMBER},
    {"input", "Input", "video-input-hdmi", .type = TYPE_ENUM, .rank = RANK_MAIN,
     .order = ORDER_INPUT},
    {"input_detect", "Input detection", "magnify-scan", .type = TYPE_ENUM},
    {"input_resolution", "Input resolution", "monitor-screenshot", .type = TYPE_ENUM,
     .order = ORDER_PRESET},
    {"ir_lock", "Remote lock", "remote-off", .type = TYPE_ENUM, .rank = RANK_USUAL},
    {"key", "Key", "remote-tv", .type = TYPE_ACTION, .use = USE_ACTION, .rank = RANK_MAIN},
    {"keypad_lock", "Keypad lock", "lock", .type = TYPE_ENUM, .rank = RANK_USUAL},
    {"lamp", "Lamp", "lightbulb-on", .type = TYPE_SWITCH, .use = USE_STATUS},
    {"lamp_hours", "Lamp hours", "timer-sand", .type = TYPE_NUMBER, .use = USE_MEASUREMENT,
     .rank = RANK_USUAL, .counts_up = true},
    {"lamp_hours_2", "Lamp 2 hours", "timer-sand", .type = TYPE_NUMBER, .use = USE_MEASUREMENT,
     .counts_up = true},
    {"lamp_hours_3", "Lamp 3 hours", "timer-sand", .type = TYPE_NUMBER, .use = USE_MEASUREMENT,
     .counts_up = true},
    {"lamp_hours_4", "Lamp 4 hours", "timer-sand", .type = TYPE_NUMBER, .use = USE_MEASUREMENT,
     .counts_up = true},
    {"lamp_model", "Lamp model", "lightbulb", .type = TYPE_TEXT, .use = USE_IDENTITY},
    {"lamp_status", "Lamp status", "lightbulb-alert", .type = TYPE_ENUM, .use = USE_FAULT},
    {"language", "Language", "translate", .type = TYPE_ENUM},
    {"main_power", "Main power", "power-plug", .type = TYPE_SWITCH, .use = USE_STATUS,
     .device_class = "power"},
    {"maker", "Maker", "factory", .type = TYPE_TEXT, .use = USE_IDENTITY},
    {"model", "Model", "monitor", .type = TYPE_TEXT, .use = USE_IDENTITY},
    {"monitor_id", "Monitor ID", "identifier", .type = TYPE_NUMBER, .use = USE_LINK},
    {"mute", "Mute", "volume-mute", .type = TYPE_SWITCH, .rank = RANK_MAIN,
     .order = ORDER_DEPENDENT},
    {"network_standby", "Network standby", "lan-connect", .type = TYPE_SWITCH, .use = USE_LINK},
    {"no_signal_power_off", "Power off without signal", "timer-off-outline", .type = TYPE_SWITCH},
    {"no_signal_standby", "Standby without signal", "sleep", .type = TYPE_ENUM},
    {"noise_reduction", "Noise reduction", "blur", .type = TYPE_NUMBER},
    {"off_timer", "Off timer", "timer-outline", .type = TYPE_NUMBER, .use = USE_MOMENT},
    {"operating_hours", "Operating hours", "timer-sand", .type = TYPE_NUMBER,
     .use = USE_MEASUREMENT, .rank = RANK_USUAL, .counts_up = true},
    {"osd", "On-screen messages", "message-text-outline", .type = TYPE_SWITCH},
    {"osd_h_position", "OSD horizontal position", "arrow-left-right", .type = TYPE_NUMBER},
    {"osd_rotation", "OSD rotation", "screen-rotation", .type = TYPE_ENUM},
    {"osd_timeout", "OSD timeout", "timer-outline", .type = TYPE_NUMBER},
    {"osd_v_position", "OSD vertical position", "arrow-up-down", .type = TYPE_NUMBER},
    {"other_status", "Other status", "alert-circle-outline", .type = TYPE_ENUM, .use = USE_FAULT},
    {"picture_mode", "Picture mode", "image", .type = TYPE_ENUM, .rank = RANK_USUAL,
     .order = ORDER_MODE},
    {"picture_reset", "Picture reset", "restore-alert", .type = TYPE_ACTION, .use = USE_ACTION},
    {"pip_h_position", "PIP horizontal position", "arrow-left-right", .type = TYPE_NUMBER},
    {"pip_input", "PIP input", "picture-in-picture-top-right", .type = TYPE_ENUM},
    {"pip_mode", "PIP mode", "picture-in-picture-top-right", .type = TYPE_ENUM,
     .order = ORDER_PRESET},
    {"pip_size", "PIP size", "picture-in-picture-top-right", .type = TYPE_ENUM},
    {"pip_v_position", "PIP vertical position", "arrow-up-down", .type = TYPE_NUMBER},
    {"pixel_clock", "Pixel clock", "sine-wave", .type = TYPE_NUMBER},
    {"pjlink_class", "PJLink class", "identifier", .type = TYPE_NUMBER, .use = USE_IDENTITY},
    {"platform", "Platform", "chip", .type = TYPE_TEXT, .use = USE_IDENTITY},
    {"pm_mode", "PM mode", "lan-connect", .type = TYPE_ENUM, .use = USE_LINK},
    {"power", "Power", "television", .type = TYPE_SWITCH, .use = USE_POWER, .rank = RANK_MAIN},
    {"power_on_delay", "Power-on delay", "timer-outline", .type = TYPE_ENUM},
    {"power_save", "Power save", "leaf", .type = TYPE_SWITCH},
    {"power_save_mode", "Power save mode", "leaf", .type = TYPE_ENUM, .use = USE_LINK},
    {"power_state", "Power state", "power", .type = TYPE_ENUM, .use = USE_STATUS,
     .rank = RANK_USUAL},
    {"protocol_version", "Protocol version", "chip", .type = TYPE_TEXT, .use = USE_IDENTITY},
    {"recommended_resolution", "Recommended resolution", "monitor-screenshot", .type = TYPE_TEXT,
     .use = USE_IDENTITY},
    {"red_gain", "Red gain", "palette", .type = TYPE_NUMBER},
    {"restart", "Restart", "restart", .type = TYPE_ACTION, .use = USE_ACTION},
    {"safety_lock", "Safety lock", "lock", .type = TYPE_ENUM},
    {"save_settings", "Save settings", "content-save", .type = TYPE_ACTION, .use = USE_ACTION},
    {"save_settings_quick", "Save settings quickly", "content-save", .type = TYPE_ACTION,
     .use = USE_ACTION},
    {"scan_conversion", "Scan conversion", "television-classic", .type = TYPE_SWITCH},
    {"scan_mode", "Scan mode", "overscan", .type = TYPE_ENUM},
    {"schedule_1", "Schedule 1", "calendar-clock", .type = TYPE_SCHEDULE},
    {"schedule_2", "Schedule 2", "calendar-clock", .type = TYPE_SCHEDULE},
    {"schedule_3", "Schedule 3", "calendar-clock", .type = TYPE_SCHEDULE},
    {"schedule_4", "Schedule 4", "calendar-clock", .type = TYPE_SCHEDULE},
    {"schedule_5", "Schedule 5", "calendar-clock", .type = TYPE_SCHEDULE},
    {"schedule_6", "Schedule 6", "calendar-clock", .type = TYPE_SCHEDULE},
    {"schedule_7", "Schedule 7", "calendar-clock", .type = TYPE_SCHEDULE},
    {"screen_reset", "Screen reset", "restore-alert", .type = TYPE_ACTION, .use = USE_ACTION},
    {"screen_saver_brightness", "Screen saver brightness", "monitor-shimmer", .type = TYPE_SWITCH},
    {"screen_saver_gamma", "Screen saver gamma", "monitor-shimmer", .type = TYPE_SWITCH},
    {"screen_saver_motion", "Screen saver motion", "monitor-shimmer", .type = TYPE_NUMBER},
    {"screen_state", "Screen state", "monitor", .type = TYPE_ENUM, .use = USE_STATUS},
    {"self_diagnosis", "Self-diagnosis", "stethoscope", .type = TYPE_TEXT, .use = USE_FAULT},
    {"serial", "Serial number", "barcode", .type = TYPE_TEXT, .use = USE_IDENTITY},
    {"sharpness", "Sharpness", "triangle-outline", .type = TYPE_NUMBER},
    {"show_id", "Show ID", "identifier", .type = TYPE_SWITCH, .use = USE_MOMENT},
    {"side_border_color", "Side border color", "border-vertical", .type = TYPE_ENUM},
    {"signal", "Signal", "video-input-antenna", .type = TYPE_SWITCH, .use = USE_STATUS,
     .rank = RANK_USUAL},
    {"signal_resolution", "Signal resolution", "monitor-screenshot", .type = TYPE_TEXT,
     .use = USE_STATUS},
    {"sound_mode", "Sound mode", "equalizer", .type = TYPE_ENUM, .order = ORDER_PRESET},
    {"speaker", "Speaker", "speaker", .type = TYPE_ENUM},
    {"still_capture", "Still capture", "camera", .type = TYPE_ACTION, .use = USE_ACTION},
    {"temperature", "Temperature", "thermometer", .type = TYPE_NUMBER, .use = USE_MEASUREMENT,
     .rank = RANK_USUAL},
    {"temperature_2", "Temperature 2", "thermometer", .type = TYPE_NUMBER, .use = USE_MEASUREMENT},
    {"temperature_3", "Temperature 3", "thermometer", .type = TYPE_NUMBER, .use = USE_MEASUREMENT},
    {"temperature_status", "Temperature status", "thermometer-alert", .type = TYPE_ENUM,
     .use = USE_FAULT},
    {"tiling", "Tiling", "view-grid", .type = TYPE_SWITCH, .order = ORDER_TILING},
    {"tiling_frame_compensation", "Tiling frame compensation", "view-grid", .type = TYPE_SWITCH,
     .order = ORDER_WHILE_TILING},
    {"tiling_h_monitors", "Tiling columns", "view-grid", .type = TYPE_NUMBER},
    {"tiling_layout", "Tiling layout", "view-grid", .type = TYPE_ENUM},
    {"tiling_position", "Tiling position", "view-grid", .type = TYPE_NUMBER, .use = USE_UNIT,
     .order = ORDER_DEPENDENT},
    {"tiling_v_monitors", "Tiling rows", "view-grid", .type = TYPE_NUMBER},
    {"tint", "Tint", "palette", .type = TYPE_NUMBER},
    {"treble", "Treble", "music-clef-treble", .type = TYPE_NUMBER},
    {"v_position", "Vertical position", "arrow-up-down", .type = TYPE_NUMBER},
    {"v_resolution", "Vertical resolution", "arrow-expand-vertical", .type = TYPE_NUMBER},
    {"volume", "Volume", "volume-high", .type = TYPE_NUMBER, .rank = RANK_MAIN},
    {"wake_on_lan", "Wake-on-LAN", "lan-pending", .type = TYPE_SWITCH, .use = USE_LINK},
    {"zoom_h_expansion", "Zoom horizontal expansion", "arrow-expand-horizontal",
     .type = TYPE_NUMBER},
    {"zoom_h_position", "Zoom horizontal position", "arrow-left-right", .type = TYPE_NUMBER},
    {"zoom_v_expansion", "Zoom vertical expansion", "arrow-expand-vertical", .type = TYPE_NUMBER},
    {"zoom_v_position", "Zoom vertical position", "arrow-up-down", .type = TYPE_NUMBER},
};

const size_t catalogue_size = sizeof(catalogue) / sizeof(catalogue[0]);

static int compare_name(const void *name, const void *entry)
{
    return strcmp(name, ((const struct catalogue_entry *)entry)->name);
}

const struct catalogue_entry *catalogue_of(const struct property *property)
{
    return bsearch(property->name, catalogue, catalogue_size, sizeof(catalogue[0]), compare_name);
}

const struct catalogue_entry *catalogue_find(const char *name)
{
    for (size_t i = 0; i < catalogue_size; i++) {
        if (words_equal(catalogue[i].name, name)) {
            return &catalogue[i];
        }
    }
    return NULL;
}

bool property_is_saved(const struct property *property)
{
    const enum property_use use = catalogue_of(property)->use;

    return (use == USE_SETTING || use == USE_UNIT) && !property->destructive &&
           property_access(property, false) == ACCESS_READ_WRITE;
}

bool property_is_fault(const struct property *property)
{
    /* The first test spares most rows the search. */
    return property->set == NULL && catalogue_of(property)->use == USE_FAULT;
}

/* A self-diagnosis is a row of hex pairs. 00 is healthy, and B0 only means no signal. */
static bool has_fault_code(const char *codes)
{
    for (size_t left = strlen(codes); left >= 2; left -= 2, codes += 2) {
        const char code[] = {codes[0], codes[1], '\0'};

        if (!words_equal(code, "00") && !words_equal(code, "B0")) {
            return true;
        }
    }
    return false;
}

bool value_is_problem(const struct property *property, const struct value *value)
{
    if (!value->known || !property_is_fault(property)) {
        return false;
    }
    if (property->type == TYPE_TEXT) {
        return has_fault_code(value->text);
    }
    const struct option_code *option = option_by_code(property->options, value->number);
    return option != NULL && strcmp(option->name, "ok") != 0;
}

/* The catalogue's name for the option that switches the picture off, if this row has it. */
static const char *blank_option(const struct property *property)
{
    const char *name = property->options != NULL ? catalogue_of(property)->blank : NULL;

    for (const struct option_code *option = property->options; name != NULL && option->name != NULL;
         option++) {
        if (strcmp(option->name, name) == 0) {
            return name;
        }
    }
    return NULL;
}

bool property_can_blank(const struct property *property)
{
    return blank_option(property) != NULL;
}

bool value_is_blank(const struct property *property, const struct value *value)
{
    const char *blank = value->known ? blank_option(property) : NULL;
    const struct option_code *option =
        blank != NULL ? option_by_code(property->options, value->number) : NULL;

    return option != NULL && strcmp(option->name, blank) == 0;
}
