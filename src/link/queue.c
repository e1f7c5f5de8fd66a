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

/* Whether the one sets what the other rests on: power, or a mode with settings of its own. */
static bool is_ground_of(const struct request *ground, const struct request *other)
{
    if (ground->kind != REQUEST_SET || ground->property == other->property) {
        return false;
    }
    return strcmp(ground->property->name, "power") == 0 ||
           (ground->property->is_mode && other->kind == REQUEST_SET &&
            strcmp(other->property->name, "power") != 0);
}

/* Whether a waiting set is needed by a command behind it, which comes before any newer value. */
static bool is_relied_on(const struct request *request, const struct queued *behind)
{
    for (; behind != NULL && !sets(&behind->request, request->property); behind = behind->next) {
        if (is_ground_of(request, &behind->request)) {
            return true;
        }
    }
    return behind != NULL && !is_absolute(&behind->request) &&
           strcmp(request->property->name, "power") == 0;
}

/* Whether a mode is set behind it, so that a newer value would be for another input or picture.
 * Modes themselves are held for each input. */
static bool precedes_mode(const struct request *request, const struct queued *behind)
{
    for (; behind != NULL; behind = behind->next) {
        if (is_ground_of(&behind->request, request) && behind->request.property->is_mode &&
            (!request->property->is_mode || strcmp(behind->request.property->name, "input") == 0)) {
            return true;
        }
    }
    return false;
}

/* An equal value keeps the waiting one's place, unless a later set, such as up, would undo it. */
static bool keeps_place(const struct queued *entry, const struct request *request)
{
    return intent_equal(request->property, &entry->request.intent, &request->intent) &&
           !has_set_from(entry->next, request->property);
}

static bool can_replace(const struct request *request)
{
    return is_absolute(request) && !may_be_refused(request);
}

static struct queued *find_replaced(const struct queue *queue, const struct request *request)
{
    struct queued *last = NULL;

    for (struct queued *entry = queue->head; entry != NULL; entry = entry->next) {
        if (can_replace(request) && is_absolute(&entry->request) &&
            entry->request.property == request->property &&
            !precedes_mode(&entry->request, entry->next) &&
            (!is_relied_on(&entry->request, entry->next) || keeps_place(entry, request))) {
            last = entry;
        }
    }
    return last;
}

bool queue_overtakes(const struct queue *queue, const struct request *request)
{
    const struct queued *newer = queue->head;

    while (newer != NULL && !sets(&newer->request, request->property)) {
        newer = newer->next;
    }
    return newer != NULL && can_replace(&newer->request) && !is_relied_on(request, queue->head) &&
           !precedes_mode(request, queue->head);
}

static struct queued **link_to(struct queue *queue, const struct queued *entry)
{
    struct queued **link = &queue->head;

    while (*link != entry) {
        link = &(*link)->next;
    }
    return link;
}

/* A request by itself needs no room if it replaces another. */
static bool refuses(struct queue *queue, const struct request *request, bool replaces)
{
    if (request->batch == 0) {
        return queue->count >= QUEUE_MAX && !replaces;
    }
    if (request->batch != queue->batch) {
        queue->batch = request->batch;
        queue->refuses_batch = queue->count >= QUEUE_MAX;
    }
    return queue->refuses_batch;
}

struct queued *queue_push(struct queue *queue, const struct request *request, bool *displaced,
                          struct result *result)
{
    struct queued *entry = find_replaced(queue, request);

    if (refuses(queue, request, entry != NULL)) {
        *displaced = true;
        *result = result_refuse(request, REASON_QUEUE_FULL,
                                "%d commands are waiting for this display already.", QUEUE_MAX);
        return NULL;
    }
    *displaced = entry != NULL;
    if (entry != NULL) {
        result_init(result, &entry->request, STATUS_SUPERSEDED);
        result->elapsed_ms = request->arrived_ms - entry->request.arrived_ms;
        if (keeps_place(entry, request)) {
            entry->request = *request;
            return entry;
        }
        queue_take(queue, entry);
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

void queue_move_first(struct queue *from, struct queue *to)
{
    struct queued *entry = from->head;

    from->head = entry->next;
    from->count--;
    entry->next = NULL;
    *link_to(to, NULL) = entry;
    to->count++;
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
