#include "base/memory.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

void *memory_check(void *block)
{
    if (block == NULL) {
        fputs("out of memory\n", stderr);
        abort();
    }
    return block;
}

void *memory_new(size_t count, size_t size)
{
    /* glibc's calloc() never reuses what a thread has freed, so each thread would hoard that. */
    return memset(memory_resize(NULL, count, size), 0, count * size);
}

void *memory_resize(void *block, size_t count, size_t size)
{
    return memory_check(reallocarray(block, count > 0 ? count : 1, size));
}

void *memory_grow(void *block, size_t count, size_t size)
{
    /* The capacity is the next power of two, so it need not be stored. */
    return (count & (count - 1)) == 0 ? memory_resize(block, 2 * count, size) : block;
}

char *memory_copy_text(const char *text)
{
    return memory_check(strdup(text));
}

char *memory_copy_optional(const char *text)
{
    return text != NULL ? memory_copy_text(text) : NULL;
}

char *memory_format(const char *format, ...)
{
    char *text = NULL;
    va_list arguments;

    va_start(arguments, format);
    const int size = vasprintf(&text, format, arguments);
    va_end(arguments);
    return memory_check(size >= 0 ? text : NULL);
}
