/* A framing turns bytes into a request and an answer into bytes. It changes no display. */
#ifndef SIM_FRAMING_H
#define SIM_FRAMING_H

#include "sim/buffer.h"
#include "sim/display.h"

enum {
    SIM_MAX_FIELDS = 7,
    SIM_BROADCAST = -1,
    SIM_NOBODY = -2,
};

enum sim_scan {
    SIM_INCOMPLETE,
    SIM_STRAY_BYTE, /* the first one starts no frame */
    SIM_FILLER,     /* nor does this one, but it may stand between two */
    SIM_FRAME,
};

/* The first five have the numbers of the 0xA6 manuals. */
enum sim_status {
    SIM_DONE,
    SIM_TOO_HIGH,
    SIM_TOO_LOW,
    SIM_REFUSED,
    SIM_NOT_PARSED,
    SIM_LACKING, /* this unit has no such thing, or not in standby */
    SIM_BUSY,
};

struct sim_request {
    const uint8_t *frame;
    size_t size;

    bool is_write;
    int first_row; /* it reads or writes `row_count` rows; none if it was not understood */
    int row_count;
    struct sim_value values[SIM_MAX_FIELDS];

    enum sim_status status;
    int work_ms;         /* the display answers a write when it is done, after so long */
    int refusal_code;    /* if not 0, what a fault wants on the wire */
    const char *problem; /* if not NULL, an offence of this kind: */
    enum sim_offence offence;
};

struct sim_answer {
    int id;
    size_t data_limit; /* a report ends after so many data bytes */
};

struct sim_framing {
    /* Looks at the start of one or more bytes, and sets `frame_size` for a frame. */
    enum sim_scan (*scan)(const uint8_t *bytes, size_t size, size_t *frame_size);

    /* An ID or SIM_BROADCAST; SIM_NOBODY if this display would not take the frame for one at all.
     */
    int (*address)(const struct sim_display *display, const uint8_t *frame);

    /* Fills in what follows `size`. The caller checks the values against their ranges. */
    void (*parse)(const struct sim_display *display, struct sim_request *request);

    /* Appends nothing where the protocol answers with silence. */
    void (*reply)(const struct sim_display *display, const struct sim_request *request,
                  struct sim_answer answer, struct sim_buffer *reply);

    /* The rest may be NULL, and append what the display says. `greet` begins a TCP connection. */
    void (*greet)(const struct sim_display *display, struct sim_buffer *greeting);

    /* Takes one step while the session is SIM_OPENING. Returns the bytes used; 0 to wait for more.
     */
    size_t (*open)(const struct sim_display *display, const struct sim_buffer *input,
                   struct sim_buffer *reply);

    /* Sees each frame first, and returns how many of its bytes are not part of a request. */
    size_t (*log_in)(const struct sim_display *display, const uint8_t *frame, size_t size,
                     struct sim_buffer *reply);

    /* For a filler. */
    void (*prompt)(const struct sim_display *display, struct sim_buffer *prompt);

    /* At once, however long the reply itself takes. */
    void (*interim)(const struct sim_display *display, const struct sim_request *request,
                    struct sim_buffer *words);

    /* Unasked, when a row has changed. */
    void (*announce)(const struct sim_display *display, int row, enum sim_author author,
                     struct sim_buffer *words);

    int byte_timeout_ms;   /* a longer pause abandons a frame */
    size_t check_from_end; /* 1 if the last byte is the one that gives damage away */
};

extern const struct sim_framing sim_a6;
extern const struct sim_framing sim_ea;
extern const struct sim_framing sim_iya;
extern const struct sim_framing sim_iya_basic;
extern const struct sim_framing sim_mdc;
extern const struct sim_framing sim_lg;
extern const struct sim_framing sim_sicp;
extern const struct sim_framing sim_nec_framing;
extern const struct sim_framing sim_pjlink_framing;
extern const struct sim_framing sim_sony_framing;
extern const struct sim_framing sim_sharp_pn_framing;
extern const struct sim_framing sim_sharp_aquos_framing;
extern const struct sim_framing sim_viewsonic_framing;
extern const struct sim_framing sim_benq_framing;
extern const struct sim_framing sim_epson_framing;
extern const struct sim_framing sim_optoma_framing;

/* Whether it is a write that would change its first row. */
static inline bool sim_is_change(const struct sim_display *display,
                                 const struct sim_request *request)
{
    return request->is_write &&
           !sim_value_equal(&display->states[request->first_row].value, &request->values[0]);
}

static inline void sim_reject_malformed(struct sim_request *request, const char *problem)
{
    request->status = SIM_NOT_PARSED;
    request->offence = SIM_MALFORMED;
    request->problem = problem;
}

static inline void sim_reject_undefined(struct sim_request *request, enum sim_status status,
                                        const char *problem)
{
    request->status = status;
    request->offence = SIM_UNDEFINED;
    request->problem = problem;
}

static inline void sim_request_rows(struct sim_request *request, bool is_write, int first_row,
                                    int row_count)
{
    request->is_write = is_write;
    request->first_row = first_row;
    request->row_count = row_count;
}

#endif
