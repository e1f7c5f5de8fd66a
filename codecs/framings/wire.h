/* Byte handling that the codecs share. */
#ifndef CODECS_FRAMINGS_WIRE_H
#define CODECS_FRAMINGS_WIRE_H

#include "codecs/codec.h"

enum {
    WIRE_CR = 0x0D
};

/* A frame being built. What does not fit is counted, not written. */
struct wire {
    uint8_t *frame; /* FRAME_MAX bytes */
    size_t size;
};

struct wire wire_begin(uint8_t frame[FRAME_MAX]);
void wire_put(struct wire *wire, uint8_t byte);
void wire_put_bytes(struct wire *wire, struct bytes bytes);

/* Two upper-case hex digits for each byte. */
void wire_put_hex(struct wire *wire, struct bytes bytes);

/* The message's code, the query's data and the message's tail, as they are. */
void wire_put_message(struct wire *wire, const struct query *query);

/* Appends the XOR of the frame's bytes from first on. */
void wire_put_xor(struct wire *wire, size_t first);

/* The frame's size, or 0 if it did not fit. */
size_t wire_finish(const struct wire *wire);

uint8_t wire_xor(const uint8_t *bytes, size_t size);

/* Whether bytes agrees with prefix as far as both go. */
bool wire_may_start_with(const uint8_t *bytes, size_t size, struct bytes prefix);

/* The value of a hex digit of either case, or -1. */
int wire_hex_digit(uint8_t digit);

/* The byte that two hex digits of either case spell, or -1. */
int wire_hex_pair(const uint8_t digits[2]);

/* False unless all of the text is hex pairs, and they fit. */
bool record_from_hex(struct record *record, const uint8_t *text, size_t size);

/* Keeps as much as fits. */
void record_from_bytes(struct record *record, const uint8_t *bytes, size_t size);

struct bytes record_bytes(const struct record *record);

/* Without spaces, line ends and NULs at either end. */
struct bytes bytes_trimmed(struct bytes text);

/* The word at this place, from 1, among those that the separators part. Empty behind the last. */
struct bytes bytes_word(struct bytes text, size_t place, const char *separators);

/* The first byte of the message, which names the command in a binary framing. */
uint8_t query_first_byte(const struct query *query);

/* What a write's reply repeats: the query's data, or the message's tail if it has none. */
struct bytes query_written_value(const struct query *query);

/* True for a read, and for a raw message, which may be a read or a write. */
bool query_accepts_report(const struct query *query);

#endif
