/* A table whose values are numbers, such as places in an array. Zeroed is empty. */
#ifndef BASE_INDEX_H
#define BASE_INDEX_H

#include "base/table.h"

#include <stdbool.h>

struct index {
    struct table table;
};

/* Copies the key. If it is there already, nothing changes. Returns the number that it now has. */
size_t index_add(struct index *index, const char *key, size_t number);

/* number may be NULL. */
bool index_find(const struct index *index, const char *key, size_t *number);

size_t index_count(const struct index *index);

/* Leaves it empty. */
void index_free(struct index *index);

#endif
