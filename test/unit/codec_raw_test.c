/* A user's own message in each framing: the frame that it makes, and what its reply gives. */
#include "base/array.h"
#include "codecs/profile.h"
#include "link/raw.h"
#include "support/frames.h"
#include "support/suite.h"

#include <string.h>

/* Each is hex in a binary framing, and text in the others. */
static const struct {
    const char *profile;
    const char *message;
    const char *request; /* NULL if the message is refused */
    const char *reply;   /* NULL if none is to come */
    const char *value;   /* NULL if the display refuses */
} examples[] = {
    {"agneovo-qm", "19", "A6 01 00 00 00 03 01 19 BC", "21 01 00 00 04 01 19 02 3E", "02"},
    {"agneovo-qm", "18 01", "A6 01 00 00 00 04 01 18 01 BB", "21 01 00 00 04 01 00 00 25", ""},
    {"agneovo-qm", "18 01", "A6 01 00 00 00 04 01 18 01 BB", "21 01 00 00 04 01 00 03 26", NULL},
    {"agneovo-vw", "67 AD 00", "EA 07 01 67 AD 00 0D", "EA 07 01 20 AD 01 0D", "01"},
    {"agneovo-vw", "73 AE 01", "EA 07 01 73 AE 01 0D", NULL, NULL},
    {"agneovo-vw", "AE 01", NULL, NULL, NULL},
    {"iiyama-basic", "vP", "1048vP\r", "1048vP1\r", "1"},
    {"iiyama-basic", "_r1", "1048_r1\r", "1048_r1\r", ""},
    {"iiyama-extended", "c 00 10", "\2IYAA0C06\0020010\3e\r", "\2IYAAD12\0020000100000640032\3T\r",
     "0000100000640032"},
    {"iiyama-extended", "0010", NULL, NULL, NULL},
    {"iiyama-extended", "C001", NULL, NULL, NULL},
    {"samsung-mdc", "96", "AA 96 01 00 97", "AA FF 01 03 41 96 01 DB", "01"},
    {"samsung-mdc", "96 07", "AA 96 01 01 07 9F", "AA FF 01 03 4E 96 01 E8", NULL},
    {"lg-signage", "kf 14", "kf 01 14\r", "f 01 OK14x", "14"},
    {"lg-signage", "jm ff", "jm 01 ff\r", "m 01 NGffx", NULL},
    {"lg-signage", "kf", NULL, NULL, NULL},
    {"lg-signage", "6B 66", NULL, NULL, NULL},
    {"philips-sicp", "AB", "05 01 00 AB AF", "08 01 01 AB 02 0D 06 AA", "02 0D 06"},
    {"philips-sicp", "AC 0A 00 00 00", "09 01 00 AC 0A 00 00 00 AE", "06 01 01 00 06 00", ""},
    {"philips-sicp",
     "01 01 01 01 01 01 01 01 01 01 01 01 01 01 01 01 01 01 01 01 01 01 01 01 01 01 01 01 01 01 01 "
     "01 01 01 01 01 01 01",
     NULL, NULL, NULL},
    {"nec", "A 01D6", "\0010A0A06\00201D6\003t\015", "\00100AB12\0020200D60000040001\003t\015",
     "0200D60000040001"},
    {"nec", "C 10 B6", "\0010A0C06\00210B6\003p\015", "\00100AD12\0020110B60000000000\003s\015",
     NULL},
    {"pjlink", "%1POWR ?", "%1POWR ?\r", "%1POWR=1\r", "1"},
    {"pjlink", "%1AVMT 31", "%1AVMT 31\r", "%1avmt=OK\r", "OK"},
    {"pjlink", "%2INNM ?77", "%2INNM ?77\r", "%2INNM=ERR2\r", NULL},
    {"pjlink", "POWR 1", NULL, NULL, NULL},
    {"pjlink", "PJLINK 2", NULL, NULL, NULL},
};

static void check_bytes(const struct codec *codec, const uint8_t *bytes, size_t size,
                        const char *expected)
{
    uint8_t wanted[FRAME_MAX];

    ck_assert_uint_eq(size, frames_parse_message(codec->is_text, expected, wanted, sizeof(wanted)));
    ck_assert(memcmp(bytes, wanted, size) == 0);
}

static const struct message raw = {.writes = true, .once = true, .raw = true};

START_TEST(a_raw_message_gets_its_frame_and_its_reply)
{
    const struct codec *codec = profile_find(examples[_i].profile)->codec;
    struct query query = {.message = &raw, .id = 1, .start_byte = 0x02};
    uint8_t frame[FRAME_MAX];
    struct reply reply;

    query.data.size = (uint8_t)frames_parse_message(codec->is_text, examples[_i].message,
                                                    query.data.at, RECORD_MAX);
    if (examples[_i].request == NULL) {
        ck_assert_uint_eq(codec->encode(&query, frame), 0);
        return;
    }
    check_bytes(codec, frame, codec->encode(&query, frame), examples[_i].request);
    ck_assert_int_eq(codec_expects_reply(codec, &query), examples[_i].reply != NULL);
    if (examples[_i].reply == NULL) {
        return;
    }
    const size_t size =
        frames_parse_message(codec->is_text, examples[_i].reply, frame, sizeof(frame));
    ck_assert_int_eq(codec_scan(codec, &query, frame, size, &reply).verdict,
                     examples[_i].value != NULL ? VERDICT_OK : VERDICT_REFUSED);
    if (examples[_i].value != NULL) {
        check_bytes(codec, reply.data.at, reply.data.size, examples[_i].value);
    }
}
END_TEST

START_TEST(no_framing_sends_an_empty_message)
{
    for (const struct profile *const *profile = profiles; *profile != NULL; profile++) {
        const struct query query = {.message = raw_message_of(*profile), .id = 1};
        uint8_t frame[FRAME_MAX];

        ck_assert_msg((*profile)->codec->encode(&query, frame) == 0, "%s", (*profile)->name);
    }
}
END_TEST

Suite *test_suite(void)
{
    Suite *suite = suite_create("codecs: raw messages");
    TCase *tcase = suite_case(suite, "raw");

    tcase_add_loop_test(tcase, a_raw_message_gets_its_frame_and_its_reply, 0, ARRAY_SIZE(examples));
    tcase_add_test(tcase, no_framing_sends_an_empty_message);
    return suite;
}
