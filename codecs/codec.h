/*
 * A codec is one framing: a query to bytes, and bytes to a verdict. It keeps no state and knows
 * no model; what a model can be asked is data, in its profile.
 */
#ifndef CODECS_CODEC_H
#define CODECS_CODEC_H

#include "codecs/login.h"

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum {
    RECORD_MAX = 128, /* PJLink's longest value */
    FRAME_MAX = 160,  /* PJLink's list of 50 inputs */
};

struct bytes {
    const uint8_t *at;
    uint8_t size;
};

#define BYTES(...)                                                             \
    {                                                                          \
        (const uint8_t[]){__VA_ARGS__}, sizeof((const uint8_t[]){__VA_ARGS__}) \
    }
#define ASCII(text)                               \
    {                                             \
        (const uint8_t *)(text), sizeof(text) - 1 \
    }

/* The data of a query or reply, without the framing and the message's own bytes. */
struct record {
    uint8_t size;
    uint8_t at[RECORD_MAX];
};

/* How a record travels in a framing that is made of text. */
enum coding {
    CODING_NATIVE,
    CODING_DECIMAL,     /* a signed 16-bit number, as decimal digits */
    CODING_TEXT,        /* as it is, where the framing would send hex pairs */
    CODING_HEX_NUMBER,  /* hex digits of any count, as four bytes */
    CODING_AROUND_TAIL, /* two characters, one on either side of the tail */
};

struct text_form;

/* One exchange as a manual lists it. What is sent is code, then the query's data, then tail. */
struct message {
    bool writes;
    struct bytes code;
    struct bytes tail;
    enum coding coding;
    uint8_t report_size; /* checked, where a late reply to another read looks the same */

    /* For a reply that does not just repeat the code: how it begins, and the place (from 1) at
     * which a result code stands among those bytes. */
    struct bytes reply;
    uint8_t result_at;
    uint8_t unechoed_at; /* a byte (from 1) of a write's data that its reply need not repeat */

    /* A write of a whole record, which is read first so that its other fields stay. */
    uint8_t record_size;
    struct bytes filler;                 /* the record's last bytes, for a report that lacks them */
    void (*mend)(struct record *record); /* makes the other fields fit the one that is written */

    const struct text_form *form; /* for the codec text */

    uint32_t timeout_ms;       /* where the reply takes longer than the profile's */
    uint16_t settle_ms;        /* silence towards the display afterwards */
    uint16_t refusal_lasts_ms; /* a refusal may pass, so the write goes out again after that */
    bool in_standby;           /* may be sent in standby */
    bool wakes;                /* would wake a display in standby, so power is read just before */
    bool once;                 /* acts again when repeated */

    /* The user's own message: the query's data is all of it, and the reply's is left as it came. */
    bool raw;
};

struct query {
    const struct message *message;
    uint8_t id;
    bool broadcast;
    uint8_t start_byte; /* where the profile offers a choice */
    bool strict;        /* this display has shown that it computes its check bytes */
    bool is_alone;      /* no other display shares its link */
    struct record data;
};

enum verdict {
    VERDICT_NOISE,      /* no sound frame starts here */
    VERDICT_INCOMPLETE, /* one may, given more bytes */
    VERDICT_UNRELATED,  /* a sound frame that does not answer the query */
    VERDICT_OK,
    VERDICT_REFUSED,
};

enum refusal {
    REFUSAL_OVER_LIMIT,
    REFUSAL_UNDER_LIMIT,
    REFUSAL_CANCELLED,
    REFUSAL_PARSE_ERROR,
    REFUSAL_UNSUPPORTED,
    REFUSAL_UNEXPLAINED, /* the protocol has one "no" for every cause */
    REFUSAL_BUSY,        /* not carried out, but it may be in a moment */
    REFUSAL_BAD_VALUE,   /* this value, but not the property */
    REFUSAL_FAULT,       /* the display is there, but out of order */
    REFUSAL_UNAUTHORIZED,
};

enum {
    NO_CODE = -1
};

struct reply {
    size_t frame_size;
    uint8_t id;   /* who sent it */
    int16_t code; /* the display's status byte, or NO_CODE */
    enum refusal refusal;
    bool asks_to_wait; /* an unrelated frame says that the answer will take long */
    bool unchecked;    /* its check byte is a constant, and proves nothing */
    struct record data;
};

/* What a display sends back for a write. */
enum receipt {
    RECEIPT_STATUS,
    RECEIPT_ECHO, /* proves that it arrived, not that it was carried out */
    RECEIPT_NONE,
};

struct codec {
    const char *name;
    enum receipt receipt;
    bool has_checksum;
    bool is_text;                /* a raw message and its reply are text, not bytes */
    bool refuses_while_starting; /* a refusal soon after power ON may mean "not yet" */
    bool needs_tcp;              /* it has no serial form */
    enum login_kind login;
    const struct message *probe; /* a read that every model answers, and that changes nothing; or
                                    NULL for the read of power */

    /* Returns the frame's size, or 0 if the query does not fit the framing. */
    size_t (*encode)(const struct query *query, uint8_t frame[FRAME_MAX]);

    /* Judges the frame that would start at bytes[0]. size is at least 1. */
    enum verdict (*decode)(const struct query *query, const uint8_t *bytes, size_t size,
                           struct reply *reply);

    /* With RECEIPT_NONE: whether a raw message is a read, and so gets a reply. */
    bool (*raw_is_read)(const struct record *message);
};

extern const struct codec codec_a6;
extern const struct codec codec_ea;
extern const struct codec codec_iya;
extern const struct codec codec_iya_basic;
extern const struct codec codec_pjlink;
extern const struct codec codec_lg;
extern const struct codec codec_mdc;
extern const struct codec codec_nec;
extern const struct codec codec_sicp;
extern const struct codec codec_text;
extern const struct codec codec_text_unanswered; /* for a protocol that answers no write */

/* False for a broadcast, and for a write in a framing that does not answer one. */
bool codec_expects_reply(const struct codec *codec, const struct query *query);

struct scan {
    enum verdict verdict; /* OK, REFUSED or INCOMPLETE */
    size_t used;          /* leading bytes that are of no further use */
    bool from_other_id;   /* a sound frame came from other_id instead */
    uint8_t other_id;
    bool asks_to_wait;
};

/* Finds the answer to a query among noise, echoes and other frames. Without an answer, fewer than
 * FRAME_MAX bytes are left unused. */
struct scan codec_scan(const struct codec *codec, const struct query *query, const uint8_t *bytes,
                       size_t size, struct reply *reply);

#endif
