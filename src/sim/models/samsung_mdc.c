/* Samsung signage, from the MDC manual 13.7c; the habits are those measured on a DM75E. */
#include "sim/models/rows.h"

#define OP(code) CODES(code, code)
#define LEVEL(name_, initial_, code) \
    NUMBER(name_, initial_, 100), OP(code), PICTURE, .not_while = {"picture_mode", "calibration"}
#define FAULT(name_) CHOICE(name_, "ok"), .get = 0x0D, .options = faults
#define WALL(name_, initial_, max_) \
    NUMBER(name_, initial_, max_), .min = 1, .zero_too = true, OP(0x89), RARE

static const struct sim_option faults[] = {IS("ok", 0x00), IS("error", 0x01), {.name = NULL}};

static const struct sim_option inputs[] = {
    PC("hdmi1", 0x21, 0x22),
    PC("hdmi2", 0x23, 0x24),
    PC("hdmi3", 0x31, 0x32),
    PC("hdmi4", 0x33, 0x34),
    PC("dvi", 0x18, 0x1F),
    IS("displayport1", 0x25),
    IS("displayport2", 0x26),
    IS("displayport3", 0x27),
    IS("vga", 0x14),
    IS("ops", 0x50),
    IS("hdbaset", 0x55),
    IS("component", 0x08),
    IS("composite", 0x0C),
    IS("magicinfo", 0x20),
    IS("media", 0x60),
    IS("screen_mirroring", 0x61),
    IS("usb", 0x62),
    IS("url_launcher", 0x63),
    IS("web_browser", 0x65),
    REPORTED("s_video", 0x04),
    REPORTED("composite2", 0x0D),
    REPORTED("scart", 0x0E),
    REPORTED("bnc", 0x1E),
    REPORTED("tv", 0x30),
    REPORTED("tv", 0x40),
    REPORTED("ocm", 0x56),
    REPORTED("whiteboard", 0x64),
    REPORTED("remote_workspace", 0x66),
    {.name = NULL},
};

static const struct sim_option aspects[] = {
    IS("pc_16_9", 0x10),
    IS("pc_4_3", 0x18),
    IS("normal", 0x20),
    IS("16_9", 0x01),
    IS("4_3", 0x0B),
    IS("zoom", 0x04),
    IS("screen_fit", 0x09),
    IS("custom", 0x0D),
    REPORTED("auto_wide", 0x00),
    REPORTED("zoom1", 0x05),
    REPORTED("zoom2", 0x06),
    REPORTED("wide_fit", 0x0C),
    REPORTED("smart_view1", 0x0E),
    REPORTED("smart_view2", 0x0F),
    REPORTED("pc_21_9", 0x21),
    REPORTED("pc_custom", 0x22),
    REPORTED("wide_zoom", 0x31),
    REPORTED("21_9", 0x32),
    {.name = NULL},
};

static const struct sim_option picture_modes[] = {
    IS("shop_video", 0x20),
    IS("shop_text", 0x21),
    IS("office_video", 0x22),
    IS("office_text", 0x23),
    IS("terminal_video", 0x24),
    IS("terminal_text", 0x25),
    IS("wall_video", 0x26),
    IS("wall_text", 0x27),
    IS("calibration", 0x16),
    IS("dynamic", 0x00),
    IS("standard", 0x01),
    IS("cinema", 0x02),
    IS("user", 0x03),
    IS("natural", 0x04),
    REPORTED("calibration", 0x05),
    REPORTED("entertain", 0x10),
    REPORTED("internet", 0x11),
    REPORTED("text", 0x12),
    REPORTED("user", 0x13),
    REPORTED("advertisement", 0x14),
    REPORTED("information", 0x15),
    REPORTED("hdr_plus", 0x30),
    REPORTED("off", 0x50),
    {.name = NULL},
};

static const struct sim_setting settings[] = {
    /* The status command reports these five, in this order. */
    {SWITCH("power", "ON", 0x01, 0x00), OP(0x11), IN_STANDBY},
    {NUMBER("volume", 12, 100), OP(0x12)},
    {SWITCH("mute", "OFF", 0x01, 0x00), OP(0x13)},
    {CHOICE("input", "hdmi1"), OP(0x14), .options = inputs, .slow = true},
    {CHOICE("aspect", "pc_16_9"), OP(0x15), .options = aspects, .not_while = {"tiling", "ON"}},

    {SWITCH("backlight_power", "ON", 0x00, 0x01), OP(0xF9)},
    {NUMBER("backlight", 81, 100), OP(0x58), PICTURE},
    {LEVEL("brightness", 45, 0x25)},
    {LEVEL("contrast", 72, 0x24)},
    {LEVEL("sharpness", 63, 0x26)},
    {LEVEL("color", 54, 0x27), RARE},
    {LEVEL("tint", 48, 0x28), .step = 2, RARE},
    {CHOICE("picture_mode", "office_text"), OP(0x71), .options = picture_modes},
    {CHOICE("color_temperature", "off"), OP(0x3E), PICTURE, RARE,
     .options = OPTIONS(IS("cool2", 0x00), IS("cool", 0x01), IS("normal", 0x02), IS("warm", 0x03),
                        IS("warm2", 0x04), IS("off", 0x50), REPORTED("natural", 0x05))},
    {NUMBER("color_temperature_kelvin", 10000, 160), .min = 30, .step = 5, .lone_value = 28,
     .scale = 100, OP(0x3F), PICTURE, .only_while = {"color_temperature", "off"}},

    {FAULT("lamp_status")},
    {FAULT("temperature_status")},
    {CHOICE("light_sensor", "none"), .get = 0x0D,
     .options = OPTIONS(IS("none", 0x00), IS("error", 0x01), IS("ok", 0x02))},
    {SWITCH("signal", "ON", 0x00, 0x01), .get = 0x0D},
    {NUMBER("temperature", 38, 125), .min = -60, .get = 0x0D},
    {FAULT("fan_status")},
    {NUMBER("operating_hours", 4321, 2000000), .get = 0x83, .per_unit = 6, .wide = true, RARE},

    {LOCK("ir_lock", 0x01, 0x00), OP(0x36), IN_STANDBY},
    {LOCK("keypad_lock", 0x00, 0x01), OP(0x5F), IN_STANDBY},
    {LOCK("control_lock", 0x00, 0x01), OP(0x77), IN_STANDBY, RARE},
    {LOCK("safety_lock", 0x00, 0x01), OP(0x5D), IN_STANDBY},
    {SWITCH("osd", "ON", 0x01, 0x00), OP(0x70), RARE},
    {CHOICE("energy_saving", "off"), OP(0x92), RARE,
     .options = OPTIONS(IS("off", 0x00), IS("low", 0x01), IS("medium", 0x02), IS("high", 0x03),
                        IS("screen_off", 0x04))},
    {CHOICE("no_signal_standby", "auto"), OP(0x4A),
     .options = OPTIONS(IS("off", 0x00), IS("on", 0x01), IS("auto", 0x02))},
    {SWITCH("network_standby", "ON", 0x01, 0x00), OP(0xB5)},
    {CHOICE("speaker", "internal"), OP(0x68), RARE,
     .options = OPTIONS(IS("internal", 0x00), IS("external", 0x01))},
    {SWITCH("auto_power_off", "OFF", 0x01, 0x00), .get = 0xC6, .get_tail = BYTES(0x81)},

    {SWITCH("tiling", "OFF", 0x01, 0x00), OP(0x84), RARE, .not_while = {"input", "magicinfo"}},
    {SWITCH("tiling_frame_compensation", "OFF", 0x00, 0x01), OP(0x5C), RARE,
     .only_while = {"tiling", "ON"}},
    {WALL("tiling_h_monitors", 3, 15)},
    {WALL("tiling_v_monitors", 2, 15)},
    {WALL("tiling_position", 4, 225)},

    {TEXT("model", "QM55R"), .get = 0x8A},
    {TEXT("firmware", "T-KTM2ELAKUC-2340.4"), .max = 50, .get = 0x0E},
    {TEXT("serial", "SIM-MDC-000"), .get = 0x0B},

    {ACTION("key"), .set = 0xB0,
     .options = OPTIONS(IS("menu", 0x1A), IS("input", 0x01), IS("up", 0x60), IS("down", 0x61),
                        IS("left", 0x65), IS("right", 0x62), IS("ok", 0x68), IS("back", 0x58),
                        IS("exit", 0x2D), IS("home", 0x79), IS("info", 0x1F), IS("volume_up", 0x07),
                        IS("volume_down", 0x0B), IS("mute", 0x0F))},
    {SWITCH("show_id", "OFF", 0x01, 0x00), .set = 0xB9, RARE},
    {ACTION("restart"), .set = 0x11, .set_tail = BYTES(0x02), .effect = SIM_RESTARTS},
    {ACTION("picture_reset"), .set = 0x9F, .set_tail = BYTES(0x00), .effect = SIM_RESETS_MENU,
     PICTURE},
    {ACTION("factory_reset"), .set = 0x9F, .set_tail = BYTES(0x03), .effect = SIM_RESETS_ALL},
};

static void admit(const struct sim_display *display, struct sim_request *request)
{
    const struct sim_value *values = request->values;
    const bool is_wall = sim_row_is(display, request->first_row, "tiling_h_monitors");
    const bool needs_tiling =
        display->traits.wall_needs_tiling || (display->traits.mode_locks && request->is_write);

    if (is_wall && needs_tiling && !sim_display_holds(display, "tiling", "ON")) {
        request->status = SIM_REFUSED;
    } else if (request->is_write && sim_row_is(display, request->first_row, "mute") &&
               sim_display_is_busy(display)) {
        request->status = SIM_BUSY;
    } else if (request->is_write && is_wall && display->traits.mode_locks &&
               values[2].number > values[0].number * values[1].number) {
        request->status = SIM_TOO_HIGH;
    }
}

static void written(struct sim_display *display, int row, bool changed)
{
    (void)changed;
    if (sim_row_is(display, row, "volume")) {
        sim_display_put(display, "mute", "OFF");
        sim_display_be_busy(display, display->traits.mute_lock_ms);
    } else if (sim_row_is(display, row, "control_lock")) {
        const char *lock =
            sim_display_holds(display, "control_lock", "locked") ? "locked" : "unlocked";

        sim_display_put(display, "ir_lock", lock);
        sim_display_put(display, "keypad_lock", lock);
    } else if (sim_row_is(display, row, "tiling_position") &&
               sim_display_holds(display, "tiling_position", "0")) {
        sim_display_put(display, "tiling", "OFF");
    }
}

const struct sim_model sim_samsung_mdc = {
    .profile = "samsung-mdc",
    .framing = &sim_mdc,
    .settings = settings,
    .setting_count = ARRAY_SIZE(settings),
    .max_id = 255, /* FF is how an older model's ID 0 travels: 460MX-3 manual */
    .broadcast_id = 254,
    .has_id_0 = true,
    .hears_broadcast = true,
    .refuses_in_standby = true,
    .line = {.newest_client = true},
    .traits = {.pc_mode = true, .switching_ms = 2000, .mute_lock_ms = 2000},
    .admit = admit,
    .written = written,
};
