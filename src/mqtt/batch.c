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

static bool insert(struct batch *batch, const struct request *request)
{
    size_t place = batch->count;

    batch->requests = memory_grow(batch->requests, batch->count++, sizeof(*request));
    for (; place > 0 && rank_of(batch, &batch->requests[place - 1]) > rank_of(batch, request);
         place--) {
        batch->requests[place] = batch->requests[place - 1];
    }
    batch->requests[place] = *request;
    return true;
}

static bool refuse(const struct batch *batch, const struct result *refusal)
{
    batch->refuse(batch->context, refusal);
    return false;
}

static bool address(const struct batch *batch, enum request_kind kind, const char *property,
                    struct request *request, struct result *refusal)
{
    *request = batch->blank;
    request->kind = kind;
    return request_address(request, batch->display->settings, property, refusal);
}

bool batch_add_get(struct batch *batch, const char *property)
{
    const enum request_kind kind = property != NULL ? REQUEST_GET : REQUEST_GET_ALL;
    struct request request;
    struct result refusal;

    return address(batch, kind, property, &request, &refusal) ? insert(batch, &request)
                                                              : refuse(batch, &refusal);
}

bool batch_add_set(struct batch *batch, const char *property, const char *payload, size_t size)
{
    struct request request;
    struct result refusal;
    const bool good = address(batch, REQUEST_SET, property, &request, &refusal) &&
                      payload_read(batch->display, payload, size, &request, &refusal);

    return good ? insert(batch, &request) : refuse(batch, &refusal);
}

bool batch_add_member(struct batch *batch, const cJSON *member)
{
    struct request request;
    struct result refusal;
    const bool good = address(batch, REQUEST_SET, member->string, &request, &refusal) &&
                      payload_read_json(batch->display, member, &request, &refusal);

    return good ? insert(batch, &request) : refuse(batch, &refusal);
}

void batch_free(struct batch *batch)
{
    free(batch->requests);
}
