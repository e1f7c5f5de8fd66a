#include "mqtt/payload.h"

#include "base/text.h"
#include "codecs/values/schedule.h"
#include "mqtt/json_parser.h"

#include <ctype.h>
#include <string.h>
#include <strings.h>

/* A string, number or boolean as the text that a plain payload would hold; otherwise NULL. */
static const char *text_of(const cJSON *item)
{
    if (cJSON_IsBool(item)) {
        return cJSON_IsTrue(item) ? "true" : "false";
    }
    return item->valuestring;
}

/* The size bytes of text hold no NUL, and are no more than a payload's. */
static const char *trim(char buffer[PAYLOAD_MAX + 1], const char *text, size_t size)
{
    while (size > 0 && strchr(JSON_WHITE_SPACE, text[size - 1]) != NULL) {
        size--;
    }
    memcpy(buffer, text, size);
    buffer[size] = '\0';
    return buffer + strspn(buffer, JSON_WHITE_SPACE);
}

static const char *resolve_label(const struct display_config *display, const char *key,
                                 const char *text)
{
    char buffer[PAYLOAD_MAX + 1];

    if (display == NULL || text == NULL || strlen(text) > PAYLOAD_MAX ||
        strcasecmp(key, "input") != 0) {
        return text;
    }
    const char *word = trim(buffer, text, strlen(text));
    const char *input = config_resolve_label(display, "input", word);

    return input != word ? input : text;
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

bool payload_read_schedule_key(const struct display_config *display,
                               const struct property *property, const cJSON *member,
                               struct schedule *schedule)
{
    if (cJSON_IsArray(member) && strcasecmp(member->string, "days") == 0) {
        return read_days(property, member, schedule);
    }
    const char *text = resolve_label(display, member->string, text_of(member));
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
        if (!payload_read_schedule_key(display, request->property, member,
                                       &intent.value.schedule) ||
            is_repeated_later(member)) {
            return false;
        }
    }
    request->intent = intent;
    return true;
}

/* Where nothing is negative, +5 may mean the level 5 as well as five steps up. */
static bool is_ambiguous_step(const struct property *property, const char *text)
{
    return property->type == TYPE_NUMBER && property->min >= 0 && text[0] == '+' &&
           isdigit((unsigned char)text[1]);
}

static bool read_word(const struct display_config *display, const char *text,
                      struct request *request, struct result *refusal)
{
    if (text == NULL || request->property->type == TYPE_SCHEDULE) {
        *refusal = result_wrong_value(request, VALUE_BAD, NULL);
        return false;
    }
    const char *word = text + strspn(text, JSON_WHITE_SPACE "\"");

    if (is_ambiguous_step(request->property, word)) {
        *refusal =
            result_refuse(request, REASON_BAD_VALUE,
                          "%s takes no + sign; write %.*s for that level, or up for one step more.",
                          request->property->name, (int)strspn(word + 1, "0123456789.%"), word + 1);
        return false;
    }
    return request_parse(request, display->settings,
                         resolve_label(display, request->property->name, text), refusal);
}

static bool read_json(const struct display_config *display, const cJSON *item,
                      struct request *request, struct result *refusal)
{
    if (request->property->type == TYPE_SCHEDULE && read_schedule(display, item, request)) {
        return true;
    }
    /* An empty string clears a text, which an empty payload must not. */
    const char *text = text_of(item);
    return read_word(display, text != NULL && *text == '\0' ? "\"\"" : text, request, refusal);
}

struct result payload_refuse_size(const struct request *request, size_t size)
{
    return result_refuse(request, REASON_TOO_LARGE, "The payload has %zu bytes; the limit is %d.",
                         size, PAYLOAD_MAX);
}

static bool is_json(const struct property *property, const char *text)
{
    return text[0] == '"' || (text[0] == '{' && property->type == TYPE_SCHEDULE);
}

cJSON *payload_as_json(const struct property *property, const struct payload *payload)
{
    char buffer[PAYLOAD_MAX + 1];
    const char *text = trim(buffer, payload->bytes, payload->size);

    return is_json(property, text) ? json_parse(text, strlen(text), NULL) : json_text(text);
}

bool payload_read(const struct display_config *display, const struct payload *payload,
                  struct request *request, struct result *refusal)
{
    const size_t size = payload->size;
    char buffer[PAYLOAD_MAX + 1];

    if (payload->json != NULL) {
        return read_json(display, payload->json, request, refusal);
    }
    if (size > PAYLOAD_MAX) {
        *refusal = payload_refuse_size(request, size);
        return false;
    }
    if (size == 0 || !text_is_utf8(payload->bytes, size)) {
        return read_word(display, NULL, request, refusal);
    }
    const char *text = trim(buffer, payload->bytes, size);
    if (!is_json(request->property, text)) {
        return read_word(display, text, request, refusal);
    }
    const char *fault = NULL;
    cJSON *item = json_parse(text, strlen(text), &fault);
    if (item == NULL) {
        *refusal = text[0] == '{'
                       ? result_refuse(request, REASON_BAD_JSON, "The payload %s.", fault)
                       : result_wrong_value(request, VALUE_BAD, NULL);
        return false;
    }
    const bool good = read_json(display, item, request, refusal);
    cJSON_Delete(item);
    return good;
}
