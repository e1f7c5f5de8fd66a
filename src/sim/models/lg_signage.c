/* LG webOS signage, from pages of several manuals and readings of a 75UH5F-HJ. */
#include "sim/models/rows.h"

#define OP(letters) .get_text = (letters), .set_text = (letters)

/* The second code of a socket is that of its PC mode, which may be written too. */
#define SOCKET(name_, code, pc_code) PC(name_, code, pc_code), IS(name_, pc_code)

static const struct sim_option inputs[] = {
    SOCKET("hdmi1", 0x90, 0xA0),
    SOCKET("hdmi2", 0x91, 0xA1),
    SOCKET("hdmi2", 0x99, 0xA9),
    SOCKET("hdmi3", 0x92, 0xA2),
    SOCKET("hdmi3", 0x96, 0xA6),
    SOCKET("hdmi3", 0x97, 0xA7),
    SOCKET("hdmi3", 0xC2, 0xD2),
    SOCKET("displayport1", 0xC0, 0xD0),
    SOCKET("ops", 0x98, 0xA8),
    SOCKET("ops", 0x95, 0xA5),
    SOCKET("usb_c", 0xC1, 0xD1),
    SOCKET("hdbaset", 0xC3, 0xD3),
    IS("dvi", 0x70),
    IS("dvi", 0x80),
    IS("vga", 0x60),
    IS("component", 0x40),
    IS("composite", 0x20),
    IS("url_launcher", 0xE3),
    REPORTED("media", 0xE0),
    REPORTED("other", 0xE1),
    REPORTED("multi_screen", 0xE2),
    {.name = NULL},
};

enum {
    ONE_TILE = 0x11 /* which means off: WS50BS manual */
};

/* Columns, then rows. */
/* clang-format off */
#define LAYOUT(h, v) IS(#h "x" #v, (h) << 4 | (v))
#define LAYOUTS(h)                                                                      \
    LAYOUT(h, 1), LAYOUT(h, 2), LAYOUT(h, 3), LAYOUT(h, 4), LAYOUT(h, 5), LAYOUT(h, 6), \
    LAYOUT(h, 7), LAYOUT(h, 8), LAYOUT(h, 9), LAYOUT(h, 10), LAYOUT(h, 11),             \
    LAYOUT(h, 12), LAYOUT(h, 13), LAYOUT(h, 14), LAYOUT(h, 15)

static const struct sim_option layouts[] = {
    IS("off", 0x00),
    REPORTED("15x15", 0xFF), /* on other models, that is a get */
    LAYOUTS(1), LAYOUTS(2), LAYOUTS(3), LAYOUTS(4), LAYOUTS(5), LAYOUTS(6), LAYOUTS(7), LAYOUTS(8),
    LAYOUTS(9), LAYOUTS(10), LAYOUTS(11), LAYOUTS(12), LAYOUTS(13), LAYOUTS(14), LAYOUTS(15),
    {.name = NULL},
};
/* clang-format on */

static const struct sim_option languages[] = {
    IS("czech", 0x00),
    IS("danish", 0x01),
    IS("german", 0x02),
    IS("english", 0x03),
    IS("spanish", 0x04),
    IS("greek", 0x05),
    IS("french", 0x06),
    IS("italian", 0x07),
    IS("dutch", 0x08),
    IS("norwegian", 0x09),
    IS("portuguese", 0x0A),
    IS("brazilian_portuguese", 0x0B),
    IS("russian", 0x0C),
    IS("finnish", 0x0D),
    IS("swedish", 0x0E),
    IS("korean", 0x0F),
    IS("simplified_chinese", 0x10),
    IS("japanese", 0x11),
    IS("traditional_chinese", 0x12),
    IS("arabic", 0x13),
    IS("turkish", 0x14),
    REPORTED("polish", 0x15),
    {.name = NULL},
};

static const struct sim_setting settings[] = {
    {SWITCH("power", "ON", 0x01, 0x00), OP("ka"), IN_STANDBY},
    {CHOICE("input", "hdmi1"), OP("xb"), .options = inputs},
    {NUMBER("volume", 12, 100), OP("kf")},
    {SWITCH("mute", "OFF", 0x00, 0x01), OP("ke")},
    {CHOICE("backlight_power", "ON"), OP("kd"),
     .options = OPTIONS(IS("ON", 0x00), IS("OFF", 0x01), REPORTED("OFF", 0x10))},
    {NUMBER("backlight", 75, 100), OP("mg"), PICTURE, .only_while = {"backlight_power", "ON"},
     .not_while = {"energy_saving", "auto"}},
    {NUMBER("brightness", 46, 100), OP("kh"), PICTURE},
    {NUMBER("contrast", 87, 100), OP("kg"), PICTURE},
    {NUMBER("sharpness", 25, 50), OP("kk"), PICTURE},
    {NUMBER("color", 58, 100), OP("ki"), PICTURE, .not_while = {"input", "vga"}},
    {NUMBER("tint", 49, 100), OP("kj"), PICTURE, .not_while = {"input", "vga"}},
    {CHOICE("picture_mode", "standard"), OP("dx"),
     .options =
         OPTIONS(IS("mall", 0x00), IS("standard", 0x01), IS("corporate", 0x02),
                 IS("transport", 0x03), IS("education", 0x04), IS("expert1", 0x05), IS("eco", 0x08),
                 IS("calibration", 0x11), IS("hospital", 0x12), REPORTED("expert2", 0x06))},
    {NUMBER("color_temperature_kelvin", 9300, 0xD2), .min = 0x70, .scale = 100, .offset = -8000,
     OP("xu"), PICTURE, RARE},
    {CHOICE("aspect", "full"), OP("kc"),
     .options = OPTIONS(IS("full", 0x02), IS("normal", 0x06), REPORTED("4_3", 0x01),
                        REPORTED("zoom", 0x04), REPORTED("screen_fit", 0x09))},
    {CHOICE("energy_saving", "low"), OP("jq"),
     .options = OPTIONS(IS("off", 0x00), IS("low", 0x01), IS("medium", 0x02), IS("high", 0x03),
                        IS("auto", 0x04), REPORTED("screen_off", 0x05))},

    {SWITCH("signal", "ON", 0x01, 0x00), .get_text = "sv", .get_tail = BYTES(0x02)},
    {CHOICE("screen_state", "on"), .get_text = "sv", .get_tail = BYTES(0x03), RARE,
     .options = OPTIONS(IS("on", 0x00), IS("off", 0x01), IS("off_always", 0x02),
                        IS("keep_edid", 0x03), IS("backlight_only", 0x04))},
    {NUMBER("temperature", 32, 255), .get_text = "dn"},
    {NUMBER("operating_hours", 7210, 999999), .get_text = "dl", .wide = true},
    {CHOICE("fan_status", "ok"), .get_text = "dw", RARE,
     .options = OPTIONS(IS("error", 0x00), IS("ok", 0x01), IS("ok", 0x02))},

    {LOCK("control_lock", 0x00, 0x01), OP("km")},
    {CHOICE("keypad_lock", "unlocked"), OP("to"), RARE,
     .options = OPTIONS(IS("unlocked", 0x00), IS("all_but_power", 0x01), IS("locked", 0x02))},
    {SWITCH("osd", "ON", 0x01, 0x00), OP("kl"), .not_while = {"input", "media"}},
    {NUMBER("balance", 53, 100), OP("kt"), RARE},
    {CHOICE("sound_mode", "standard"), OP("dy"),
     .options = OPTIONS(IS("standard", 0x01), IS("music", 0x02), IS("cinema", 0x03),
                        IS("sports", 0x04), IS("game", 0x05), IS("news", 0x07))},
    {CHOICE("language", "english"), OP("fi"), .options = languages},

    {SWITCH("tiling", "OFF", 0x01, 0x00), .get_text = "dz", RARE},
    {NUMBER("tiling_v_monitors", 0, 15), .get_text = "dz", RARE},
    {NUMBER("tiling_h_monitors", 0, 15), .get_text = "dz", RARE},
    {CHOICE("tiling_layout", "off"), .set_text = "dd", RARE, .options = layouts},
    {NUMBER("tiling_position", 1, 225), .min = 1, OP("di"), RARE},
    {SWITCH("tiling_frame_compensation", "OFF", 0x01, 0x00), OP("dj"), RARE,
     .only_while = {"tiling", "ON"}},

    {CHOICE("pm_mode", "network_ready"), OP("sn"), .get_tail = BYTES(0x0C), RARE,
     .options = OPTIONS(IS("power_off", 0x00), IS("keep_edid", 0x01), IS("screen_off", 0x02),
                        IS("screen_off_always", 0x03), IS("backlight_only", 0x04),
                        IS("network_ready", 0x05))},
    {NUMBER("sn_a3", 1, 255), .get_text = "sn", .get_tail = BYTES(0xA3)}, /* as in a capture */
    {SWITCH("wake_on_lan", "ON", 0x01, 0x00), OP("fw")},
    {SWITCH("no_signal_power_off", "OFF", 0x01, 0x00), OP("fg")},
    {CHOICE("idle_power_off", "off"), OP("mn"),
     .options =
         OPTIONS(IS("off", 0x00), IS("4h", 0x01), REPORTED("6h", 0x02), REPORTED("8h", 0x03))},
    {CHOICE("dpm_delay", "off"), OP("fj"), RARE,
     .options = OPTIONS(IS("off", 0x00), IS("10s", 0x02), IS("1min", 0x04), IS("3min", 0x05),
                        IS("5min", 0x06), IS("10min", 0x07))},
    {CHOICE("cold_start_power", "last"), OP("tr"),
     .options = OPTIONS(IS("last", 0x00), IS("off", 0x01), IS("on", 0x02))},

    {TEXT("model", "75UH5F-HJ"), .get_text = "fv", .hex_text = true, RARE},
    {TEXT("firmware", "04.13.50"), .get_text = "fz"},
    {TEXT("serial", "SIMLGX00"), .get_text = "fy"},

    {ACTION("key"), .set_text = "mc",
     .options = OPTIONS(IS("menu", 0x43), IS("input", 0x0B), IS("up", 0x40), IS("down", 0x41),
                        IS("left", 0x07), IS("right", 0x06), IS("ok", 0x44), IS("back", 0x28),
                        IS("exit", 0x5B), IS("home", 0x7C), IS("volume_up", 0x02),
                        IS("volume_down", 0x03), IS("mute", 0x09))},
    {ACTION("restart"), .set_text = "ka", .set_tail = BYTES(0x02), .effect = SIM_RESTARTS, RARE},
    {ACTION("picture_reset"), .set_text = "fk", .set_tail = BYTES(0x00), .effect = SIM_RESETS_MENU,
     PICTURE},
};

static void admit(const struct sim_display *display, struct sim_request *request)
{
    if (display->traits.mode_locks && request->is_write &&
        sim_row_is(display, request->first_row, "tiling_position") &&
        request->values[0].number >
            (int64_t)sim_display_value(display, "tiling_h_monitors")->number *
                sim_display_value(display, "tiling_v_monitors")->number) {
        request->status = SIM_TOO_HIGH;
    }
}

static int layout_of(const struct sim_display *display)
{
    const int columns = sim_display_value(display, "tiling_h_monitors")->number & 0x0F;
    const int rows = sim_display_value(display, "tiling_v_monitors")->number & 0x0F;

    return sim_display_holds(display, "tiling", "ON") && columns * rows > 0 ? columns << 4 | rows
                                                                            : 0;
}

static void changed(struct sim_display *display, int row)
{
    const int code = display->states[row].value.number;

    if (sim_row_is(display, row, "tiling_layout")) {
        sim_display_put(display, "tiling", code != 0 && code != ONE_TILE ? "ON" : "OFF");
        sim_display_value(display, "tiling_h_monitors")->number = code >> 4;
        sim_display_value(display, "tiling_v_monitors")->number = code & 0x0F;
    } else if (sim_row_is(display, row, "tiling") ||
               sim_row_is(display, row, "tiling_h_monitors") ||
               sim_row_is(display, row, "tiling_v_monitors")) {
        sim_display_value(display, "tiling_layout")->number = layout_of(display);
    } else if (sim_row_is(display, row, "backlight_power")) {
        sim_display_put(display, "screen_state", code == 0 ? "on" : "off");
    }
}

const struct sim_model sim_lg_signage = {
    .profile = "lg-signage",
    .framing = &sim_lg,
    .settings = settings,
    .setting_count = ARRAY_SIZE(settings),
    .max_id = 255,
    .hears_broadcast = true,
    .refuses_in_standby = true,
    .admit = admit,
    .changed = changed,
};
