#include "config/profile/adaptation.h"

#include "base/memory.h"
#include "config/profile/options.h"
#include "config/profile/pool.h"

#include <stdlib.h>
#include <string.h>

static void adapt_row(struct property *row, const struct adaptation *adaptation, size_t index)
{
    if (adaptation->input_count > 0 && strcmp(row->name, "input") == 0) {
        row->options = options_offer(row->options, adaptation->inputs);
    } else if (adaptation->input_count > 0 && row->follows_input) {
        const struct option_code *inputs = profile_property(adaptation->stock, "input")->options;

        row->options =
            options_follow(row->options, inputs, options_offer(inputs, adaptation->inputs));
    }
    if (property_set_has(&adaptation->has_maximum, index)) {
        row->max = adaptation->maxima[index];
        row->field.maximum_at = 0;
    }
}

const struct profile *adapted_profile(const struct adaptation *adaptation)
{
    const struct profile *stock = adaptation->stock;

    if (adaptation->input_count == 0 && property_set_is_empty(&adaptation->has_maximum)) {
        return stock;
    }
    const size_t size = stock->property_count * sizeof(*stock->properties);
    struct property *rows = memcpy(memory_resize(NULL, 1, size), stock->properties, size);
    struct property otherwise;
    struct profile profile;

    for (size_t i = 0; i < stock->property_count; i++) {
        adapt_row(&rows[i], adaptation, i);
        if (rows[i].otherwise != NULL) {
            adapt_row(memcpy(&otherwise, rows[i].otherwise, sizeof(otherwise)), adaptation, i);
            rows[i].otherwise = pool_keep(&otherwise, sizeof(otherwise));
        }
    }
    memcpy(&profile, stock, sizeof(profile));
    profile.properties = pool_keep(rows, size);
    profile.unadapted = stock->unadapted != NULL ? stock->unadapted : stock;
    free(rows);
    return pool_keep(&profile, sizeof(profile));
}
