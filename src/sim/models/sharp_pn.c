/* Sharp's PN monitors, from pages of the manuals of the PN-L851H and seven others. */
#include "sim/models/rows.h"

#define OP(code) TEXTS(code, code)
#define SENSOR(name_, initial_) NUMBER(name_, initial_, 126), .get_text = "ERRT"

static const struct sim_setting settings[] = {
    {SWITCH("power", "ON", 1, 0), OP("POWR"), IN_STANDBY, .slow = true},
    {CHOICE("power_state", "on"), .get_text = "POWR",
     .options = OPTIONS(IS("off", 0), IS("on", 1), IS("power_save", 2))},
    {CHOICE("input", "hdmi1"), OP("INPS"), .slow = true,
     .options = OPTIONS(IS("dvi", 1), IS("vga", 2), IS("component", 3), IS("hdmi1", 10),
                        IS("hdmi2", 13), IS("displayport1", 14), IS("hdmi3", 18), IS("usb_c", 27))},
    {NUMBER("volume", 15, 31), OP("VOLM")},
    {SWITCH("mute", "OFF", 1, 0), OP("MUTE")},
    {NUMBER("backlight", 26, 31), OP("VLMP")},
    {NUMBER("contrast", 33, 60), OP("CONT"), RARE},
    {SENSOR("temperature", 37)}, /* 126 is a broken sensor */
    {SENSOR("temperature_2", 42), RARE},
    {CHOICE("temperature_status", "ok"), .get_text = "DSTA", RARE,
     .options =
         OPTIONS(IS("ok", 0), IS("error", 1), IS("warning", 2), IS("warning", 3), IS("error", 4))},
    {TEXT("model", "PN-L851H"), .get_text = "INF1"},
    {TEXT("serial", "SIMPN"), .get_text = "SRNO"},
    {SWITCH("power_save", "OFF", 1, 0), OP("STBM"), RARE},
};

static void admit(const struct sim_display *display, struct sim_request *request)
{
    if (display->traits.mode_locks && !sim_display_is_on(display) &&
        sim_is_change(display, request) && sim_display_holds(display, "power_save", "ON")) {
        request->status = SIM_REFUSED;
    }
}

/* While it waits for a signal, it is switched on. */
static void changed(struct sim_display *display, int row)
{
    if (row == SIM_POWER) {
        sim_display_put(display, "power_state", sim_display_is_on(display) ? "on" : "off");
    } else if (sim_row_is(display, row, "power_state")) {
        sim_display_put(display, "power",
                        sim_display_holds(display, "power_state", "off") ? "OFF" : "ON");
    }
}

const struct sim_model sim_sharp_pn = {
    .profile = "sharp-pn",
    .framing = &sim_sharp_pn_framing,
    .settings = settings,
    .setting_count = ARRAY_SIZE(settings),
    .refuses_in_standby = true,
    .max_id = 1,
    .line = {.gap_ms = 100, .close_idle_ms = 5 * 60 * 1000},
    .traits = {.work_ms = 3000},
    .admit = admit,
    .changed = changed,
};
