/*
 * The frames of a self-test, as far as a capture may hold them.
 *
 * A private row's frames are withheld. Of a protocol of text, only answers are kept, and no long
 * one that is not understood. And twice the bytes could be anything, so that only an answer that is
 * understood stays: on a new connection, which may begin with a banner or the echo of a login, and
 * after a private row, whose answer may come late.
 */
#ifndef CLI_SELFTEST_RECORDING_H
#define CLI_SELFTEST_RECORDING_H

#include "cli/selftest/unit.h"
#include "link/scheduler/tap.h"

enum {
    HEARD_MAX = 2 * FRAME_MAX
};

enum frame_role {
    ROLE_OTHER, /* of no row that is being asked for, such as a check of the model's variant */
    ROLE_SELECT,
    ROLE_GET,
    ROLE_SET,
    ROLE_UNASKED, /* bytes between two exchanges */
};

struct heard {
    size_t size;
    uint8_t at[HEARD_MAX];
};

struct recorded {
    int64_t at_ms; /* since the test began */
    int64_t took_ms;
    enum frame_role role;
    size_t row;
    int variant; /* how many steps along the row's otherwise */
    struct query query;
    enum outcome outcome;
    struct value written;
    struct record report;
    bool is_withheld;
    bool is_cut; /* more came than heard holds */
    struct heard heard;
};

/* It must not be moved. */
struct recording {
    struct unit *unit;
    struct property_set private_rows;
    struct tap tap;
    struct recorded *frames;
    size_t count;

    struct recorded next; /* what has been heard since the last exchange began or ended */
    bool is_new_connection;
    bool has_asked_private;
};

void recording_start(struct recording *recording, struct unit *unit);
void recording_free(struct recording *recording);

#endif
