#include "mqtt/command.h"

#include "base/text.h"
#include "mqtt/batch.h"
#include "mqtt/json_parser.h"
#include "mqtt/scene_row.h"
#include "mqtt/topic.h"

#include <string.h>
#include <strings.h>

/* A retained command is refused as that, whatever else is wrong with it. */
static void refuse_retained(const struct batch *batch, const char *property)
{
    struct result refusal =
        result_refuse(&batch->blank, REASON_RETAINED,
                      "A retained command would run again at every reconnect; publish it without "
                      "retain, and clear this one with an empty retained message.");

    text_copy(refusal.property_name, sizeof(refusal.property_name), property);
    batch->refuse(batch->context, &refusal);
}

static void refuse_repeat(const struct batch *batch, const char *property)
{
    struct request request = batch->blank;
    struct result refusal;

    request.kind = REQUEST_SET;
    request.property = &scene_property;
    if (strcasecmp(property, SCENE_PROPERTY) == 0 ||
        request_address(&request, batch->display->settings, property, &refusal)) {
        refusal = result_refuse(&request, REASON_BAD_JSON, "%s is given more than once.",
                                request.property->name);
    }
    batch->refuse(batch->context, &refusal);
}

/* As batch_add(), but a request for a scene is put apart. */
static void add(struct batch *batch, struct request *scene, const char *property,
                const struct payload *value)
{
    struct request request = batch->blank;
    struct result refusal;

    if (property == NULL || strcasecmp(property, SCENE_PROPERTY) != 0) {
        batch_add(batch, property, value);
    } else if (scene_request_read(batch->display, value, &request, &refusal)) {
        *scene = request;
    } else {
        batch->refuse(batch->context, &refusal);
    }
}

/* Takes the request_id out of the object. False if it is one that cannot be returned as it came. */
static bool take_request_id(cJSON *object, struct request_id *id)
{
    cJSON *item = cJSON_DetachItemFromObject(object, REQUEST_ID_KEY);
    bool good = item == NULL || cJSON_IsNull(item);

    if (!good && item->valuestring != NULL && strlen(item->valuestring) < sizeof(id->text)) {
        id->kind = cJSON_IsNumber(item) ? REQUEST_ID_NUMBER : REQUEST_ID_TEXT;
        text_copy(id->text, sizeof(id->text), item->valuestring);
        good = true;
    }
    cJSON_Delete(item);
    return good && !cJSON_HasObjectItem(object, REQUEST_ID_KEY);
}

/* Removes the later members of this one's name. Parsers disagree on which of them counts. */
static bool drop_repeats(cJSON *object, const cJSON *member)
{
    bool found = false;

    for (cJSON *other = member->next, *next = NULL; other != NULL; other = next) {
        next = other->next;
        if (strcasecmp(other->string, member->string) == 0) {
            cJSON_Delete(cJSON_DetachItemViaPointer(object, other));
            found = true;
        }
    }
    return found;
}

/* Returns an object with at least one property, or NULL with the refusal. */
static cJSON *parse_object(const struct payload *payload, struct request *blank,
                           struct result *refusal)
{
    const char *fault = "is not a JSON object";

    if (payload->size > PAYLOAD_MAX) {
        *refusal = payload_refuse_size(blank, payload->size);
        return NULL;
    }
    cJSON *object = payload->size > 0 ? json_parse(payload->bytes, payload->size, &fault)
                                      : cJSON_CreateObject();
    if (!cJSON_IsObject(object)) {
        *refusal = result_refuse(blank, REASON_BAD_JSON,
                                 "The payload %s; send an object such as {\"volume\":20}.", fault);
    } else if (!take_request_id(object, &blank->id)) {
        *refusal = result_refuse(blank, REASON_BAD_VALUE,
                                 REQUEST_ID_KEY " takes one number, or one text of up to %d bytes.",
                                 REQUEST_ID_SIZE - 1);
    } else if (object->child == NULL) {
        *refusal =
            result_refuse(blank, REASON_BAD_VALUE,
                          "The payload names no property; send an object such as {\"volume\":20}.");
    } else {
        return object;
    }
    cJSON_Delete(object);
    return NULL;
}

static void read_object(struct batch *batch, struct request *scene, const struct payload *payload,
                        bool retained)
{
    struct result refusal;
    cJSON *object = parse_object(payload, &batch->blank, &refusal);

    if (object == NULL && retained) {
        refuse_retained(batch, "");
    } else if (object == NULL) {
        batch->refuse(batch->context, &refusal);
    }
    for (const cJSON *member = object != NULL ? object->child : NULL; member != NULL;
         member = member->next) {
        const bool repeated = drop_repeats(object, member);

        if (retained) {
            refuse_retained(batch, member->string);
        } else if (repeated) {
            refuse_repeat(batch, member->string);
        } else {
            add(batch, scene, member->string, &(struct payload){.json = member});
        }
    }
    cJSON_Delete(object);
}

/* All else in the payload of a get is ignored. */
static void read_request_id_of_get(struct batch *batch, const struct payload *payload)
{
    cJSON *object =
        payload->size <= PAYLOAD_MAX ? json_parse(payload->bytes, payload->size, NULL) : NULL;

    if (cJSON_IsObject(object)) {
        take_request_id(object, &batch->blank.id);
    }
    cJSON_Delete(object);
}

/* Some clients send a C string's terminator, or a whole zero-padded buffer. */
static size_t size_without_padding(const struct command_message *message)
{
    size_t size = message->size;

    while (size > 0 && message->payload[size - 1] == '\0') {
        size--;
    }
    return size;
}

/* A scene's settings need the display on, and yield to those that are given beside it. */
static void submit(const struct batch *batch, const struct request *scene,
                   const struct command_listener *listener)
{
    size_t sent = 0;

    if (scene->property != NULL) {
        if (batch->count > 0 &&
            request_sets_power(batch->requests, batch->display->settings->profile, true)) {
            listener->submit(listener->context, batch->requests, ++sent);
        }
        listener->submit(listener->context, scene, 1);
    }
    if (batch->count > sent) {
        listener->submit(listener->context, batch->requests + sent, batch->count - sent);
    }
}

void command_read(const struct display_config *display, const struct command_message *message,
                  const struct command_listener *listener)
{
    const char *set = topic_below(message->tail, TOPIC_SET);
    const char *property = set != NULL ? set : topic_below(message->tail, TOPIC_GET);
    const struct payload payload = {.bytes = message->payload,
                                    .size = size_without_padding(message)};
    struct batch batch = {.display = display,
                          .blank.arrived_ms = message->arrived_ms,
                          .refuse = listener->refuse,
                          .context = listener->context};
    struct request scene = {0};

    if (property == NULL) {
        return;
    }
    if (message->name != NULL && strcmp(message->name, display->settings->name) != 0) {
        text_copy(batch.blank.group, sizeof(batch.blank.group), message->name);
    }
    if (set != NULL && *property == '\0') {
        read_object(&batch, &scene, &payload, message->retained);
    } else if (message->retained) {
        refuse_retained(&batch, property);
    } else if (set == NULL) {
        read_request_id_of_get(&batch, &payload);
        add(&batch, &scene, *property != '\0' ? property : NULL, NULL);
    } else {
        add(&batch, &scene, property, &payload);
    }
    submit(&batch, &scene, listener);
    batch_free(&batch);
}
