#include "mqtt/json_parser.h"

#include "base/memory.h"
#include "base/text.h"

#include <stdlib.h>
#include <string.h>

#define DIGITS "0123456789"
#define NUMBER_CHARACTERS DIGITS "+-.eE"

static const char not_json[] = "is not valid JSON";

static const char *skip_digits(const char *at)
{
    const size_t count = strspn(at, DIGITS);

    return count > 0 ? at + count : NULL;
}

/* Returns the end of the number, or NULL for the likes of 007 and 1., which cJSON accepts. */
static const char *skip_number(const char *at)
{
    at += *at == '-';
    at = *at == '0' ? at + 1 : skip_digits(at);
    if (at != NULL && *at == '.') {
        at = skip_digits(at + 1);
    }
    if (at != NULL && (*at == 'e' || *at == 'E')) {
        at = skip_digits(at + 1 + (at[1] == '+' || at[1] == '-'));
    }
    return at != NULL && strspn(at, NUMBER_CHARACTERS) == 0 ? at : NULL;
}

/* Returns the end of the string, or NULL. cJSON would cut it at \u0000 or a malformed escape. */
static const char *skip_string(const char *at)
{
    for (at++; *at != '"'; at++) {
        if ((unsigned char)*at < ' ') {
            return NULL;
        }
        if (*at != '\\') {
            continue;
        }
        at++;
        const bool bad_code =
            *at == 'u' && (strspn(at + 1, DIGITS "abcdefABCDEF") < 4 || strspn(at + 1, "0") >= 4);
        if (*at == '\0' || bad_code) {
            return NULL;
        }
    }
    return at + 1;
}

static bool starts_number(char character)
{
    return character == '-' || (character >= '0' && character <= '9');
}

static const char *skip_token(const char *at)
{
    if (*at == '"') {
        return skip_string(at);
    }
    if (starts_number(*at)) {
        return skip_number(at);
    }
    return (unsigned char)*at >= ' ' || strchr("\t\r\n", *at) != NULL ? at + 1 : NULL;
}

/* Finds what cJSON wrongly accepts, or would recurse too deeply for, and moves *at there. */
static const char *find_error(const char **at)
{
    int depth = 0;

    while (**at != '\0') {
        const char *next = skip_token(*at);

        depth += (**at == '{' || **at == '[') - (**at == '}' || **at == ']');
        if (depth > JSON_DEPTH_MAX) {
            return "is nested more than 4 levels deep";
        }
        if (next == NULL || depth < 0) {
            return not_json;
        }
        *at = next;
    }
    return NULL;
}

/* Stores each number's digits as written, since a double would change a long request_id. */
static void keep_digits(cJSON *root, const char *text)
{
    cJSON *resume[JSON_DEPTH_MAX];
    size_t depth = 0;

    for (cJSON *item = root; item != NULL;) {
        if (cJSON_IsNumber(item)) {
            while (!starts_number(*text)) {
                text = skip_token(text);
            }
            const size_t size = strspn(text, NUMBER_CHARACTERS);
            item->valuestring = memcpy(memory_new(size + 1, 1), text, size);
            text += size;
        }
        if (item->child != NULL) {
            resume[depth++] = item->next;
            item = item->child;
        } else {
            item = item->next;
        }
        while (item == NULL && depth > 0) {
            item = resume[--depth];
        }
    }
}

cJSON *json_parse(const char *bytes, size_t size, const char **error)
{
    const char *found = text_is_utf8(bytes, size) ? NULL : "is not UTF-8 text";
    cJSON *root = NULL;

    if (found == NULL && size > 0) {
        char *text = memcpy(memory_new(size + 1, 1), bytes, size);
        const char *at = text;

        found = find_error(&at);
        root = found == NULL ? cJSON_ParseWithLengthOpts(text, size + 1, NULL, true) : NULL;
        keep_digits(root, text);
        free(text);
    }
    if (root == NULL && error != NULL) {
        *error = found != NULL ? found : not_json;
    }
    return root;
}

const char *json_locate_error(const char *text)
{
    const char *own = text;
    const char *theirs = NULL;
    size_t size = 0;

    /* Line by line, since no character spans two. */
    for (; text[size] != '\0' && text_is_utf8(text + size, strcspn(text + size, "\n"));) {
        size += strcspn(text + size, "\n");
        size += text[size] == '\n';
    }
    if (text[size] != '\0') {
        return text + size;
    }
    find_error(&own);
    cJSON_Delete(cJSON_ParseWithLengthOpts(text, (size_t)(own - text) + 1, &theirs, true));
    return theirs != NULL && theirs < own ? theirs : own;
}

const char *json_next_key(const char *at)
{
    const bool is_first = *at == '{';

    for (int depth = 0; !is_first && (depth > 0 || *at != ','); at = skip_token(at)) {
        depth += (*at == '{' || *at == '[') - (*at == '}' || *at == ']');
    }
    return strchr(at, '"');
}

static void read_digits(cJSON *item)
{
    if (cJSON_IsRaw(item)) {
        item->type += cJSON_Number - cJSON_Raw;
        cJSON_SetNumberValue(item, strtod(item->valuestring, NULL));
    }
}

cJSON *json_make_readable(cJSON *item)
{
    read_digits(item);
    for (cJSON *member = item->child; member != NULL; member = member->next) {
        read_digits(member);
    }
    return item;
}
