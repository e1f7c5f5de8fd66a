#include "support/sim_lab.h"

#include "base/text.h"
#include "sim/serve/keys.h"
#include "support/frames.h"

#include <stdio.h>
#include <string.h>

enum {
    LONGEST_WAIT_MS = 30000
};

const struct lab_framing lab_framings[LAB_FRAMINGS] = {
    {"agneovo-qm", A6_GET_POWER, A6_ON, "A6 01 00 00 00 04 01 18 01 BB"},
    {"agneovo-vw", "EA 07 01 67 AD 00 0D", "EA 07 01 20 AD 01 0D", "EA 07 01 73 AE 00 0D"},
    {"iiyama-basic", "31 30 34 38 76 50 0D", "31 30 34 38 76 50 31 0D", "31 30 34 38 22 0D"},
    {"iiyama-extended", "02 49 59 41 41 30 41 30 36 02 30 31 44 36 03 15 0D",
     "02 49 59 41 41 42 31 32 02 30 32 30 30 44 36 30 30 30 30 30 34 30 30 30 31 03 25 0D",
     "02 49 59 41 41 30 41 30 43 02 43 32 30 33 44 36 30 30 30 34 03 17 0D"},
};

struct lab lab;

void lab_set_up(void)
{
    lab.bus = sim_bus_new();
    lab.now_ms = 0;
    lab.pause_ms = LONGEST_WAIT_MS;
}

void lab_tear_down(void)
{
    sim_bus_free(lab.bus);
}

void lab_start(const char *profile)
{
    lab.display = sim_bus_add(lab.bus, profile, 1);
    ck_assert_ptr_nonnull(lab.display);
}

void lab_fault(struct sim_fault wanted)
{
    ck_assert(sim_add_fault(lab.display, wanted));
}

void lab_set(const char *name, const char *text)
{
    ck_assert(sim_set(lab.display, name, text));
}

void lab_key(const char *key, const char *value)
{
    struct sim_port port = {.bus = lab.bus};
    char error[SIM_ERROR_SIZE];

    ck_assert_msg(sim_apply_key(&port, lab.display, key, value, error), "%s", error);
}

const char *lab_dial(void)
{
    sim_bus_hang_up(lab.bus);
    sim_bus_connect(lab.bus, lab.now_ms);
    lab_take();
    return (const char *)lab.reply;
}

const char *lab_take(void)
{
    static char hex[LAB_TEXT_SIZE];

    lab.reply_size = sim_bus_read(lab.bus, lab.reply, sizeof lab.reply - 1, lab.now_ms);
    lab.reply[lab.reply_size] = '\0';
    text_hex(hex, sizeof hex, lab.reply, lab.reply_size);
    return hex;
}

void lab_send_bytes(const void *bytes, size_t size)
{
    lab.now_ms += lab.pause_ms;
    sim_bus_write(lab.bus, bytes, size, lab.now_ms);
}

const char *lab_ask(const char *hex)
{
    uint8_t bytes[FRAME_CAPACITY];

    lab_send_bytes(bytes, frames_parse_hex(hex, bytes, sizeof bytes));
    return lab_take();
}

static uint8_t xor_of(const uint8_t *bytes, size_t size)
{
    uint8_t sum = 0;

    while (size > 0) {
        sum ^= bytes[--size];
    }
    return sum;
}

const char *lab_a6(uint8_t id, const char *hex)
{
    static char data[LAB_TEXT_SIZE];
    uint8_t frame[FRAME_CAPACITY] = {0xA6, id, 0, 0, 0, 0, 1};
    const size_t size = frames_parse_hex(hex, frame + 7, sizeof frame - 8);

    frame[5] = (uint8_t)(size + 2);
    frame[7 + size] = xor_of(frame, 7 + size);
    lab_send_bytes(frame, 8 + size);
    lab_take();
    ck_assert_uint_eq(xor_of(lab.reply, lab.reply_size), 0);
    text_hex(data, sizeof data, lab.reply + 6, lab.reply_size > 7 ? lab.reply_size - 7 : 0);
    return data;
}

const char *lab_iya(const char *head, const char *message)
{
    uint8_t frame[FRAME_CAPACITY];
    const size_t size = (size_t)snprintf((char *)frame, sizeof frame, "\2IYA%s%02zX\2%s\3", head,
                                         strlen(message) + 2, message);

    frame[size] = xor_of(frame + 1, size - 1);
    frame[size + 1] = '\r';
    lab_send_bytes(frame, size + 2);
    if (*lab_take() == '\0') {
        return "";
    }
    ck_assert_uint_eq(xor_of(lab.reply + 1, lab.reply_size - 2), 0);
    lab.reply[lab.reply_size - 3] = '\0';
    return strchr((char *)lab.reply + 1, '\2') + 1;
}

const char *lab_basic(const char *text)
{
    lab_send_bytes(text, strlen(text));
    lab_take();
    return (const char *)lab.reply;
}

void lab_expect_one_offence(enum sim_offence kind)
{
    ck_assert_msg(sim_bus_offences(lab.bus) == 1 && sim_bus_offences_of(lab.bus, kind) == 1,
                  "%lu: %s", sim_bus_offences(lab.bus), sim_bus_last_offence(lab.bus));
}

TCase *lab_case(Suite *suite, const char *name)
{
    TCase *tcase = suite_case(suite, name);

    tcase_add_checked_fixture(tcase, lab_set_up, lab_tear_down);
    return tcase;
}

int lab_profile_count(void)
{
    int count = 0;

    while (sim_profile_name((size_t)count) != NULL) {
        count++;
    }
    return count;
}
