/* Reading, building and printing cJSON trees. For one thread at a time. */
#ifndef MQTT_JSON_H
#define MQTT_JSON_H

#include <cjson/cJSON.h>
#include <stdbool.h>
#include <stdint.h>

/* The item or the string under this key, or NULL. object may be anything, also NULL. */
#define json_at cJSON_GetObjectItemCaseSensitive
const char *json_text_at(const cJSON *object, const char *key);

/* Whether this is the string under that key, and whether an array holds it. */
bool json_text_is(const cJSON *object, const char *key, const char *text);
bool json_holds_text(const cJSON *array, const char *text);

/* A copy of the item, or JSON null for NULL. */
cJSON *json_copy(const cJSON *item);

/* A raw item: it prints quickly, but cJSON cannot read it as a number. */
cJSON *json_integer(int64_t number);

/* A copy of the text, or JSON null for NULL. */
cJSON *json_text(const char *text);

/* A wall time as clock_format() writes it, or JSON null for 0. */
cJSON *json_time(int64_t wall_ms, bool with_ms);

/* Reads one back that has no milliseconds. 0 for anything else. */
int64_t json_time_at(const cJSON *object, const char *key);

/* The key is not copied, so it must outlive the object. */
void json_add(cJSON *object, const char *key, cJSON *item);

/* Both leave the key out for NULL or an empty text. */
void json_add_text(cJSON *object, const char *key, const char *text);
void json_add_and_free(cJSON *object, const char *key, char *text);

/* Deletes the item and returns it as compact text, which the caller frees. */
char *json_finish(cJSON *item);

#endif
