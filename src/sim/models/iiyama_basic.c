/* iiyama's basic commands, from section 4.1 of its manual; the waits are those of section 3.1. */
#include "sim/models/rows.h"

/* An option's code is its one or two characters. */
#define PAIR(first, second) ((first) << 8 | (second))

static const struct sim_option locks[] = {IS("unlocked", '1'), IS("locked", '0'), {.name = NULL}};

static const struct sim_setting settings[] = {
    {SWITCH("power", "ON", '1', '0'), .get_text = "vP", .wait_ms = 14000,
     .standby = SIM_WORKS_IN_STANDBY},
    {ACTION("force_power_off"), .set_text = "\"\"", .wait_ms = 15000,
     .standby = SIM_WORKS_IN_STANDBY, .effect = SIM_SWITCHES_OFF},
    {CHOICE("input", "hdmi1"), .get_text = "vI", .set_text = "_", .wait_ms = 5000,
     .options =
         OPTIONS(IS("hdmi1", PAIR('r', '1')), IS("hdmi2", PAIR('r', '7')),
                 IS("dvi", PAIR('r', '2')), IS("vga", PAIR('r', '3')), IS("ops", PAIR('r', '5')),
                 IS("displayport1", PAIR('r', '6')), IS("composite", PAIR('v', '1')),
                 IS("component", PAIR('v', '2')), IS("s_video", PAIR('v', '3')))},
    {NUMBER("backlight", 83, 100), .get_text = "vB", .set_text = "_b"},
    {CHOICE("ir_lock", "unlocked"), .get_text = "vR", .set_text = "_i", .options = locks},
    {CHOICE("keypad_lock", "locked"), .get_text = "vL", .set_text = "_k", .options = locks},
    {CHOICE("picture_mode", "standard"), .get_text = "vM",
     .options = OPTIONS(IS("bright", PAIR('p', '1')), IS("standard", PAIR('p', '2')))},
    {NUMBER("temperature", 36, 125), .min = -55, .get_text = "tc1"},
    {NUMBER("temperature_2", 41, 125), .min = -55, .get_text = "tc2"},
    {ACTION("key"), .set_text = "r", .standby = SIM_ONLY_WAKES,
     .options = OPTIONS(IS("volume_up", PAIR('0', '6')), IS("volume_down", PAIR('0', '7')),
                        IS("av_mute", PAIR('a', '6')))},
    {ACTION("auto_adjust"), .set_text = "r09", .wait_ms = 6000, .standby = SIM_ONLY_WAKES},
};

const struct sim_model sim_iiyama_basic = {
    .profile = "iiyama-basic",
    .framing = &sim_iya_basic,
    .settings = settings,
    .setting_count = ARRAY_SIZE(settings),
    .max_id = 1,
    .line = {.gap_ms = 600},
    .waits_after_any_on = true,
};
