#include "mqtt/connection/filters.h"

#include "base/memory.h"

#include <stdlib.h>
#include <string.h>

enum {
    REFUSED = -1,
    FIRST_FAILURE_CODE = 0x80,
};

struct filter {
    char *text;  /* NULL once it is to be removed */
    int request; /* or REFUSED */
    size_t place;
};

static void drop(struct filter *filter)
{
    free(filter->text);
    filter->text = NULL;
}

static void close_gaps(struct filters *filters)
{
    size_t kept = 0;

    for (size_t i = 0; i < filters->count; i++) {
        if (filters->at[i].text != NULL) {
            filters->at[kept++] = filters->at[i];
        }
    }
    filters->count = kept;
}

void filters_clear(struct filters *filters)
{
    for (size_t i = 0; i < filters->count; i++) {
        drop(&filters->at[i]);
    }
    free(filters->at);
    *filters = (struct filters){0};
}

void filters_asked(struct filters *filters, int request, char *const texts[], size_t count)
{
    filters->at = memory_resize(filters->at, filters->count + count, sizeof(*filters->at));
    for (size_t i = 0; i < count; i++) {
        filters->at[filters->count++] = (struct filter){memory_copy_text(texts[i]), request, i};
    }
}

size_t filters_answered(struct filters *filters, int request, const int codes[], size_t count,
                        const char **first_refused, int *first_code)
{
    size_t refused = 0;

    for (size_t i = 0; i < filters->count; i++) {
        struct filter *filter = &filters->at[i];
        if (filter->request != request) {
            continue;
        }
        const int code = filter->place < count ? codes[filter->place] : FIRST_FAILURE_CODE;
        if (code < FIRST_FAILURE_CODE) {
            drop(filter);
            continue;
        }
        filter->request = REFUSED;
        if (refused++ == 0) {
            *first_refused = filter->text;
            *first_code = code;
        }
    }
    close_gaps(filters);
    return refused;
}

void filters_withdraw(struct filters *filters, char *const texts[], size_t count)
{
    for (size_t i = 0; i < filters->count; i++) {
        for (size_t k = 0; k < count && filters->at[i].text != NULL; k++) {
            if (strcmp(filters->at[i].text, texts[k]) == 0) {
                drop(&filters->at[i]);
            }
        }
    }
    close_gaps(filters);
}

size_t filters_take_refused(struct filters *filters, char *texts[], size_t capacity)
{
    size_t count = 0;

    for (size_t i = 0; i < filters->count && count < capacity; i++) {
        if (filters->at[i].request == REFUSED) {
            texts[count++] = filters->at[i].text;
            filters->at[i].text = NULL;
        }
    }
    close_gaps(filters);
    return count;
}
