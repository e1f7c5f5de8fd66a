#include "base/index.h"

#include "base/memory.h"
#include "base/text.h"

#include <stdlib.h>
#include <string.h>

enum {
    FIRST_CAPACITY = 16
};

struct index_slot {
    char *key;
    size_t number;
};

/* The key's slot, or the free one where it belongs. */
static struct index_slot *slot_of(const struct index *index, const char *key)
{
    const size_t mask = index->capacity - 1;
    size_t at = (size_t)text_hash(TEXT_HASH_START, key) & mask;

    while (index->slots[at].key != NULL && strcmp(index->slots[at].key, key) != 0) {
        at = (at + 1) & mask;
    }
    return &index->slots[at];
}

static void grow(struct index *index)
{
    const struct index old = *index;

    index->capacity = old.capacity > 0 ? old.capacity * 2 : FIRST_CAPACITY;
    index->slots = memory_new(index->capacity, sizeof(*index->slots));
    for (size_t i = 0; i < old.capacity; i++) {
        if (old.slots[i].key != NULL) {
            *slot_of(index, old.slots[i].key) = old.slots[i];
        }
    }
    free(old.slots);
}

size_t index_add(struct index *index, const char *key, size_t number)
{
    if (index->count * 2 >= index->capacity) {
        grow(index);
    }
    struct index_slot *slot = slot_of(index, key);
    if (slot->key == NULL) {
        *slot = (struct index_slot){.key = memory_copy_text(key), .number = number};
        index->count++;
    }
    return slot->number;
}

bool index_find(const struct index *index, const char *key, size_t *number)
{
    if (index->count == 0) {
        return false;
    }
    const struct index_slot *slot = slot_of(index, key);
    if (slot->key != NULL && number != NULL) {
        *number = slot->number;
    }
    return slot->key != NULL;
}

void index_free(struct index *index)
{
    for (size_t i = 0; i < index->capacity; i++) {
        free(index->slots[i].key);
    }
    free(index->slots);
    *index = (struct index){0};
}
