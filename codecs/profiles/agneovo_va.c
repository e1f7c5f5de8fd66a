/* AG Neovo VA series, from its RS-232 command list. */
#include "codecs/profiles/agneovo.h"

static const struct message get_video = {.code = BYTES(0x33)};
static const struct message get_gains = {.code = BYTES(0x37)};
static const struct message get_tone = {.code = BYTES(0x43)};

/* Items 11 and 15 describe three bytes of each record; the fillers are from their examples. */
static const struct message set_video = {
    .writes = true, .code = BYTES(0x32), .record_size = 7, .filler = BYTES(0x37, 0x37, 0x37, 0x03)};
static const struct message set_gains = {
    .writes = true, .code = BYTES(0x36), .record_size = 6, .filler = BYTES(0x00, 0x00, 0x00)};
static const struct message set_tone = {.writes = true, .code = BYTES(0x42), .record_size = 2};
static const struct message set_schedule = {.writes = true, .code = BYTES(0x5A), .record_size = 8};

/* Items 29 and 30 leave out Thursday; only the QM-G2's layout has room for seven days. */
static const struct schedule_layout schedule_layout = {PAGED_SCHEDULE_LAYOUT, .weekly = 0x01};

static const struct option_code schedule_inputs[] = {
    OPTION("hdmi1", 0x0D), OPTION("hdmi2", 0x06), OPTION("hdmi3", 0x0F),
    OPTION("usb", 0x0C),   REPORTED("vga", 0x05), {.name = NULL},
};

static const struct property properties[] = {
    {.name = "power", GET_SET_IN_STANDBY(0x19, 0x18), SWITCH(0x02, 0x01)},
    {.name = "input",
     .get = GET(0xAD),
     .set = WRITE(.code = BYTES(0xAC), .tail = BYTES(0x00, 0x00, 0x00)),
     ENUM(OPTION("hdmi1", 0x0D), OPTION("hdmi2", 0x06), OPTION("hdmi3", 0x0F),
          OPTION("usb", 0x0C))},
    /* Item 21 specifies FF, though its example sends 4D. */
    {.name = "volume",
     .get = GET(0x45),
     .set = WRITE(.code = BYTES(0x44), .tail = BYTES(0xFF)),
     NUMBER(0, 30)},
    {.name = "model", .get = GET(0xA1, 0x00), IDENTITY},
    {.name = "firmware", .get = GET(0xA1, 0x01), IDENTITY},
    {.name = "build_date", .get = GET(0xA1, 0x02), IDENTITY},
    {.name = "serial", .get = GET(0x15), IDENTITY},
    {.name = "temperature", .get = GET(0x2F), CELSIUS(0, 100)},
    {.name = "backlight", PART(video, 0), NUMBER(0, 50)},
    {.name = "contrast", PART(video, 2), NUMBER(0, 100)},
    {.name = "color_temperature",
     GET_SET(0x35, 0x34),
     ENUM(OPTION("user", 0x00), OPTION("9300k", 0x04), OPTION("7200k", 0x05),
          OPTION("6500k", 0x06))},
    {.name = "red_gain", PART(gains, 0), NUMBER(0, 100)},
    {.name = "green_gain", PART(gains, 1), NUMBER(0, 100)},
    {.name = "blue_gain", PART(gains, 2), NUMBER(0, 100)},
    {.name = "picture_mode",
     .get = GET(0x39),
     .set = WRITE(.code = BYTES(0x38), .tail = BYTES(0x00)),
     ENUM(OPTION("vivid", 0x00), OPTION("standard", 0x01), OPTION("soft", 0x02),
          OPTION("video", 0x03))},
    {.name = "aspect", GET_SET(0x3B, 0x3A), ENUM(OPTION("real", 0x02), OPTION("full", 0x03))},
    {.name = "treble", PART(tone, 0), NUMBER(0, 31)},
    {.name = "bass", PART(tone, 1), NUMBER(0, 31)},
    {.name = "ir_lock",
     GET_SET(0x1D, 0x1C),
     ENUM(OPTION("unlocked", 0x01), OPTION("locked", 0x02), OPTION("all_but_power", 0x03),
          OPTION("all_but_volume", 0x04))},
    {.name = "keypad_lock",
     GET_SET(0x1B, 0x1A),
     ENUM(OPTION("unlocked", 0x01), OPTION("locked", 0x02))},
    /* Item 28 lists 02 for Chinese, but its example and item 27 have 09. */
    {.name = "language",
     GET_SET(0xC0, 0xC1),
     ENUM(OPTION("english", 0x00), OPTION("german", 0x01), OPTION("french", 0x03),
          OPTION("spanish", 0x05), OPTION("polish", 0x07), OPTION("traditional_chinese", 0x09),
          OPTION("japanese", 0x0A))},
    {PAGED_SCHEDULE(1)},
    {PAGED_SCHEDULE(2)},
    {PAGED_SCHEDULE(3)},
    {PAGED_SCHEDULE(4)},
    {PAGED_SCHEDULE(5)},
    {PAGED_SCHEDULE(6)},
    {PAGED_SCHEDULE(7)},
    {.name = "factory_reset",
     ACTION(.code = BYTES(0xFE), .settle_ms = 2000),
     .affects_all = true,
     .destructive = true},
};

const struct profile profile_agneovo_va = {
    .name = "agneovo-va",
    .model = "VA series",
    .model_marks = NAMES("VA"),
    AGNEOVO_A6,
    PROPERTIES(properties),
};
