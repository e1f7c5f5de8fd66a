/* BenQ's projectors, from pages of five RS232 guides, two logs and benqprojector.py's notes. */
#include "sim/models/warming.h"

#define OP(code) TEXTS(code, code)
#define WORDS(on_name, off_name) \
    .options = OPTIONS(WORD(on_name, 1, "ON"), WORD(off_name, 0, "OFF"))
#define FLAG(name_, initial_, code) CHOICE(name_, initial_), OP(code), WORDS("ON", "OFF")

static const struct sim_setting settings[] = {
    {FLAG("power", "ON", "pow"), IN_STANDBY},
    {UNREPORTED_POWER_STATE},
    {CHOICE("input", "hdmi1"), OP("sour"), WHILE_ON,
     .options = OPTIONS(WORD("hdmi1", 1, "HDMI"), WORD("hdmi2", 2, "HDMI2"),
                        WORD("hdmi3", 3, "HDMI3"), WORD("vga", 4, "RGB"), WORD("dvi", 5, "DVID"),
                        WORD("displayport1", 6, "DP"), WORD("hdbaset", 7, "HDBASET"),
                        WORD("composite", 8, "VID"), WORD("s_video", 9, "SVID"),
                        WORD("component", 10, "YPBR"), WORD("usb", 11, "USBREADER"))},
    {NUMBER("volume", 7, 20), OP("vol"), WHILE_ON},
    {FLAG("mute", "OFF", "mute"), WHILE_ON},
    {CHOICE("backlight_power", "ON"), OP("blank"), WORDS("OFF", "ON"), WHILE_ON},
    {FLAG("freeze", "OFF", "freeze"), WHILE_ON, RARE},
    {NUMBER("lamp_hours", 1383, 99999), .get_text = "ltim", IN_STANDBY},
    {NUMBER("lamp_hours_2", 212, 99999), .get_text = "ltim2", IN_STANDBY, RARE},
    {TEXT("model", "W4000i"), .get_text = "modelname", IN_STANDBY},
    {TEXT("mac_address", "02:00:5E:00:01:53"), .get_text = "macaddr", WHILE_ON, RARE},
    {NUMBER("brightness", 49, 100), OP("bri"), WHILE_ON},
    {NUMBER("contrast", 53, 100), OP("con"), WHILE_ON},
    {CHOICE("picture_mode", "cinema"), OP("appmod"), WHILE_ON,
     .options = OPTIONS(WORD("bright", 1, "BRIGHT"), WORD("vivid", 2, "VIVID"),
                        WORD("srgb", 3, "SRGB"), WORD("cinema", 4, "CINE"),
                        WORD("standard", 5, "STD"), WORD("dynamic", 6, "DYNAMIC"),
                        WORD("user", 7, "USER1"), WORD("presentation", 8, "PRESET"))},
    {CHOICE("aspect", "auto"), OP("asp"), WHILE_ON,
     .options = OPTIONS(WORD("4_3", 1, "4:3"), WORD("16_9", 2, "16:9"), WORD("auto", 3, "AUTO"),
                        WORD("real", 4, "REAL"), WORD("wide", 5, "WIDE"))},
    {CHOICE("color_temperature", "normal"), OP("ct"), WHILE_ON, RARE,
     .options = OPTIONS(WORD("warm", 1, "WARM"), WORD("normal", 2, "NORMAL"),
                        WORD("cool", 3, "COOL"), WORD("native", 4, "NATIVE"))},
    {CHOICE("lamp_mode", "eco"), OP("lampm"), WHILE_ON,
     .options =
         OPTIONS(WORD("normal", 1, "LNOR"), WORD("eco", 2, "ECO"), WORD("smart_eco", 3, "SECO"))},
    {CHOICE("cold_start_power", "off"), OP("directpower"), WORDS("on", "off"), IN_STANDBY, RARE},
    {FLAG("network_standby", "ON", "standbynet"), WHILE_ON, RARE},
    {ACTION("key"), WHILE_ON,
     .options = OPTIONS(WORD("up", 1, "UP"), WORD("down", 2, "DOWN"), WORD("left", 3, "LEFT"),
                        WORD("right", 4, "RIGHT"), WORD("ok", 5, "ENTER"))},
    {SWITCH("asks_to_switch_off", "OFF", 1, 0)}, /* after the first of two OFFs */
};

static void admit(const struct sim_display *display, struct sim_request *request)
{
    const bool is_power = request->first_row == SIM_POWER;

    sim_warming_admit(display, request);
    if (is_power && sim_display_holds(display, "power_state", "cooling")) {
        request->status = SIM_BUSY;
    } else if (display->traits.mx613st && request->is_write && !sim_is_change(display, request) &&
               sim_row_is(display, request->first_row, "mute") &&
               sim_display_holds(display, "mute", "ON")) {
        request->status = SIM_NOT_PARSED;
    } else if (display->traits.second_off && is_power && sim_is_change(display, request) &&
               sim_display_is_on(display) &&
               !sim_display_holds(display, "asks_to_switch_off", "ON")) {
        request->first_row = sim_display_find(display, "asks_to_switch_off");
        request->values[0].number = 1;
    }
}

static void changed(struct sim_display *display, int row)
{
    sim_warming_changed(display, row);
    if (row == SIM_POWER) {
        sim_display_put(display, "asks_to_switch_off", "OFF");
    }
}

const struct sim_model sim_benq_projector = {
    .profile = "benq-projector",
    .framing = &sim_benq_framing,
    .settings = settings,
    .setting_count = ARRAY_SIZE(settings),
    .refuses_in_standby = true,
    .max_id = 1,
    .traits = {.warm_ms = 30000, .cool_ms = 60000},
    .admit = admit,
    .changed = changed,
    .written = sim_warming_written,
    .busy_ended = sim_warming_ended,
};
