/*
 * LG's webOS signage from about 2018. LG has no single protocol document: the rows are from the
 * command lists of several owner's manuals, and from public readings of a 75UH5F.
 */
#include "codecs/profiles/rows.h"
#include "codecs/values/text_format.h"

#include <stdio.h>
#include <string.h>

enum {
    KELVIN_CODE_MIN = 0x70,
    KELVIN_CODE_MAX = 0xD2,
    VERSION_DIGITS = 6,
};

static const struct message get_kelvin = {.code = ASCII("xu"), .report_size = 1};
static const struct message get_tiling = {.code = ASCII("dz"), .report_size = 3};

/* TVs and older signage have a scale of 00 to 64 under the same command. */
static bool is_in_kelvin(const struct record *report, uint8_t id)
{
    (void)id;
    return report->size > 0 && report->at[0] >= KELVIN_CODE_MIN && report->at[0] <= KELVIN_CODE_MAX;
}

static const struct variant_check checks[] = {
    {&get_kelvin, is_in_kelvin, "it reports no colour temperature in kelvin"}};

enum {
    IN_KELVIN = 1 << 0
};

/* A late reply to sv has the same letter, but spells no text. */
static bool read_model(const struct record *report, char text[VALUE_TEXT_SIZE])
{
    return text_ascii.read(report, text) && strchr(text, '?') == NULL;
}

/* The menu shows 041350 as 04.13.50. */
static bool read_firmware(const struct record *report, char text[VALUE_TEXT_SIZE])
{
    const char *digits = (const char *)report->at;

    text_ascii.read(report, text);
    if (report->size == VERSION_DIGITS && strspn(text, "0123456789") == VERSION_DIGITS) {
        snprintf(text, VALUE_TEXT_SIZE, "%.2s.%.2s.%.2s", digits, digits + 2, digits + 4);
    }
    return true;
}

/* FF is the question, so it is never a value. */
#define REPORT(code_) \
    .get = READ(.code = ASCII(code_), .report_size = 1), .field.ff_is_unknown = true
#define SETTING(code_) REPORT(code_), .set = WRITE(.code = ASCII(code_))
#define SLOW_SETTING(code_, ms) REPORT(code_), .set = WRITE(.code = ASCII(code_), .settle_ms = (ms))
#define LEVEL(code_) SETTING(code_), NUMBER(0, 100)

/* Each input and picture mode has its own values, and locks some. */
#define PICTURE \
    "backlight", "brightness", "contrast", "sharpness", "color", "tint", "color_temperature_kelvin"

/* Most sockets have one code for video and one for PC use. */
static const struct option_code inputs[] = {
    OPTION("hdmi1", 0x90),
    OPTION("hdmi2", 0x91),
    OPTION("hdmi3", 0x92),
    OPTION("displayport1", 0xC0),
    OPTION("dvi", 0x70),
    OPTION("ops", 0x98),
    OPTION("vga", 0x60),
    OPTION("component", 0x40),
    OPTION("composite", 0x20),
    OPTION("url_launcher", 0xE3),
    REPORTED("hdmi1", 0xA0),
    REPORTED("hdmi2", 0xA1),
    REPORTED("hdmi3", 0xA2),
    REPORTED("hdmi3", 0x96),
    REPORTED("hdmi3", 0xA6),
    REPORTED("hdmi3", 0xC2),
    REPORTED("hdmi3", 0xD2),
    REPORTED("displayport1", 0xD0),
    REPORTED("dvi", 0x80),
    REPORTED("ops", 0xA8),
    REPORTED("ops", 0x95),
    REPORTED("ops", 0xA5),
    REPORTED("media", 0xE0),
    REPORTED("other", 0xE1),
    REPORTED("multi_screen", 0xE2),
    REPORTED("usb_c", 0xC1),
    REPORTED("usb_c", 0xD1),
    REPORTED("hdbaset", 0xC3),
    REPORTED("hdbaset", 0xD3),
    {.name = NULL},
};

/* A reply repeats only its command's second letter, so rows that share one are not neighbours. */
static const struct property properties[] = {
    {.name = "power",
     .get = READ(.code = ASCII("ka"), .report_size = 1, .in_standby = true),
     .set = WRITE(.code = ASCII("ka"), .timeout_ms = 10000, .in_standby = true),
     SWITCH(0x01, 0x00)},
    {.name = "input",
     .is_mode = true,
     .type = TYPE_ENUM,
     SLOW_SETTING("xb", 2000),
     .options = inputs,
     .affects = NAMES("signal", "picture_mode", "aspect", PICTURE)},
    {.name = "volume", LEVEL("kf")},
    {.name = "mute", SETTING("ke"), SWITCH(0x00, 0x01)},
    {.name = "signal", REPORT("sv\x02"), SWITCH(0x01, 0x00)},
    {.name = "backlight_power",
     .type = TYPE_SWITCH,
     SETTING("kd"),
     .options = OPTIONS(OPTION("ON", 0x00), OPTION("OFF", 0x01), REPORTED("OFF", 0x10)),
     .affects = NAMES("screen_state", "backlight")},
    {.name = "screen_state",
     REPORT("sv\x03"),
     ENUM(OPTION("on", 0x00), OPTION("off", 0x01), OPTION("off_always", 0x02),
          OPTION("keep_edid", 0x03), OPTION("backlight_only", 0x04))},
    {.name = "temperature", REPORT("dn"), CELSIUS(0, 125)},
    {.name = "operating_hours",
     .get = READ(.code = ASCII("dl"), .coding = CODING_HEX_NUMBER),
     HOURS_COUNTER},
    /* 02 is a model without a fan. */
    {.name = "fan_status",
     REPORT("dw"),
     ENUM(OPTION("ok", 0x01), OPTION("error", 0x00), REPORTED("ok", 0x02))},
    {.name = "model",
     .get = READ(.code = ASCII("fv")),
     IDENTITY,
     .text = &(const struct text_format){.read = read_model}},
    {.name = "firmware",
     .get = READ(.code = ASCII("fz"), .coding = CODING_TEXT),
     IDENTITY,
     .text = &(const struct text_format){.read = read_firmware}},
    {.name = "serial", .get = READ(.code = ASCII("fy"), .coding = CODING_TEXT), IDENTITY},

    {.name = "backlight", LEVEL("mg")},
    {.name = "brightness", LEVEL("kh")},
    {.name = "contrast", LEVEL("kg")},
    {.name = "sharpness", SETTING("kk"), NUMBER(0, 50)},
    {.name = "color", LEVEL("ki")},
    {.name = "tint", LEVEL("kj")},
    {.name = "picture_mode",
     .is_mode = true,
     SETTING("dx"),
     ENUM(OPTION("mall", 0x00), OPTION("standard", 0x01), OPTION("corporate", 0x02),
          OPTION("transport", 0x03), OPTION("education", 0x04), OPTION("expert1", 0x05),
          OPTION("eco", 0x08), OPTION("calibration", 0x11), OPTION("hospital", 0x12),
          REPORTED("expert2", 0x06)),
     .affects = NAMES(PICTURE)},
    {.name = "color_temperature_kelvin",
     .get = &get_kelvin,
     .set = WRITE(.code = ASCII("xu")),
     .field.ff_is_unknown = true,
     .needs = IN_KELVIN,
     NUMBER(3200, 13000),
     .scale = 100,
     .offset = -8000,
     .unit = "K"},
    {.name = "aspect",
     SLOW_SETTING("kc", 1000),
     ENUM(OPTION("full", 0x02), OPTION("normal", 0x06), REPORTED("4_3", 0x01),
          REPORTED("zoom", 0x04), REPORTED("screen_fit", 0x09))},
    {.name = "energy_saving",
     .is_mode = true,
     SETTING("jq"),
     ENUM(OPTION("off", 0x00), OPTION("low", 0x01), OPTION("medium", 0x02), OPTION("high", 0x03),
          OPTION("auto", 0x04), REPORTED("screen_off", 0x05)),
     .affects = NAMES("backlight")},

    {.name = "control_lock", SETTING("km"), ENUM(OPTION("unlocked", 0x00), OPTION("locked", 0x01))},
    {.name = "keypad_lock",
     SETTING("to"),
     ENUM(OPTION("unlocked", 0x00), OPTION("all_but_power", 0x01), OPTION("locked", 0x02))},
    {.name = "osd", SETTING("kl"), SWITCH(0x01, 0x00)},
    {.name = "balance", LEVEL("kt")},
    {.name = "sound_mode",
     SETTING("dy"),
     ENUM(OPTION("standard", 0x01), OPTION("music", 0x02), OPTION("cinema", 0x03),
          OPTION("sports", 0x04), OPTION("game", 0x05), OPTION("news", 0x07))},
    {.name = "language",
     SETTING("fi"),
     ENUM(OPTION("czech", 0x00), OPTION("danish", 0x01), OPTION("german", 0x02),
          OPTION("english", 0x03), OPTION("spanish", 0x04), OPTION("greek", 0x05),
          OPTION("french", 0x06), OPTION("italian", 0x07), OPTION("dutch", 0x08),
          OPTION("norwegian", 0x09), OPTION("portuguese", 0x0A),
          OPTION("brazilian_portuguese", 0x0B), OPTION("russian", 0x0C), OPTION("finnish", 0x0D),
          OPTION("swedish", 0x0E), OPTION("korean", 0x0F), OPTION("simplified_chinese", 0x10),
          OPTION("japanese", 0x11), OPTION("traditional_chinese", 0x12), OPTION("arabic", 0x13),
          OPTION("turkish", 0x14), REPORTED("polish", 0x15))},

    {.name = "tiling", .get = &get_tiling, .field.at = 0, SWITCH(0x01, 0x00)},
    {.name = "tiling_v_monitors", .get = &get_tiling, .field.at = 1, NUMBER(0, 15)},
    {.name = "tiling_h_monitors", .get = &get_tiling, .field.at = 2, NUMBER(0, 15)},
    /* It has no read: dd ff would make a wall of 15 by 15. */
    {.name = "tiling_layout",
     .set = WRITE(.code = ASCII("dd")),
     ENUM(OPTION("off", 0x00), OPTION("2x1", 0x21), OPTION("1x2", 0x12), OPTION("3x1", 0x31),
          OPTION("1x3", 0x13), OPTION("2x2", 0x22), OPTION("3x2", 0x32), OPTION("2x3", 0x23),
          OPTION("3x3", 0x33), OPTION("4x4", 0x44)),
     .affects = NAMES("tiling", "tiling_v_monitors", "tiling_h_monitors", "tiling_position",
                      "tiling_frame_compensation")},
    {.name = "tiling_position", SETTING("di"), NUMBER(1, 225)},
    {.name = "tiling_frame_compensation", SETTING("dj"), SWITCH(0x01, 0x00)},

    {.name = "pm_mode",
     SETTING("sn\x0C"),
     ENUM(OPTION("power_off", 0x00), OPTION("keep_edid", 0x01), OPTION("screen_off", 0x02),
          OPTION("screen_off_always", 0x03), OPTION("backlight_only", 0x04),
          OPTION("network_ready", 0x05))},
    {.name = "wake_on_lan", SETTING("fw"), SWITCH(0x01, 0x00)},
    {.name = "no_signal_power_off", SETTING("fg"), SWITCH(0x01, 0x00)},
    {.name = "idle_power_off",
     SETTING("mn"),
     ENUM(OPTION("off", 0x00), OPTION("4h", 0x01), REPORTED("6h", 0x02), REPORTED("8h", 0x03))},
    {.name = "dpm_delay",
     SETTING("fj"),
     ENUM(OPTION("off", 0x00), OPTION("10s", 0x02), OPTION("1min", 0x04), OPTION("3min", 0x05),
          OPTION("5min", 0x06), OPTION("10min", 0x07))},
    {.name = "cold_start_power",
     SETTING("tr"),
     ENUM(OPTION("last", 0x00), OPTION("off", 0x01), OPTION("on", 0x02))},

    {.name = "key",
     ACTION(.code = ASCII("mc")),
     .options = OPTIONS(OPTION("menu", 0x43), OPTION("input", 0x0B), OPTION("up", 0x40),
                        OPTION("down", 0x41), OPTION("left", 0x07), OPTION("right", 0x06),
                        OPTION("ok", 0x44), OPTION("back", 0x28), OPTION("exit", 0x5B),
                        OPTION("home", 0x7C), OPTION("volume_up", 0x02),
                        OPTION("volume_down", 0x03), OPTION("mute", 0x09)),
     .affects = NAMES("input", "volume", "mute")},
    {.name = "restart", RESTART(.code = ASCII("ka"), .tail = BYTES(0x02), .timeout_ms = 10000)},
    {.name = "picture_reset",
     ACTION(.code = ASCII("fk"), .tail = BYTES(0x00), .settle_ms = 3000),
     .affects_all = true,
     .destructive = true},
};

const struct profile profile_lg_signage = {
    .name = "lg-signage",
    .maker = "LG",
    .model = "webOS signage",
    .sources = SOURCE_MANUAL | SOURCE_CAPTURES | SOURCE_CLIENTS,
    .codec = &codec_lg,
    .tcp_port = 9761,
    .max_id = 255,
    .has_broadcast = true,
    .command_gap_ms = 150,
    .timeout_ms = 2000,
    .power_settle_ms = 10000,
    .start_ms = 60000,
    .broadcast_quiet_ms = 2000,
    .reconnect_after_silences = 1,
    .replies_look_alike = true,
    PROPERTIES(properties),
    CHECKS(checks),
};
