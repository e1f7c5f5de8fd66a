#include "cli/recipients/parts.h"

#include "base/memory.h"
#include "cli/recipients/recipient.h"
#include "mqtt/command.h"
#include "mqtt/json.h"
#include "mqtt/payload.h"
#include "mqtt/topic.h"

#include <stdlib.h>
#include <string.h>

struct parts parts_of(const cJSON *command)
{
    return (struct parts){command,
                          command == NULL || command_gets_all(command) ? command : command->child};
}

/* Deletes the object. property is NULL for the bare verb. */
static void publish(const struct parts_address *address, const char *verb, const char *property,
                    cJSON *object)
{
    if (address == NULL) {
        cJSON_Delete(object);
        return;
    }
    json_add(object, REQUEST_ID_KEY, json_text(address->request_id));

    char *tail = property != NULL ? memory_format("%s/%s", verb, property) : memory_copy_text(verb);
    char *topic = topic_display(address->base, address->name, tail);
    char *payload = json_finish(object);

    broker_client_publish(address->client, topic, payload);
    free(payload);
    free(topic);
    free(tail);
}

static size_t size_of(const cJSON *member)
{
    char *text = memory_check(cJSON_PrintUnformatted(member));
    const size_t size = strlen(member->string) + strlen(text) + strlen("\"\":,");

    free(text);
    return size;
}

/* One object cannot repeat a name, nor exceed a payload. */
static size_t take_sets(struct parts *parts, const struct parts_address *address)
{
    cJSON *object = cJSON_CreateObject();
    size_t size = sizeof("{\"" REQUEST_ID_KEY "\":\"\"}") + REQUEST_ID_SIZE;
    size_t count = 0;

    for (; parts->next != NULL; parts->next = parts->next->next, count++) {
        size += size_of(parts->next);
        if (count > 0 && (size > PAYLOAD_MAX || cJSON_HasObjectItem(object, parts->next->string))) {
            break;
        }
        json_add(object, parts->next->string, cJSON_Duplicate(parts->next, true));
    }
    publish(address, TOPIC_SET, NULL, object);
    return count;
}

size_t parts_take(struct parts *parts, size_t most_gets, const struct parts_address *address)
{
    size_t count = 0;

    if (cJSON_IsObject(parts->command)) {
        return take_sets(parts, address);
    }
    if (parts->next == parts->command) {
        publish(address, TOPIC_GET, NULL, cJSON_CreateObject());
        parts->next = NULL;
        return 1;
    }
    for (; parts->next != NULL && count < most_gets; parts->next = parts->next->next, count++) {
        publish(address, TOPIC_GET, parts->next->valuestring, cJSON_CreateObject());
    }
    return count;
}
