/* AG Neovo QM-G2 series (QM-4302, QM-5502, QM-6502, PM-3202), from its control command manual. */
#include "codecs/profiles/agneovo.h"

static const struct message get_volumes = {.code = BYTES(0x45)};
static const struct message get_video = {.code = BYTES(0x33)};
static const struct message get_tone = {.code = BYTES(0x43)};

static const struct message set_volumes = {.writes = true, .code = BYTES(0x44), .record_size = 2};
static const struct message set_video = {.writes = true, .code = BYTES(0x32), .record_size = 7};
static const struct message set_tone = {.writes = true, .code = BYTES(0x42), .record_size = 2};
static const struct message set_schedule = {
    .writes = true, .code = BYTES(0x5A), .record_size = 7, .tail = BYTES(0x00)};

static const struct schedule_layout schedule_layout = {PAGED_SCHEDULE_LAYOUT, .once = 0x01};

static const struct option_code schedule_inputs[] = {
    OPTION("hdmi1", 0x0D),     OPTION("hdmi2", 0x06), OPTION("hdmi3", 0x0F),
    OPTION("vga", 0x05),       OPTION("usb", 0x0C),   OPTION("autoplay1", 0x14),
    OPTION("autoplay2", 0x15), {.name = NULL},
};

static const struct property properties[] = {
    {.name = "power", GET_SET_IN_STANDBY(0x19, 0x18), SWITCH(0x02, 0x01)},
    {.name = "input",
     .get = GET(0xAD),
     .set = WRITE(.code = BYTES(0xAC), .tail = BYTES(0x00, 0x00, 0x00)),
     ENUM(OPTION("hdmi1", 0x0D), OPTION("hdmi2", 0x06), OPTION("hdmi3", 0x0F), OPTION("vga", 0x05),
          OPTION("usb", 0x0C))},
    {.name = "volume", PART(volumes, 0), NUMBER(0, 31)},
    {.name = "audio_out_volume", PART(volumes, 1), NUMBER(0, 31)},
    {.name = "model", .get = GET(0xA1, 0x00), IDENTITY},
    {.name = "platform", .get = GET(0xA2, 0x01), IDENTITY},
    /* Section 12 lists it without a layout; this is the VA's. */
    {.name = "serial", .get = GET(0x15), IDENTITY},
    {.name = "temperature", .get = GET(0x2F), CELSIUS(0, 100)},
    /* Twice the menu's value, so a step of one might not move it. */
    {.name = "brightness", PART(video, 0), NUMBER(0, 100), .step = 2},
    {.name = "color", PART(video, 1), NUMBER(0, 100)},
    {.name = "contrast", PART(video, 2), NUMBER(0, 100)},
    /* 6.1.2 and 6.1.3 disagree on which of these two ends at 63 and which at 100. */
    {.name = "sharpness", PART(video, 3), NUMBER(0, 63)},
    {.name = "tint", PART(video, 4), NUMBER(0, 63)},
    {.name = "black_level", PART(video, 5), NUMBER(0, 100)},
    {.name = "gamma",
     PART(video, 6),
     ENUM(OPTION("mode1", 0x01), OPTION("mode2", 0x05), OPTION("mode3", 0x03),
          OPTION("mode4", 0x04))},
    {.name = "color_temperature",
     GET_SET(0x35, 0x34),
     ENUM(OPTION("user", 0x00), OPTION("cool", 0x03), OPTION("normal", 0x04),
          OPTION("warm", 0x06))},
    {.name = "aspect",
     GET_SET(0x3B, 0x3A),
     .field.mask = 0x0F,
     ENUM(OPTION("normal", 0x00), OPTION("real", 0x02), OPTION("zoom", 0x04),
          OPTION("wide", 0x06))},
    {.name = "treble", PART(tone, 0), NUMBER(0, 31)},
    {.name = "bass", PART(tone, 1), NUMBER(0, 31)},
    {.name = "ir_lock",
     GET_SET(0x1D, 0x1C),
     ENUM(OPTION("unlocked", 0x01), OPTION("locked", 0x02), OPTION("all_but_power", 0x03),
          OPTION("all_but_volume", 0x04))},
    {.name = "keypad_lock",
     GET_SET(0x1B, 0x1A),
     ENUM(OPTION("unlocked", 0x01), OPTION("locked", 0x02))},
    {.name = "language",
     GET_SET(0xC0, 0xC1),
     ENUM(OPTION("english", 0x00), OPTION("german", 0x01), OPTION("simplified_chinese", 0x02),
          OPTION("french", 0x03), OPTION("italian", 0x04), OPTION("spanish", 0x05),
          OPTION("russian", 0x06))},
    {.name = "anti_burn_in", GET_SET(0xB1, 0xB2), SWITCH(0x01, 0x00)},
    {PAGED_SCHEDULE(1)},
    {PAGED_SCHEDULE(2)},
    {PAGED_SCHEDULE(3)},
    {PAGED_SCHEDULE(4)},
    {PAGED_SCHEDULE(5)},
    {PAGED_SCHEDULE(6)},
    {PAGED_SCHEDULE(7)},
    {.name = "auto_adjust", ACTION(.code = BYTES(0x70, 0x40, 0x00))},
};

const struct profile profile_agneovo_qm = {
    .name = "agneovo-qm",
    .model = "QM-G2 series",
    .model_marks = NAMES("QM-", "PM-"),
    AGNEOVO_A6,
    .tcp_port = 5000,
    .has_broadcast = true,
    PROPERTIES(properties),
};
