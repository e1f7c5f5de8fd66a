/*
 * Samsung signage, from the MDC protocol manual 13.7c, whose section 2.1.xx describes command xx.
 * Waits that the manual lacks are from public notes on a DM75E.
 */
#include "codecs/profiles/rows.h"
#include "codecs/values/text_format.h"

enum {
    SERIAL_SIZE = 15,
    SERIAL_REPORT_SIZE = 18, /* the last bytes are reserved */
    KELVIN_CODE_MIN = 0x1C,
    KELVIN_CODE_MAX = 0xA0,
};

/* Other codes are of an older scale, which the manual misprints. */
static bool read_kelvin(const struct record *report, int32_t *code)
{
    *code = report->size > 0 ? report->at[0] : 0;
    return *code >= KELVIN_CODE_MIN && *code <= KELVIN_CODE_MAX;
}

static bool read_serial(const struct record *report, char text[VALUE_TEXT_SIZE])
{
    struct record serial = *report;

    serial.size = report->size == SERIAL_REPORT_SIZE ? SERIAL_SIZE : report->size;
    return text_ascii.read(&serial, text);
}

/* A display that is not tiled reports zeros, which are no values to write. */
static void mend_tiling(struct record *record)
{
    record->at[0] |= (record->at[0] & 0xF0) == 0 ? 0x10 : 0;
    record->at[0] |= (record->at[0] & 0x0F) == 0 ? 0x01 : 0;
    record->at[1] |= record->at[1] == 0 ? 1 : 0;
}

static const struct message get_faults = {.code = BYTES(0x0D)};
static const struct message get_tiling = {.code = BYTES(0x89)};
static const struct message set_tiling = {
    .writes = true, .code = BYTES(0x89), .record_size = 2, .mend = mend_tiling};

#define FF_IS_NULL .field.ff_is_unknown = true
#define SETTING(code_) GET_SET(code_, code_), FF_IS_NULL
#define LEVEL(code_) SETTING(code_), NUMBER(0, 100)
#define FAULTS(at_) .get = &get_faults, .field.at = (at_), FF_IS_NULL
#define OK_OR_ERROR OPTION("ok", 0x00), OPTION("error", 0x01)
#define LOCK(code_, unlocked, locked)             \
    GET_SET_IN_STANDBY(code_, code_), FF_IS_NULL, \
        ENUM(OPTION("unlocked", unlocked), OPTION("locked", locked))
#define RESET(kind) \
    ACTION(.code = BYTES(0x9F, kind), .settle_ms = 3000), .affects_all = true, .destructive = true

/* Each input and picture mode has its own values, and locks some. */
#define PICTURE                                                                               \
    "backlight", "brightness", "contrast", "sharpness", "color", "tint", "color_temperature", \
        "color_temperature_kelvin", "aspect"

/* A socket in PC mode is reported under a second code. */
static const struct option_code inputs[] = {
    OPTION("hdmi1", 0x21),
    OPTION("hdmi2", 0x23),
    OPTION("hdmi3", 0x31),
    OPTION("hdmi4", 0x33),
    OPTION("displayport1", 0x25),
    OPTION("displayport2", 0x26),
    OPTION("displayport3", 0x27),
    OPTION("dvi", 0x18),
    OPTION("vga", 0x14),
    OPTION("ops", 0x50),
    OPTION("hdbaset", 0x55),
    OPTION("component", 0x08),
    OPTION("composite", 0x0C),
    OPTION("magicinfo", 0x20),
    OPTION("media", 0x60),
    OPTION("screen_mirroring", 0x61),
    OPTION("usb", 0x62),
    OPTION("url_launcher", 0x63),
    OPTION("web_browser", 0x65),
    REPORTED("hdmi1", 0x22),
    REPORTED("hdmi2", 0x24),
    REPORTED("hdmi3", 0x32),
    REPORTED("hdmi4", 0x34),
    REPORTED("dvi", 0x1F),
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

static const struct property properties[] = {
    {.name = "power",
     .get = READ(.code = BYTES(0x11), .in_standby = true),
     .set = WRITE(.code = BYTES(0x11), .timeout_ms = 2000, .in_standby = true),
     .summary_at = 1,
     SWITCH(0x01, 0x00)},
    {.name = "input",
     .is_mode = true,
     .type = TYPE_ENUM,
     .get = GET(0x14),
     .set = WRITE(.code = BYTES(0x14), .settle_ms = 3000),
     FF_IS_NULL,
     .summary_at = 4,
     .options = inputs,
     .affects = NAMES("signal", "picture_mode", PICTURE)},
    /* A write unmutes, and mute is then refused for 2 s. */
    {.name = "volume",
     .get = GET(0x12),
     .set = WRITE(.code = BYTES(0x12), .settle_ms = 2200),
     FF_IS_NULL,
     NUMBER(0, 100),
     .summary_at = 2,
     .affects = NAMES("mute")},
    {.name = "mute", SETTING(0x13), .summary_at = 3, SWITCH(0x01, 0x00)},
    {.name = "aspect",
     SETTING(0x15),
     .summary_at = 5,
     ENUM(OPTION("pc_16_9", 0x10), OPTION("pc_4_3", 0x18), OPTION("normal", 0x20),
          OPTION("16_9", 0x01), OPTION("4_3", 0x0B), OPTION("zoom", 0x04),
          OPTION("screen_fit", 0x09), OPTION("custom", 0x0D), REPORTED("auto_wide", 0x00),
          REPORTED("zoom1", 0x05), REPORTED("zoom2", 0x06), REPORTED("wide_fit", 0x0C),
          REPORTED("smart_view1", 0x0E), REPORTED("smart_view2", 0x0F), REPORTED("pc_21_9", 0x21),
          REPORTED("pc_custom", 0x22), REPORTED("wide_zoom", 0x31), REPORTED("21_9", 0x32))},
    {.name = "backlight_power", SETTING(0xF9), SWITCH(0x00, 0x01)},

    {.name = "signal", FAULTS(3), SWITCH(0x00, 0x01)},
    {.name = "temperature", FAULTS(4), .field.is_signed = true, CELSIUS(-60, 125)},
    {.name = "lamp_status", FAULTS(0), ENUM(OK_OR_ERROR)},
    {.name = "temperature_status", FAULTS(1), ENUM(OK_OR_ERROR)},
    /* 02 is a model without a fan. */
    {.name = "fan_status", FAULTS(5), ENUM(OK_OR_ERROR, REPORTED("ok", 0x02))},
    /* In steps of ten minutes. */
    {.name = "operating_hours", .get = GET(0x83), HOURS_COUNTER, .divisor = 6},
    {.name = "model", .get = GET(0x8A), IDENTITY},
    {.name = "firmware", .get = GET(0x0E), IDENTITY},
    {.name = "serial",
     .get = GET(0x0B),
     IDENTITY,
     .text = &(const struct text_format){.read = read_serial}},

    {.name = "backlight", LEVEL(0x58)},
    {.name = "brightness", LEVEL(0x25)},
    {.name = "contrast", LEVEL(0x24)},
    {.name = "sharpness", LEVEL(0x26)},
    {.name = "color", LEVEL(0x27)},
    {.name = "tint", LEVEL(0x28), .step = 2, .only_steps = true},
    {.name = "picture_mode",
     .is_mode = true,
     SETTING(0x71),
     ENUM(OPTION("shop_video", 0x20), OPTION("shop_text", 0x21), OPTION("office_video", 0x22),
          OPTION("office_text", 0x23), OPTION("terminal_video", 0x24),
          OPTION("terminal_text", 0x25), OPTION("wall_video", 0x26), OPTION("wall_text", 0x27),
          OPTION("calibration", 0x16), OPTION("dynamic", 0x00), OPTION("standard", 0x01),
          OPTION("cinema", 0x02), OPTION("user", 0x03), OPTION("natural", 0x04),
          REPORTED("calibration", 0x05), REPORTED("entertain", 0x10), REPORTED("internet", 0x11),
          REPORTED("text", 0x12), REPORTED("user", 0x13), REPORTED("advertisement", 0x14),
          REPORTED("information", 0x15), REPORTED("hdr_plus", 0x30), REPORTED("off", 0x50)),
     .affects = NAMES(PICTURE)},
    {.name = "color_temperature",
     .is_mode = true,
     SETTING(0x3E),
     ENUM(OPTION("cool2", 0x00), OPTION("cool", 0x01), OPTION("normal", 0x02), OPTION("warm", 0x03),
          OPTION("warm2", 0x04), OPTION("off", 0x50), REPORTED("natural", 0x05)),
     .affects = NAMES("color_temperature_kelvin")},
    {.name = "color_temperature_kelvin",
     SETTING(0x3F),
     .field.read = read_kelvin,
     NUMBER(2800, 16000),
     .hole_end = 3000,
     .scale = 100,
     .step = 500,
     .only_steps = true,
     .unit = "K"},

    {.name = "ir_lock", LOCK(0x36, 0x01, 0x00)},
    {.name = "keypad_lock", LOCK(0x5F, 0x00, 0x01)},
    {.name = "control_lock", LOCK(0x77, 0x00, 0x01), .affects = NAMES("ir_lock", "keypad_lock")},
    {.name = "safety_lock", LOCK(0x5D, 0x00, 0x01)},
    {.name = "osd", SETTING(0x70), SWITCH(0x01, 0x00)},
    {.name = "energy_saving",
     .is_mode = true,
     SETTING(0x92),
     ENUM(OPTION("off", 0x00), OPTION("low", 0x01), OPTION("medium", 0x02), OPTION("high", 0x03),
          OPTION("screen_off", 0x04))},
    {.name = "no_signal_standby",
     SETTING(0x4A),
     ENUM(OPTION("off", 0x00), OPTION("on", 0x01), OPTION("auto", 0x02))},
    {.name = "network_standby", SETTING(0xB5), SWITCH(0x01, 0x00)},
    {.name = "speaker", SETTING(0x68), ENUM(OPTION("internal", 0x00), OPTION("external", 0x01))},

    {.name = "tiling",
     .is_mode = true,
     SETTING(0x84),
     SWITCH(0x01, 0x00),
     .affects = NAMES("tiling_frame_compensation", "tiling_position", "aspect")},
    /* 2.1.5C has the codes the other way round, against 2.1.8B and the user manuals. */
    {.name = "tiling_frame_compensation", SETTING(0x5C), SWITCH(0x00, 0x01)},
    {.name = "tiling_h_monitors", PART(tiling, 0), .field.mask = 0xF0, NUMBER(1, 15)},
    {.name = "tiling_v_monitors", PART(tiling, 0), .field.mask = 0x0F, NUMBER(1, 15)},
    {.name = "tiling_position", PART(tiling, 1), FF_IS_NULL, NUMBER(1, 225)},

    {.name = "key",
     ACTION(.code = BYTES(0xB0)),
     .options = OPTIONS(OPTION("menu", 0x1A), OPTION("input", 0x01), OPTION("up", 0x60),
                        OPTION("down", 0x61), OPTION("left", 0x65), OPTION("right", 0x62),
                        OPTION("ok", 0x68), OPTION("back", 0x58), OPTION("exit", 0x2D),
                        OPTION("home", 0x79), OPTION("info", 0x1F), OPTION("volume_up", 0x07),
                        OPTION("volume_down", 0x0B), OPTION("mute", 0x0F)),
     .affects = NAMES("input", "volume", "mute")},
    {.name = "show_id", .set = SET(0xB9), SWITCH(0x01, 0x00)},
    {.name = "restart", RESTART(.code = BYTES(0x11, 0x02), .timeout_ms = 2000)},
    {.name = "picture_reset", RESET(0x00)},
    {.name = "factory_reset", RESET(0x03)},
};

const struct profile profile_samsung_mdc = {
    .name = "samsung-mdc",
    .maker = "Samsung",
    .model = "signage with MDC",
    .sources = SOURCE_MANUAL | SOURCE_CAPTURES | SOURCE_CLIENTS,
    .codec = &codec_mdc,
    .tcp_port = 1515,
    .max_id = 253,
    .has_id_zero = true,
    .has_broadcast = true,
    .command_gap_ms = 100,
    .timeout_ms = 1000,
    .power_settle_ms = 10000,
    .reconnect_after_silences = 2,
    .reconnects_after_on = true,
    .summary = READ(.code = BYTES(0x00), .in_standby = true),
    PROPERTIES(properties),
};
