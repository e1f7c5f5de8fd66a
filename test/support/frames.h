/*
 * The manuals' example frames, from test/frames/frames.tsv. They judge codecs and simulator alike.
 * A row's status says whether the frame is as printed, corrected, or derived from a field list.
 */
#ifndef SUPPORT_FRAMES_H
#define SUPPORT_FRAMES_H

#include <stddef.h>
#include <stdint.h>

enum {
    FRAME_CAPACITY = 128
};

enum frame_direction {
    FRAME_REQUEST,
    FRAME_REPLY,
};

struct frame_row {
    int line;
    enum frame_direction direction;
    const char *profile;
    const char *section;
    const char *meaning;
    uint8_t bytes[FRAME_CAPACITY];
    size_t size;
};

/* Loaded on first use, also outside a test, and kept until exit. A faulty file ends the program. */
size_t frames_count(void);
const struct frame_row *frames_row(size_t index);

/* Reads "A6 01 00" and returns the number of bytes. Anything else ends the program. */
size_t frames_parse_hex(const char *text, uint8_t *bytes, size_t capacity);

#endif
