/* A hash table from text to a number, such as a place in an array. Zeroed is empty. */
#ifndef BASE_INDEX_H
#define BASE_INDEX_H

#include <stdbool.h>
#include <stddef.h>

struct index {
    struct index_slot *slots;
    size_t capacity;
    size_t count;
};

/* Copies the key. If it is there already, nothing changes. Returns the number that it now has. */
size_t index_add(struct index *index, const char *key, size_t number);

/* number may be NULL. */
bool index_find(const struct index *index, const char *key, size_t *number);

/* Leaves it empty. */
void index_free(struct index *index);

#endif
