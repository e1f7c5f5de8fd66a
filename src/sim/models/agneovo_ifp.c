/* AG Neovo IFP6504E-AE, from section 4 of its manual. */
#include "sim/models/rows.h"

static const struct sim_setting settings[] = {
    {SWITCH("power", "ON", 0x01, 0x00), CODES(0xA9, 0xA8), .standby = SIM_WORKS_IN_STANDBY},
    {NUMBER("contrast", 62, 100), CODES(0x6B, 0x6A)},
    {NUMBER("brightness", 71, 100), CODES(0x69, 0x68)},
    {NUMBER("volume", 25, 100), CODES(0x45, 0x44)},
    {SWITCH("mute", "OFF", 0x01, 0x00), CODES(0xE1, 0xE0)},

    /* The examples of section 4.6 use VGA, which its list of sources lacks. */
    {CHOICE("input", "hdmi1"), CODES(0xAD, 0xAC), .set_tail = BYTES(0, 0, 0),
     .report_tail = BYTES(0, 0, 0),
     .options =
         OPTIONS(IS("hdmi2", 0x06), IS("hdmi1", 0x0D), IS("hdmi3", 0x0F), IS("android", 0x14),
                 IS("usb_c", 0x2C), IS("ops", 0x30), IS("hdmi_front", 0x31),
                 IS("displayport1", 0x32), IS("usb_c_front", 0x33), REPORTED("vga", 0x05))},
    {CHOICE("aspect", "16_9"), CODES(0x3B, 0x3A),
     .options = OPTIONS(IS("4_3", 0x00), IS("16_9", 0x06))},
    {CHOICE("language", "english"), CODES(0xC0, 0xC1),
     .options = OPTIONS(IS("english", 0x00), IS("traditional_chinese", 0x09))},
    {CHOICE("picture_mode", "soft"), CODES(0xD1, 0xD0),
     .options =
         OPTIONS(IS("standard", 0x00), IS("bright", 0x01), IS("soft", 0x02), IS("user", 0x03))},
    {NUMBER("backlight", 83, 100), CODES(0x31, 0x30)},
    {CHOICE("color_temperature", "normal"), CODES(0x35, 0x34),
     .options = OPTIONS(IS("cool", 0x03), IS("normal", 0x04), IS("warm", 0x06))},
    {CHOICE("ir_lock", "unlocked"), CODES(0x1D, 0x1C),
     .options = OPTIONS(IS("unlocked", 0x01), IS("locked", 0x02))},
    {ACTION("key"), .set = 0xFD,
     .options = OPTIONS(IS("menu", 0xA1), IS("input", 0xA2), IS("volume_up", 0xA3),
                        IS("volume_down", 0xA4), IS("mute", 0xA5), IS("up", 0xA6), IS("down", 0xA7),
                        IS("left", 0xA8), IS("right", 0xA9), IS("ok", 0xB1), IS("back", 0xB2))},
    {TEXT("firmware", "201911152025"), .get = 0xA2, .get_tail = BYTES(0x00)},
    {TEXT("model", "AG Neovo IFP6504E-AE"), .get = 0xA2, .get_tail = BYTES(0x01)},
    {CHOICE("keypad_lock", "locked"), CODES(0x1B, 0x1A),
     .options = OPTIONS(IS("unlocked", 0x01), IS("locked", 0x02))},
    {ACTION("force_power_off"), .set = 0x18, .set_tail = BYTES(0x01), .effect = SIM_CUTS_POWER},
    {CHOICE("main_power", "ON"), .get = 0x19, .options = OPTIONS(IS("ON", 0x02))},
};

const struct sim_model sim_agneovo_ifp = {
    .profile = "agneovo-ifp",
    .framing = &sim_a6,
    .settings = settings,
    .setting_count = ARRAY_SIZE(settings),
    .max_id = 255,
    .acks_with_set_code = true,
    .unlisted_is_parse_error = true,
};
