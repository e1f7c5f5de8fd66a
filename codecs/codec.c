#include "codecs/codec.h"

bool codec_expects_reply(const struct codec *codec, const struct query *query)
{
    if (query->broadcast || codec->receipt != RECEIPT_NONE) {
        return !query->broadcast;
    }
    return query->message->raw ? codec->raw_is_read(&query->data) : !query->message->writes;
}

/* An impossible frame size counts as noise, so that a faulty codec cannot stall its link. */
static enum verdict judge(const struct codec *codec, const struct query *query,
                          const uint8_t *bytes, size_t size, struct reply *reply)
{
    *reply = (struct reply){.id = query->id, .code = NO_CODE};
    const enum verdict verdict = codec->decode(query, bytes, size, reply);

    if (verdict == VERDICT_INCOMPLETE) {
        return size < FRAME_MAX ? verdict : VERDICT_NOISE;
    }
    return reply->frame_size > 0 && reply->frame_size <= size ? verdict : VERDICT_NOISE;
}

struct scan codec_scan(const struct codec *codec, const struct query *query, const uint8_t *bytes,
                       size_t size, struct reply *reply)
{
    struct scan scan = {.verdict = VERDICT_INCOMPLETE, .used = size};

    for (size_t at = 0; at < size;) {
        const enum verdict verdict = judge(codec, query, bytes + at, size - at, reply);

        if (verdict == VERDICT_OK || verdict == VERDICT_REFUSED) {
            scan.verdict = verdict;
            scan.used = at + reply->frame_size;
            break;
        }
        if (verdict == VERDICT_UNRELATED) {
            if (reply->id != query->id) {
                scan.from_other_id = true;
                scan.other_id = reply->id;
            }
            scan.asks_to_wait |= reply->asks_to_wait;
            at += reply->frame_size;
            continue;
        }
        /* Noise can look like the start of a long frame, so the search goes on behind it. */
        if (verdict == VERDICT_INCOMPLETE && at < scan.used) {
            scan.used = at;
        }
        at++;
    }
    return scan;
}
