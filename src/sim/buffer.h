/* The bytes of one frame, built piece by piece. What does not fit is a bug of ours. */
#ifndef SIM_BUFFER_H
#define SIM_BUFFER_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum {
    SIM_BUFFER_CAPACITY = 272 /* the longest frame that iiyama's length field allows */
};

struct sim_buffer {
    size_t size;
    uint8_t bytes[SIM_BUFFER_CAPACITY];
};

void sim_put(struct sim_buffer *buffer, const void *bytes, size_t size);

/* The low eight bits. */
void sim_put_byte(struct sim_buffer *buffer, int byte);
void sim_put_text(struct sim_buffer *buffer, const char *format, ...)
    __attribute__((format(printf, 2, 3)));

/* Shortens it, if it is longer. */
void sim_cut(struct sim_buffer *buffer, size_t size);

uint8_t sim_xor(const uint8_t *bytes, size_t size);

/* The value of so many upper-case hex digits, or -1. */
int sim_hex_value(const uint8_t *digits, size_t count);

/* Appends the bytes of "21 00 ff" or "2100FF". False for anything else, or too many. */
bool sim_put_parsed_hex(struct sim_buffer *buffer, const char *text);

#endif
