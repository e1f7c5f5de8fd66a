/* AG Neovo VW-55H2 video wall, from its preliminary command manual. */
#include "codecs/profiles/agneovo.h"

#define GET_AND_SET(code_) .get = READ(.code = BYTES(code_), .tail = BYTES(0x00)), .set = SET(code_)

static const struct property properties[] = {
    {.name = "power",
     .get = READ(.code = BYTES(0xAD), .tail = BYTES(0x00), .in_standby = true),
     .set = WRITE(.code = BYTES(0xAE), .in_standby = true),
     SWITCH(0x01, 0x00)},
    {.name = "input",
     GET_AND_SET(0x50),
     ENUM(OPTION("hdmi1", 0x00), OPTION("hdmi2", 0x01), OPTION("displayport1", 0x03),
          OPTION("displayport2", 0x04))},
    {.name = "backlight", GET_AND_SET(0x62), NUMBER(0, 100)},
    {.name = "contrast", GET_AND_SET(0x61), NUMBER(0, 100)},
    {.name = "sharpness", GET_AND_SET(0x6A), NUMBER(0, 100)},
    {.name = "red_gain", GET_AND_SET(0x64), NUMBER(0, 255)},
    {.name = "green_gain", GET_AND_SET(0x65), NUMBER(0, 255)},
    {.name = "blue_gain", GET_AND_SET(0x66), NUMBER(0, 255)},
    {.name = "brightness", .set = SET(0x60), NUMBER(0, 100)},
    /* 3.8.1 cuts off the code for normal; 00 is the only gap. */
    {.name = "color_temperature",
     .set = SET(0xCF),
     ENUM(OPTION("normal", 0x00), OPTION("warm", 0x01), OPTION("cool", 0x02),
          OPTION("user", 0x03))},
    {.name = "picture_mode",
     .set = SET(0xA1),
     ENUM(OPTION("standard", 0x00), OPTION("soft", 0x01), OPTION("bright", 0x02),
          OPTION("user", 0x03))},
    {.name = "show_id", .set = SET(0x21), SWITCH(0x01, 0x00)},
    /* In these two the option is the command byte, and the value is 00. */
    {.name = "backlight_power", .set = WRITE(.tail = BYTES(0x00)), SWITCH(0x73, 0x72)},
    {.name = "key",
     ACTION(.tail = BYTES(0x00)),
     .options = OPTIONS(OPTION("ok", 0xB0), OPTION("menu", 0xB1), OPTION("up", 0xB2),
                        OPTION("down", 0xB3), OPTION("left", 0xB4), OPTION("right", 0xB5),
                        OPTION("input", 0xB6), OPTION("back", 0xDB)),
     .affects = NAMES("input")},
};

const struct profile profile_agneovo_vw = {
    .name = "agneovo-vw",
    .model = "VW-55H2",
    AGNEOVO(100),
    .codec = &codec_ea,
    .tcp_port = 42552,
    .max_id = 127,
    .has_broadcast = true,
    PROPERTIES(properties),
};
