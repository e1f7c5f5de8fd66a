/*
 * The memory of all profiles. It holds each content once, so equal messages, rows and profiles are
 * one pointer, however often they are built. It lasts as long as the process, so that workers and
 * their results may outlive a config. One thread at a time.
 */
#ifndef CONFIG_PROFILE_POOL_H
#define CONFIG_PROFILE_POOL_H

#include "codecs/codec.h"

/* Padding counts as content: zero a struct with memset(), and then assign member by member. */
const void *pool_keep(const void *content, size_t size) __attribute__((returns_nonnull));

/* The same, but equal content of another owner is another pointer. */
const void *pool_keep_apart(const void *owner, const void *content, size_t size)
    __attribute__((returns_nonnull));

const char *pool_keep_text(const char *text) __attribute__((returns_nonnull));
void pool_keep_bytes(struct bytes *to, const uint8_t *bytes, size_t size);

/* A number that stands for a word, in any letter case. */
uint16_t pool_number_of(const char *word);

/* Once nothing refers to any of it. */
void pool_free(void);

#endif
