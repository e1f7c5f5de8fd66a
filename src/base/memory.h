/* Allocation that cannot fail: without memory the process aborts and its supervisor restarts it. */
#ifndef BASE_MEMORY_H
#define BASE_MEMORY_H

#include <stddef.h>

/* Zeroed. */
void *memory_new(size_t count, size_t size) __attribute__((returns_nonnull));
void *memory_resize(void *block, size_t count, size_t size) __attribute__((returns_nonnull));

/* Makes room for one more in an array of count that has only ever grown this way, from NULL. */
void *memory_grow(void *block, size_t count, size_t size) __attribute__((returns_nonnull));

char *memory_copy_text(const char *text) __attribute__((returns_nonnull));
char *memory_copy_optional(const char *text); /* NULL for NULL */
char *memory_format(const char *format, ...) __attribute__((format(printf, 1, 2), returns_nonnull));

/* For what a library has allocated. */
void *memory_check(void *block) __attribute__((returns_nonnull));

#endif
