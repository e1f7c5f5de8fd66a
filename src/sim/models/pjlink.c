/* A PJLink projector, from JBMIA's specification 2.00. */
#include "sim/models/warming.h"

#define TWO(first, second) ((first) << 8 | (second))
#define OP(command) .get_text = (command), .set_text = (command)
#define STATUS(name_) CHOICE(name_, "ok"), .get_text = "1ERST", .options = statuses, IN_STANDBY
#define HOURS(name_, initial_, command) \
    NUMBER(name_, initial_, 99999), .get_text = (command), IN_STANDBY, RARE
#define IDENTITY(name_, initial_, command) \
    TEXT(name_, initial_), .max = SIM_MAX_TEXT, .get_text = (command), IN_STANDBY

/* An input is a family's digit, and a place from 1 to 9 or, in class 2, from A to Z. */
/* clang-format off */
#define AT(family, digit, place, character) IS(family place, TWO(digit, character))
#define FAMILY(f, d)                                                                          \
    AT(f, d, "1", '1'), AT(f, d, "2", '2'), AT(f, d, "3", '3'), AT(f, d, "4", '4'),           \
    AT(f, d, "5", '5'), AT(f, d, "6", '6'), AT(f, d, "7", '7'), AT(f, d, "8", '8'),           \
    AT(f, d, "9", '9'), AT(f, d, "_a", 'A'), AT(f, d, "_b", 'B'), AT(f, d, "_c", 'C'),        \
    AT(f, d, "_d", 'D'), AT(f, d, "_e", 'E'), AT(f, d, "_f", 'F'), AT(f, d, "_g", 'G'),       \
    AT(f, d, "_h", 'H'), AT(f, d, "_i", 'I'), AT(f, d, "_j", 'J'), AT(f, d, "_k", 'K'),       \
    AT(f, d, "_l", 'L'), AT(f, d, "_m", 'M'), AT(f, d, "_n", 'N'), AT(f, d, "_o", 'O'),       \
    AT(f, d, "_p", 'P'), AT(f, d, "_q", 'Q'), AT(f, d, "_r", 'R'), AT(f, d, "_s", 'S'),       \
    AT(f, d, "_t", 'T'), AT(f, d, "_u", 'U'), AT(f, d, "_v", 'V'), AT(f, d, "_w", 'W'),       \
    AT(f, d, "_x", 'X'), AT(f, d, "_y", 'Y'), AT(f, d, "_z", 'Z')
/* clang-format on */

static const struct sim_option inputs[] = {
    FAMILY("rgb", '1'),     FAMILY("video", '2'),    FAMILY("digital", '3'), FAMILY("storage", '4'),
    FAMILY("network", '5'), FAMILY("internal", '6'), {.name = NULL},
};

static const struct sim_option statuses[] = {
    IS("ok", '0'),
    IS("warning", '1'),
    IS("error", '2'),
    {.name = NULL},
};

static const struct sim_setting settings[] = {
    {SWITCH("power", "ON", '1', '0'), OP("1POWR"), IN_STANDBY},
    {CHOICE("power_state", "on"), .get_text = "1POWR",
     .options = OPTIONS(IS("off", '0'), IS("on", '1'), IS("cooling", '2'), IS("warming", '3'))},
    {CHOICE("input", "digital1"), OP("1INPT"), .options = inputs, WHILE_ON},
    {TEXT("input_list", "11 31 32 41 52 56 3A 61"), .max = SIM_MAX_TEXT, .get_text = "1INST",
     WHILE_ON},
    {TEXT("input_names", "Computer/HDMI 1/HDMI 2/USB/LAN/HDBaseT/SDI/Home"), .max = SIM_MAX_TEXT,
     .get_text = "2INNM", WHILE_ON},

    {SWITCH("av_mute", "OFF", TWO('3', '1'), TWO('3', '0')), OP("1AVMT"), WHILE_ON},
    {SWITCH("backlight_power", "ON", TWO('1', '0'), TWO('1', '1')), OP("1AVMT"), WHILE_ON, RARE},
    {SWITCH("mute", "OFF", TWO('2', '1'), TWO('2', '0')), OP("1AVMT"), WHILE_ON, RARE},
    {SWITCH("freeze", "OFF", '1', '0'), OP("2FREZ"), WHILE_ON, RARE},
    {ACTION("key"), WHILE_ON, /* SVOL and MVOL */
     .options = OPTIONS(IS("volume_up", TWO('S', '1')), IS("volume_down", TWO('S', '0')),
                        IS("microphone_up", TWO('M', '1')), IS("microphone_down", TWO('M', '0')))},
    {SWITCH("signal", "ON", 1, 0), .get_text = "2IRES", WHILE_ON},
    {TEXT("signal_resolution", "1920x1080"), .get_text = "2IRES"},

    {STATUS("fan_status")},
    {STATUS("lamp_status")},
    {STATUS("temperature_status")},
    {STATUS("cover_status")},
    {STATUS("filter_status")},
    {STATUS("other_status")},
    {HOURS("lamp_hours", 1480, "1LAMP")},
    {SWITCH("lamp", "ON", '1', '0'), .get_text = "1LAMP", RARE},
    {HOURS("lamp_hours_2", 250, "1LAMP")},
    {HOURS("lamp_hours_3", 70123, "1LAMP")},
    {HOURS("lamp_hours_4", 4, "1LAMP")},
    {HOURS("filter_hours", 610, "2FILT")},

    {IDENTITY("model", "Simulated projector", "1INF2")},
    {IDENTITY("maker", "display2mqtt", "1INF1")},
    {IDENTITY("device_name", "Hörsaal", "1NAME")},
    {IDENTITY("device_info", "105.105.---", "1INFO")},
    {IDENTITY("class_prefix", "", "1CLSS")}, /* some makers say "Class 1" or "Version1" */
    {NUMBER("pjlink_class", 2, 2), .min = 1, .get_text = "1CLSS"},
    {IDENTITY("serial", "SIM-PJ-", "2SNUM")},
    {IDENTITY("firmware", "1.31", "2SVER")},
    {IDENTITY("recommended_resolution", "1920x1200", "2RRES")},
    {IDENTITY("lamp_model", "LMP-100 LMP-101", "2RLMP"), RARE},
    {IDENTITY("filter_model", "FLT-20", "2RFIL"), RARE},
};

static void follow_mutes(struct sim_display *display, int row)
{
    if (sim_row_is(display, row, "av_mute")) {
        const bool both = sim_display_holds(display, "av_mute", "ON");

        sim_display_put(display, "mute", both ? "ON" : "OFF");
        sim_display_put(display, "backlight_power", both ? "OFF" : "ON");
    } else {
        const bool both = sim_display_holds(display, "mute", "ON") &&
                          sim_display_holds(display, "backlight_power", "OFF");

        sim_display_put(display, "av_mute", both ? "ON" : "OFF");
    }
}

static void changed(struct sim_display *display, int row)
{
    const bool has_size = !sim_display_holds(display, "signal_resolution", "none");

    if (row == SIM_POWER || sim_row_is(display, row, "power_state")) {
        sim_warming_changed(display, row);
    } else if (sim_row_is(display, row, "signal_resolution")) {
        sim_display_put(display, "signal", has_size ? "ON" : "OFF");
    } else if (sim_display_holds(display, "signal", "ON") != has_size) {
        sim_display_put(display, "signal_resolution", has_size ? "none" : "1920x1080");
    } else {
        follow_mutes(display, row);
    }
}

const struct sim_model sim_pjlink = {
    .profile = "pjlink",
    .framing = &sim_pjlink_framing,
    .settings = settings,
    .setting_count = ARRAY_SIZE(settings),
    .max_id = 1,
    .tcp_only = true,
    .line = {.close_idle_ms = 30000},
    .traits = {.warm_ms = 20000, .cool_ms = 25000},
    .admit = sim_warming_admit,
    .changed = changed,
    .written = sim_warming_written,
    .busy_ended = sim_warming_ended,
};
