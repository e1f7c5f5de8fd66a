/* iiyama ProLite LH series, from the application note V3.2 for the LHxx42 and LHxx52. */
#include "sim/models/sicp_rows.h"

static const struct sim_option timer_inputs[] = {
    SICP_INPUTS,
    SICP_FURTHER_INPUTS(REPORTED),
    {.name = NULL},
};

static const struct sim_option languages[] = {
    IS("english", 0x00),
    IS("german", 0x01),
    IS("simplified_chinese", 0x02),
    IS("french", 0x03),
    IS("italian", 0x04),
    IS("spanish", 0x05),
    IS("russian", 0x06),
    IS("polish", 0x07),
    IS("turkish", 0x08),
    IS("traditional_chinese", 0x09),
    IS("japanese", 0x0A),
    IS("portuguese", 0x0B),
    IS("arabic", 0x0C),
    IS("danish", 0x0D),
    IS("swedish", 0x0E),
    IS("finnish", 0x0F),
    IS("norwegian", 0x10),
    IS("dutch", 0x11),
    {.name = NULL},
};

static const struct sim_setting settings[] = {
    SICP_ROWS,
    {CHOICE("input", "hdmi1"), CODES(0xAD, 0xAC), .set_tail = BYTES(0, 0, 0),
     .report_tail = BYTES(0, 1, 0), .options = OPTIONS(SICP_INPUTS, SICP_FURTHER_INPUTS(IS))},
    {NUMBER("volume", 12, 100), CODES(0x45, 0x44)},
    {NUMBER("audio_out_volume", 22, 100), CODES(0x45, 0x44)},
    {NUMBER("red_gain", 234, 255), CODES(0x37, 0x36), RARE},
    {NUMBER("green_gain", 215, 255), CODES(0x37, 0x36), RARE},
    {NUMBER("blue_gain", 196, 255), CODES(0x37, 0x36), RARE},
    {NUMBER("red_offset", 0, 255), CODES(0x37, 0x36), RARE},
    {NUMBER("green_offset", 0, 255), CODES(0x37, 0x36), RARE},
    {NUMBER("blue_offset", 0, 255), CODES(0x37, 0x36), RARE},
    {NUMBER("treble", 4, 10), CODES(0x43, 0x42)},
    {NUMBER("bass", 6, 10), CODES(0x43, 0x42)},
    {CHOICE("language", "english"), CODES(0xC0, 0xC1), .options = languages, RARE},

    {TEXT("model", "LH4366UHSB-B1AG"), .get = 0xA1, .get_tail = BYTES(0x00)},
    {TEXT("firmware", "LU66M79-B11-19"), .get = 0xA1, .get_tail = BYTES(0x01)},
    {TEXT("build_date", "2025/01/20"), .get = 0xA1, .get_tail = BYTES(0x02)},
    {TEXT("protocol_version", "v3.00"), .get = 0xA2, .get_tail = BYTES(0x00)},
    {TEXT("platform", "LH66"), .get = 0xA2, .get_tail = BYTES(0x01)},
    {TEXT("platform_version", "1.0"), .get = 0xA2, .get_tail = BYTES(0x02)},
    {TEXT("serial", "SIM-LH66-0"), .get = 0x15},

    SICP_SCHEDULES(timer_inputs),
    {ACTION("auto_adjust"), .set = 0x70, .set_tail = BYTES(0x40, 0x00), RARE,
     .only_while = {"input", "vga"}},
};

const struct sim_model sim_iiyama_prolite = {
    .profile = "iiyama-prolite",
    .framing = &sim_a6,
    .settings = settings,
    .setting_count = ARRAY_SIZE(settings),
    .max_id = 255,
    .hears_broadcast = true,
    .refuses_in_standby = true,
    .needs_whole_records = true,
    .day_bit_0_is_weekly = true,
    .max_schedule_tag = 7,
};
