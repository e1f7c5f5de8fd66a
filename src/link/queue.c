#include "link/queue.h"

#include "base/memory.h"

#include <stdlib.h>
#include <string.h>

static bool sets(const struct request *request, const struct property *property)
{
    return request->kind == REQUEST_SET && request->property == property;
}

static bool is_absolute(const struct request *request)
{
    return request->kind == REQUEST_SET && request->property->type != TYPE_ACTION &&
           request->property->type != TYPE_SCHEDULE && !intent_is_relative(&request->intent);
}

/* Above the usual maximum only the display can tell, so such a number must not replace another. */
static bool may_be_refused(const struct request *request)
{
    return request->property->field.maximum_at != 0 && request->intent.value.known &&
           request->intent.value.number > request->property->max;
}

static bool has_set_from(const struct queued *entry, const struct property *property)
{
    while (entry != NULL && !sets(&entry->request, property)) {
        entry = entry->next;
    }
    return entry != NULL;
}

/* An equal value keeps the waiting one's place, unless a later set, such as up, would undo it. */
static bool keeps_place(const struct queued *entry, const struct request *request)
{
    return intent_equal(request->property, &entry->request.intent, &request->intent) &&
           !has_set_from(entry->next, request->property);
}

/* Commands behind a set of power depend on it, so only the very next command may replace it. */
static bool is_relied_on(const struct queued *entry)
{
    const struct property *property = entry->request.property;

    return strcmp(property->name, "power") == 0 && entry->next != NULL &&
           !(is_absolute(&entry->next->request) && entry->next->request.property == property);
}

static struct queued *find_replaced(const struct queue *queue, const struct request *request)
{
    struct queued *last = NULL;

    for (struct queued *entry = queue->head; entry != NULL; entry = entry->next) {
        if (is_absolute(request) && !may_be_refused(request) && is_absolute(&entry->request) &&
            entry->request.property == request->property &&
            (!is_relied_on(entry) || keeps_place(entry, request))) {
            last = entry;
        }
    }
    return last;
}

static struct queued **link_to(struct queue *queue, const struct queued *entry)
{
    struct queued **link = &queue->head;

    while (*link != entry) {
        link = &(*link)->next;
    }
    return link;
}

bool queue_is_full(const struct queue *queue)
{
    return queue->count >= QUEUE_MAX;
}

struct result queue_refusal(const struct request *request)
{
    return result_refuse(request, REASON_QUEUE_FULL,
                         "%d commands are waiting for this display already.", QUEUE_MAX);
}

struct queued *queue_push(struct queue *queue, const struct request *request, bool *displaced,
                          struct result *result)
{
    struct queued *entry = find_replaced(queue, request);

    *displaced = entry != NULL || (!request->in_batch && queue_is_full(queue));
    if (entry != NULL) {
        result_init(result, &entry->request, STATUS_SUPERSEDED);
        result->elapsed_ms = request->arrived_ms - entry->request.arrived_ms;
        if (keeps_place(entry, request)) {
            entry->request = *request;
            return entry;
        }
        queue_take(queue, entry);
    } else if (*displaced) {
        *result = queue_refusal(request);
        return NULL;
    }
    entry = memory_new(1, sizeof(*entry));
    entry->request = *request;
    *link_to(queue, NULL) = entry;
    queue->count++;
    return entry;
}

struct request queue_take(struct queue *queue, struct queued *entry)
{
    const struct request request = entry->request;

    *link_to(queue, entry) = entry->next;
    queue->count--;
    free(entry);
    return request;
}

void queue_free(struct queue *queue)
{
    while (queue->head != NULL) {
        queue_take(queue, queue->head);
    }
}

bool queue_has_set(const struct queue *queue, const struct property *property)
{
    return has_set_from(queue->head, property);
}
