/* Text from users and displays stays text: these keep it valid UTF-8 and free of controls. */
#ifndef BASE_TEXT_H
#define BASE_TEXT_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* False for malformed UTF-8 and for a NUL among the bytes. */
bool text_is_utf8(const char *bytes, size_t size);

/* Well-formed UTF-8 without control characters or non-characters: MQTT forbids both. */
bool text_is_plain(const char *text);

/* Replaces malformed UTF-8 and control characters with '?', in place. */
void text_sanitise(char *text);

/* Either may be NULL, which equals only NULL. */
bool text_equal(const char *a, const char *b);

/* Copies as many whole characters as fit. */
void text_copy(char *to, size_t capacity, const char *from);

/* ASCII letters only, in place. Returns text. */
char *text_lower(char *text);

/* Drops white space and line ends from the end, in place. Takes NULL too. */
char *text_trim_end(char *text);

/* Writes "A6 01 00", as much as fits. */
void text_hex(char *to, size_t capacity, const uint8_t *bytes, size_t size);

#define TEXT_HASH_START UINT64_C(0xcbf29ce484222325)

/* FNV-1a. Pass TEXT_HASH_START, or an earlier hash to extend it. */
uint64_t text_hash(uint64_t hash, const char *text);

#endif
