/* Projectors and panels of any maker, by JBMIA's PJLink specification 2.00, section 4. */
#include "codecs/profiles/rows.h"
#include "codecs/values/pjlink_reports.h"

#define ASK(name_, ...) READ(.code = ASCII(name_ " ?"), __VA_ARGS__)
#define TELL(name_, ...) WRITE(.code = ASCII(name_ " "), __VA_ARGS__)
#define PAIR(first, second) ((first) << 8 | (second))

/* A code names a family and a place in it, not a connector: makers number them as they like. */
#define DIGITS(family, digit)                                               \
    OPTION(family "1", 0x##digit##1), OPTION(family "2", 0x##digit##2),     \
        OPTION(family "3", 0x##digit##3), OPTION(family "4", 0x##digit##4), \
        OPTION(family "5", 0x##digit##5), OPTION(family "6", 0x##digit##6), \
        OPTION(family "7", 0x##digit##7), OPTION(family "8", 0x##digit##8), \
        OPTION(family "9", 0x##digit##9)
#define LETTER(family, digit, letter, capital) \
    OPTION(family "_" #letter, PJLINK_LETTER_CODE(digit, capital))
#define LETTERS(F, D)                                                                           \
    LETTER(F, D, a, 'A'), LETTER(F, D, b, 'B'), LETTER(F, D, c, 'C'), LETTER(F, D, d, 'D'),     \
        LETTER(F, D, e, 'E'), LETTER(F, D, f, 'F'), LETTER(F, D, g, 'G'), LETTER(F, D, h, 'H'), \
        LETTER(F, D, i, 'I'), LETTER(F, D, j, 'J'), LETTER(F, D, k, 'K'), LETTER(F, D, l, 'L'), \
        LETTER(F, D, m, 'M'), LETTER(F, D, n, 'N'), LETTER(F, D, o, 'O'), LETTER(F, D, p, 'P'), \
        LETTER(F, D, q, 'Q'), LETTER(F, D, r, 'R'), LETTER(F, D, s, 'S'), LETTER(F, D, t, 'T'), \
        LETTER(F, D, u, 'U'), LETTER(F, D, v, 'V'), LETTER(F, D, w, 'W'), LETTER(F, D, x, 'X'), \
        LETTER(F, D, y, 'Y'), LETTER(F, D, z, 'Z')
#define CLASS_1_INPUTS                                                                \
    DIGITS("rgb", 1), DIGITS("video", 2), DIGITS("digital", 3), DIGITS("storage", 4), \
        DIGITS("network", 5)
#define CLASS_2_INPUTS                                                                    \
    DIGITS("internal", 6), LETTERS("rgb", 1), LETTERS("video", 2), LETTERS("digital", 3), \
        LETTERS("storage", 4), LETTERS("network", 5), LETTERS("internal", 6)

enum {
    CLASS_2 = 1 << 0,
    CLASS_2_INPUT = 1 << 1, /* some devices say class 2, yet know only %1INPT */
    INPUT_SETTLE_MS = 2000,
    HOURS_MAX = 99999,
};

static const struct message get_class = {.code = ASCII("%1CLSS ?"), .in_standby = true};
static const struct message get_power = {
    .code = ASCII("%1POWR ?"), .report_size = 1, .in_standby = true};
static const struct message get_input = {.code = ASCII("%2INPT ?")};
static const struct message get_mute = {.code = ASCII("%1AVMT ?"), .report_size = 2};
static const struct message set_mute = {.code = ASCII("%1AVMT "), .writes = true};
static const struct message get_signal = {.code = ASCII("%2IRES ?")};
static const struct message get_faults = {
    .code = ASCII("%1ERST ?"), .report_size = 6, .in_standby = true};
static const struct message get_lamps = {.code = ASCII("%1LAMP ?"), .in_standby = true};

static bool is_class_2(const struct record *report, uint8_t id)
{
    int32_t class = 0;

    (void)id;
    return pjlink_read_class(report, &class) && class >= 2;
}

static const struct variant_check checks[] = {
    {&get_class, is_class_2, "it does not report class 2"},
    {&get_input, check_is_reported, NULL},
};

static const struct input_reports input_reports = {
    .needs = CLASS_2,
    .list = ASK("%2INST", .in_standby = true),
    .old_list = ASK("%1INST", .in_standby = true),
    .name = ASK("%2INNM", .coding = CODING_TEXT, .in_standby = true),
    .name_format = &pjlink_text,
    .read = pjlink_read_listed_input,
};

#define INPUT                                                            \
    .name = "input", .field = {.wide = true, .read = pjlink_read_input}, \
    .affects = NAMES("signal"), .is_mode = true

static const struct property class_1_input = {
    INPUT,
    .get = READ(.code = ASCII("%1INPT ?")),
    .set = TELL("%1INPT", .settle_ms = INPUT_SETTLE_MS),
    ENUM(CLASS_1_INPUTS),
};

#define CHANGING(name_, code_)                                                       \
    {                                                                                \
        .name = (name_), .code = (code_), .read_only = true, .phase = PHASE_CHANGING \
    }

/* One report for three switches: 1 is the picture, 2 the sound and 3 both; then 1 for muted. */
#define MUTE .type = TYPE_SWITCH, .get = &get_mute, .set = &set_mute, .field.wide = true
#define WRITTEN_AS(name_, digits) OPTION(name_, PAIR('0' + (digits) / 10, '0' + (digits) % 10))
#define READ_AS(name_, digits) REPORTED(name_, PAIR('0' + (digits) / 10, '0' + (digits) % 10))

#define FAULT(place)                         \
    .get = &get_faults, .field.at = (place), \
    ENUM(OPTION("ok", '0'), OPTION("warning", '1'), OPTION("error", '2'))
#define HOURS(read_) .field.read = (read_), NUMBER(0, HOURS_MAX), .unit = "h"
#define TEXT(name_) \
    .get = ASK(name_, .coding = CODING_TEXT, .in_standby = true), .text = &pjlink_text, IDENTITY

static const struct property properties[] = {
    {.name = "power",
     .type = TYPE_SWITCH,
     .get = &get_power,
     .set = TELL("%1POWR", .in_standby = true),
     .options =
         OPTIONS(OPTION("ON", '1'), OPTION("OFF", '0'), CHANGING("ON", '3'), CHANGING("OFF", '2'))},
    {.name = "power_state",
     .get = &get_power,
     ENUM(OPTION("off", '0'), OPTION("on", '1'), OPTION("cooling", '2'), OPTION("warming", '3'))},
    {INPUT, .get = &get_input, .set = TELL("%2INPT", .settle_ms = INPUT_SETTLE_MS),
     ENUM(CLASS_1_INPUTS, CLASS_2_INPUTS), .needs = CLASS_2 | CLASS_2_INPUT,
     .otherwise = &class_1_input},
    {.name = "av_mute",
     MUTE,
     .options = OPTIONS(WRITTEN_AS("ON", 31), WRITTEN_AS("OFF", 30), READ_AS("OFF", 11),
                        READ_AS("OFF", 21), READ_AS("OFF", 10), READ_AS("OFF", 20))},
    {.name = "backlight_power",
     MUTE,
     .options = OPTIONS(WRITTEN_AS("ON", 10), WRITTEN_AS("OFF", 11), READ_AS("OFF", 31),
                        READ_AS("ON", 21), READ_AS("ON", 30), READ_AS("ON", 20))},
    {.name = "mute",
     MUTE,
     .options = OPTIONS(WRITTEN_AS("ON", 21), WRITTEN_AS("OFF", 20), READ_AS("ON", 31),
                        READ_AS("OFF", 11), READ_AS("OFF", 30), READ_AS("OFF", 10))},
    {.name = "freeze",
     .get = ASK("%2FREZ", .report_size = 1),
     .set = WRITE(.code = ASCII("%2FREZ ")),
     SWITCH('1', '0'),
     .needs = CLASS_2},
    {.name = "key", /* %2SVOL 1, %2MVOL 0 and so on */
     .type = TYPE_ACTION,
     .set = WRITE(.code = ASCII("%2"), .tail = ASCII("VOL "), .coding = CODING_AROUND_TAIL,
                  .once = true),
     .field.wide = true,
     .options = OPTIONS(OPTION("volume_up", PAIR('S', '1')), OPTION("volume_down", PAIR('S', '0')),
                        OPTION("microphone_up", PAIR('M', '1')),
                        OPTION("microphone_down", PAIR('M', '0'))),
     .needs = CLASS_2},
    {.name = "signal",
     .get = &get_signal,
     .field.read = pjlink_read_signal,
     SWITCH(1, 0),
     .needs = CLASS_2},
    {.name = "signal_resolution",
     .type = TYPE_TEXT,
     .get = &get_signal,
     .text = &pjlink_resolution,
     .needs = CLASS_2},
    {.name = "fan_status", FAULT(0)},
    {.name = "lamp_status", FAULT(1)},
    {.name = "temperature_status", FAULT(2)},
    {.name = "cover_status", FAULT(3)},
    {.name = "filter_status", FAULT(4)},
    {.name = "other_status", FAULT(5)},
    {.name = "lamp_hours", .get = &get_lamps, HOURS(pjlink_read_hours)},
    {.name = "lamp", .get = &get_lamps, .field.read = pjlink_read_lit, SWITCH(1, 0)},
    {.name = "lamp_hours_2", .get = &get_lamps, HOURS(pjlink_read_hours_2)},
    {.name = "lamp_hours_3", .get = &get_lamps, HOURS(pjlink_read_hours_3)},
    {.name = "lamp_hours_4", .get = &get_lamps, HOURS(pjlink_read_hours_4)},
    {.name = "filter_hours",
     .get = ASK("%2FILT", .in_standby = true),
     HOURS(pjlink_read_hours),
     .needs = CLASS_2},
    {.name = "model", TEXT("%1INF2")},
    {.name = "maker", TEXT("%1INF1")},
    {.name = "device_name", TEXT("%1NAME")},
    {.name = "device_info", TEXT("%1INFO")},
    {.name = "pjlink_class",
     .get = &get_class,
     .field.read = pjlink_read_class,
     NUMBER(1, 2),
     .identity = true},
    {.name = "serial", TEXT("%2SNUM"), .needs = CLASS_2},
    {.name = "firmware", TEXT("%2SVER"), .needs = CLASS_2},
    {.name = "recommended_resolution", TEXT("%2RRES"), .needs = CLASS_2},
    {.name = "lamp_model", TEXT("%2RLMP"), .needs = CLASS_2},
    {.name = "filter_model", TEXT("%2RFIL"), .needs = CLASS_2},
};

const struct profile profile_pjlink = {
    .name = "pjlink",
    .maker = "PJLink",
    .model = "Class 1 or 2 device",
    .codec = &codec_pjlink,
    .sources = SOURCE_MANUAL | SOURCE_CAPTURES | SOURCE_CLIENTS,
    .tcp_port = 4352,
    .command_gap_ms = 50,
    .timeout_ms = 5000,
    .power_settle_ms = 10000,
    .power_lag_ms = 30000,
    .reconnect_after_silences = 1,
    .busy_is_temporary = true,
    PROPERTIES(properties),
    CHECKS(checks),
    .input_reports = &input_reports,
};
