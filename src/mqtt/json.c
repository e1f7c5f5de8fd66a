#include "mqtt/json.h"

#include "base/clock.h"
#include "base/memory.h"

#include <stdlib.h>
#include <string.h>
#include <time.h>

enum {
    PRINT_SIZE_GUESS = 4096
};

const char *json_text_at(const cJSON *object, const char *key)
{
    return cJSON_GetStringValue(json_at(object, key));
}

bool json_text_is(const cJSON *object, const char *key, const char *text)
{
    const char *found = json_text_at(object, key);

    return found != NULL && strcmp(found, text) == 0;
}

bool json_holds_text(const cJSON *array, const char *text)
{
    const cJSON *item = NULL;

    cJSON_ArrayForEach(item, array)
    {
        if (cJSON_IsString(item) && strcmp(item->valuestring, text) == 0) {
            return true;
        }
    }
    return false;
}

cJSON *json_copy(const cJSON *item)
{
    return item != NULL ? cJSON_Duplicate(item, true) : cJSON_CreateNull();
}

cJSON *json_integer(int64_t number)
{
    char text[sizeof("-9223372036854775808")];
    char *at = text + sizeof(text);
    uint64_t rest = number < 0 ? 0 - (uint64_t)number : (uint64_t)number;

    *--at = '\0';
    do {
        *--at = (char)('0' + rest % 10);
        rest /= 10;
    } while (rest > 0);
    if (number < 0) {
        *--at = '-';
    }
    return cJSON_CreateRaw(at);
}

cJSON *json_text(const char *text)
{
    return text != NULL ? cJSON_CreateString(text) : cJSON_CreateNull();
}

cJSON *json_time(int64_t wall_ms, bool with_ms)
{
    char text[CLOCK_TEXT_SIZE];

    if (wall_ms == 0) {
        return cJSON_CreateNull();
    }
    clock_format(wall_ms, with_ms, text);
    return json_text(text);
}

int64_t json_time_at(const cJSON *object, const char *key)
{
    const char *text = json_text_at(object, key);
    struct tm time = {0};
    const char *end = text != NULL ? strptime(text, "%Y-%m-%dT%H:%M:%SZ", &time) : NULL;

    return end != NULL && *end == '\0' ? (int64_t)timegm(&time) * 1000 : 0;
}

void json_add(cJSON *object, const char *key, cJSON *item)
{
    cJSON_AddItemToObjectCS(object, key, item);
}

void json_add_text(cJSON *object, const char *key, const char *text)
{
    if (text != NULL && *text != '\0') {
        json_add(object, key, json_text(text));
    }
}

void json_add_and_free(cJSON *object, const char *key, char *text)
{
    json_add_text(object, key, text);
    free(text);
}

char *json_finish(cJSON *item)
{
    char *text = memory_check(cJSON_PrintBuffered(item, PRINT_SIZE_GUESS, false));

    cJSON_Delete(item);
    /* Some texts are kept for each display, and must not keep the whole guess with them. */
    return memory_resize(text, strlen(text) + 1, 1);
}
