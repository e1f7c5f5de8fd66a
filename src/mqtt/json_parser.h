/* Strict parsing on top of cJSON, and places in the text. For one thread at a time. */
#ifndef MQTT_JSON_PARSER_H
#define MQTT_JSON_PARSER_H

#include "mqtt/json.h"

#include <stddef.h>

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

/* Where json_parse() finds an error in this text. */
const char *json_locate_error(const char *text);

/* In the text of a valid object: from its brace to its first key, or from one key to the next. */
const char *json_next_key(const char *at);

/* Turns a json_integer(), or those among its members, into numbers as json_parse() has them. */
cJSON *json_make_readable(cJSON *item);

#endif
