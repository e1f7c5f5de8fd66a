/* Talks to one simulated bus in raw frames on a fake clock, for the simulator's own tests. */
#ifndef SUPPORT_SIM_LAB_H
#define SUPPORT_SIM_LAB_H

#include "sim/sim.h"
#include "support/suite.h"

#define A6_GET_POWER "A6 01 00 00 00 03 01 19 BC"
#define A6_ON "21 01 00 00 04 01 19 02 3E"
#define A6_DONE "21 01 00 00 04 01 00 00 25"
#define A6_REFUSED "21 01 00 00 04 01 00 03 26"
#define A6_NOT_PARSED "21 01 00 00 04 01 00 04 21"

enum {
    LAB_TEXT_SIZE = 1024,
    LAB_FRAMINGS = 4,
};

/* A read of power, the reply ON, and a set of power OFF, in each framing. */
extern const struct lab_framing {
    const char *profile;
    const char *get;
    const char *on;
    const char *set_off;
} lab_framings[LAB_FRAMINGS];

extern struct lab {
    struct sim_bus *bus;
    struct sim_display *display;
    int64_t now_ms;
    int64_t pause_ms; /* before each request; at first longer than any wait */
    uint8_t reply[LAB_TEXT_SIZE / 3];
    size_t reply_size;
} lab;

/* Like suite_case(), with a new, empty bus for each test. */
TCase *lab_case(Suite *suite, const char *name);
void lab_set_up(void);
void lab_tear_down(void);
int lab_profile_count(void);

/* Adds the display with ID 1, which the next three act on. */
void lab_start(const char *profile);
void lab_fault(struct sim_fault wanted);
void lab_set(const char *name, const char *text);

/* A key of the simulator's command line. */
void lab_key(const char *key, const char *value);

/* Begins a TCP connection, and returns the greeting as text. */
const char *lab_dial(void);

void lab_send_bytes(const void *bytes, size_t size);

/* What has arrived by now, in hex. Like the texts below, it lasts until the next call. */
const char *lab_take(void);
const char *lab_ask(const char *hex);

/* Frames a command and its data, and returns the reply's in hex. */
const char *lab_a6(uint8_t id, const char *hex);

/* Frames a message, and returns the reply's. The head is ID, source and type: "A0C". */
const char *lab_iya(const char *head, const char *message);
const char *lab_basic(const char *text);
#define ck_says(text, reply) ck_assert_str_eq(lab_basic(text), reply)

void lab_expect_one_offence(enum sim_offence kind);
#define lab_expect_no_offence() ck_assert_str_eq(sim_bus_last_offence(lab.bus), "")

#endif
