/* AG Neovo VW-55H2, from section 3 of its manual. */
#include "sim/models/rows.h"

static const struct sim_setting settings[] = {
    {SWITCH("power", "ON", 0x01, 0x00), CODES(0xAD, 0xAE), .standby = SIM_WORKS_IN_STANDBY},
    {CHOICE("input", "hdmi1"), CODES(0x50, 0x50),
     .options = OPTIONS(IS("hdmi1", 0x00), IS("hdmi2", 0x01), IS("displayport1", 0x03),
                        IS("displayport2", 0x04))},
    {CHOICE("picture_mode", "bright"), .set = 0xA1,
     .options =
         OPTIONS(IS("standard", 0x00), IS("soft", 0x01), IS("bright", 0x02), IS("user", 0x03))},
    {NUMBER("brightness", 71, 100), .set = 0x60},
    {NUMBER("contrast", 62, 100), CODES(0x61, 0x61)},
    {NUMBER("backlight", 83, 100), CODES(0x62, 0x62)},
    {NUMBER("sharpness", 24, 100), CODES(0x6A, 0x6A)},

    /* Section 3.8.1 cuts off the code of the first; 00 is the only one left. */
    {CHOICE("color_temperature", "warm"), .set = 0xCF,
     .options = OPTIONS(IS("normal", 0x00), IS("warm", 0x01), IS("cool", 0x02), IS("user", 0x03))},
    {NUMBER("red_gain", 234, 255), CODES(0x64, 0x64)},
    {NUMBER("green_gain", 215, 255), CODES(0x65, 0x65)},
    {NUMBER("blue_gain", 196, 255), CODES(0x66, 0x66)},
    {SWITCH("show_id", "OFF", 0x01, 0x00), .set = 0x21},
    {SWITCH("backlight_power", "ON", 0x73, 0x72), .option_is_code = true},
    {ACTION("key"), .option_is_code = true,
     .options = OPTIONS(IS("input", 0xB6), IS("menu", 0xB1), IS("ok", 0xB0), IS("up", 0xB2),
                        IS("down", 0xB3), IS("left", 0xB4), IS("right", 0xB5), IS("back", 0xDB))},
};

const struct sim_model sim_agneovo_vw = {
    .profile = "agneovo-vw",
    .framing = &sim_ea,
    .settings = settings,
    .setting_count = ARRAY_SIZE(settings),
    .max_id = 127,
    .hears_broadcast = true,
};
