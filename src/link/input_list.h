/* The inputs that a display says it has, in its own order. */
#ifndef LINK_INPUT_LIST_H
#define LINK_INPUT_LIST_H

#include "codecs/values/value.h"

enum {
    INPUT_LIST_MAX = 50
};

/* One block, for free(). */
struct input_list {
    size_t count;
    struct {
        uint16_t code;               /* of an option of the profile's input */
        char label[VALUE_TEXT_SIZE]; /* what the display calls it; may be empty */
    } at[];
};

size_t input_list_size(size_t count);
struct input_list *input_list_copy(const struct input_list *list);

/* Those of the profile's options that are listed, for the caller to free. */
struct option_code *input_list_options(const struct input_list *list,
                                       const struct option_code *options);

#endif
