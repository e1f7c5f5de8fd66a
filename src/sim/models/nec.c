/* NEC MultiSync, from four editions of its external control manual and the log of an M551. */
#include "sim/models/rows.h"

/* The page is the high byte. */
#define OP(code) CODES(code, code)
#define PROGRAM(number, code, initial_)                                                 \
    SCHEDULE(number, initial_), .options = timer_inputs, RARE, .get_text = "C221" code, \
                                .report_text = "C321" code, .set_text = "C222" code
#define SELECTOR(name_, code) NUMBER(name_, 1, 3), .min = 1, OP(code), .is_selector = true
#define TEMPERATURE(name_, initial_) \
    NUMBER(name_, initial_, 0xFFFF), .min = -55, .per_unit = 2, .get = 0x0279
#define FAN(name_) \
    CHOICE(name_, "ok"), .get = 0x027B, .options = OPTIONS(IS("ok", 1), IS("error", 2), IS("ok", 0))

#define INPUTS                                                                                    \
    IS("vga", 0x01), IS("rgbhv", 0x02), IS("dvi", 0x03), IS("composite", 0x05),                   \
        IS("s_video", 0x07), IS("component", 0x0C), IS("ops", 0x0D), IS("displayport1", 0x0F),    \
        IS("displayport2", 0x10), IS("hdmi1", 0x11), IS("hdmi2", 0x12), IS("displayport3", 0x80), \
        IS("hdmi3", 0x82), IS("hdmi4", 0x83), IS("usb", 0x87), IS("compute_module", 0x88),        \
        IS("usb_c", 0x89), REPORTED("dvi2", 0x04)

static const struct sim_option timer_inputs[] = {INPUTS, IS("last", 0x00), {.name = NULL}};

static const struct sim_setting settings[] = {
    {CHOICE("power", "ON"), .get_text = "01D6", .report_text = "0200D6000004", .set_text = "C203D6",
     .get = 0x00D6, .wait_ms = 15000, IN_STANDBY,
     .options = OPTIONS(IS("ON", 1), IS("OFF", 4), REPORTED("OFF", 2), REPORTED("OFF", 3))},
    {CHOICE("power_state", "on"), /* travels as power, and must follow it here */
     .options = OPTIONS(IS("on", 1), IS("power_save", 2), IS("suspend", 3), IS("off", 4))},
    {CHOICE("input", "hdmi1"), OP(0x0060), .options = OPTIONS(INPUTS), .wait_ms = 10000,
     IN_STANDBY},
    {NUMBER("volume", 25, 100), OP(0x0062)},
    {CHOICE("mute", "OFF"), OP(0x008D),
     .options = OPTIONS(IS("ON", 1), IS("OFF", 2), IS("OFF", 0))},
    {SWITCH("backlight_power", "ON", 2, 1), OP(0x10B6), RARE},
    {SWITCH("signal", "ON", 1, 0), .get_text = "07"},
    {TEXT("model", "P403"), .get_text = "C217", .report_text = "C317", .hex_text = true},
    {TEXT("serial", "SIM-NEC-"), .get_text = "C216", .report_text = "C316", .hex_text = true},
    {TEXT("firmware", "R1.000AB"), .get_text = "CA0200", .report_text = "CB020000"},
    {TEXT("self_diagnosis", "00"), .get_text = "B1", .report_text = "A1"},
    {NUMBER("operating_hours", 1234, 1000000), .get = 0x00FF, RARE},
    {NUMBER("operating_minutes", 17, 59)}, /* beyond the hours */

    /* A selector's number counts the rows from it to its reading. */
    {SELECTOR("sensor", 0x0278)},
    {TEMPERATURE("temperature", 36)},
    {TEMPERATURE("temperature_2", 41)},
    {TEMPERATURE("temperature_3", 29), RARE},
    {SELECTOR("fan_sensor", 0x027A)},
    {FAN("fan_status")},
    {FAN("fan_2_status"), RARE},
    {FAN("fan_3_status"), RARE},

    {NUMBER("backlight", 71, 100), OP(0x0010)},
    {NUMBER("contrast", 62, 100), OP(0x0012)},
    {NUMBER("black_level", 45, 63), OP(0x0092)},
    {NUMBER("sharpness", 11, 24), OP(0x008C)},
    {NUMBER("color", 51, 100), OP(0x021F)},
    {NUMBER("color_temperature_kelvin", 9300, 74), .scale = 100, .offset = 2600, OP(0x0054),
     .only_while = {"color_temperature", "10000k"}},
    {CHOICE("color_temperature", "10000k"), OP(0x0014),
     .options = OPTIONS(IS("native", 0x02), IS("10000k", 0x09), IS("user", 0x0B))},
    {NUMBER("red_gain", 234, 255), OP(0x0016)},
    {NUMBER("green_gain", 215, 255), OP(0x0018)},
    {NUMBER("blue_gain", 196, 255), OP(0x001A)},
    {CHOICE("gamma", "2_2"), OP(0x0268),
     .options = OPTIONS(IS("native", 1), IS("2_2", 4), IS("dicom", 5), IS("programmable", 6),
                        IS("s_gamma", 7), IS("2_4", 8))},
    {CHOICE("picture_mode", "standard"), OP(0x021A),
     .options =
         OPTIONS(IS("srgb", 0x01), IS("bright", 0x03), IS("standard", 0x04), IS("cinema", 0x05),
                 IS("user", 0x08), IS("user2", 0x09), IS("sve1", 0x0D), IS("sve2", 0x0E),
                 IS("sve3", 0x0F), IS("sve4", 0x10), IS("sve5", 0x11), IS("retail", 0x1C),
                 IS("conferencing", 0x1D), IS("transportation", 0x1E), IS("native", 0x1F))},
    {CHOICE("aspect", "full"), OP(0x0270),
     .options = OPTIONS(IS("normal", 1), IS("full", 2), IS("wide", 3), IS("zoom", 4),
                        IS("dynamic", 6), IS("real", 7), IS("auto", 0x0B), REPORTED("trim", 5))},
    {CHOICE("ir_lock", "unlocked"), OP(0x023F), RARE,
     .options = OPTIONS(IS("unlocked", 1), IS("locked", 4), REPORTED("primary", 2),
                        REPORTED("secondary", 3))},
    {LOCK("keypad_lock", 0, 1), OP(0x00FB), RARE},
    {CHOICE("tiling", "OFF"), OP(0x02D3),
     .options = OPTIONS(IS("ON", 2), IS("OFF", 1), IS("OFF", 3))},
    {NUMBER("tiling_h_monitors", 3, 10), .min = 1, OP(0x02D0)},
    {NUMBER("tiling_v_monitors", 2, 10), .min = 1, OP(0x02D1)},
    {NUMBER("tiling_position", 4, 100), .min = 1, OP(0x02D2)},
    {SWITCH("tiling_frame_compensation", "OFF", 2, 1), OP(0x02D5)},
    {CHOICE("cooling_fan", "auto"), OP(0x027D), RARE,
     .options = OPTIONS(IS("auto", 1), IS("always_on", 2), REPORTED("auto", 3))},

    {CLOCK},
    {SWITCH("summer_time", "OFF", 1, 0)},
    {PROGRAM(1, "00", "disabled 07:15 19:45 hdmi2 mon,tue,wed weekly")},
    {PROGRAM(2, "01", "disabled 08:20 - dvi thu once tag4")},
    {PROGRAM(3, "02", "disabled - 21:35 last fri weekly")},
    {PROGRAM(4, "03", "disabled 09:40 17:50 vga sat,sun weekly")},
    {PROGRAM(5, "04", "disabled 10:05 16:10 ops tue once")},
    {PROGRAM(6, "05", "disabled 00:00 23:59 displayport1 sun weekly")},
    {PROGRAM(7, "06", "disabled - - hdmi1 - once")},

    {ACTION("save_settings"), .set_text = "0C"},
    {ACTION("key"), RARE,
     .options = OPTIONS(IS("menu", 0x20), IS("up", 0x15), IS("down", 0x14), IS("left", 0x21),
                        IS("right", 0x22), IS("ok", 0x23), IS("back", 0x1F), IS("input", 0x01),
                        IS("volume_up", 0x17), IS("volume_down", 0x16), IS("mute", 0x1B),
                        IS("info", 0x19))},
};

static void admit(const struct sim_display *display, struct sim_request *request)
{
    const int row = request->first_row;

    if (!request->is_write) {
        request->status = row == SIM_POWER && sim_display_is_busy(display) ? SIM_BUSY : SIM_DONE;
    } else if (sim_row(display, row)->is_selector) {
        request->status =
            sim_display_lacks(display, row + request->values[0].number) ? SIM_REFUSED : SIM_DONE;
    } else if (row != SIM_POWER && !sim_display_is_on(display)) {
        request->status = SIM_REFUSED; /* in standby the input can only be read */
    }
}

static void changed(struct sim_display *display, int row)
{
    if (row == SIM_POWER || row == SIM_POWER + 1) {
        display->states[SIM_POWER].value = display->states[row].value;
        display->states[SIM_POWER + 1].value = display->states[row].value;
        sim_display_be_busy(display, 0);
    }
}

static void written(struct sim_display *display, int row, bool is_change)
{
    if (row == SIM_POWER && is_change && sim_display_is_on(display)) {
        sim_display_be_busy(display, display->traits.busy_ms);
    }
}

const struct sim_model sim_nec = {
    .profile = "nec",
    .framing = &sim_nec_framing,
    .settings = settings,
    .setting_count = ARRAY_SIZE(settings),
    .max_id = 100,
    .hears_broadcast = true,
    .refuses_in_standby = true,
    .line = {.gap_ms = 600, .one_client = true, .close_idle_ms = 15 * 60 * 1000},
    .traits = {.busy_ms = 60000},
    .admit = admit,
    .changed = changed,
    .written = written,
    .schedule_spares = 8,
};
