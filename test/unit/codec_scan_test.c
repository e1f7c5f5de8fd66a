/* The scanner that all framings share, against codecs that break their contract. */
#include "base/array.h"
#include "codecs/codec.h"
#include "support/suite.h"

static const struct {
    enum verdict verdict;
    size_t frame_size;
    size_t left;
} faults[] = {
    {VERDICT_INCOMPLETE, 0, FRAME_MAX - 1}, {VERDICT_UNRELATED, 0, 0},
    {VERDICT_UNRELATED, SIZE_MAX, 0},       {VERDICT_OK, 0, 0},
    {VERDICT_REFUSED, SIZE_MAX, 0},
};

/* The query's ID picks the fault. */
static enum verdict decode_wrongly(const struct query *query, const uint8_t *bytes, size_t size,
                                   struct reply *reply)
{
    (void)bytes;
    (void)size;
    reply->frame_size = faults[query->id].frame_size;
    return faults[query->id].verdict;
}

START_TEST(a_faulty_codec_cannot_stall_the_scan)
{
    static const uint8_t bytes[3 * FRAME_MAX];
    const struct codec codec = {.decode = decode_wrongly};
    const struct query query = {.id = (uint8_t)_i};
    struct reply reply;
    const struct scan scan = codec_scan(&codec, &query, bytes, sizeof(bytes), &reply);

    ck_assert_int_eq(scan.verdict, VERDICT_INCOMPLETE);
    ck_assert_uint_eq(sizeof(bytes) - scan.used, faults[_i].left);
}
END_TEST

Suite *test_suite(void)
{
    Suite *suite = suite_create("codecs: scanning");

    tcase_add_loop_test(suite_case(suite, "scan"), a_faulty_codec_cannot_stall_the_scan, 0,
                        ARRAY_SIZE(faults));
    return suite;
}
