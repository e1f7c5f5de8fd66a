/* Sony Bravia Professional. The commands are Sony's table as ioBroker.pro-bravia gives it. */
#include "sim/models/warming.h"

#define OP(code) TEXTS(code, code)
#define INPUT(name_, kind, number) IS(name_, (kind) << 8 | (number))

static const struct sim_setting settings[] = {
    {SWITCH("power", "ON", 1, 0), OP("POWR"), IN_STANDBY},
    {UNREPORTED_POWER_STATE},
    {CHOICE("input", "hdmi1"), OP("INPT"), WHILE_ON,
     .options = OPTIONS(INPUT("hdmi1", 1, 1), INPUT("hdmi2", 1, 2), INPUT("hdmi3", 1, 3),
                        INPUT("hdmi4", 1, 4), INPUT("composite", 3, 1), INPUT("component", 4, 1),
                        INPUT("screen_mirroring", 5, 1), REPORTED("none", 0))},
    {NUMBER("volume", 18, 100), OP("VOLU"), WHILE_ON},
    {SWITCH("mute", "OFF", 1, 0), OP("AMUT"), WHILE_ON},
    {SWITCH("backlight_power", "ON", 0, 1), OP("PMUT"), WHILE_ON, RARE},
    {TEXT("mac_address", "02005E000153"), .max = 16, .get_text = "MADR", IN_STANDBY, RARE},
    {ACTION("key"), .set_text = "IRCC", WHILE_ON,
     .options = OPTIONS(IS("home", 6), IS("options", 7), IS("back", 8), IS("up", 9), IS("down", 10),
                        IS("right", 11), IS("left", 12), IS("ok", 13), IS("volume_up", 30),
                        IS("volume_down", 31))},
};

/* The input "none" is the home screen, where a read of it is an error. */
static void admit(const struct sim_display *display, struct sim_request *request)
{
    sim_warming_admit(display, request);
    if (!request->is_write && sim_row_is(display, request->first_row, "input") &&
        sim_display_holds(display, "input", "none")) {
        request->status = SIM_BUSY;
    }
}

const struct sim_model sim_sony_bravia = {
    .profile = "sony-bravia",
    .framing = &sim_sony_framing,
    .settings = settings,
    .setting_count = ARRAY_SIZE(settings),
    .refuses_in_standby = true,
    .max_id = 1,
    .tcp_only = true,
    .line = {.close_idle_ms = 30000},
    .traits = {.warm_ms = 5000},
    .admit = admit,
    .changed = sim_warming_changed,
    .written = sim_warming_written,
    .busy_ended = sim_warming_ended,
};
