#include "config/profile/catalogue.h"

#include "base/memory.h"
#include "config/profile/pool.h"
#include "config/profile/row_keys.h"

#include <stdlib.h>
#include <string.h>

static const struct catalogue_entry *const *entries;
static size_t entry_count;

static const struct catalogue_entry *read_entry(const struct layer *layer)
{
    struct row row;

    memset(&row, 0, sizeof(row));
    row.meaning.name = pool_keep_text(layer->name);
    keys_check(layer->section, row_keys);
    keys_apply(layer, row_keys, TURN_PLAIN, NULL, &row);
    row.meaning.use = row.meaning.type == TYPE_ACTION ? USE_ACTION : row.meaning.use;
    return pool_keep(&row.meaning, sizeof(row.meaning));
}

static int by_name(const void *a, const void *b)
{
    return strcasecmp((*(const struct catalogue_entry *const *)a)->name,
                      (*(const struct catalogue_entry *const *)b)->name);
}

const struct catalogue_entry *const *catalogue_entries(void)
{
    if (entries != NULL) {
        return entries;
    }
    struct diagnostics diagnostics = {0};
    struct stack stack = {.diagnostics = &diagnostics};

    stack_read_shipped(&stack, &shipped_catalogue);
    const size_t size = sizeof(const struct catalogue_entry *);
    const struct catalogue_entry **list = memory_new(stack.layer_count + 1, size);

    for (entry_count = 0; entry_count < stack.layer_count; entry_count++) {
        list[entry_count] = read_entry(&stack.layers[entry_count]);
    }
    qsort(list, entry_count, size, by_name);
    entries = pool_keep(list, (entry_count + 1) * size);
    free(list);
    stack_free(&stack);
    diagnostics_assert_none(&diagnostics);
    return entries;
}

const struct catalogue_entry *catalogue_find(const char *name)
{
    const struct catalogue_entry *const *all = catalogue_entries();
    const struct catalogue_entry *wanted = &(const struct catalogue_entry){.name = name};
    const struct catalogue_entry *const *found =
        bsearch(&wanted, all, entry_count, sizeof(const struct catalogue_entry *), by_name);

    return found != NULL ? *found : NULL;
}

void catalogue_forget(void)
{
    entries = NULL;
}
