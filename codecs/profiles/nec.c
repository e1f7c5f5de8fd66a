/*
 * NEC and Sharp-NEC MultiSync, from the external control manuals of the S, P and X series, the
 * X651UHD, the Mxx1 and MExx1 and the M751, and from NEC's SDK. iiyama's extended commands have
 * the same messages, but other opcodes and values.
 */
#include "codecs/profiles/hex_message_rows.h"

#include <string.h>

/* What follows a zero byte is not part of the text. */
static bool read_text(const struct record *report, char text[VALUE_TEXT_SIZE])
{
    const uint8_t *end = memchr(report->at, 0, report->size);
    struct record part = *report;

    part.size = end != NULL ? (uint8_t)(end - report->at) : report->size;
    return text_ascii.read(&part, text);
}

static const struct text_format text_to_zero = {.read = read_text};

static const struct message get_power = {GET_POWER};

/* 04 is HDMI on some models and a second DVI on others, so it is never sent. */
#define INPUTS                                                                                    \
    OPTION("hdmi1", 0x11), OPTION("hdmi2", 0x12), OPTION("hdmi3", 0x82), OPTION("hdmi4", 0x83),   \
        OPTION("displayport1", 0x0F), OPTION("displayport2", 0x10), OPTION("displayport3", 0x80), \
        OPTION("usb_c", 0x89), OPTION("dvi", 0x03), OPTION("vga", 0x01), OPTION("rgbhv", 0x02),   \
        OPTION("composite", 0x05), OPTION("s_video", 0x07), OPTION("component", 0x0C),            \
        OPTION("ops", 0x0D), OPTION("usb", 0x87), OPTION("compute_module", 0x88),                 \
        REPORTED("dvi2", 0x04)

static const struct option_code schedule_inputs[] = {INPUTS, OPTION("last", 0x00), {.name = NULL}};
static const struct schedule_layout schedule_layout = {PROGRAM_LAYOUT};

#define PARAMETER(page, opcode) .get = GET(page, opcode), .set = SET(page, opcode), VALUE_FIELD
#define LEVEL(page, opcode) PARAMETER(page, opcode), UP_TO_MAXIMUM(0)

/* Every manual ends it at 100, so a broadcast need not ask. */
#define PERCENT(opcode) LEVEL(0x00, opcode), .broadcasts = true

#define TEXT(code_)                                                                 \
    .get = READ(.code = BYTES(0xC2, code_), .reply = BYTES(0xC3, code_)), IDENTITY, \
    .text = &text_to_zero
#define NO_SIGNAL(code_)                                                            \
    {                                                                               \
        .name = "OFF", .code = (code_), .read_only = true, .phase = PHASE_NO_SIGNAL \
    }
#define SCHEDULE(number) PROGRAM(number, 0x21, 15)

/* In half degrees. */
#define TEMPERATURE(sensor) \
    SELECTED(0x78, sensor), .field.is_signed = true, CELSIUS(-55, 125), .divisor = 2

/* 00 is a fan that stands still because it is not needed. */
#define FAN(fan) \
    SELECTED(0x7A, fan), ENUM(OPTION("ok", 0x01), OPTION("error", 0x02), REPORTED("ok", 0x00))

/* Each of these can change or lock the others. */
#define WHITE_POINT \
    "color_temperature", "color_temperature_kelvin", "red_gain", "green_gain", "blue_gain"
#define GAIN(opcode) \
    LEVEL(0x00, opcode), .affects = NAMES("color_temperature", "color_temperature_kelvin")

/* A full read takes 40 s and goes in this order, so what people look at comes first. */
static const struct property properties[] = {
    /* 02 and 03 are the power saving states, which power_state tells apart. */
    {.name = "power",
     .type = TYPE_SWITCH,
     .get = &get_power,
     .set = WRITE(POWER_CONTROL, .in_standby = true),
     VALUE_FIELD,
     .options = OPTIONS(OPTION("ON", 0x01), OPTION("OFF", 0x04), NO_SIGNAL(0x02), NO_SIGNAL(0x03)),
     .affects = NAMES("power_state")},
    {.name = "power_state",
     .get = &get_power,
     VALUE_FIELD,
     ENUM(OPTION("on", 0x01), OPTION("power_save", 0x02), OPTION("suspend", 0x03),
          OPTION("off", 0x04))},
    {.name = "input",
     .is_mode = true,
     .get = GET(0x00, 0x60),
     .set = WRITE(.code = BYTES(0x00, 0x60), .settle_ms = 10000),
     VALUE_FIELD,
     ENUM(INPUTS),
     .affects = NAMES("signal")},
    {.name = "volume", PERCENT(0x62)},
    {.name = "mute",
     .type = TYPE_SWITCH,
     PARAMETER(0x00, 0x8D),
     .options = OPTIONS(OPTION("ON", 0x01), OPTION("OFF", 0x02), REPORTED("OFF", 0x00))},
    {.name = "backlight_power", PARAMETER(0x10, 0xB6), SWITCH(0x02, 0x01)},
    /* The top bit of the timing report's status: no signal, or one out of range. */
    {.name = "signal",
     .get = READ(.code = BYTES(0x07), .reply = BYTES(0x4E)),
     .field.mask = 0x80,
     SWITCH(0, 1)},

    {.name = "model", TEXT(0x17)},
    {.name = "serial", TEXT(0x16)},
    {.name = "firmware",
     .get = READ(.code = BYTES(0xCA, 0x02, 0x00), .reply = BYTES(0xCB, 0x02, 0x00), .result_at = 3,
                 .coding = CODING_TEXT),
     IDENTITY,
     .text = &text_to_zero},
    {.name = "temperature", TEMPERATURE(1)},
    {.name = "temperature_2", TEMPERATURE(2)},
    {.name = "temperature_3", TEMPERATURE(3)},
    {.name = "fan_status", FAN(1)},
    {.name = "fan_2_status", FAN(2)},
    {.name = "fan_3_status", FAN(3)},
    {.name = "self_diagnosis", SELF_DIAGNOSIS},
    /* In half hours. Only the SDK has it. */
    {.name = "operating_hours",
     .get = GET(0x00, 0xFF),
     VALUE_FIELD,
     NUMBER(0, INT16_MAX),
     .divisor = 2,
     .unit = "h"},

    {.name = "backlight", PERCENT(0x10)},
    {.name = "contrast", PERCENT(0x12)},
    {.name = "black_level", LEVEL(0x00, 0x92)},
    {.name = "sharpness", LEVEL(0x00, 0x8C)},
    {.name = "color", LEVEL(0x02, 0x1F)},
    {.name = "color_temperature_kelvin",
     PARAMETER(0x00, 0x54),
     NUMBER(2600, 10000),
     .offset = 2600,
     .scale = 100,
     .unit = "K",
     .affects = NAMES(WHITE_POINT)},
    {.name = "color_temperature",
     PARAMETER(0x00, 0x14),
     ENUM(OPTION("native", 0x02), OPTION("10000k", 0x09), OPTION("user", 0x0B)),
     .affects = NAMES(WHITE_POINT)},
    /* The X651UHD's manual alone has green and blue the other way round. */
    {.name = "red_gain", GAIN(0x16)},
    {.name = "green_gain", GAIN(0x18)},
    {.name = "blue_gain", GAIN(0x1A)},
    {.name = "gamma",
     PARAMETER(0x02, 0x68),
     ENUM(OPTION("native", 0x01), OPTION("2_2", 0x04), OPTION("dicom", 0x05),
          OPTION("programmable", 0x06), OPTION("s_gamma", 0x07), OPTION("2_4", 0x08))},
    {.name = "picture_mode",
     .is_mode = true,
     PARAMETER(0x02, 0x1A),
     ENUM(OPTION("srgb", 0x01), OPTION("bright", 0x03), OPTION("standard", 0x04),
          OPTION("cinema", 0x05), OPTION("user", 0x08), OPTION("user2", 0x09), OPTION("sve1", 0x0D),
          OPTION("sve2", 0x0E), OPTION("sve3", 0x0F), OPTION("sve4", 0x10), OPTION("sve5", 0x11),
          OPTION("retail", 0x1C), OPTION("conferencing", 0x1D), OPTION("transportation", 0x1E),
          OPTION("native", 0x1F))},
    {.name = "aspect",
     PARAMETER(0x02, 0x70),
     ENUM(OPTION("normal", 0x01), OPTION("full", 0x02), OPTION("wide", 0x03), OPTION("zoom", 0x04),
          OPTION("dynamic", 0x06), OPTION("real", 0x07), OPTION("auto", 0x0B),
          REPORTED("trim", 0x05))},

    {.name = "ir_lock",
     PARAMETER(0x02, 0x3F),
     ENUM(OPTION("unlocked", 0x01), OPTION("locked", 0x04), REPORTED("primary", 0x02),
          REPORTED("secondary", 0x03))},
    {.name = "keypad_lock",
     PARAMETER(0x00, 0xFB),
     ENUM(OPTION("unlocked", 0x00), OPTION("locked", 0x01))},
    {.name = "tiling",
     .type = TYPE_SWITCH,
     PARAMETER(0x02, 0xD3),
     .options = OPTIONS(OPTION("ON", 0x02), OPTION("OFF", 0x01), REPORTED("OFF", 0x03))},
    {.name = "tiling_h_monitors",
     PARAMETER(0x02, 0xD0),
     NUMBER(1, 10),
     .affects = NAMES("tiling_position")},
    {.name = "tiling_v_monitors",
     PARAMETER(0x02, 0xD1),
     NUMBER(1, 10),
     .affects = NAMES("tiling_position")},
    {.name = "tiling_position", PARAMETER(0x02, 0xD2), UP_TO_MAXIMUM(1)},
    {.name = "tiling_frame_compensation", PARAMETER(0x02, 0xD5), SWITCH(0x02, 0x01)},
    /* 03 to 07 are automatic with an offset. */
    {.name = "cooling_fan",
     PARAMETER(0x02, 0x7D),
     ENUM(OPTION("auto", 0x01), OPTION("always_on", 0x02), REPORTED("auto", 0x03),
          REPORTED("auto", 0x04), REPORTED("auto", 0x05), REPORTED("auto", 0x06),
          REPORTED("auto", 0x07))},

    {.name = "clock", CLOCK},
    SCHEDULE(1),
    SCHEDULE(2),
    SCHEDULE(3),
    SCHEDULE(4),
    SCHEDULE(5),
    SCHEDULE(6),
    SCHEDULE(7),

    /* left and right are the remote's minus and plus. */
    {.name = "key",
     ACTION(.code = BYTES(0xC2, 0x10, 0x00), .tail = BYTES(0x03), .reply = BYTES(0xC3, 0x10, 0x00)),
     .options = OPTIONS(OPTION("menu", 0x20), OPTION("up", 0x15), OPTION("down", 0x14),
                        OPTION("left", 0x21), OPTION("right", 0x22), OPTION("ok", 0x23),
                        OPTION("back", 0x1F), OPTION("input", 0x01), OPTION("volume_up", 0x17),
                        OPTION("volume_down", 0x16), OPTION("mute", 0x1B), OPTION("info", 0x19)),
     .affects = NAMES("input", "volume", "mute")},
    {.name = "save_settings", ACTION(.code = BYTES(0x0C), .reply = BYTES(0x0C), .result_at = 1)},
};

const struct profile profile_nec = {
    .name = "nec",
    .maker = "NEC",
    .model = "MultiSync",
    .sources = SOURCE_MANUAL | SOURCE_CAPTURES | SOURCE_CLIENTS,
    .codec = &codec_nec,
    .tcp_port = 7142,
    .max_id = 100,
    .has_broadcast = true,
    .command_gap_ms = 610, /* the manuals ask for more than 600 */
    .timeout_ms = 2000,
    .power_settle_ms = 15000,
    .start_ms = 90000,
    PROPERTIES(properties),
};
