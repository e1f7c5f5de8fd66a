/* Pointers found by a text, at a cost that does not grow with their number. Zeroed is empty. */
#ifndef BASE_TABLE_H
#define BASE_TABLE_H

#include <stddef.h>

struct table {
    struct table_slot *slots;
    size_t capacity;
    size_t count;
};

/* The key is not in the table yet. It is not copied, so it usually lives in the value. */
void table_add(struct table *table, const char *key, void *value);

/* Both return the value, or NULL. */
void *table_find(const struct table *table, const char *key);
void *table_remove(struct table *table, const char *key);

/* Each value in turn, then NULL. Start with *cursor 0, and do not add or remove meanwhile. */
void *table_next(const struct table *table, size_t *cursor);

/* release, unless NULL, is called for each value. */
void table_clear(struct table *table, void (*release)(void *value));

#endif
