/*
 * iiyama's extended commands, from sections 5.5 to 12 and appendix A of its manual; the waits are
 * those of section 3.1. Where the appendix says only "MAX", the figure here is made up.
 */
#include "sim/models/rows.h"

/* The page is the high byte. */
#define OP(code) CODES(code, code)
#define MOMENTARY(name_, code) ACTION(name_), .set = (code), .min = 1, .max = 1
#define RESET(name_, code, menu_) \
    MOMENTARY(name_, code), .effect = SIM_RESETS_MENU, .menu = (menu_), .wait_ms = 30000
#define PROGRAM(number, code, initial_)                                           \
    SCHEDULE(number, initial_), .options = timer_inputs, .get_text = "C213" code, \
                                .report_text = "C313" code, .set_text = "C214" code

#define SCREEN .menu = SIM_SCREEN_MENU
#define AUDIO .menu = SIM_AUDIO_MENU
#define ADVANCED .menu = SIM_ADVANCED_MENU

static const struct sim_option inputs[] = {
    IS("vga", 1),          IS("hdmi1", 3),     IS("hdmi2", 18),  IS("dvi", 4),
    IS("component", 12),   IS("composite", 5), IS("s_video", 7), IS("ops", 8),
    IS("displayport1", 9), {.name = NULL},
};

static const struct sim_option timer_inputs[] = {
    IS("hdmi1", 0x00),     IS("hdmi2", 0x0A),        IS("dvi", 0x01),     IS("vga", 0x02),
    IS("component", 0x04), IS("composite", 0x05),    IS("s_video", 0x06), IS("last", 0x07),
    IS("ops", 0x08),       IS("displayport1", 0x09), {.name = NULL},
};

static const struct sim_setting settings[] = {
    {CHOICE("power", "ON"), .get_text = "01D6", .report_text = "0200D6000004", .set_text = "C203D6",
     .wait_ms = 14000, .standby = SIM_WORKS_IN_STANDBY,
     .options = OPTIONS(IS("ON", 0x01), IS("OFF", 0x04), REPORTED("OFF", 0x0F))},
    {ACTION("force_power_off"), .set_text = "C203D6000F", .wait_ms = 15000,
     .standby = SIM_WORKS_IN_STANDBY, .effect = SIM_SWITCHES_OFF},
    {ACTION("save_settings"), .set_text = "0C", .wait_ms = 1800},
    {ACTION("save_settings_quick"), .set_text = "0D", .wait_ms = 1800},
    {TEXT("asset_tag", "Asset 0042"), .get_text = "C00B0020", .report_text = "C10B",
     .set_text = "C00E00"},
    {CLOCK},
    {SWITCH("summer_time", "ON", 1, 0)},
    {PROGRAM(1, "00", "disabled 07:15 19:45 hdmi2 mon,tue,wed weekly")},
    {PROGRAM(2, "01", "disabled 08:20 - dvi thu once")},
    {PROGRAM(3, "02", "disabled - 21:35 last fri weekly")},
    {PROGRAM(4, "03", "disabled 09:40 17:50 vga sat,sun weekly")},
    {PROGRAM(5, "04", "disabled 10:05 16:10 ops tue once")},
    {PROGRAM(6, "05", "disabled 00:00 23:59 displayport1 sun weekly")},
    {PROGRAM(7, "06", "disabled - - hdmi1 - once")},
    {TEXT("self_diagnosis", "00"), .get_text = "B1", .report_text = "A1"},
    {TEXT("serial", "SIM-LH-"), .get_text = "C216", .report_text = "C316",
     .standby = SIM_WORKS_IN_STANDBY},
    {TEXT("model", "LH5564S"), .get_text = "C217", .report_text = "C317",
     .standby = SIM_WORKS_IN_STANDBY},

    {NUMBER("brightness", 71, 100), OP(0x0010), PICTURE},
    {NUMBER("contrast", 62, 100), OP(0x0012), PICTURE},
    {NUMBER("sharpness", 11, 24), OP(0x008C), PICTURE},
    {NUMBER("tint", 34, 63), OP(0x0090), PICTURE},
    {NUMBER("color", 51, 100), OP(0x0220), PICTURE},
    {NUMBER("black_level", 45, 100), OP(0x0092), PICTURE},
    {NUMBER("noise_reduction", 2, 7), OP(0x0221), PICTURE},
    {NUMBER("red_gain", 234, 255), OP(0x0016), PICTURE},
    {NUMBER("green_gain", 215, 255), OP(0x0018), PICTURE},
    {NUMBER("blue_gain", 196, 255), OP(0x001A), PICTURE},
    {CHOICE("gamma", "2_2"), OP(0x0269), PICTURE,
     .options =
         OPTIONS(IS("native", 1), IS("2_2", 4), IS("2_4", 8), IS("s_gamma", 7), IS("option", 5))},
    {NUMBER("color_temperature_kelvin", 6500, 74), .offset = 2600, .scale = 100, OP(0x000C),
     PICTURE},
    {RESET("picture_reset", 0x0008, SIM_PICTURE_MENU)},

    {NUMBER("h_position", 301, 600), OP(0x0020), SCREEN},
    {NUMBER("v_position", 37, 80), OP(0x0030), SCREEN},
    {NUMBER("pixel_clock", 2200, 4095), OP(0x000E), SCREEN},
    {NUMBER("clock_phase", 29, 63), OP(0x003E), SCREEN},
    {NUMBER("h_resolution", 1920, 2048), OP(0x0251), SCREEN},
    {NUMBER("v_resolution", 1080, 1200), OP(0x0252), SCREEN},
    {CHOICE("aspect", "full"), OP(0x02CF), SCREEN,
     .options =
         OPTIONS(IS("real", 1), IS("custom", 2), IS("dynamic", 5), IS("normal", 6), IS("full", 7))},
    {NUMBER("zoom_h_expansion", 6, 100), OP(0x026D), SCREEN},
    {NUMBER("zoom_v_expansion", 9, 100), OP(0x026E), SCREEN},
    {NUMBER("zoom_h_position", 98, 200), OP(0x02CD), SCREEN},
    {NUMBER("zoom_v_position", 103, 200), OP(0x02CE), SCREEN},
    {RESET("screen_reset", 0x0006, SIM_SCREEN_MENU)},

    {NUMBER("balance", 49, 100), OP(0x0093), AUDIO},
    {NUMBER("treble", 54, 100), OP(0x008F), AUDIO},
    {NUMBER("bass", 58, 100), OP(0x0091), AUDIO},
    {CHOICE("speaker", "internal"), OP(0x02CC), AUDIO,
     .options = OPTIONS(IS("external", 1), IS("internal", 2))},
    {RESET("audio_reset", 0x0232, SIM_AUDIO_MENU)},

    {CHOICE("pip_size", "large"), OP(0x0272),
     .options = OPTIONS(IS("small", 1), IS("medium", 2), IS("large", 3))},
    {MOMENTARY("auto_adjust", 0x001E), .wait_ms = 6000},
    {SWITCH("power_save", "OFF", 1, 0), OP(0x00E1)},
    {CHOICE("language", "english"), OP(0x0068),
     .options = OPTIONS(IS("english", 1), IS("german", 2), IS("french", 3), IS("spanish", 4),
                        IS("japanese", 5), IS("italian", 6), IS("swedish", 7), IS("chinese", 8))},
    {SWITCH("screen_saver_gamma", "OFF", 2, 1), OP(0x02DC)},
    {SWITCH("screen_saver_brightness", "ON", 2, 1), OP(0x02DD)},
    {CHOICE("cooling_fan", "auto"), OP(0x027E),
     .options = OPTIONS(IS("auto", 1), IS("always_on", 2))},
    {NUMBER("screen_saver_motion", 120, 90), .scale = 10, OP(0x02DE)},
    {CHOICE("color_system", "auto"), OP(0x0222),
     .options = OPTIONS(IS("ntsc", 1), IS("pal", 2), IS("secam", 3), IS("auto", 4),
                        IS("ntsc_4_43", 5), IS("pal_60", 6))},
    {CHOICE("side_border_color", "black"), OP(0x02E0),
     .options = OPTIONS(IS("black", 0), IS("gray", 1), IS("white", 2))},
    {MOMENTARY("factory_reset", 0x0004), .effect = SIM_RESETS_ALL, .wait_ms = 30000},

    {NUMBER("osd_timeout", 30, 120), .min = 5, OP(0x00FC)},
    {NUMBER("information_osd", 5, 10), .min = 3, .zero_too = true, OP(0x023E)},
    {NUMBER("off_timer", 0, 24), OP(0x022C)},
    {NUMBER("osd_h_position", 127, 255), OP(0x0239)},
    {NUMBER("osd_v_position", 141, 255), OP(0x023A)},
    {CHOICE("osd_rotation", "off"), OP(0x0242),
     .options = OPTIONS(IS("off", 0), IS("rotate_90", 1), IS("mirror_h", 2), IS("mirror_v", 3),
                        IS("rotate_180", 4), IS("rotate_270", 5))},

    {CHOICE("input_resolution", "auto"), OP(0x02DB), ADVANCED,
     .options = OPTIONS(IS("auto", 1), IS("1024x768", 2), IS("1280x768", 3), IS("1360x768", 4),
                        IS("1366x768", 9), IS("1400x1050", 5), IS("1680x1050", 6),
                        IS("1600x1200", 7), IS("1920x1200", 8))},
    {CHOICE("black_level_expansion", "medium"), OP(0x0223), ADVANCED,
     .options = OPTIONS(IS("off", 1), IS("medium", 2), IS("high", 3))},
    {CHOICE("input_detect", "video_detect"), OP(0x0241), ADVANCED,
     .options = OPTIONS(IS("off", 2), IS("video_detect", 3), IS("auto_select", 4))},
    {CHOICE("scan_mode", "underscan"), OP(0x02E4), ADVANCED,
     .options = OPTIONS(IS("overscan", 1), IS("underscan", 2))},
    {SWITCH("scan_conversion", "ON", 2, 1), OP(0x0226), ADVANCED},
    {CHOICE("film_mode", "off"), OP(0x0224), ADVANCED,
     .options = OPTIONS(IS("off", 1), IS("auto", 2))},
    {NUMBER("monitor_id", 1, 26), .min = 1, OP(0x023F), .effect = SIM_MOVES_ID},
    {CHOICE("ir_lock", "unlocked"), OP(0x0240), ADVANCED,
     .options = OPTIONS(IS("locked", 1), IS("unlocked", 2), IS("primary", 3), IS("secondary", 4))},
    {NUMBER("tiling_h_monitors", 3, 5), .min = 1, OP(0x02D1), ADVANCED},
    {NUMBER("tiling_v_monitors", 4, 5), .min = 1, OP(0x02D2), ADVANCED},
    {NUMBER("tiling_position", 7, 25), .min = 1, OP(0x02D3), ADVANCED},
    {SWITCH("tiling", "OFF", 2, 1), OP(0x02D4), ADVANCED},
    {SWITCH("tiling_frame_compensation", "ON", 2, 1), OP(0x02D6), ADVANCED},
    {CHOICE("power_on_delay", "10s"), OP(0x02D9), ADVANCED,
     .options = OPTIONS(IS("off", 0), IS("2s", 2), IS("4s", 4), IS("6s", 6), IS("8s", 8),
                        IS("10s", 10), IS("20s", 20), IS("30s", 30), IS("40s", 40), IS("50s", 50))},
    {CHOICE("closed_caption", "off"), OP(0x02FE), ADVANCED,
     .options = OPTIONS(IS("off", 0), IS("cc1", 1), IS("cc2", 2), IS("cc3", 3), IS("cc4", 4),
                        IS("tt1", 5), IS("tt2", 6), IS("tt3", 7), IS("tt4", 8))},
    {RESET("advanced_reset", 0x02E5, SIM_ADVANCED_MENU)},

    {CHOICE("input", "hdmi1"), OP(0x0060), .options = inputs, .wait_ms = 5000},
    {CHOICE("picture_mode", "standard"), OP(0x021B),
     .options = OPTIONS(IS("srgb", 1), IS("bright", 3), IS("standard", 4), IS("cinema", 5))},
    {CHOICE("pip_mode", "off"), OP(0x0273),
     .options = OPTIONS(IS("off", 1), IS("pip", 2), IS("still", 4))},
    {CHOICE("pip_input", "displayport1"), OP(0x0274), .options = inputs},
    {MOMENTARY("still_capture", 0x0277)},
    {CHOICE("audio_input", "hdmi1"), OP(0x022F),
     .options = OPTIONS(IS("analog", 1), IS("hdmi1", 4), IS("displayport1", 5), IS("ops_analog", 7),
                        IS("ops_digital", 8))},
    {CHOICE("mute", "OFF"), OP(0x008D),
     .options = OPTIONS(IS("ON", 1), IS("OFF", 2), IS("OFF", 0))},
    {NUMBER("volume", 25, 100), OP(0x0062)},
    {NUMBER("pip_h_position", 88, 100), OP(0x0275)},
    {NUMBER("pip_v_position", 17, 100), OP(0x0276)},

    /* The sensor's number counts the rows from the selector to its reading. */
    {NUMBER("sensor", 1, 2), .min = 1, OP(0x0279), .is_selector = true},
    {NUMBER("temperature", 36, 255), .min = -55, .get = 0x027A},
    {NUMBER("temperature_2", 41, 255), .min = -55, .get = 0x027A},

    {CHOICE("control_lock", "unlocked"), OP(0x00E3),
     .options = OPTIONS(IS("unlocked", 0), IS("locked", 1))},
    {.name = "firmware", .type = SIM_VERSION, .initial = "1.02", .max = 0xFFFF, .get = 0x00C9},
    {NUMBER("operating_hours", 1234, 0xFFFF), .get = 0x0280, .reported_as_max = true},
};

const struct sim_model sim_iiyama_extended = {
    .profile = "iiyama-extended",
    .framing = &sim_iya,
    .settings = settings,
    .setting_count = ARRAY_SIZE(settings),
    .max_id = 26,
    .line = {.gap_ms = 600},
    .waits_after_any_on = true,
    .hears_broadcast = true,
};
