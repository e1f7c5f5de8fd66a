/* Philips signage, from the SICP specification 2.10. */
#include "sim/models/sicp_rows.h"

static const struct sim_option inputs[] = {
    SICP_INPUTS,
    SICP_FURTHER_INPUTS(IS),
    IS("usb_c", 0x1F),
    IS("usb_c2", 0x25),
    IS("android", 0x1E),
    IS("kiosk", 0x20),
    IS("google_cast", 0x23),
    REPORTED("vga2", 0x1A),
    REPORTED("vga3", 0x1B),
    REPORTED("whiteboard", 0x1C),
    REPORTED("cms_web", 0x1D),
    REPORTED("smart_info", 0x21),
    REPORTED("tuner", 0x22),
    REPORTED("interact", 0x24),
    {.name = NULL},
};

static const struct sim_option keys[] = {
    IS("home", 0x54),    IS("input", 0x38),  IS("options", 0x40),   IS("info", 0x0F),
    IS("up", 0x58),      IS("down", 0x59),   IS("left", 0x5A),      IS("right", 0x5B),
    IS("ok", 0x5C),      IS("back", 0x0A),   IS("volume_up", 0x10), IS("volume_down", 0x11),
    IS("mute", 0x0D),    IS("play", 0x2C),   IS("pause", 0x30),     IS("stop", 0x31),
    IS("forward", 0x28), IS("rewind", 0x2B), {.name = NULL},
};

static const struct sim_setting settings[] = {
    SICP_ROWS,
    {CHOICE("input", "hdmi1"), CODES(0xAD, 0xAC), .options = inputs, .set_tail = BYTES(0, 1, 0),
     .report_tail = BYTES(0, 1, 0)},
    {NUMBER("volume", 12, 100), CODES(0x45, 0x44)},
    {NUMBER("audio_out_volume", 22, 100), CODES(0x45, 0x44), RARE},
    {SWITCH("mute", "OFF", 0x01, 0x00), CODES(0x46, 0x47)},
    {SWITCH("backlight_power", "ON", 0x00, 0x01), CODES(0x71, 0x72), RARE},
    {SWITCH("av_mute", "OFF", 0x01, 0x00), CODES(0x7A, 0x7B), RARE},
    {SWITCH("signal", "ON", 0x01, 0x00), .get = 0x59},
    {CHOICE("picture_mode", "standard"), CODES(0x65, 0x66), RARE, .not_while = {"input", "android"},
     .options =
         OPTIONS(IS("bright", 0x00), IS("srgb", 0x01), IS("vivid", 0x02), IS("natural", 0x03),
                 IS("standard", 0x04), IS("video", 0x05), IS("static_signage", 0x06),
                 IS("text", 0x07), IS("energy_saving", 0x08), IS("soft", 0x09), IS("user", 0x0A))},
    {CHOICE("power_save_mode", "mode4"), CODES(0xD3, 0xD2),
     .options = OPTIONS(IS("mode1", 0x04), IS("mode2", 0x05), IS("mode3", 0x06), IS("mode4", 0x07),
                        REPORTED("off", 0x00), REPORTED("video", 0x01), REPORTED("rgb", 0x02),
                        REPORTED("rgb_and_video", 0x03))},
    {CHOICE("input_detect", "off"), CODES(0xAF, 0xAE),
     .options = OPTIONS(IS("off", 0x00), IS("auto_select", 0x01), IS("pc_only", 0x03),
                        IS("video_only", 0x04), IS("failover", 0x05))},

    {SWITCH("tiling", "OFF", 0x01, 0x00), CODES(0x23, 0x22)},
    {SWITCH("tiling_frame_compensation", "OFF", 0x01, 0x00), CODES(0x23, 0x22)},
    {NUMBER("tiling_position", 2, 150), .min = 1, CODES(0x23, 0x22)},
    {NUMBER("tiling_size", 18, 150), .min = 1, CODES(0x23, 0x22)}, /* rows and columns */

    {NUMBER("temperature", 28, 100), .get = 0x2F},
    {NUMBER("temperature_2", 31, 100), .get = 0x2F, RARE},
    {TEXT("model", "43BDL4550D/00"), .get = 0xA1, .get_tail = BYTES(0x00)},
    {TEXT("firmware", "FB04.11"), .get = 0xA1, .get_tail = BYTES(0x01)},
    {TEXT("build_date", "2024/03/18"), .get = 0xA1, .get_tail = BYTES(0x02)},
    {TEXT("protocol_version", "2.10"), .get = 0xA2, .get_tail = BYTES(0x00)},
    {TEXT("platform", "BDL4550D"), .get = 0xA2, .get_tail = BYTES(0x01)},
    {TEXT("serial", "SIM-BDL-00"), .get = 0x15},

    SICP_SCHEDULES(inputs),
    {ACTION("key"), .set = 0xFE, .set_tail = BYTES(0x00), .options = keys, RARE},
    {ACTION("restart"), .set = 0x57, .set_tail = BYTES(0x00), .effect = SIM_RESTARTS, RARE},
};

/* On many Android models the picture's record works on external inputs only. */
static void admit(const struct sim_display *display, struct sim_request *request)
{
    if (display->traits.mode_locks && sim_row_is(display, request->first_row, "brightness") &&
        sim_display_holds(display, "input", "android")) {
        request->status = SIM_REFUSED;
    }
}

static void written(struct sim_display *display, int row, bool changed)
{
    if (changed && sim_row_is(display, row, "av_mute")) {
        const bool muted = sim_display_holds(display, "av_mute", "ON");

        sim_display_put(display, "mute", muted ? "ON" : "OFF");
        sim_display_put(display, "backlight_power", muted ? "OFF" : "ON");
    }
}

const struct sim_model sim_philips_sicp = {
    .profile = "philips-sicp",
    .framing = &sim_sicp,
    .settings = settings,
    .setting_count = ARRAY_SIZE(settings),
    .max_id = 255,
    .hears_broadcast = true,
    .refuses_in_standby = true,
    .traits = {.reply_group = 1},
    .admit = admit,
    .written = written,
    .day_bit_0_is_weekly = true,
    .max_schedule_tag = 8,
};
