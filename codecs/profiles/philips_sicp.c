/*
 * Philips signage with SICP 1.88 or later, from the SICP specification 2.10. Many rows look like
 * iiyama's ProLite, but other codes mean other things there, so the two tables share nothing.
 */
#include "codecs/profiles/rows.h"
#include "codecs/values/text_format.h"

#include <stdlib.h>

static const struct message get_volumes = {.code = BYTES(0x45)};
static const struct message get_video = {.code = BYTES(0x33)};
static const struct message get_tiling = {.code = BYTES(0x23)};
static const struct message get_temperatures = {.code = BYTES(0x2F)};
static const struct message get_version = {.code = BYTES(0xA2, 0x00)};

/* Some platforms have one volume, or no schedule tag. As many bytes go back as came. */
static const struct message set_volumes = {.writes = true, .code = BYTES(0x44), .record_size = 2};
static const struct message set_video = {.writes = true, .code = BYTES(0x32), .record_size = 7};
static const struct message set_tiling = {.writes = true, .code = BYTES(0x22), .record_size = 4};
static const struct message set_schedule = {.writes = true, .code = BYTES(0x5A), .record_size = 8};

/* Before 2.10, the code of a remote key was a colour calibration command. */
static bool has_keys(const struct record *report, uint8_t id)
{
    char text[VALUE_TEXT_SIZE];
    char *end = NULL;

    (void)id;
    text_ascii.read(report, text);
    const long major = strtol(text + (text[0] == 'V' || text[0] == 'v'), &end, 10);
    return *end == '.' && (major > 2 || (major == 2 && strtol(end + 1, NULL, 10) >= 10));
}

static const struct variant_check checks[] = {
    {&get_version, has_keys, "it does not report SICP 2.10 or later"}};

enum {
    HAS_KEYS = 1 << 0
};

#define INPUTS                                                                                  \
    OPTION("hdmi1", 0x0D), OPTION("hdmi2", 0x06), OPTION("hdmi3", 0x0F), OPTION("hdmi4", 0x19), \
        OPTION("displayport1", 0x0A), OPTION("displayport2", 0x07), OPTION("dvi", 0x0E),        \
        OPTION("vga", 0x05), OPTION("ops", 0x0B), OPTION("usb", 0x0C), OPTION("usb_c", 0x1F),   \
        OPTION("usb_c2", 0x25), OPTION("browser", 0x10), OPTION("cms", 0x11),                   \
        OPTION("internal_storage", 0x13), OPTION("media_player", 0x16),                         \
        OPTION("pdf_player", 0x17), OPTION("custom", 0x18), OPTION("android", 0x1E),            \
        OPTION("kiosk", 0x20), OPTION("google_cast", 0x23), REPORTED("composite", 0x01),        \
        REPORTED("s_video", 0x02), REPORTED("component", 0x03), REPORTED("usb2", 0x08),         \
        REPORTED("dvi_card", 0x09), REPORTED("media_server", 0x12), REPORTED("vga2", 0x1A),     \
        REPORTED("vga3", 0x1B), REPORTED("whiteboard", 0x1C), REPORTED("cms_web", 0x1D),        \
        REPORTED("smart_info", 0x21), REPORTED("tuner", 0x22), REPORTED("interact", 0x24)

static const struct schedule_layout schedule_layout = {PAGED_SCHEDULE_LAYOUT, .weekly = 0x01};
static const struct option_code schedule_inputs[] = {
    INPUTS, REPORTED("none", 0x00), {.name = NULL}};

/* Many Android models have these only on their external inputs. */
#define PICTURE                                                                     \
    "brightness", "color", "contrast", "sharpness", "tint", "black_level", "gamma", \
        "color_temperature"

static const struct property properties[] = {
    {.name = "power", GET_SET_IN_STANDBY(0x19, 0x18), SWITCH(0x02, 0x01)},
    /* The tail chooses no playlist, and shows the input's label. */
    {.name = "input",
     .is_mode = true,
     .get = GET(0xAD),
     .set = WRITE(.code = BYTES(0xAC), .tail = BYTES(0x00, 0x01, 0x00)),
     ENUM(INPUTS),
     .affects = NAMES("signal", "picture_mode", "aspect", PICTURE)},
    {.name = "volume", PART(volumes, 0), NUMBER(0, 100)},
    {.name = "audio_out_volume", PART(volumes, 1), NUMBER(0, 100)},
    {.name = "mute", GET_SET(0x46, 0x47), SWITCH(0x01, 0x00)},
    {.name = "backlight_power", GET_SET(0x71, 0x72), SWITCH(0x00, 0x01)},
    {.name = "av_mute",
     GET_SET(0x7A, 0x7B),
     SWITCH(0x01, 0x00),
     .affects = NAMES("mute", "backlight_power")},
    {.name = "signal", .get = GET(0x59), SWITCH(0x01, 0x00)},
    {.name = "temperature", .get = &get_temperatures, .field.at = 0, CELSIUS(0, 100)},
    {.name = "temperature_2", .get = &get_temperatures, .field.at = 1, CELSIUS(0, 100)},
    {.name = "operating_hours",
     .get = GET(0x0F, 0x02),
     .field.wide = true,
     NUMBER(0, UINT16_MAX),
     .unit = "h"},
    {.name = "model", .get = GET(0xA1, 0x00), IDENTITY},
    {.name = "firmware", .get = GET(0xA1, 0x01), IDENTITY},
    {.name = "build_date", .get = GET(0xA1, 0x02), IDENTITY},
    {.name = "platform", .get = GET(0xA2, 0x01), IDENTITY},
    {.name = "protocol_version", .get = &get_version, IDENTITY},
    {.name = "serial", .get = GET(0x15), IDENTITY},

    {.name = "brightness", PART(video, 0), NUMBER(0, 100)},
    {.name = "color", PART(video, 1), NUMBER(0, 100)},
    {.name = "contrast", PART(video, 2), NUMBER(0, 100)},
    {.name = "sharpness", PART(video, 3), NUMBER(0, 100)},
    {.name = "tint", PART(video, 4), NUMBER(0, 100)},
    {.name = "black_level", PART(video, 5), NUMBER(0, 100)},
    {.name = "gamma",
     PART(video, 6),
     ENUM(OPTION("native", 0x01), OPTION("s_gamma", 0x02), OPTION("2_2", 0x03), OPTION("2_4", 0x04),
          OPTION("dicom", 0x05))},
    {.name = "aspect",
     GET_SET(0x3B, 0x3A),
     .field.mask = 0x0F,
     ENUM(OPTION("normal", 0x00), OPTION("custom", 0x01), OPTION("real", 0x02),
          OPTION("full", 0x03), OPTION("21_9", 0x04), OPTION("dynamic", 0x05),
          OPTION("16_9", 0x06))},
    {.name = "color_temperature",
     GET_SET(0x35, 0x34),
     ENUM(OPTION("user", 0x00), OPTION("native", 0x01), OPTION("10000k", 0x03),
          OPTION("9300k", 0x04), OPTION("7500k", 0x05), OPTION("6500k", 0x06),
          OPTION("5000k", 0x09), OPTION("4000k", 0x0A), OPTION("3000k", 0x0D),
          OPTION("user2", 0x12), REPORTED("11000k", 0x02), REPORTED("5770k", 0x07),
          REPORTED("5500k", 0x08), REPORTED("3400k", 0x0B), REPORTED("3350k", 0x0C),
          REPORTED("2800k", 0x0E), REPORTED("2600k", 0x0F), REPORTED("1850k", 0x10))},
    {.name = "picture_mode",
     .is_mode = true,
     GET_SET(0x65, 0x66),
     ENUM(OPTION("bright", 0x00), OPTION("srgb", 0x01), OPTION("vivid", 0x02),
          OPTION("natural", 0x03), OPTION("standard", 0x04), OPTION("video", 0x05),
          OPTION("static_signage", 0x06), OPTION("text", 0x07), OPTION("energy_saving", 0x08),
          OPTION("soft", 0x09), OPTION("user", 0x0A)),
     .affects = NAMES(PICTURE)},

    {.name = "ir_lock",
     GET_SET(0x1D, 0x1C),
     ENUM(OPTION("unlocked", 0x01), OPTION("locked", 0x02), OPTION("all_but_power", 0x03),
          OPTION("all_but_volume", 0x04), OPTION("primary", 0x05), OPTION("secondary", 0x06),
          OPTION("all_but_power_and_volume", 0x07))},
    {.name = "keypad_lock",
     GET_SET(0x1B, 0x1A),
     ENUM(OPTION("unlocked", 0x01), OPTION("locked", 0x02), OPTION("all_but_power", 0x03),
          OPTION("all_but_volume", 0x04), OPTION("all_but_power_and_volume", 0x07))},
    {.name = "cold_start_power",
     GET_SET(0xA4, 0xA3),
     ENUM(OPTION("off", 0x00), OPTION("on", 0x01), OPTION("last", 0x02))},
    /* The manual calls it pixel shift. 5B, for automatic, reads as 910 and is never written. */
    {.name = "screen_saver_motion", GET_SET(0xB1, 0xB2), NUMBER(0, 900), .scale = 10, .unit = "s"},
    {.name = "power_save_mode",
     GET_SET(0xD3, 0xD2),
     ENUM(OPTION("mode1", 0x04), OPTION("mode2", 0x05), OPTION("mode3", 0x06),
          OPTION("mode4", 0x07), REPORTED("off", 0x00), REPORTED("video", 0x01),
          REPORTED("rgb", 0x02), REPORTED("rgb_and_video", 0x03))},
    {.name = "input_detect",
     GET_SET(0xAF, 0xAE),
     ENUM(OPTION("off", 0x00), OPTION("auto_select", 0x01), OPTION("pc_only", 0x03),
          OPTION("video_only", 0x04), OPTION("failover", 0x05))},

    /* The tail means "keep the rest". The wall's size has no row: its coding varies by model. */
    {.name = "tiling",
     .get = &get_tiling,
     .set = WRITE(.code = BYTES(0x22), .tail = BYTES(0x02, 0x00, 0x00)),
     SWITCH(0x01, 0x00)},
    {.name = "tiling_frame_compensation", PART(tiling, 1), SWITCH(0x01, 0x00)},
    {.name = "tiling_position", PART(tiling, 2), NUMBER(1, 150)},
    {PAGED_SCHEDULE(1)},
    {PAGED_SCHEDULE(2)},
    {PAGED_SCHEDULE(3)},
    {PAGED_SCHEDULE(4)},
    {PAGED_SCHEDULE(5)},
    {PAGED_SCHEDULE(6)},
    {PAGED_SCHEDULE(7)},

    {.name = "key",
     ACTION(.code = BYTES(0xFE), .tail = BYTES(0x00)),
     .needs = HAS_KEYS,
     .options =
         OPTIONS(OPTION("home", 0x54), OPTION("input", 0x38), OPTION("options", 0x40),
                 OPTION("info", 0x0F), OPTION("up", 0x58), OPTION("down", 0x59),
                 OPTION("left", 0x5A), OPTION("right", 0x5B), OPTION("ok", 0x5C),
                 OPTION("back", 0x0A), OPTION("volume_up", 0x10), OPTION("volume_down", 0x11),
                 OPTION("mute", 0x0D), OPTION("play", 0x2C), OPTION("pause", 0x30),
                 OPTION("stop", 0x31), OPTION("forward", 0x28), OPTION("rewind", 0x2B)),
     .affects = NAMES("input", "volume", "mute")},
    {.name = "restart", RESTART(.code = BYTES(0x57, 0x00))},
};

const struct profile profile_philips_sicp = {
    .name = "philips-sicp",
    .maker = "Philips",
    .model = "signage with SICP",
    .sources = SOURCE_MANUAL | SOURCE_CAPTURES | SOURCE_CLIENTS,
    .codec = &codec_sicp,
    .tcp_port = 5000,
    .max_id = 255,
    .has_broadcast = true,
    .command_gap_ms = 100,
    .timeout_ms = 1000,
    .power_settle_ms = 12000,
    .nacks_unknown = true,
    PROPERTIES(properties),
    CHECKS(checks),
};
