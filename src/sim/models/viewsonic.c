/* ViewSonic's CDE and ViewBoard displays, from pages of six manuals and three owners' clients. */
#include "sim/models/warming.h"

#define LEVEL(name_, initial_, get_, set_) NUMBER(name_, initial_, 100), TEXTS(get_, set_), WHILE_ON
#define FLAG(name_, initial_, get_, set_) SWITCH(name_, initial_, 1, 0), TEXTS(get_, set_), WHILE_ON
#define LONG(name_, initial_, get_) TEXT(name_, initial_), .max = 26, .get_text = (get_), WHILE_ON
#define NOT_AT_HOME .not_while = {"input", "android"}

static const struct sim_setting settings[] = {
    {SWITCH("power", "ON", 1, 0), TEXTS("gl", "s!"), IN_STANDBY},
    {UNREPORTED_POWER_STATE},
    {CHOICE("input", "hdmi1"), TEXTS("gj", "s\""), WHILE_ON,
     .options = OPTIONS(IS("hdmi1", 0x04), IS("hdmi2", 0x14), IS("hdmi3", 0x24), IS("hdmi4", 0x34),
                        IS("dvi", 0x05), IS("vga", 0x06), IS("ops", 0x07), IS("displayport1", 0x09),
                        IS("usb_c", 0x19), IS("android", 0x0A))},
    {SWITCH("signal", "ON", 1, 0), .get_text = "gj"},
    {LEVEL("volume", 22, "gf", "s5")},
    {FLAG("mute", "OFF", "gg", "s6")},
    {LEVEL("backlight", 78, "aB", "AB"), RARE},
    {LEVEL("brightness", 47, "gb", "s$"), NOT_AT_HOME},
    {LEVEL("contrast", 56, "ga", "s#"), NOT_AT_HOME},
    {FLAG("backlight_power", "ON", "gh", "s("), RARE},
    {FLAG("freeze", "OFF", "gi", "s*"), RARE},
    {CHOICE("keypad_lock", "unlocked"), TEXTS("gp", "s8"), WHILE_ON,
     .options = OPTIONS(IS("unlocked", 0), IS("all_but_power", 1))},
    {CHOICE("ir_lock", "unlocked"), TEXTS("gn", "sB"), WHILE_ON,
     .options = OPTIONS(IS("locked", 0), IS("unlocked", 1), IS("pass_through", 2))},
    {NUMBER("temperature", 39, 100), .min = -99, .get_text = "g0", WHILE_ON, RARE},
    {NUMBER("operating_hours", 2468, 999999), .digits = 6, .get_text = "g1", WHILE_ON, RARE},
    {LONG("model", "CDE75G3-1C", "g4")},
    {LONG("mac_address", "02005e000153", "g5"), RARE},
    {LONG("serial", "SIMVS", "g7")},
    {LONG("firmware", "3.02.001", "g8")},
    {NUMBER("link_test", 0, 0), .get_text = "gz", IN_STANDBY},
    {ACTION("key"), .set_text = "sA", WHILE_ON,
     .options = OPTIONS(IS("up", 0), IS("down", 1), IS("left", 2), IS("right", 3), IS("ok", 4),
                        IS("input", 5), IS("menu", 6), IS("exit", 7))},
};

const struct sim_model sim_viewsonic = {
    .profile = "viewsonic",
    .framing = &sim_viewsonic_framing,
    .settings = settings,
    .setting_count = ARRAY_SIZE(settings),
    .refuses_in_standby = true,
    .max_id = 98,
    .hears_broadcast = true,
    .traits = {.switching_ms = 1500, .warm_ms = 10000},
    .admit = sim_warming_admit,
    .changed = sim_warming_changed,
    .written = sim_warming_written,
    .busy_ended = sim_warming_ended,
};
