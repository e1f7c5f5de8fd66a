/* Strict parsing and quick printing on top of cJSON. For one thread at a time. */
#ifndef MQTT_JSON_H
#define MQTT_JSON_H

#include <cjson/cJSON.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#define JSON_WHITE_SPACE " \t\r\n"

enum {
    JSON_DEPTH_MAX = 4
};

/*
 * Parses text from outside, which need not end in a NUL. Every string in the tree is valid UTF-8
 * and whole, and a number also has its digits, as they were written, in valuestring. On failure
 * returns NULL, and *error (if given) completes "The payload ...".
 */
cJSON *json_parse(const char *bytes, size_t size, const char **error);

/* The item or the string under this key, or NULL. object may be anything, also NULL. */
#define json_at cJSON_GetObjectItemCaseSensitive
const char *json_text_at(const cJSON *object, const char *key);

/* Whether this is the string under that key, and whether an array holds it. */
bool json_text_is(const cJSON *object, const char *key, const char *text);
bool json_holds_text(const cJSON *array, const char *text);

/* Where json_parse() finds an error in this text. */
const char *json_locate_error(const char *text);

/* In the text of a valid object: from its brace to its first key, or from one key to the next. */
const char *json_next_key(const char *at);

/* A copy of the item, or JSON null for NULL. */
cJSON *json_copy(const cJSON *item);

/* Deletes a tree that was made for printing, and returns it as json_parse() would. */
cJSON *json_reparse(cJSON *item);

/* A raw item: it prints quickly, but cJSON cannot read it as a number. */
cJSON *json_integer(int64_t number);

/* A copy of the text, or JSON null for NULL. */
cJSON *json_text(const char *text);

/* The key is not copied, so it must outlive the object. */
void json_add(cJSON *object, const char *key, cJSON *item);

/* Both leave the key out for NULL or an empty text. */
void json_add_text(cJSON *object, const char *key, const char *text);
void json_add_and_free(cJSON *object, const char *key, char *text);

/* Deletes the item and returns it as compact text, which the caller frees. */
char *json_finish(cJSON *item);

#endif
