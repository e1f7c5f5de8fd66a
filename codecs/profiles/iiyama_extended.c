/*
 * iiyama displays by the extended commands of their serial control specification, 4.2 to 12 and
 * appendix A.
 *
 * Section 6.2 has the temperature one opcode lower than the appendix, and all of page 02 may be
 * shifted alike, so that a write would hit the neighbouring setting. The checks below find out, by
 * reads that both layouts define, before anything else on that page is touched.
 *
 * The X4071 (by the client mvillion/iiyama_x4071) has the appendix's layout but lacks 02/79, and
 * has other codes than the manual for pip_mode and language.
 */
#include "codecs/profiles/hex_message_rows.h"
#include "codecs/profiles/iiyama.h"

enum {
    MAX_ID = 26
};

static const struct message get_02_79 = {.code = BYTES(0x02, 0x79)};
static const struct message get_monitor_id = {.code = BYTES(0x02, 0x3F)};
static const struct message get_model = {.code = BYTES(0xC2, 0x17),
                                         .reply = BYTES(0xC3, 0x17),
                                         .coding = CODING_TEXT,
                                         .in_standby = true};
static const struct message get_serial = {.code = BYTES(0xC2, 0x16),
                                          .reply = BYTES(0xC3, 0x16),
                                          .coding = CODING_TEXT,
                                          .in_standby = true};

/* -1 for a report that is too short. */
static int word_at(const struct record *report, size_t at)
{
    return report->size >= REPORT_SIZE ? report->at[at] << 8 | report->at[at + 1] : -1;
}

static bool is_sensor_selector(const struct record *report, uint8_t id)
{
    (void)id;
    return word_at(report, AT_MAXIMUM) == 2;
}

static bool is_sensor_reading(const struct record *report, uint8_t id)
{
    (void)id;
    return word_at(report, AT_MAXIMUM) == 0xFF;
}

static bool is_no_sensor_reading(const struct record *report, uint8_t id)
{
    return !is_sensor_reading(report, id);
}

/* On a shifted page ir_lock answers, whose value may equal the ID but whose maximum is 4. */
static bool is_monitor_id(const struct record *report, uint8_t id)
{
    return word_at(report, AT_MAXIMUM) >= MAX_ID && word_at(report, AT_VALUE) == id;
}

/* Section 12 can be read either way, and a serial of digits fits both; the model name decides. */
static bool is_hex_text(const struct record *report, uint8_t id)
{
    (void)id;
    return text_is_hex_pairs(report);
}

static const struct variant_check checks[] = {
    {.get = &get_02_79, .passes = is_sensor_selector},
    {.get = &get_02_79, .passes = is_sensor_reading},
    {.get = &get_monitor_id, .passes = is_monitor_id},
    {.get = &get_model, .passes = is_hex_text},
    {.get = &get_02_79, .passes = is_no_sensor_reading},
    {.get = &get_02_79, .passes = check_is_reported},
};

enum {
    SENSORS_AS_APPENDIX = 1 << 0,
    SENSORS_AS_SECTION_6_2 = 1 << 1,
    ID_AS_APPENDIX = 1 << 2,
    HEX_TEXT = 1 << 3,
    NOT_AS_SECTION_6_2 = 1 << 4,
    CODES_AS_MANUAL = 1 << 5,
    PAGE_02_AS_APPENDIX = NOT_AS_SECTION_6_2 | ID_AS_APPENDIX,
};

static const struct schedule_layout schedule_layout = {PROGRAM_LAYOUT};

/* Not the codes of the input parameter. */
static const struct option_code schedule_inputs[] = {
    OPTION("hdmi1", 0x00),
    OPTION("hdmi2", 0x0A),
    OPTION("dvi", 0x01),
    OPTION("vga", 0x02),
    OPTION("component", 0x04),
    OPTION("composite", 0x05),
    OPTION("s_video", 0x06),
    OPTION("last", 0x07),
    OPTION("ops", 0x08),
    OPTION("displayport1", 0x09),
    {.name = NULL},
};

static const struct option_code inputs[] = {
    OPTION("hdmi1", 3),      OPTION("hdmi2", 18),  OPTION("vga", 1), OPTION("dvi", 4),
    OPTION("composite", 5),  OPTION("s_video", 7), OPTION("ops", 8), OPTION("displayport1", 9),
    OPTION("component", 12), {.name = NULL},
};

#define ON_PAGE(page) .needs = (page) == 0x02 ? PAGE_02_AS_APPENDIX : 0
#define OPCODE(page, opcode) .get = GET(page, opcode), .set = SET(page, opcode), VALUE_FIELD
#define PARAMETER(page, opcode) OPCODE(page, opcode), ON_PAGE(page)
#define LEVEL(page, opcode) PARAMETER(page, opcode), UP_TO_MAXIMUM(0)

/* A parameter that acts when 1 is written. */
#define MOMENTARY(page, opcode, ...) \
    ACTION(.code = BYTES(page, opcode), .tail = BYTES(0x00, 0x01), __VA_ARGS__), ON_PAGE(page)
#define RESET(page, opcode) \
    MOMENTARY(page, opcode, RESET_TIMING), .affects_all = true, .destructive = true

#define SENSOR(name_, selector, sensor) \
    .name = (name_), SELECTED(selector, sensor), IIYAMA_TEMPERATURE
#define TEMPERATURE(name_, sensor)                                         \
    {                                                                      \
        SENSOR(name_, 0x79, sensor), .needs = SENSORS_AS_APPENDIX,         \
                                     .otherwise = &(const struct property) \
        {                                                                  \
            SENSOR(name_, 0x78, sensor), .needs = SENSORS_AS_SECTION_6_2   \
        }                                                                  \
    }

#define SAVE(code_) ACTION(.code = BYTES(code_), .reply = BYTES(code_), .result_at = 1, SAVE_TIMING)

#define SCHEDULE(number) PROGRAM(number, 0x13, 7)

/* A full read takes a minute and goes in this order, so what people look at comes first. */
static const struct property properties[] = {
    {.name = "power",
     .type = TYPE_SWITCH,
     .get = READ(GET_POWER),
     .set = WRITE(POWER_CONTROL, .in_standby = true),
     VALUE_FIELD,
     .options = OPTIONS(OPTION("ON", 0x01), OPTION("OFF", 0x04), REPORTED("OFF", 0x0F))},
    {.name = "input",
     .type = TYPE_ENUM,
     .get = GET(0x00, 0x60),
     .set = WRITE(.code = BYTES(0x00, 0x60), INPUT_TIMING),
     VALUE_FIELD,
     .options = inputs},
    {.name = "volume", LEVEL(0x00, 0x62), .broadcasts = true},
    {.name = "mute",
     .type = TYPE_SWITCH,
     PARAMETER(0x00, 0x8D),
     .options = OPTIONS(OPTION("ON", 1), OPTION("OFF", 2), REPORTED("OFF", 0))},

    {.name = "model", .get = &get_model, IDENTITY, .text = &text_ascii_or_hex_pairs},
    {.name = "serial",
     .get = &get_serial,
     IDENTITY,
     .text = &text_hex_pairs,
     .needs = HEX_TEXT,
     .otherwise = &(const struct property){.name = "serial", .get = &get_serial, IDENTITY}},
    {.name = "firmware", .get = GET(0x00, 0xC9), IDENTITY, .text = &text_version},
    TEMPERATURE("temperature", 1),
    TEMPERATURE("temperature_2", 2),
    /* The value field holds the minutes. */
    {.name = "operating_hours",
     .get = GET(0x02, 0x80),
     ON_PAGE(0x02),
     .field = {.at = AT_MAXIMUM, .wide = true},
     NUMBER(0, UINT16_MAX),
     .unit = "h"},
    {.name = "self_diagnosis", SELF_DIAGNOSIS},

    {.name = "brightness", LEVEL(0x00, 0x10), .broadcasts = true},
    {.name = "contrast", LEVEL(0x00, 0x12)},
    {.name = "sharpness", LEVEL(0x00, 0x8C)},
    {.name = "tint", LEVEL(0x00, 0x90)},
    {.name = "color", LEVEL(0x02, 0x20)},
    {.name = "black_level", LEVEL(0x00, 0x92)},
    {.name = "noise_reduction", LEVEL(0x02, 0x21)},
    {.name = "red_gain", LEVEL(0x00, 0x16)},
    {.name = "green_gain", LEVEL(0x00, 0x18)},
    {.name = "blue_gain", LEVEL(0x00, 0x1A)},
    {.name = "picture_mode",
     PARAMETER(0x02, 0x1B),
     ENUM(OPTION("srgb", 1), OPTION("bright", 3), OPTION("standard", 4), OPTION("cinema", 5))},
    {.name = "gamma",
     PARAMETER(0x02, 0x69),
     ENUM(OPTION("native", 1), OPTION("2_2", 4), OPTION("option", 5), OPTION("s_gamma", 7),
          OPTION("2_4", 8))},
    {.name = "color_temperature_kelvin",
     PARAMETER(0x00, 0x0C),
     NUMBER(2600, 10000),
     .offset = 2600,
     .scale = 100,
     .unit = "K"},

    {.name = "h_position", LEVEL(0x00, 0x20)},
    {.name = "v_position", LEVEL(0x00, 0x30)},
    {.name = "pixel_clock", LEVEL(0x00, 0x0E)},
    {.name = "clock_phase", LEVEL(0x00, 0x3E)},
    {.name = "h_resolution", LEVEL(0x02, 0x51)},
    {.name = "v_resolution", LEVEL(0x02, 0x52)},
    {.name = "aspect",
     PARAMETER(0x02, 0xCF),
     ENUM(OPTION("real", 1), OPTION("custom", 2), OPTION("dynamic", 5), OPTION("normal", 6),
          OPTION("full", 7))},
    {.name = "zoom_h_expansion", PARAMETER(0x02, 0x6D), NUMBER(0, 100)},
    {.name = "zoom_v_expansion", PARAMETER(0x02, 0x6E), NUMBER(0, 100)},
    {.name = "zoom_h_position", LEVEL(0x02, 0xCD)},
    {.name = "zoom_v_position", LEVEL(0x02, 0xCE)},

    {.name = "balance", PARAMETER(0x00, 0x93), NUMBER(0, 100)},
    {.name = "treble", PARAMETER(0x00, 0x8F), NUMBER(0, 100)},
    {.name = "bass", PARAMETER(0x00, 0x91), NUMBER(0, 100)},
    {.name = "speaker", PARAMETER(0x02, 0xCC), ENUM(OPTION("external", 1), OPTION("internal", 2))},
    {.name = "audio_input",
     PARAMETER(0x02, 0x2F),
     ENUM(OPTION("analog", 1), OPTION("hdmi1", 4), OPTION("displayport1", 5),
          OPTION("ops_analog", 7), OPTION("ops_digital", 8))},

    {.name = "pip_mode",
     OPCODE(0x02, 0x73),
     .needs = PAGE_02_AS_APPENDIX | CODES_AS_MANUAL,
     ENUM(OPTION("off", 1), OPTION("pip", 2), OPTION("still", 4))},
    {.name = "pip_input", .type = TYPE_ENUM, PARAMETER(0x02, 0x74), .options = inputs},
    {.name = "pip_size",
     PARAMETER(0x02, 0x72),
     ENUM(OPTION("small", 1), OPTION("medium", 2), OPTION("large", 3))},
    {.name = "pip_h_position", LEVEL(0x02, 0x75)},
    {.name = "pip_v_position", LEVEL(0x02, 0x76)},

    {.name = "power_save", PARAMETER(0x00, 0xE1), SWITCH(1, 0)},
    {.name = "language",
     OPCODE(0x00, 0x68),
     .needs = CODES_AS_MANUAL,
     .broadcasts = true,
     ENUM(OPTION("english", 1), OPTION("german", 2), OPTION("french", 3), OPTION("spanish", 4),
          OPTION("japanese", 5), OPTION("italian", 6), OPTION("swedish", 7), OPTION("chinese", 8))},
    {.name = "screen_saver_gamma", PARAMETER(0x02, 0xDC), SWITCH(2, 1)},
    {.name = "screen_saver_brightness", PARAMETER(0x02, 0xDD), SWITCH(2, 1)},
    {.name = "screen_saver_motion",
     PARAMETER(0x02, 0xDE),
     NUMBER(0, 900),
     .scale = 10,
     .unit = "s"},
    {.name = "cooling_fan", PARAMETER(0x02, 0x7E), ENUM(OPTION("auto", 1), OPTION("always_on", 2))},
    {.name = "color_system",
     PARAMETER(0x02, 0x22),
     ENUM(OPTION("ntsc", 1), OPTION("pal", 2), OPTION("secam", 3), OPTION("auto", 4),
          OPTION("ntsc_4_43", 5), OPTION("pal_60", 6))},
    {.name = "side_border_color",
     PARAMETER(0x02, 0xE0),
     ENUM(OPTION("black", 0), OPTION("gray", 1), OPTION("white", 2))},
    {.name = "osd_timeout", PARAMETER(0x00, 0xFC), NUMBER(5, 120), .unit = "s"},
    {.name = "information_osd", PARAMETER(0x02, 0x3E), NUMBER(0, 10), .hole_end = 3, .unit = "s"},
    /* Writing it again probably restarts it. */
    {.name = "off_timer",
     .get = GET(0x02, 0x2C),
     .set = WRITE(.code = BYTES(0x02, 0x2C), .once = true),
     VALUE_FIELD,
     ON_PAGE(0x02),
     NUMBER(0, 24),
     .unit = "h"},
    {.name = "osd_h_position", LEVEL(0x02, 0x39)},
    {.name = "osd_v_position", LEVEL(0x02, 0x3A)},
    {.name = "osd_rotation",
     PARAMETER(0x02, 0x42),
     ENUM(OPTION("off", 0), OPTION("rotate_90", 1), OPTION("mirror_h", 2), OPTION("mirror_v", 3),
          OPTION("rotate_180", 4), OPTION("rotate_270", 5))},

    {.name = "input_resolution",
     PARAMETER(0x02, 0xDB),
     ENUM(OPTION("auto", 1), OPTION("1024x768", 2), OPTION("1280x768", 3), OPTION("1360x768", 4),
          OPTION("1400x1050", 5), OPTION("1680x1050", 6), OPTION("1600x1200", 7),
          OPTION("1920x1200", 8), OPTION("1366x768", 9))},
    {.name = "black_level_expansion",
     PARAMETER(0x02, 0x23),
     ENUM(OPTION("off", 1), OPTION("medium", 2), OPTION("high", 3))},
    {.name = "input_detect",
     PARAMETER(0x02, 0x41),
     ENUM(OPTION("off", 2), OPTION("video_detect", 3), OPTION("auto_select", 4))},
    {.name = "scan_mode",
     PARAMETER(0x02, 0xE4),
     ENUM(OPTION("overscan", 1), OPTION("underscan", 2))},
    {.name = "scan_conversion", PARAMETER(0x02, 0x26), SWITCH(2, 1)},
    {.name = "film_mode", PARAMETER(0x02, 0x24), ENUM(OPTION("off", 1), OPTION("auto", 2))},
    {.name = "monitor_id",
     .get = &get_monitor_id,
     .set = WRITE(.code = BYTES(0x02, 0x3F), .once = true),
     VALUE_FIELD,
     ON_PAGE(0x02),
     NUMBER(1, MAX_ID),
     .destructive = true},
    {.name = "ir_lock",
     PARAMETER(0x02, 0x40),
     ENUM(OPTION("locked", 1), OPTION("unlocked", 2), OPTION("primary", 3),
          OPTION("secondary", 4))},
    {.name = "control_lock",
     PARAMETER(0x00, 0xE3),
     ENUM(OPTION("unlocked", 0), OPTION("locked", 1)),
     .affects = NAMES("ir_lock")},
    {.name = "tiling", PARAMETER(0x02, 0xD4), SWITCH(2, 1)},
    {.name = "tiling_h_monitors",
     PARAMETER(0x02, 0xD1),
     NUMBER(1, 5),
     .affects = NAMES("tiling_position")},
    {.name = "tiling_v_monitors",
     PARAMETER(0x02, 0xD2),
     NUMBER(1, 5),
     .affects = NAMES("tiling_position")},
    {.name = "tiling_position", PARAMETER(0x02, 0xD3), UP_TO_MAXIMUM(1)},
    {.name = "tiling_frame_compensation", PARAMETER(0x02, 0xD6), SWITCH(2, 1)},
    {.name = "power_on_delay",
     PARAMETER(0x02, 0xD9),
     ENUM(OPTION("off", 0), OPTION("2s", 2), OPTION("4s", 4), OPTION("6s", 6), OPTION("8s", 8),
          OPTION("10s", 10), OPTION("20s", 20), OPTION("30s", 30), OPTION("40s", 40),
          OPTION("50s", 50))},
    {.name = "closed_caption",
     PARAMETER(0x02, 0xFE),
     ENUM(OPTION("off", 0), OPTION("cc1", 1), OPTION("cc2", 2), OPTION("cc3", 3), OPTION("cc4", 4),
          OPTION("tt1", 5), OPTION("tt2", 6), OPTION("tt3", 7), OPTION("tt4", 8))},

    {.name = "asset_tag",
     .type = TYPE_TEXT,
     .get = READ(.code = BYTES(0xC0, 0x0B, 0x00, 0x20), .reply = BYTES(0xC1, 0x0B),
                 .coding = CODING_TEXT),
     .set = WRITE(.code = BYTES(0xC0, 0x0E, 0x00), .reply = BYTES(0xC0, 0x0E, 0x00), .result_at = 1,
                  .coding = CODING_TEXT, .record_size = 2 * TAG_SIZE),
     .text = &text_tag},
    {.name = "clock", CLOCK},
    SCHEDULE(1),
    SCHEDULE(2),
    SCHEDULE(3),
    SCHEDULE(4),
    SCHEDULE(5),
    SCHEDULE(6),
    SCHEDULE(7),

    {.name = "save_settings", SAVE(0x0C)},
    {.name = "save_settings_quick", SAVE(0x0D)},
    {.name = "auto_adjust",
     MOMENTARY(0x00, 0x1E, AUTO_SETUP_TIMING),
     .affects = NAMES("h_position", "v_position", "pixel_clock", "clock_phase")},
    {.name = "still_capture", MOMENTARY(0x02, 0x77, .settle_ms = 0)},
    {.name = "picture_reset", RESET(0x00, 0x08)},
    {.name = "screen_reset", RESET(0x00, 0x06)},
    {.name = "audio_reset", RESET(0x02, 0x32)},
    {.name = "advanced_reset", RESET(0x02, 0xE5)},
    {.name = "factory_reset", RESET(0x00, 0x04)},
    {.name = "force_power_off",
     ACTION(POWER_CONTROL, .tail = BYTES(0x00, 0x0F), FORCED_OFF_TIMING),
     .affects = NAMES("power"),
     .destructive = true},
};

const struct profile profile_iiyama_extended = {
    .name = "iiyama-extended",
    .model = "Extended command set",
    IIYAMA,
    .codec = &codec_iya,
    .max_id = MAX_ID,
    .has_broadcast = true,
    .start_bytes = BYTES(0x02, 0x01),
    PROPERTIES(properties),
    CHECKS(checks),
};
