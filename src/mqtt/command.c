#include "mqtt/command.h"

#include "base/text.h"
#include "codecs/values/schedule.h"
#include "mqtt/json.h"
#include "mqtt/topic.h"

#include <string.h>
#include <strings.h>

#define WHITE_SPACE " \t\r\n"
#define REQUEST_ID_KEY "request_id"

/* One message on its way through. */
struct reading {
    const struct display_config *display;
    const struct command_message *message;
    const struct command_listener *listener;
    struct request blank; /* what all its requests have in common */
};

/* A string, number or boolean as the text that a plain payload would hold; otherwise NULL. */
static const char *text_of(const cJSON *item)
{
    if (cJSON_IsBool(item)) {
        return cJSON_IsTrue(item) ? "true" : "false";
    }
    return item->valuestring;
}

/* The size bytes of text hold no NUL, and are no more than a payload's. */
static const char *trim(char buffer[COMMAND_PAYLOAD_MAX + 1], const char *text, size_t size)
{
    while (size > 0 && strchr(WHITE_SPACE, text[size - 1]) != NULL) {
        size--;
    }
    memcpy(buffer, text, size);
    buffer[size] = '\0';
    return buffer + strspn(buffer, WHITE_SPACE);
}

static const char *unlabel(const struct display_config *display, const char *key, const char *text)
{
    char buffer[COMMAND_PAYLOAD_MAX + 1];
    const bool is_input = text != NULL && strcasecmp(key, "input") == 0;
    const char *input =
        is_input ? config_input_of_label(display, trim(buffer, text, strlen(text))) : NULL;

    return input != NULL ? input : text;
}

static bool is_repeated_later(const cJSON *member)
{
    for (const cJSON *other = member->next; other != NULL; other = other->next) {
        if (strcasecmp(other->string, member->string) == 0) {
            return true;
        }
    }
    return false;
}

static bool read_days(const struct property *property, const cJSON *days, struct schedule *schedule)
{
    bool good = schedule_parse_key(property, days->string, "", schedule);

    for (const cJSON *day = days->child; good && day != NULL; day = day->next) {
        good = cJSON_IsString(day) &&
               schedule_parse_key(property, days->string, day->valuestring, schedule);
    }
    return good;
}

static bool read_schedule_key(const struct display_config *display, const struct property *property,
                              const cJSON *member, struct schedule *schedule)
{
    if (cJSON_IsArray(member) && strcasecmp(member->string, "days") == 0) {
        return read_days(property, member, schedule);
    }
    const char *text = unlabel(display, member->string, text_of(member));
    return (text != NULL || cJSON_IsNull(member)) &&
           schedule_parse_key(property, member->string, text, schedule);
}

static bool read_schedule(const struct display_config *display, const cJSON *object,
                          struct request *request)
{
    struct intent intent = {.kind = INTENT_VALUE, .value.known = true};

    if (!cJSON_IsObject(object) || object->child == NULL) {
        return false;
    }
    memset(&intent.value.schedule, 0, sizeof(intent.value.schedule));
    for (const cJSON *member = object->child; member != NULL; member = member->next) {
        if (!read_schedule_key(display, request->property, member, &intent.value.schedule) ||
            is_repeated_later(member)) {
            return false;
        }
    }
    request->intent = intent;
    return true;
}

static bool read_word(const struct display_config *display, const char *text,
                      struct request *request, struct result *refusal)
{
    if (text == NULL || request->property->type == TYPE_SCHEDULE) {
        *refusal = result_wrong_value(request, VALUE_BAD, NULL);
        return false;
    }
    return request_parse(request, display->settings,
                         unlabel(display, request->property->name, text), refusal);
}

static bool read_item(const struct display_config *display, const cJSON *item,
                      struct request *request, struct result *refusal)
{
    if (request->property->type == TYPE_SCHEDULE && read_schedule(display, item, request)) {
        return true;
    }
    /* An empty string clears a text, which an empty payload must not. */
    const char *text = text_of(item);
    return read_word(display, text != NULL && *text == '\0' ? "\"\"" : text, request, refusal);
}

static struct result refuse_size(const struct request *request, size_t size)
{
    return result_refuse(request, REASON_TOO_LARGE, "The payload has %zu bytes; the limit is %d.",
                         size, COMMAND_PAYLOAD_MAX);
}

/* The whole payload is the value of the request's property. */
static bool read_payload(const struct display_config *display, const char *payload, size_t size,
                         struct request *request, struct result *refusal)
{
    char buffer[COMMAND_PAYLOAD_MAX + 1];

    if (size > COMMAND_PAYLOAD_MAX) {
        *refusal = refuse_size(request, size);
        return false;
    }
    if (size == 0 || !text_is_utf8(payload, size)) {
        return read_word(display, NULL, request, refusal);
    }
    const char *text = trim(buffer, payload, size);
    const bool is_object = text[0] == '{' && request->property->type == TYPE_SCHEDULE;
    if (text[0] != '"' && !is_object) {
        return read_word(display, text, request, refusal);
    }
    const char *fault = NULL;
    cJSON *item = json_parse(text, strlen(text), &fault);
    if (item == NULL) {
        *refusal = is_object ? result_refuse(request, REASON_BAD_JSON, "The payload %s.", fault)
                             : result_wrong_value(request, VALUE_BAD, NULL);
        return false;
    }
    const bool good = read_item(display, item, request, refusal);
    cJSON_Delete(item);
    return good;
}

bool command_read_set(const struct display_config *display, const char *property, const char *text,
                      struct request *request, struct result *refusal)
{
    request->kind = REQUEST_SET;
    return request_address(request, display->settings, property, refusal) &&
           read_payload(display, text, strlen(text), request, refusal);
}

void command_order(const struct profile *profile, struct request requests[], size_t count)
{
    for (size_t i = 0; i < count; i++) {
        const struct request moved = requests[i];
        if (request_sets_power(&moved, profile, true)) {
            memmove(&requests[1], &requests[0], i * sizeof(moved));
            requests[0] = moved;
        }
    }
    for (size_t i = count; i-- > 0;) {
        const struct request moved = requests[i];
        if (request_sets_power(&moved, profile, false)) {
            memmove(&requests[i], &requests[i + 1], (count - 1 - i) * sizeof(moved));
            requests[count - 1] = moved;
        }
    }
}

static void refuse(const struct reading *reading, struct result refusal)
{
    reading->listener->refuse(reading->listener->context, &refusal);
}

/* A retained command is refused as that, whatever else is wrong with it. name may be NULL. */
static struct result refuse_retained(const struct reading *reading, const char *name)
{
    struct result refusal =
        result_refuse(&reading->blank, REASON_RETAINED,
                      "A retained command would run again at every reconnect; publish it without "
                      "retain, and clear this one with an empty retained message.");

    text_copy(refusal.property_name, sizeof(refusal.property_name), name != NULL ? name : "");
    return refusal;
}

static bool address(const struct reading *reading, const char *name, struct request *request,
                    struct result *refusal)
{
    *request = reading->blank;
    if (reading->message->retained) {
        *refusal = refuse_retained(reading, name);
        return false;
    }
    return request_address(request, reading->display->settings, name, refusal);
}

static void read_single(const struct reading *reading, const char *name)
{
    const struct command_message *message = reading->message;
    struct request request;
    struct result refusal;

    if (address(reading, name, &request, &refusal) &&
        (request.kind != REQUEST_SET ||
         read_payload(reading->display, message->payload, message->size, &request, &refusal))) {
        reading->listener->submit(reading->listener->context, &request, 1);
    } else {
        refuse(reading, refusal);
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

static void read_members(const struct reading *reading, cJSON *object)
{
    struct request requests[PROPERTY_MAX];
    size_t count = 0;

    for (const cJSON *member = object->child; member != NULL; member = member->next) {
        const bool repeated = drop_repeats(object, member);
        struct request request;
        struct result refusal;

        if (!address(reading, member->string, &request, &refusal) ||
            (!repeated && !read_item(reading->display, member, &request, &refusal))) {
            refuse(reading, refusal);
        } else if (repeated) {
            refuse(reading, result_refuse(&request, REASON_BAD_JSON, "%s is given more than once.",
                                          request.property->name));
        } else {
            requests[count++] = request;
        }
    }
    if (count > 0) {
        command_order(reading->display->settings->profile, requests, count);
        reading->listener->submit(reading->listener->context, requests, count);
    }
}

/* Returns an object with at least one property, or NULL with the refusal. */
static cJSON *parse_object(struct reading *reading, struct result *refusal)
{
    const struct command_message *message = reading->message;
    struct request *blank = &reading->blank;
    const char *fault = "is not a JSON object";

    if (message->size > COMMAND_PAYLOAD_MAX) {
        *refusal = refuse_size(blank, message->size);
        return NULL;
    }
    cJSON *object = message->size > 0 ? json_parse(message->payload, message->size, &fault)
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

static void read_object(struct reading *reading)
{
    struct result refusal;
    cJSON *object = parse_object(reading, &refusal);

    if (object != NULL) {
        read_members(reading, object);
        cJSON_Delete(object);
    } else {
        refuse(reading, reading->message->retained ? refuse_retained(reading, NULL) : refusal);
    }
}

void command_read(const struct display_config *display, const struct command_message *message,
                  const struct command_listener *listener)
{
    struct reading reading = {display, message, listener, {.arrived_ms = message->arrived_ms}};
    const char *set = topic_below(message->tail, TOPIC_SET);
    const char *get = topic_below(message->tail, TOPIC_GET);

    if (set != NULL) {
        reading.blank.kind = REQUEST_SET;
        if (*set == '\0') {
            read_object(&reading);
        } else {
            read_single(&reading, set);
        }
    } else if (get != NULL) {
        reading.blank.kind = *get == '\0' ? REQUEST_GET_ALL : REQUEST_GET;
        read_single(&reading, get);
    }
}
