#include "base/text_stream.h"

#include "base/memory.h"

FILE *text_stream_open(struct text_stream *stream)
{
    stream->file = memory_check(open_memstream(&stream->text, &stream->size));
    return stream->file;
}

char *text_stream_close(struct text_stream *stream)
{
    return memory_check(fclose(stream->file) == 0 ? stream->text : NULL);
}
