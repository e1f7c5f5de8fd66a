/* A text of any length, written with stdio. Without memory the process aborts. */
#ifndef BASE_TEXT_STREAM_H
#define BASE_TEXT_STREAM_H

#include <stdio.h>

/* It must not be moved while it is open. */
struct text_stream {
    FILE *file;
    char *text;
    size_t size;
};

FILE *text_stream_open(struct text_stream *stream);

/* Returns what was written, for the caller to free. */
char *text_stream_close(struct text_stream *stream);

#endif
