/* AG Neovo QM-G2 series, from sections 3 to 11 of its manual. */
#include "sim/models/rows.h"

static const struct sim_option timer_inputs[] = {
    IS("vga", 0x05),   IS("hdmi2", 0x06),     IS("usb", 0x0C),       IS("hdmi1", 0x0D),
    IS("hdmi3", 0x0F), IS("autoplay1", 0x14), IS("autoplay2", 0x15), {.name = NULL},
};

static const struct sim_setting settings[] = {
    {SWITCH("power", "ON", 0x02, 0x01), CODES(0x19, 0x18), .standby = SIM_WORKS_IN_STANDBY},
    {TEXT("platform", "AGN_92Q"), .get = 0xA2, .get_tail = BYTES(0x01)},
    {TEXT("model", "QM-4302"), .get = 0xA1, .get_tail = BYTES(0x00)},
    {TEXT("serial", "SIM-QM-"), .get = 0x15},
    {CHOICE("ir_lock", "unlocked"), CODES(0x1D, 0x1C),
     .options = OPTIONS(IS("unlocked", 0x01), IS("locked", 0x02), IS("all_but_power", 0x03),
                        IS("all_but_volume", 0x04))},
    {CHOICE("keypad_lock", "locked"), CODES(0x1B, 0x1A),
     .options = OPTIONS(IS("unlocked", 0x01), IS("locked", 0x02))},
    {CHOICE("input", "hdmi1"), CODES(0xAD, 0xAC), .set_tail = BYTES(0, 0, 0),
     .report_tail = BYTES(0, 1, 0),
     .options = OPTIONS(IS("vga", 0x05), IS("hdmi2", 0x06), IS("usb", 0x0C), IS("hdmi1", 0x0D),
                        IS("hdmi3", 0x0F))},

    /* Sections 6.1.2 and 6.1.3 disagree on which of sharpness and tint ends at 63. */
    {NUMBER("brightness", 70, 100), CODES(0x33, 0x32)},
    {NUMBER("color", 51, 100), CODES(0x33, 0x32)},
    {NUMBER("contrast", 62, 100), CODES(0x33, 0x32)},
    {NUMBER("sharpness", 23, 63), CODES(0x33, 0x32)},
    {NUMBER("tint", 34, 63), CODES(0x33, 0x32)},
    {NUMBER("black_level", 45, 100), CODES(0x33, 0x32)},
    {CHOICE("gamma", "mode2"), CODES(0x33, 0x32),
     .options =
         OPTIONS(IS("mode1", 0x01), IS("mode3", 0x03), IS("mode4", 0x04), IS("mode2", 0x05))},

    {CHOICE("color_temperature", "normal"), CODES(0x35, 0x34),
     .options = OPTIONS(IS("user", 0x00), IS("cool", 0x03), IS("normal", 0x04), IS("warm", 0x06))},
    {CHOICE("aspect", "wide"), CODES(0x3B, 0x3A),
     .options = OPTIONS(IS("normal", 0x00), IS("real", 0x02), IS("zoom", 0x04), IS("wide", 0x06))},
    {NUMBER("volume", 12, 31), CODES(0x45, 0x44)},
    {NUMBER("audio_out_volume", 22, 31), CODES(0x45, 0x44)},
    {NUMBER("treble", 14, 31), CODES(0x43, 0x42)},
    {NUMBER("bass", 18, 31), CODES(0x43, 0x42)},
    {ACTION("auto_adjust"), .set = 0x70, .set_tail = BYTES(0x40, 0x00)},
    {NUMBER("temperature", 35, 100), .get = 0x2F, .report_tail = BYTES(0x00)},

    {SCHEDULE_PAGE(1, "disabled 07:15 19:45 hdmi2 mon,tue,wed weekly"), .options = timer_inputs},
    {SCHEDULE_PAGE(2, "disabled 08:20 - usb thu once"), .options = timer_inputs},
    {SCHEDULE_PAGE(3, "disabled - 21:35 hdmi3 fri weekly"), .options = timer_inputs},
    {SCHEDULE_PAGE(4, "disabled 09:40 17:50 vga sat,sun weekly"), .options = timer_inputs},
    {SCHEDULE_PAGE(5, "disabled 10:05 16:10 autoplay1 tue once"), .options = timer_inputs},
    {SCHEDULE_PAGE(6, "disabled 00:00 23:59 autoplay2 sun weekly"), .options = timer_inputs},
    {SCHEDULE_PAGE(7, "disabled - - hdmi1 - once"), .options = timer_inputs},

    {CHOICE("language", "english"), CODES(0xC0, 0xC1),
     .options = OPTIONS(IS("english", 0x00), IS("german", 0x01), IS("simplified_chinese", 0x02),
                        IS("french", 0x03), IS("italian", 0x04), IS("spanish", 0x05),
                        IS("russian", 0x06))},
    {SWITCH("anti_burn_in", "OFF", 0x01, 0x00), CODES(0xB1, 0xB2)},
};

const struct sim_model sim_agneovo_qm = {
    .profile = "agneovo-qm",
    .framing = &sim_a6,
    .settings = settings,
    .setting_count = ARRAY_SIZE(settings),
    .max_id = 255,
    .hears_broadcast = true,
};
