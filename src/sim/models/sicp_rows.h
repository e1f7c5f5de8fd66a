/* What the manuals of Philips' SICP and of iiyama's ProLite have alike, each under its framing. */
#ifndef SIM_MODELS_SICP_ROWS_H
#define SIM_MODELS_SICP_ROWS_H

#include "sim/models/rows.h"

/* clang-format off */
#define SICP_INPUTS                                                                              \
    IS("hdmi1", 0x0D), IS("hdmi2", 0x06), IS("hdmi3", 0x0F), IS("displayport1", 0x0A),           \
    IS("displayport2", 0x07), IS("dvi", 0x0E), IS("vga", 0x05), IS("ops", 0x0B), IS("usb", 0x0C), \
    REPORTED("composite", 0x01), REPORTED("s_video", 0x02), REPORTED("component", 0x03),         \
    REPORTED("usb2", 0x08), REPORTED("dvi_card", 0x09), REPORTED("media_server", 0x12)

/* A ProLite takes these as inputs, but not in a schedule. */
#define SICP_FURTHER_INPUTS(AS)                                                                  \
    AS("hdmi4", 0x19), AS("browser", 0x10), AS("cms", 0x11), AS("internal_storage", 0x13),       \
    AS("media_player", 0x16), AS("pdf_player", 0x17), AS("custom", 0x18)

#define SICP_LOCKS                                                                               \
    IS("unlocked", 0x01), IS("locked", 0x02), IS("all_but_power", 0x03),                         \
    IS("all_but_volume", 0x04), IS("all_but_power_and_volume", 0x07)

#define SICP_ROWS                                                                                \
    {SWITCH("power", "ON", 0x02, 0x01), CODES(0x19, 0x18), IN_STANDBY},                          \
    {NUMBER("brightness", 70, 100), CODES(0x33, 0x32)},                                          \
    {NUMBER("color", 51, 100), CODES(0x33, 0x32)},                                               \
    {NUMBER("contrast", 62, 100), CODES(0x33, 0x32)},                                            \
    {NUMBER("sharpness", 23, 100), CODES(0x33, 0x32)},                                           \
    {NUMBER("tint", 34, 100), CODES(0x33, 0x32)},                                                \
    {NUMBER("black_level", 45, 100), CODES(0x33, 0x32)},                                         \
    {CHOICE("gamma", "2_2"), CODES(0x33, 0x32),                                                  \
     .options = OPTIONS(IS("native", 0x01), IS("s_gamma", 0x02), IS("2_2", 0x03),                \
                        IS("2_4", 0x04), IS("dicom", 0x05))},                                    \
    {CHOICE("color_temperature", "6500k"), CODES(0x35, 0x34),                                    \
     .options = OPTIONS(IS("user", 0x00), IS("native", 0x01), IS("10000k", 0x03),                \
                        IS("9300k", 0x04), IS("7500k", 0x05), IS("6500k", 0x06),                 \
                        IS("5000k", 0x09), IS("4000k", 0x0A), IS("3000k", 0x0D),                 \
                        IS("user2", 0x12), REPORTED("11000k", 0x02), REPORTED("5770k", 0x07),    \
                        REPORTED("5500k", 0x08), REPORTED("3400k", 0x0B),                        \
                        REPORTED("3350k", 0x0C), REPORTED("2800k", 0x0E),                        \
                        REPORTED("2600k", 0x0F), REPORTED("1850k", 0x10))},                      \
    {CHOICE("aspect", "full"), CODES(0x3B, 0x3A),                                                \
     .options = OPTIONS(IS("normal", 0x00), IS("custom", 0x01), IS("real", 0x02),                \
                        IS("full", 0x03), IS("21_9", 0x04), IS("dynamic", 0x05),                 \
                        IS("16_9", 0x06))},                                                      \
    {CHOICE("ir_lock", "unlocked"), CODES(0x1D, 0x1C),                                           \
     .options = OPTIONS(SICP_LOCKS, IS("primary", 0x05), IS("secondary", 0x06))},                \
    {CHOICE("keypad_lock", "locked"), CODES(0x1B, 0x1A), .options = OPTIONS(SICP_LOCKS)},        \
    {CHOICE("cold_start_power", "last"), CODES(0xA4, 0xA3),                                      \
     .options = OPTIONS(IS("off", 0x00), IS("on", 0x01), IS("last", 0x02))},                     \
    {NUMBER("screen_saver_motion", 30, 90), .scale = 10, CODES(0xB1, 0xB2), RARE},               \
    {NUMBER("operating_hours", 2345, 0xFFFF), .get = 0x0F, .get_tail = BYTES(0x02), .wide = true}

#define SICP_SCHEDULES(inputs)                                                                   \
    {SCHEDULE_PAGE(1, "disabled 07:15 19:45 hdmi2 mon,tue weekly"), .options = (inputs), RARE},  \
    {SCHEDULE_PAGE(2, "disabled 08:20 - usb thu once tag3"), .options = (inputs), RARE},         \
    {SCHEDULE_PAGE(3, "disabled - 21:35 hdmi3 fri weekly"), .options = (inputs), RARE},          \
    {SCHEDULE_PAGE(4, "disabled 09:40 17:50 vga sat,sun weekly"), .options = (inputs), RARE},    \
    {SCHEDULE_PAGE(5, "disabled 10:05 16:10 ops tue once tag7"), .options = (inputs), RARE},     \
    {SCHEDULE_PAGE(6, "disabled 00:00 23:59 dvi sun weekly"), .options = (inputs), RARE},        \
    {SCHEDULE_PAGE(7, "disabled - - hdmi1 - once"), .options = (inputs), RARE}
/* clang-format on */

#endif
