#include "mqtt/batch.h"

#include "base/memory.h"

#include <stdlib.h>

/* Requests run by rank, and within one in the order in which they were written. */
static int rank_of(const struct batch *batch, const struct request *request)
{
    const struct profile *profile = batch->display->settings->profile;

    return request_sets_power(request, profile, true) ? -1
                                                      : request_sets_power(request, profile, false);
}

static void insert(struct batch *batch, const struct request *request)
{
    size_t place = batch->count;

    batch->requests = memory_grow(batch->requests, batch->count++, sizeof(*request));
    for (; place > 0 && rank_of(batch, &batch->requests[place - 1]) > rank_of(batch, request);
         place--) {
        batch->requests[place] = batch->requests[place - 1];
    }
    batch->requests[place] = *request;
}

bool batch_check(const struct display_config *display, const char *property,
                 const struct payload *value, struct request *request, struct result *refusal)
{
    request->kind = value != NULL ? REQUEST_SET : property != NULL ? REQUEST_GET : REQUEST_GET_ALL;
    return request_address(request, display->settings, property, refusal) &&
           (value == NULL || payload_read(display, value, request, refusal));
}

bool batch_add(struct batch *batch, const char *property, const struct payload *value)
{
    struct request request = batch->blank;
    struct result refusal;

    if (!batch_check(batch->display, property, value, &request, &refusal)) {
        batch->refuse(batch->context, &refusal);
        return false;
    }
    insert(batch, &request);
    return true;
}

void batch_free(struct batch *batch)
{
    free(batch->requests);
}
