/*
 * Any protocol of short lines. It knows no make: a message's form has a template for the request,
 * and one for each kind of line that may come back. A query's data and a reply's are the value as
 * text; see values/word_field.h.
 */
#include "codecs/framings/text.h"

#include "codecs/framings/text_template.h"

#include <ctype.h>
#include <string.h>

/* One line as it came. A template may name its end, or leave it out. */
struct line {
    struct bytes text;
    struct bytes with_end;
};

static size_t encode(const struct query *query, uint8_t frame[FRAME_MAX])
{
    const struct message *message = query->message;
    const struct text_form *form = message->form;
    struct wire wire = wire_begin(frame);

    if (message->raw) {
        struct record head;
        struct record tail;

        template_envelope(form->request, &head, &tail);
        wire_put_bytes(&wire, record_bytes(&head));
        wire_put_bytes(&wire, record_bytes(&query->data));
        wire_put_bytes(&wire, record_bytes(&tail));
        return query->data.size > 0 ? wire_finish(&wire) : 0;
    }
    const struct template_words words = {
        .id = query->broadcast ? form->broadcast_id : query->id,
        .code = message->code,
        .value = record_bytes(&query->data),
    };
    return template_write(form->request, &words, &wire) ? wire_finish(&wire) : 0;
}

static struct bytes behind(struct bytes text, size_t count)
{
    return (struct bytes){text.at + count, (uint8_t)(text.size - count)};
}

static struct line line_of(const struct text_form *form, const uint8_t *bytes,
                           const struct template_match *end)
{
    struct bytes text = {bytes, (uint8_t)end->start};
    struct template_match prompt;

    while (template_find(form->prompt, text, &prompt)) {
        text = behind(text, prompt.end);
    }
    text = bytes_trimmed(text);

    const uint8_t *start = text.size > 0 ? text.at : bytes + end->start;
    return (struct line){text, {start, (uint8_t)(bytes + end->end - start)}};
}

static bool is(struct line line, const char *template, struct bytes code,
               struct template_match *match)
{
    return template_match(template, code, line.text, match) ||
           (template_match(template, code, line.with_end, match) && !match->is_bare);
}

/* A cable, a gateway or the display itself may send the request back. */
static bool is_echo(const struct query *query, struct line line)
{
    uint8_t frame[FRAME_MAX];
    const struct bytes sent = bytes_trimmed((struct bytes){frame, (uint8_t)encode(query, frame)});
    const struct bytes whole = bytes_trimmed(line.with_end);

    return whole.size == sent.size && memcmp(whole.at, sent.at, sent.size) == 0;
}

/* A bare value names no code, so all that can be is ruled out: such as the late answer to a write,
 * or one that names another code. */
static bool is_reply(const struct text_form *form, struct bytes code, struct line line,
                     struct template_match *match)
{
    static const struct bytes any_code = {NULL, 0};
    struct template_match other;

    if (!is(line, form->reply, code, match) || match->value.size > RECORD_MAX) {
        return false;
    }
    return !match->is_bare || !(is(line, form->done, any_code, &other) ||
                                (is(line, form->reply, any_code, &other) && !other.is_bare));
}

static enum verdict judge(const struct query *query, struct line line, struct template_match *match,
                          struct reply *reply)
{
    const struct message *message = query->message;
    const struct text_form *form = message->form;
    const struct bytes code = message->code;

    if (is(line, form->ignore, code, match)) {
        return VERDICT_UNRELATED;
    }
    if (is(line, form->wait, code, match)) {
        reply->asks_to_wait = true;
        return VERDICT_UNRELATED;
    }
    const bool is_busy = is(line, form->busy, code, match);
    if (is_busy || is(line, form->refused, code, match)) {
        reply->refusal = is_busy ? REFUSAL_BUSY : REFUSAL_UNEXPLAINED;
        return VERDICT_REFUSED;
    }
    const bool is_done = message->writes && is(line, form->done, code, match);
    if (message->raw && (is_done || (line.text.size > 0 && !is_echo(query, line)))) {
        const struct bytes text = behind(line.text, line.text.size > 0 && iscntrl(line.text.at[0]));

        record_from_bytes(&reply->data, text.at, text.size);
        return VERDICT_OK;
    }
    if (message->writes) {
        return is_done ? VERDICT_OK : VERDICT_UNRELATED;
    }
    if (is_echo(query, line) || !is_reply(form, code, line, match)) {
        return VERDICT_UNRELATED;
    }
    const struct bytes value = bytes_trimmed(match->value);
    record_from_bytes(&reply->data, value.at, value.size);
    return VERDICT_OK;
}

static bool has_other_case(const struct message *message, struct bytes code)
{
    return message->form->codes_keep_case && code.size > 0 &&
           memcmp(code.at, message->code.at, code.size) != 0;
}

static enum verdict decode(const struct query *query, const uint8_t *bytes, size_t size,
                           struct reply *reply)
{
    const struct text_form *form = query->message->form;
    const struct bytes text = {bytes, (uint8_t)(size < FRAME_MAX ? size : FRAME_MAX)};
    struct template_match end;
    struct template_match match;

    if (!template_find(form->end, text, &end)) {
        return size < FRAME_MAX ? VERDICT_INCOMPLETE : VERDICT_NOISE;
    }
    const enum verdict verdict = judge(query, line_of(form, bytes, &end), &match, reply);

    reply->frame_size = end.end;
    if (verdict == VERDICT_UNRELATED || query->message->raw) {
        return verdict;
    }
    if (form->has_ids && match.id >= 0 && match.id != query->id) {
        reply->id = (uint8_t)match.id;
        return VERDICT_UNRELATED;
    }
    return has_other_case(query->message, match.code) ? VERDICT_UNRELATED : verdict;
}

bool text_names_sender(const struct message *message)
{
    return message->form == NULL || template_has(message->form->reply, PLACEHOLDER_ID);
}

/* Nothing tells which of the user's own lines is a read. */
static bool raw_is_read(const struct record *message)
{
    (void)message;
    return false;
}

const struct codec codec_text = {
    .name = "text",
    .is_text = true,
    .refuses_while_starting = true,
    .encode = encode,
    .decode = decode,
};

const struct codec codec_text_unanswered = {
    .name = "text",
    .receipt = RECEIPT_NONE,
    .is_text = true,
    .refuses_while_starting = true,
    .encode = encode,
    .decode = decode,
    .raw_is_read = raw_is_read,
};
