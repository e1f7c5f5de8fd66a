/* Optoma's newer projectors, from pages of eight manuals and optoma_link's notes. */
#include "sim/models/warming.h"

#define LEVEL(name_, initial_, get_, set_) \
    NUMBER(name_, initial_, 50), .min = -50, TEXTS(get_, set_)
#define HOURS(name_, initial_, get_) \
    NUMBER(name_, initial_, 99999), .digits = 4, .get_text = (get_), IN_STANDBY

static const struct sim_setting settings[] = {
    {SWITCH("power", "ON", 1, 0), TEXTS("124 1", "00"), IN_STANDBY, .slow = true},
    {UNREPORTED_POWER_STATE},
    {CHOICE("input", "hdmi1"), TEXTS("121 1", "12"),
     .options = OPTIONS(READ_AS("hdmi1", 1, 7), READ_AS("hdmi2", 15, 8), READ_AS("hdmi3", 16, 9),
                        READ_AS("vga", 5, 2), READ_AS("composite", 10, 5),
                        READ_AS("hdbaset", 21, 16), REPORTED("none", 0))},
    {SWITCH("av_mute", "OFF", 1, 0), TEXTS("355 1", "02")},
    {SWITCH("mute", "OFF", 1, 0), TEXTS("356 1", "03")},
    {NUMBER("volume", 4, 10), .set_text = "81"},
    {SWITCH("freeze", "OFF", 1, 0), .set_text = "04", RARE},
    {LEVEL("brightness", -3, "125 1", "21")},
    {LEVEL("contrast", 8, "126 1", "22")},
    {CHOICE("picture_mode", "cinema"), TEXTS("123 1", "20"),
     .options = OPTIONS(IS("presentation", 1), IS("bright", 2), IS("cinema", 3), IS("srgb", 4),
                        IS("user", 5))},
    {CHOICE("aspect", "auto"), TEXTS("127 1", "60"),
     .options = OPTIONS(IS("4_3", 1), IS("16_9", 2), IS("real", 6), IS("auto", 7))},
    {HOURS("lamp_hours", 842, "108 1")},
    {HOURS("filter_hours", 96, "321 1"), RARE},
    {NUMBER("temperature", 41, 150), .get_text = "150 18", RARE},
    {TEXT("firmware", "C04.2"), .get_text = "122 1"},
    {TEXT("serial", "SIMOP"), .get_text = "353 1", RARE},
    {NUMBER("model_class", 3, 99), .get_text = "151 1"},
    {SWITCH("network_standby", "ON", 1, 0), .set_text = "114", RARE},
    {ACTION("key"), .set_text = "140",
     .options = OPTIONS(IS("up", 10), IS("left", 11), IS("ok", 12), IS("right", 13), IS("down", 14),
                        IS("menu", 20))},
    {ACTION("auto_adjust"), .min = 1, .max = 1, .set_text = "01", RARE},
};

const struct sim_model sim_optoma = {
    .profile = "optoma",
    .framing = &sim_optoma_framing,
    .settings = settings,
    .setting_count = ARRAY_SIZE(settings),
    .refuses_in_standby = true,
    .max_id = 99,
    .has_id_0 = true,
    .line = {.gap_ms = 200, .gap_only_on_lan = true},
    .traits = {.warm_ms = 20000, .cool_ms = 20000, .work_ms = 6000, .prompt = true},
    .admit = sim_warming_admit,
    .changed = sim_warming_changed,
    .written = sim_warming_written,
    .busy_ended = sim_warming_ended,
};
