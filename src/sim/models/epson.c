/* Epson's projectors, from pages of the ESC/VP21 Command User's Guide and five clients. */
#include "sim/models/warming.h"

#define OP(code) TEXTS(code "?", code)
#define WORDS .options = OPTIONS(WORD("ON", 1, "ON"), WORD("OFF", 0, "OFF"))
#define CODED(name_, initial_) CHOICE(name_, initial_), .digits = 2
#define HOURS(name_, initial_) NUMBER(name_, initial_, 99999), .get_text = "LAMP?", IN_STANDBY

enum {
    VOLUME_LEVELS = 21,
    PICTURE_STEP = 5,
    PICTURE_MAX = 250,
};

static const struct sim_setting settings[] = {
    {CHOICE("power", "ON"), OP("PWR"), WORDS, IN_STANDBY},
    {CODED("power_state", "on"), .get_text = "PWR?",
     .options = OPTIONS(IS("on", 0x01), IS("warming", 0x02), IS("cooling", 0x03), IS("off", 0x04),
                        IS("off", 0x00), IS("off", 0x05), IS("off", 0x09))},
    {CODED("input", "hdmi1"), OP("SOURCE"), .slow = true,
     .options =
         OPTIONS(IS("hdmi1", 0x30), IS("hdmi2", 0xA0), IS("vga", 0x10), IS("vga", 0x11),
                 IS("vga", 0x1F), IS("composite", 0x41), IS("s_video", 0x42), IS("usb", 0x52),
                 IS("network1", 0x53), IS("displayport1", 0x70), IS("hdbaset", 0x80))},
    {CHOICE("av_mute", "OFF"), OP("MUTE"), WORDS},
    {CHOICE("freeze", "OFF"), OP("FREEZE"), WORDS, RARE},
    {NUMBER("volume", 60, 255), OP("VOL")},
    {NUMBER("brightness", 125, 255), OP("BRIGHT")},
    {NUMBER("contrast", 135, 255), OP("CONTRAST")},
    {HOURS("lamp_hours", 1234)},
    {HOURS("lamp_hours_2", 567), RARE},
    {TEXT("serial", "SIMEP"), .get_text = "SNO?", WHILE_ON},
    {SWITCH("signal", "ON", 0x01, 0x00), .digits = 2, .get_text = "SIGNAL?", RARE},
    {TEXT("self_diagnosis", "00"), .get_text = "ERR?", WHILE_ON, RARE},
    {CODED("aspect", "normal"), OP("ASPECT"),
     .options = OPTIONS(IS("normal", 0x00), IS("4_3", 0x10), IS("16_9", 0x20), IS("auto", 0x30),
                        IS("full", 0x40), IS("zoom", 0x50))},
    {TEXT("link_test", ""), .get_text = "", IN_STANDBY}, /* a bare CR */
    {ACTION("key"), .set_text = "KEY",
     .options = OPTIONS(IS("up", 0x35), IS("down", 0x36), IS("left", 0x37), IS("right", 0x38),
                        IS("ok", 0x16), IS("volume_up", 0x56), IS("volume_down", 0x57))},
};

/* A byte falls on the nearest of the menu's steps: 0, 12, 24 to 243 for the volume. */
static int on_step(const struct sim_display *display, int row, int byte)
{
    if (sim_row_is(display, row, "volume")) {
        const int level = (byte * VOLUME_LEVELS + 128) / 256;

        return (level < VOLUME_LEVELS ? level : VOLUME_LEVELS - 1) * 256 / VOLUME_LEVELS;
    }
    return byte > PICTURE_MAX ? PICTURE_MAX
                              : (byte + PICTURE_STEP / 2) / PICTURE_STEP * PICTURE_STEP;
}

static void admit(const struct sim_display *display, struct sim_request *request)
{
    const int row = request->first_row;

    sim_warming_admit(display, request);
    if (row == SIM_POWER && sim_is_change(display, request)) {
        request->work_ms =
            sim_display_is_on(display) ? display->traits.cool_ms : display->traits.warm_ms;
    } else if (request->is_write && sim_row(display, row)->type == SIM_NUMBER) {
        request->values[0].number = on_step(display, row, request->values[0].number);
    }
}

const struct sim_model sim_epson = {
    .profile = "epson",
    .framing = &sim_epson_framing,
    .settings = settings,
    .setting_count = ARRAY_SIZE(settings),
    .refuses_in_standby = true,
    .max_id = 1,
    .traits = {.warm_ms = 40000, .cool_ms = 20000, .work_ms = 5000},
    .admit = admit,
    .changed = sim_warming_changed,
    .written = sim_warming_written,
    .busy_ended = sim_warming_ended,
};
