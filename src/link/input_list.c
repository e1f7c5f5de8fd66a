#include "link/input_list.h"

#include "base/memory.h"

#include <string.h>

size_t input_list_size(size_t count)
{
    const struct input_list *list = NULL;

    return sizeof(*list) + count * sizeof(list->at[0]);
}

struct input_list *input_list_copy(const struct input_list *list)
{
    const size_t size = input_list_size(list->count);

    return memcpy(memory_new(1, size), list, size);
}

struct option_code *input_list_options(const struct input_list *list,
                                       const struct option_code *options)
{
    struct option_code *listed = memory_new(list->count + 1, sizeof(*listed));

    for (size_t i = 0; i < list->count; i++) {
        listed[i] = *option_by_code(options, list->at[i].code);
    }
    return listed;
}
