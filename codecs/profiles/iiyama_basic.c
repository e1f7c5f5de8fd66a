/* iiyama displays by the basic commands of their serial control specification, 4.1. */
#include "codecs/profiles/iiyama.h"

/* An option whose code is two characters. */
#define PAIR(name_, first, second) OPTION(name_, (first) << 8 | (second))

#define GET_DECIMAL(text) \
    .get = READ(.code = ASCII(text), .coding = CODING_DECIMAL), .field.wide = true

/* The manual's "control on" is unlocked. */
#define LOCK ENUM(OPTION("unlocked", '1'), OPTION("locked", '0'))

static const struct property properties[] = {
    {.name = "power",
     .type = TYPE_SWITCH,
     .get = READ(.code = ASCII("vP"), .in_standby = true),
     .set = WRITE(.in_standby = true),
     .options = OPTIONS({.name = "ON", .code = '1', .write_code = '!'},
                        {.name = "OFF", .code = '0', .write_code = '"'})},
    {.name = "input",
     .get = READ(.code = ASCII("vI")),
     .set = WRITE(.code = ASCII("_"), INPUT_TIMING),
     .field.wide = true,
     ENUM(PAIR("hdmi1", 'r', '1'), PAIR("hdmi2", 'r', '7'), PAIR("dvi", 'r', '2'),
          PAIR("vga", 'r', '3'), PAIR("ops", 'r', '5'), PAIR("displayport1", 'r', '6'),
          PAIR("composite", 'v', '1'), PAIR("component", 'v', '2'), PAIR("s_video", 'v', '3'))},
    {.name = "backlight",
     GET_DECIMAL("vB"),
     .set = WRITE(.code = ASCII("_b"), .coding = CODING_DECIMAL),
     NUMBER(0, 100)},
    {.name = "temperature", GET_DECIMAL("tc1"), IIYAMA_TEMPERATURE},
    {.name = "temperature_2", GET_DECIMAL("tc2"), IIYAMA_TEMPERATURE},
    {.name = "picture_mode",
     .get = READ(.code = ASCII("vM")),
     .field.wide = true,
     ENUM(PAIR("bright", 'p', '1'), PAIR("standard", 'p', '2'))},
    {.name = "ir_lock", .get = READ(.code = ASCII("vR")), .set = WRITE(.code = ASCII("_i")), LOCK},
    {.name = "keypad_lock",
     .get = READ(.code = ASCII("vL")),
     .set = WRITE(.code = ASCII("_k")),
     LOCK},
    {.name = "key",
     ACTION(.code = ASCII("r"), .wakes = true),
     .field.wide = true,
     .options = OPTIONS(PAIR("volume_up", '0', '6'), PAIR("volume_down", '0', '7'),
                        PAIR("av_mute", 'a', '6'))},
    {.name = "auto_adjust", ACTION(.code = ASCII("r09"), AUTO_SETUP_TIMING, .wakes = true)},
    {.name = "force_power_off",
     ACTION(.code = ASCII("\"\""), FORCED_OFF_TIMING),
     .affects = NAMES("power"),
     .destructive = true},
};

const struct profile profile_iiyama_basic = {
    .name = "iiyama-basic",
    .model = "Basic command set",
    IIYAMA,
    .codec = &codec_iya_basic,
    PROPERTIES(properties),
};
