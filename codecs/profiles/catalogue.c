#include "codecs/profiles/catalogue.h"

#include "codecs/words.h"

#include <stdlib.h>
#include <string.h>

const struct catalogue_entry catalogue[] = {
    {"advanced_reset", "Advanced reset", "restore-alert", TYPE_ACTION, .use = USE_ACTION},
    {"anti_burn_in", "Anti burn-in", "monitor-shimmer", TYPE_SWITCH, .use = USE_SETTING},
    {"aspect", "Aspect ratio", "aspect-ratio", TYPE_ENUM, .use = USE_SETTING, .rank = RANK_USUAL,
     .order = ORDER_PRESET},
    {"asset_tag", "Asset tag", "tag-text", TYPE_TEXT, .use = USE_UNIT},
    {"audio_input", "Audio input", "audio-input-stereo-minijack", TYPE_ENUM, .use = USE_SETTING},
    {"audio_out_volume", "Audio out volume", "volume-source", TYPE_NUMBER, .use = USE_SETTING},
    {"audio_reset", "Audio reset", "restore-alert", TYPE_ACTION, .use = USE_ACTION},
    {"auto_adjust", "Auto adjust", "auto-fix", TYPE_ACTION, .use = USE_ACTION},
    {"backlight", "Backlight", "brightness-7", TYPE_NUMBER, .use = USE_SETTING, .rank = RANK_USUAL},
    {"backlight_power", "Backlight power", "lightbulb", TYPE_SWITCH, .use = USE_MOMENT,
     .rank = RANK_USUAL},
    {"balance", "Balance", "pan-horizontal", TYPE_NUMBER, .use = USE_SETTING},
    {"bass", "Bass", "music-clef-bass", TYPE_NUMBER, .use = USE_SETTING},
    {"black_level", "Black level", "invert-colors", TYPE_NUMBER, .use = USE_SETTING},
    {"black_level_expansion", "Black level expansion", "invert-colors", TYPE_ENUM,
     .use = USE_SETTING},
    {"blue_gain", "Blue gain", "palette", TYPE_NUMBER, .use = USE_SETTING},
    {"brightness", "Brightness", "brightness-6", TYPE_NUMBER, .use = USE_SETTING,
     .rank = RANK_USUAL},
    {"build_date", "Build date", "calendar", TYPE_TEXT, .use = USE_IDENTITY},
    {"clock", "Clock", "clock-outline", TYPE_TEXT, .use = USE_MOMENT},
    {"clock_phase", "Clock phase", "sine-wave", TYPE_NUMBER, .use = USE_SETTING},
    {"closed_caption", "Closed caption", "closed-caption", TYPE_ENUM, .use = USE_SETTING},
    {"color", "Color", "palette", TYPE_NUMBER, .use = USE_SETTING},
    {"color_system", "Color system", "television-classic", TYPE_ENUM, .use = USE_SETTING},
    {"color_temperature", "Color temperature", "temperature-kelvin", TYPE_ENUM, .use = USE_SETTING,
     .rank = RANK_USUAL, .order = ORDER_PRESET},
    {"color_temperature_kelvin", "Color temperature", "temperature-kelvin", TYPE_NUMBER,
     .use = USE_SETTING, .rank = RANK_USUAL, .order = ORDER_WHITE_POINT},
    {"contrast", "Contrast", "contrast-circle", TYPE_NUMBER, .use = USE_SETTING,
     .rank = RANK_USUAL},
    {"control_lock", "Control lock", "lock", TYPE_ENUM, .use = USE_SETTING, .rank = RANK_USUAL,
     .order = ORDER_PRESET},
    {"cooling_fan", "Cooling fan", "fan", TYPE_ENUM, .use = USE_SETTING},
    {"factory_reset", "Factory reset", "restore-alert", TYPE_ACTION, .use = USE_ACTION},
    {"film_mode", "Film mode", "filmstrip", TYPE_ENUM, .use = USE_SETTING},
    {"firmware", "Firmware", "chip", TYPE_TEXT, .use = USE_IDENTITY},
    {"force_power_off", "Force power off", "power-plug-off", TYPE_ACTION, .use = USE_ACTION},
    {"gamma", "Gamma", "gamma", TYPE_ENUM, .use = USE_SETTING},
    {"green_gain", "Green gain", "palette", TYPE_NUMBER, .use = USE_SETTING},
    {"h_position", "Horizontal position", "arrow-left-right", TYPE_NUMBER, .use = USE_SETTING},
    {"h_resolution", "Horizontal resolution", "arrow-expand-horizontal", TYPE_NUMBER,
     .use = USE_SETTING},
    {"information_osd", "Information OSD", "information-outline", TYPE_NUMBER, .use = USE_SETTING},
    {"input", "Input", "video-input-hdmi", TYPE_ENUM, .use = USE_SETTING, .rank = RANK_MAIN,
     .order = ORDER_INPUT},
    {"input_detect", "Input detection", "magnify-scan", TYPE_ENUM, .use = USE_SETTING},
    {"input_resolution", "Input resolution", "monitor-screenshot", TYPE_ENUM, .use = USE_SETTING,
     .order = ORDER_PRESET},
    {"ir_lock", "Remote lock", "remote-off", TYPE_ENUM, .use = USE_SETTING, .rank = RANK_USUAL},
    {"key", "Key", "remote-tv", TYPE_ACTION, .use = USE_ACTION, .rank = RANK_MAIN},
    {"keypad_lock", "Keypad lock", "lock", TYPE_ENUM, .use = USE_SETTING, .rank = RANK_USUAL},
    {"language", "Language", "translate", TYPE_ENUM, .use = USE_SETTING},
    {"main_power", "Main power", "power-plug", TYPE_SWITCH, .use = USE_STATUS,
     .device_class = "power"},
    {"model", "Model", "monitor", TYPE_TEXT, .use = USE_IDENTITY},
    {"monitor_id", "Monitor ID", "identifier", TYPE_NUMBER, .use = USE_LINK},
    {"mute", "Mute", "volume-mute", TYPE_SWITCH, .use = USE_SETTING, .rank = RANK_MAIN,
     .order = ORDER_DEPENDENT},
    {"noise_reduction", "Noise reduction", "blur", TYPE_NUMBER, .use = USE_SETTING},
    {"off_timer", "Off timer", "timer-outline", TYPE_NUMBER, .use = USE_MOMENT},
    {"operating_hours", "Operating hours", "timer-sand", TYPE_NUMBER, .use = USE_MEASUREMENT,
     .rank = RANK_USUAL, .counts_up = true},
    {"osd_h_position", "OSD horizontal position", "arrow-left-right", TYPE_NUMBER,
     .use = USE_SETTING},
    {"osd_rotation", "OSD rotation", "screen-rotation", TYPE_ENUM, .use = USE_SETTING},
    {"osd_timeout", "OSD timeout", "timer-outline", TYPE_NUMBER, .use = USE_SETTING},
    {"osd_v_position", "OSD vertical position", "arrow-up-down", TYPE_NUMBER, .use = USE_SETTING},
    {"picture_mode", "Picture mode", "image", TYPE_ENUM, .use = USE_SETTING, .rank = RANK_USUAL,
     .order = ORDER_MODE},
    {"picture_reset", "Picture reset", "restore-alert", TYPE_ACTION, .use = USE_ACTION},
    {"pip_h_position", "PIP horizontal position", "arrow-left-right", TYPE_NUMBER,
     .use = USE_SETTING},
    {"pip_input", "PIP input", "picture-in-picture-top-right", TYPE_ENUM, .use = USE_SETTING},
    {"pip_mode", "PIP mode", "picture-in-picture-top-right", TYPE_ENUM, .use = USE_SETTING,
     .order = ORDER_PRESET},
    {"pip_size", "PIP size", "picture-in-picture-top-right", TYPE_ENUM, .use = USE_SETTING},
    {"pip_v_position", "PIP vertical position", "arrow-up-down", TYPE_NUMBER, .use = USE_SETTING},
    {"pixel_clock", "Pixel clock", "sine-wave", TYPE_NUMBER, .use = USE_SETTING},
    {"platform", "Platform", "chip", TYPE_TEXT, .use = USE_IDENTITY},
    {"power", "Power", "television", TYPE_SWITCH, .use = USE_POWER, .rank = RANK_MAIN},
    {"power_on_delay", "Power-on delay", "timer-outline", TYPE_ENUM, .use = USE_SETTING},
    {"power_save", "Power save", "leaf", TYPE_SWITCH, .use = USE_SETTING},
    {"red_gain", "Red gain", "palette", TYPE_NUMBER, .use = USE_SETTING},
    {"save_settings", "Save settings", "content-save", TYPE_ACTION, .use = USE_ACTION},
    {"save_settings_quick", "Save settings quickly", "content-save", TYPE_ACTION,
     .use = USE_ACTION},
    {"scan_conversion", "Scan conversion", "television-classic", TYPE_SWITCH, .use = USE_SETTING},
    {"scan_mode", "Scan mode", "overscan", TYPE_ENUM, .use = USE_SETTING},
    {"schedule_1", "Schedule 1", "calendar-clock", TYPE_SCHEDULE, .use = USE_SETTING},
    {"schedule_2", "Schedule 2", "calendar-clock", TYPE_SCHEDULE, .use = USE_SETTING},
    {"schedule_3", "Schedule 3", "calendar-clock", TYPE_SCHEDULE, .use = USE_SETTING},
    {"schedule_4", "Schedule 4", "calendar-clock", TYPE_SCHEDULE, .use = USE_SETTING},
    {"schedule_5", "Schedule 5", "calendar-clock", TYPE_SCHEDULE, .use = USE_SETTING},
    {"schedule_6", "Schedule 6", "calendar-clock", TYPE_SCHEDULE, .use = USE_SETTING},
    {"schedule_7", "Schedule 7", "calendar-clock", TYPE_SCHEDULE, .use = USE_SETTING},
    {"screen_reset", "Screen reset", "restore-alert", TYPE_ACTION, .use = USE_ACTION},
    {"screen_saver_brightness", "Screen saver brightness", "monitor-shimmer", TYPE_SWITCH,
     .use = USE_SETTING},
    {"screen_saver_gamma", "Screen saver gamma", "monitor-shimmer", TYPE_SWITCH,
     .use = USE_SETTING},
    {"screen_saver_motion", "Screen saver motion", "monitor-shimmer", TYPE_NUMBER,
     .use = USE_SETTING},
    {"self_diagnosis", "Self-diagnosis", "stethoscope", TYPE_TEXT, .use = USE_FAULT},
    {"serial", "Serial number", "barcode", TYPE_TEXT, .use = USE_IDENTITY},
    {"sharpness", "Sharpness", "triangle-outline", TYPE_NUMBER, .use = USE_SETTING},
    {"show_id", "Show ID", "identifier", TYPE_SWITCH, .use = USE_MOMENT},
    {"side_border_color", "Side border color", "border-vertical", TYPE_ENUM, .use = USE_SETTING},
    {"speaker", "Speaker", "speaker", TYPE_ENUM, .use = USE_SETTING},
    {"still_capture", "Still capture", "camera", TYPE_ACTION, .use = USE_ACTION},
    {"temperature", "Temperature", "thermometer", TYPE_NUMBER, .use = USE_MEASUREMENT,
     .rank = RANK_USUAL},
    {"temperature_2", "Temperature 2", "thermometer", TYPE_NUMBER, .use = USE_MEASUREMENT},
    {"tiling", "Tiling", "view-grid", TYPE_SWITCH, .use = USE_SETTING, .order = ORDER_TILING},
    {"tiling_frame_compensation", "Tiling frame compensation", "view-grid", TYPE_SWITCH,
     .use = USE_SETTING, .order = ORDER_WHILE_TILING},
    {"tiling_h_monitors", "Tiling columns", "view-grid", TYPE_NUMBER, .use = USE_SETTING},
    {"tiling_position", "Tiling position", "view-grid", TYPE_NUMBER, .use = USE_UNIT,
     .order = ORDER_DEPENDENT},
    {"tiling_v_monitors", "Tiling rows", "view-grid", TYPE_NUMBER, .use = USE_SETTING},
    {"tint", "Tint", "palette", TYPE_NUMBER, .use = USE_SETTING},
    {"treble", "Treble", "music-clef-treble", TYPE_NUMBER, .use = USE_SETTING},
    {"v_position", "Vertical position", "arrow-up-down", TYPE_NUMBER, .use = USE_SETTING},
    {"v_resolution", "Vertical resolution", "arrow-expand-vertical", TYPE_NUMBER,
     .use = USE_SETTING},
    {"volume", "Volume", "volume-high", TYPE_NUMBER, .use = USE_SETTING, .rank = RANK_MAIN},
    {"zoom_h_expansion", "Zoom horizontal expansion", "arrow-expand-horizontal", TYPE_NUMBER,
     .use = USE_SETTING},
    {"zoom_h_position", "Zoom horizontal position", "arrow-left-right", TYPE_NUMBER,
     .use = USE_SETTING},
    {"zoom_v_expansion", "Zoom vertical expansion", "arrow-expand-vertical", TYPE_NUMBER,
     .use = USE_SETTING},
    {"zoom_v_position", "Zoom vertical position", "arrow-up-down", TYPE_NUMBER, .use = USE_SETTING},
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
