/* Sharp's Aquos sets, from two manuals and a serial transcript of a 4T-B80CJ1U. */
#include "sim/models/rows.h"

#define OP(code) TEXTS(code, code)

static const struct sim_setting settings[] = {
    {SWITCH("power", "ON", 1, 0), OP("POWR"), IN_STANDBY},
    {CHOICE("input", "hdmi1"), OP("IAVD"),
     .options = OPTIONS(IS("hdmi1", 1), IS("hdmi2", 2), IS("hdmi3", 3), IS("hdmi4", 4))},
    {NUMBER("volume", 14, 60), OP("VOLM")},
    {SWITCH("mute", "OFF", 1, 2), OP("MUTE")},
    {TEXT("model", "4T-B80CJ1U-CT1U"), .get_text = "TVNM1", RARE},
    {TEXT("firmware", "1.04"), .get_text = "SWVN1", RARE},
    {CHOICE("remote_wake", "serial"), OP("RSPW"), .digits = 4,
     .options = OPTIONS(IS("off", 0), IS("serial", 1), IS("ip", 2))},
};

/* It wakes only through the port that was named beforehand. */
static void admit(const struct sim_display *display, struct sim_request *request)
{
    const char *port = sim_display_is_on_lan(display) ? "ip" : "serial";

    if (display->traits.mode_locks && !sim_display_is_on(display) &&
        sim_is_change(display, request) && !sim_display_holds(display, "remote_wake", port)) {
        request->status = SIM_REFUSED;
    }
}

const struct sim_model sim_sharp_aquos = {
    .profile = "sharp-aquos",
    .framing = &sim_sharp_aquos_framing,
    .settings = settings,
    .setting_count = ARRAY_SIZE(settings),
    .refuses_in_standby = true,
    .max_id = 1,
    .line = {.gap_ms = 100, .close_idle_ms = 3 * 60 * 1000},
    .traits = {.prompt_ends_line = true},
    .admit = admit,
};
