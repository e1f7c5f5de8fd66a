#include "support/soak.h"

#include <stdio.h>
#include <string.h>

int soak_pick(struct soak *soak, size_t count)
{
    soak->random = soak->random * UINT64_C(6364136223846793005) + UINT64_C(1442695040888963407);
    return (int)((soak->random >> 33) % count);
}

size_t soak_index_of(const struct soak *soak, size_t display, const struct property *property)
{
    return property_index(soak->rig->displays[display].profile, property);
}

/* Keeps the newest, if there are too many. */
void soak_remember_held(struct soak *soak, size_t display, const struct property *property)
{
    char *held = soak->held[display][soak_index_of(soak, display, property)];
    const size_t used = strlen(held) < (size_t)3 * TEXT_SIZE ? strlen(held) : 0;

    snprintf(held + used, TEXT_SIZE, "|%s|", rig_held(soak->rig, display, property->name));
}

bool soak_is_kept(const struct soak *soak, size_t display, const struct property *property)
{
    return display == 0 && soak->kept_input[0] != '\0' && strcmp(property->name, "input") == 0;
}

bool soak_is_asked_for(const struct soak *soak, size_t display, const struct property *property)
{
    const size_t index = soak_index_of(soak, display, property);

    return soak->pending[display][index] > 0 || soak->pending[soak->length][index] > 0 ||
           soak_is_kept(soak, display, property);
}
