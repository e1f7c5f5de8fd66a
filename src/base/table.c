/* Linear probing, at most half full. The capacity is a power of two. */
#include "base/table.h"

#include "base/memory.h"
#include "base/text.h"

#include <stdlib.h>
#include <string.h>

enum {
    FIRST_CAPACITY = 8
};

struct table_slot {
    const char *key;
    void *value;
};

/* Where the key is, or would go. */
static struct table_slot *locate(const struct table *table, const char *key)
{
    const uint64_t hash = text_hash(TEXT_HASH_START, key);

    for (size_t at = (size_t)(hash ^ hash >> 32);; at++) {
        struct table_slot *slot = &table->slots[at & (table->capacity - 1)];
        if (slot->key == NULL || strcmp(slot->key, key) == 0) {
            return slot;
        }
    }
}

static void grow(struct table *table)
{
    const struct table old = *table;

    table->capacity = old.capacity > 0 ? old.capacity * 2 : FIRST_CAPACITY;
    table->slots = memory_new(table->capacity, sizeof(*table->slots));
    for (size_t i = 0; i < old.capacity; i++) {
        if (old.slots[i].key != NULL) {
            *locate(table, old.slots[i].key) = old.slots[i];
        }
    }
    free(old.slots);
}

void table_add(struct table *table, const char *key, void *value)
{
    if (++table->count * 2 > table->capacity) {
        grow(table);
    }
    *locate(table, key) = (struct table_slot){key, value};
}

void *table_find(const struct table *table, const char *key)
{
    return table->count > 0 ? locate(table, key)->value : NULL;
}

void *table_remove(struct table *table, const char *key)
{
    void *value = table_find(table, key);
    if (value == NULL) {
        return NULL;
    }
    struct table_slot *slot = locate(table, key);
    *slot = (struct table_slot){0};
    table->count--;

    /* The entries that follow may have been pushed past this slot, so each is placed anew. */
    for (size_t at = (size_t)(slot - table->slots) + 1;; at++) {
        slot = &table->slots[at & (table->capacity - 1)];
        const struct table_slot moved = *slot;
        if (moved.key == NULL) {
            return value;
        }
        *slot = (struct table_slot){0};
        *locate(table, moved.key) = moved;
    }
}

void *table_next(const struct table *table, size_t *cursor)
{
    while (*cursor < table->capacity) {
        const struct table_slot *slot = &table->slots[(*cursor)++];
        if (slot->key != NULL) {
            return slot->value;
        }
    }
    return NULL;
}

void table_clear(struct table *table, void (*release)(void *value))
{
    size_t cursor = 0;

    for (void *value; release != NULL && (value = table_next(table, &cursor)) != NULL;) {
        release(value);
    }
    free(table->slots);
    *table = (struct table){0};
}
