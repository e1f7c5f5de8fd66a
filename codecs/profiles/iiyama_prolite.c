/* iiyama ProLite LH series, from the RS232 application note V3.2 for LHxx42 and LHxx52. */
#include "codecs/profiles/rows.h"

enum {
    HOURS_SELECTOR = 0x02
};

static const struct message get_volumes = {.code = BYTES(0x45)};
static const struct message get_video = {.code = BYTES(0x33)};
static const struct message get_gains = {.code = BYTES(0x37)};
static const struct message get_tone = {.code = BYTES(0x43)};

static const struct message set_volumes = {.writes = true, .code = BYTES(0x44), .record_size = 2};
static const struct message set_video = {.writes = true, .code = BYTES(0x32), .record_size = 7};
static const struct message set_gains = {.writes = true, .code = BYTES(0x36), .record_size = 6};
static const struct message set_tone = {.writes = true, .code = BYTES(0x42), .record_size = 2};
static const struct message set_schedule = {.writes = true, .code = BYTES(0x5A), .record_size = 8};

/* 8.1 has two bytes. A client for the LH60 also expects them behind the selector. */
static bool read_hours(const struct record *report, int32_t *code)
{
    const size_t at = report->size == 3 && report->at[0] == HOURS_SELECTOR ? 1 : 0;

    if (report->size != at + 2) {
        return false;
    }
    *code = report->at[at] << 8 | report->at[at + 1];
    return true;
}

/* A schedule cannot start the inputs marked LIVE: 9.1.3 omits them, or wants a playlist. */
#define INPUTS(LIVE)                                                                          \
    OPTION("hdmi1", 0x0D), OPTION("hdmi2", 0x06), OPTION("hdmi3", 0x0F), LIVE("hdmi4", 0x19), \
        OPTION("displayport1", 0x0A), OPTION("displayport2", 0x07), OPTION("dvi", 0x0E),      \
        OPTION("vga", 0x05), OPTION("ops", 0x0B), OPTION("usb", 0x0C), LIVE("browser", 0x10), \
        LIVE("cms", 0x11), LIVE("internal_storage", 0x13), LIVE("media_player", 0x16),        \
        LIVE("pdf_player", 0x17), LIVE("custom", 0x18), REPORTED("composite", 0x01),          \
        REPORTED("s_video", 0x02), REPORTED("component", 0x03), REPORTED("usb2", 0x08),       \
        REPORTED("dvi_card", 0x09), REPORTED("media_server", 0x12)

static const struct schedule_layout schedule_layout = {PAGED_SCHEDULE_LAYOUT, .weekly = 0x01};
static const struct option_code schedule_inputs[] = {
    INPUTS(REPORTED), REPORTED("none", 0x00), {.name = NULL}};

#define GAIN(at_) PART(gains, at_), NUMBER(0, 255)

static const struct property properties[] = {
    {.name = "power", GET_SET_IN_STANDBY(0x19, 0x18), SWITCH(0x02, 0x01)},
    {.name = "input",
     .is_mode = true,
     .get = GET(0xAD),
     .set = WRITE(.code = BYTES(0xAC), .tail = BYTES(0x00, 0x00, 0x00)),
     ENUM(INPUTS(OPTION))},
    {.name = "volume", PART(volumes, 0), NUMBER(0, 100)},
    {.name = "audio_out_volume", PART(volumes, 1), NUMBER(0, 100)},
    {.name = "operating_hours",
     .get = GET(0x0F, HOURS_SELECTOR),
     .field.read = read_hours,
     NUMBER(0, UINT16_MAX),
     .unit = "h"},
    {.name = "model", .get = GET(0xA1, 0x00), IDENTITY},
    {.name = "firmware", .get = GET(0xA1, 0x01), IDENTITY},
    {.name = "build_date", .get = GET(0xA1, 0x02), IDENTITY},
    {.name = "platform", .get = GET(0xA2, 0x01), IDENTITY},
    {.name = "protocol_version", .get = GET(0xA2, 0x00), IDENTITY},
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
          REPORTED("2800k", 0x0E), REPORTED("2600k", 0x0F), REPORTED("1850k", 0x10)),
     .affects = NAMES("red_gain", "green_gain", "blue_gain")},
    {.name = "red_gain", GAIN(0)},
    {.name = "green_gain", GAIN(1)},
    {.name = "blue_gain", GAIN(2)},
    {.name = "treble", PART(tone, 0), NUMBER(0, 10)},
    {.name = "bass", PART(tone, 1), NUMBER(0, 10)},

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
    {.name = "language",
     GET_SET(0xC0, 0xC1),
     ENUM(OPTION("english", 0x00), OPTION("german", 0x01), OPTION("simplified_chinese", 0x02),
          OPTION("french", 0x03), OPTION("italian", 0x04), OPTION("spanish", 0x05),
          OPTION("russian", 0x06), OPTION("polish", 0x07), OPTION("turkish", 0x08),
          OPTION("traditional_chinese", 0x09), OPTION("japanese", 0x0A), OPTION("portuguese", 0x0B),
          OPTION("arabic", 0x0C), OPTION("danish", 0x0D), OPTION("swedish", 0x0E),
          OPTION("finnish", 0x0F), OPTION("norwegian", 0x10), OPTION("dutch", 0x11))},
    {PAGED_SCHEDULE(1), .disables_first = true},
    {PAGED_SCHEDULE(2), .disables_first = true},
    {PAGED_SCHEDULE(3), .disables_first = true},
    {PAGED_SCHEDULE(4), .disables_first = true},
    {PAGED_SCHEDULE(5), .disables_first = true},
    {PAGED_SCHEDULE(6), .disables_first = true},
    {PAGED_SCHEDULE(7), .disables_first = true},
    {.name = "auto_adjust", ACTION(.code = BYTES(0x70, 0x40, 0x00))},
};

const struct profile profile_iiyama_prolite = {
    .name = "iiyama-prolite",
    .maker = "iiyama",
    .model = "ProLite LH series",
    .sources = SOURCE_MANUAL | SOURCE_CLIENTS,
    .model_marks = NAMES("LH"),
    .codec = &codec_a6,
    .tcp_port = 5000,
    .max_id = 255,
    .has_broadcast = true,
    .command_gap_ms = 100,
    .timeout_ms = 1000,
    .power_settle_ms = 8000,
    PROPERTIES(properties),
};
