#include "link/scheduler/exchange.h"

#include "base/clock.h"

#include <string.h>

enum {
    ASKED_WAIT_MS = 90000 /* outlasts a delay of power on that a menu can set */
};

bool exchange_begin(struct exchange *exchange, const struct display_settings *display,
                    const struct query *query, uint32_t baud, int64_t now_ms)
{
    const struct codec *codec = display->profile->codec;

    exchange->display = display;
    exchange->query = *query;
    exchange->frame_size = codec->encode(query, exchange->frame);
    exchange->expects_reply = codec_expects_reply(codec, query);
    exchange->input_size = 0;
    exchange->other_id = NO_ID;
    exchange->sent_ms = now_ms;
    exchange->settle_ms = query->message == profile_power(display->profile)->set
                              ? display->power_settle_ms
                              : query->message->settle_ms;
    if (query->broadcast) {
        exchange->settle_ms = later(exchange->settle_ms, display->profile->broadcast_quiet_ms);
    }

    /* Over TCP as well: there is a serial line behind a gateway, and inside an iiyama. */
    exchange->on_wire_until_ms =
        now_ms + ((int64_t)exchange->frame_size * BITS_A_BYTE * 1000 + baud - 1) / baud;
    exchange->deadline_ms =
        exchange->expects_reply
            ? exchange->on_wire_until_ms + later(display->timeout_ms, query->message->timeout_ms)
            : now_ms;
    exchange->outcome = OUTCOME_UNFIT;
    return exchange->frame_size > 0;
}

void exchange_cut_short(struct exchange *exchange)
{
    exchange->deadline_ms =
        earlier(exchange->deadline_ms, exchange->on_wire_until_ms + exchange->display->timeout_ms);
}

bool exchange_receive(struct exchange *exchange, const uint8_t *bytes, size_t size)
{
    /* What a scan leaves is less than one frame, so there is always room for more. */
    while (size > 0 && exchange->expects_reply) {
        const size_t room = sizeof(exchange->input) - exchange->input_size;
        const size_t taken = size < room ? size : room;

        memcpy(exchange->input + exchange->input_size, bytes, taken);
        exchange->input_size += taken;
        bytes += taken;
        size -= taken;

        const struct scan scan =
            codec_scan(exchange->display->profile->codec, &exchange->query, exchange->input,
                       exchange->input_size, &exchange->reply);
        if (scan.verdict != VERDICT_INCOMPLETE) {
            exchange->outcome = scan.verdict == VERDICT_OK ? OUTCOME_OK : OUTCOME_REFUSED;
            return true;
        }
        if (scan.asks_to_wait) {
            exchange->deadline_ms = later(exchange->deadline_ms, exchange->sent_ms + ASKED_WAIT_MS);
        }
        exchange->other_id = scan.from_other_id ? scan.other_id : exchange->other_id;
        exchange->input_size -= scan.used;
        memmove(exchange->input, exchange->input + scan.used, exchange->input_size);
    }
    return false;
}

void exchange_expire(struct exchange *exchange)
{
    exchange->outcome = exchange->expects_reply ? OUTCOME_SILENT : OUTCOME_SENT;
}

int64_t exchange_settled_ms(const struct exchange *exchange, int64_t end_ms)
{
    if (exchange->settle_ms == 0 || exchange->frame_size == 0 || exchange_was_busy(exchange)) {
        return end_ms;
    }
    return (exchange->expects_reply ? end_ms : later(end_ms, exchange->on_wire_until_ms)) +
           exchange->settle_ms;
}

bool exchange_was_answered(const struct exchange *exchange)
{
    return exchange->outcome == OUTCOME_OK || exchange->outcome == OUTCOME_REFUSED ||
           exchange->outcome == OUTCOME_DOUBTFUL;
}

bool exchange_was_refused(const struct exchange *exchange)
{
    return exchange->outcome == OUTCOME_REFUSED && !exchange_was_parse_error(exchange) &&
           !exchange_was_busy(exchange);
}

bool exchange_was_busy(const struct exchange *exchange)
{
    return exchange->outcome == OUTCOME_REFUSED && exchange->reply.refusal == REFUSAL_BUSY;
}

bool exchange_was_parse_error(const struct exchange *exchange)
{
    return exchange->outcome == OUTCOME_REFUSED && exchange->reply.refusal == REFUSAL_PARSE_ERROR;
}
