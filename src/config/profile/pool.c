#include "config/profile/pool.h"

#include "base/index.h"
#include "base/memory.h"
#include "base/text.h"

#include <stdlib.h>
#include <string.h>

enum {
    BUCKETS = 512
};

struct block {
    struct block *next;
    const void *owner;
    size_t size;
    _Alignas(int64_t) uint8_t content[];
};

static struct block *buckets[BUCKETS];
static struct index words;

static struct block **bucket_of(const uint8_t *content, size_t size)
{
    uint64_t hash = size;

    for (size_t at = 0; at < size; at += sizeof(hash)) {
        uint64_t word = 0;

        memcpy(&word, content + at, size - at < sizeof(word) ? size - at : sizeof(word));
        hash = (hash ^ word) * UINT64_C(0x9E3779B97F4A7C15);
        hash ^= hash >> 32;
    }
    return &buckets[hash % BUCKETS];
}

const void *pool_keep_apart(const void *owner, const void *content, size_t size)
{
    struct block **bucket = bucket_of(content, size);
    struct block *block = *bucket;

    for (; block != NULL; block = block->next) {
        if (block->owner == owner && block->size == size &&
            memcmp(block->content, content, size) == 0) {
            return block->content;
        }
    }
    block = memory_resize(NULL, 1, sizeof(*block) + size);
    block->next = *bucket;
    block->owner = owner;
    block->size = size;
    *bucket = block;
    return memcpy(block->content, content, size);
}

const void *pool_keep(const void *content, size_t size)
{
    return pool_keep_apart(NULL, content, size);
}

const char *pool_keep_text(const char *text)
{
    return pool_keep(text, strlen(text) + 1);
}

void pool_keep_bytes(struct bytes *to, const uint8_t *bytes, size_t size)
{
    to->at = pool_keep(bytes, size);
    to->size = (uint8_t)size;
}

uint16_t pool_number_of(const char *word)
{
    char *lower = text_lower(memory_copy_text(word));
    const size_t number = index_add(&words, lower, index_count(&words) + 1);

    free(lower);
    return (uint16_t)number;
}

void pool_free(void)
{
    for (size_t i = 0; i < BUCKETS; i++) {
        while (buckets[i] != NULL) {
            struct block *block = buckets[i];

            buckets[i] = block->next;
            free(block);
        }
    }
    index_free(&words);
}
