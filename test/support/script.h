/*
 * A scheduler for one PJLink device whose lines the test dictates, on a fake clock. It serves for
 * what real devices have been seen to say, which the simulator does not.
 */
#ifndef SUPPORT_SCRIPT_H
#define SUPPORT_SCRIPT_H

#include "link/input_list.h"
#include "link/scheduler/scheduler.h"
#include "support/suite.h"

#define HANG_UP "<hang up>"
#define SILENCE ""

struct script {
    struct display_settings display;
    struct link_settings link;
    struct scheduler *scheduler;
    int64_t now_ms;

    /* What has happened. */
    char sent[16384]; /* each line with its CR, and + and - for an open and a close */
    char notes[2048];
    const struct display_state *state;
    struct input_list *inputs;
    struct result result;
    bool has_result;

    bool is_open;
    const char *pending;
    size_t rule_count;
    struct {
        const char *request;
        const char *reply;
    } rules[32];
};

/* A class 2 device without a password, which is on and says ERR1 to most things. It is not polled.
 * There is one at a time. */
struct script *script_new(void);

/* A line that holds this text gets that reply from now on, exactly as it stands. "+" is an open. */
void script_answer(struct script *script, const char *request, const char *reply);

void script_run(struct script *script, int64_t duration_ms);

/* A set, or without a value a get. The second runs until its result, such as "NAV standby". */
void script_submit(struct script *script, const char *property, const char *value);
const char *script_do(struct script *script, const char *property, const char *value);

#define ck_do(script, property, value, verdict) \
    ck_assert_str_eq(script_do(script, property, value), verdict)

/* The property's value as text, or "null". */
const char *script_state(const struct script *script, const char *property);

#endif
