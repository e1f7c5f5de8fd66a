/* AG Neovo VA4301, VA5501 and VA6501, from the command list of their manual. */
#include "sim/models/rows.h"

/* The set list of item 30 alone has D-Sub, which the model lacks as an input. */
static const struct sim_option inputs[] = {
    IS("hdmi1", 0x0D), IS("hdmi2", 0x06),     IS("hdmi3", 0x0F),
    IS("usb", 0x0C),   REPORTED("vga", 0x05), {.name = NULL},
};

static const struct sim_setting settings[] = {
    {SWITCH("power", "ON", 0x02, 0x01), CODES(0x19, 0x18), .standby = SIM_WORKS_IN_STANDBY},
    {CHOICE("input", "hdmi1"), CODES(0xAD, 0xAC), .set_tail = BYTES(0, 0, 0), .options = inputs},
    {NUMBER("volume", 12, 30), CODES(0x45, 0x44), .set_tail = BYTES(0xFF),
     .report_tail = BYTES(0xFF)},

    /* The lengths of items 11 and 15 call for more bytes than the manual explains. */
    {NUMBER("backlight", 41, 50), CODES(0x33, 0x32)},
    {NUMBER("video_byte_2", 52, 255), CODES(0x33, 0x32)},
    {NUMBER("contrast", 63, 100), CODES(0x33, 0x32)},
    {NUMBER("video_byte_4", 24, 255), CODES(0x33, 0x32)},
    {NUMBER("video_byte_5", 45, 255), CODES(0x33, 0x32)},
    {NUMBER("video_byte_6", 56, 255), CODES(0x33, 0x32)},
    {NUMBER("video_byte_7", 4, 255), CODES(0x33, 0x32)},
    {NUMBER("red_gain", 91, 100), CODES(0x37, 0x36)},
    {NUMBER("green_gain", 82, 100), CODES(0x37, 0x36)},
    {NUMBER("blue_gain", 73, 100), CODES(0x37, 0x36)},
    {NUMBER("gain_byte_4", 7, 255), CODES(0x37, 0x36)},
    {NUMBER("gain_byte_5", 8, 255), CODES(0x37, 0x36)},
    {NUMBER("gain_byte_6", 9, 255), CODES(0x37, 0x36)},

    {CHOICE("color_temperature", "6500k"), CODES(0x35, 0x34),
     .options = OPTIONS(IS("user", 0x00), IS("9300k", 0x04), IS("7200k", 0x05), IS("6500k", 0x06))},
    {CHOICE("picture_mode", "standard"), CODES(0x39, 0x38), .set_tail = BYTES(0),
     .options =
         OPTIONS(IS("vivid", 0x00), IS("standard", 0x01), IS("soft", 0x02), IS("video", 0x03))},
    {CHOICE("aspect", "full"), CODES(0x3B, 0x3A),
     .options = OPTIONS(IS("real", 0x02), IS("full", 0x03))},
    {NUMBER("treble", 14, 31), CODES(0x43, 0x42)},
    {NUMBER("bass", 18, 31), CODES(0x43, 0x42)},
    {CHOICE("ir_lock", "unlocked"), CODES(0x1D, 0x1C),
     .options = OPTIONS(IS("unlocked", 0x01), IS("locked", 0x02), IS("all_but_power", 0x03),
                        IS("all_but_volume", 0x04))},
    {CHOICE("keypad_lock", "locked"), CODES(0x1B, 0x1A),
     .options = OPTIONS(IS("unlocked", 0x01), IS("locked", 0x02))},
    {CHOICE("language", "english"), CODES(0xC0, 0xC1),
     .options =
         OPTIONS(IS("english", 0x00), IS("german", 0x01), IS("french", 0x03), IS("spanish", 0x05),
                 IS("polish", 0x07), IS("traditional_chinese", 0x09), IS("japanese", 0x0A))},

    {NUMBER("temperature", 34, 100), .get = 0x2F, .report_tail = BYTES(0xFF)},
    {TEXT("model", "VA5501"), .get = 0xA1, .get_tail = BYTES(0x00)},
    {TEXT("firmware", "V1.07"), .get = 0xA1, .get_tail = BYTES(0x01)},
    {TEXT("build_date", "2023-05-17"), .get = 0xA1, .get_tail = BYTES(0x02)},
    {TEXT("serial", "SIM-VA-"), .get = 0x15},

    {SCHEDULE_PAGE(1, "disabled 07:15 19:45 hdmi2 mon,tue,wed weekly"), .options = inputs},
    {SCHEDULE_PAGE(2, "disabled 08:20 - usb thu once tag3"), .options = inputs},
    {SCHEDULE_PAGE(3, "disabled - 21:35 hdmi3 fri weekly"), .options = inputs},
    {SCHEDULE_PAGE(4, "disabled 09:40 17:50 hdmi1 sat,sun weekly"), .options = inputs},
    {SCHEDULE_PAGE(5, "disabled 10:05 16:10 usb tue once tag7"), .options = inputs},
    {SCHEDULE_PAGE(6, "disabled 00:00 23:59 hdmi2 sun weekly"), .options = inputs},
    {SCHEDULE_PAGE(7, "disabled - - hdmi1 - once"), .options = inputs},

    {ACTION("factory_reset"), .set = 0xFE, .effect = SIM_RESETS_ALL},
};

const struct sim_model sim_agneovo_va = {
    .profile = "agneovo-va",
    .framing = &sim_a6,
    .settings = settings,
    .setting_count = ARRAY_SIZE(settings),
    .max_id = 255,
    .needs_whole_records = true,
    .day_bit_0_is_weekly = true,
    .max_schedule_tag = 7,
};
