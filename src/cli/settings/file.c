#include "cli/settings/file.h"

#include "base/memory.h"
#include "base/nearest.h"
#include "base/text.h"
#include "base/text_stream.h"
#include "bridge/plan/order.h"
#include "cli/output.h"
#include "codecs/profiles/catalogue.h"
#include "codecs/words.h"
#include "config/textfile.h"
#include "mqtt/json_parser.h"

#include <errno.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum {
    FILE_SIZE_MAX = 64 * 1024,
    VALUE_SIZE_MAX = 1024,
    CAUSE_MAX = 256,
};

struct settings_reader {
    const char *name;
    const char *text;
    const struct profile *const *profiles;
    diagnostic_handler *handler;
    void *context;
    bool failed;
};

/* Reports an error at the line and column of at, a place in the text. */
__attribute__((format(printf, 3, 4))) static void complain(struct settings_reader *reader,
                                                           const char *at, const char *format, ...)
{
    char cause[CAUSE_MAX];
    unsigned line = 1;
    unsigned column = 1;
    va_list arguments;

    for (const char *each = reader->text; each < at; each++) {
        const bool ends_line = *each == '\n' || (*each == '\r' && each[1] != '\n');

        line += ends_line;
        column = ends_line ? 1 : column + (((unsigned char)*each & 0xC0) != 0x80);
    }
    va_start(arguments, format);
    vsnprintf(cause, sizeof(cause), format, arguments);
    va_end(arguments);

    char *message = memory_format("%s:%u:%u: %s", reader->name, line, column, cause);

    text_sanitise(message);
    reader->handler(reader->context, true, message);
    reader->failed = true;
    free(message);
}

/* As a set takes it: 20, "20" or "50%". */
static bool is_level(const cJSON *value)
{
    const char *text = value->valuestring;
    char *end = NULL;

    if (text == NULL) {
        return false;
    }
    (void)strtod(text, &end);
    return end != text && strspn(text, " +-.eE0123456789") >= (size_t)(end - text) &&
           end[strspn(end, " %")] == '\0';
}

/* NULL if the value is of this type. A text of digits may lack its quotes. */
static const char *expected_form(enum property_type type, const cJSON *value)
{
    const char *text = value->valuestring;
    bool on = false;

    switch (type) {
    case TYPE_NUMBER:
        return is_level(value) ? NULL : "a number";
    case TYPE_SWITCH:
        return cJSON_IsBool(value) || (text != NULL && words_boolean(text, &on))
                   ? NULL
                   : "\"ON\" or \"OFF\"";
    case TYPE_SCHEDULE:
        return cJSON_IsObject(value) ? NULL : "an object";
    case TYPE_ENUM:
        return cJSON_IsString(value) ? NULL : "an option's name in double quotes";
    default:
        return text != NULL ? NULL : "a text in double quotes";
    }
}

static bool is_too_long(const cJSON *value)
{
    char *text = json_finish(json_copy(value));
    const size_t size = strlen(text);

    free(text);
    return size > VALUE_SIZE_MAX;
}

static void refuse_name(struct settings_reader *reader, const char *at, const char *name)
{
    struct nearest nearest = {.word = name};

    offer_properties(NULL, &nearest);
    for (const struct profile *const *profile = reader->profiles; *profile != NULL; profile++) {
        offer_properties(*profile, &nearest);
    }
    complain(reader, at, "no profile has the property '%.60s'%s", name, nearest.hint);
}

static const struct catalogue_entry *find_meaning(const struct settings_reader *reader,
                                                  const char *name)
{
    for (const struct profile *const *profile = reader->profiles; *profile != NULL; profile++) {
        const struct property *row = profile_property(*profile, name);

        if (row != NULL) {
            return row->meaning;
        }
    }
    return catalogue_find(name);
}

static void read_member(struct settings_reader *reader, const char *at, const cJSON *member,
                        cJSON *settings)
{
    const struct catalogue_entry *entry = find_meaning(reader, member->string);
    const char *form = entry != NULL ? expected_form(entry->type, member) : NULL;

    if (entry == NULL) {
        refuse_name(reader, at, member->string);
    } else if (cJSON_IsNull(member)) {
        complain(reader, at, "%s is null; give it %s, or leave it out", entry->name, form);
    } else if (form != NULL) {
        complain(reader, at, "%s takes %s", entry->name, form);
    } else if (is_too_long(member)) {
        complain(reader, at, "the value of %s is too long", entry->name);
    } else if (json_at(settings, entry->name) != NULL) {
        complain(reader, at, "%s is given more than once", entry->name);
    } else if (cJSON_IsNumber(member) && entry->type != TYPE_NUMBER) {
        json_add(settings, entry->name, json_text(member->valuestring)); /* keeps every digit */
    } else {
        json_add(settings, entry->name, json_copy(member));
    }
}

/* Names the slips that editing by hand most often leaves. */
static void refuse_syntax(struct settings_reader *reader, const char *error)
{
    const char *at = json_locate_error(reader->text);
    const char *comma = memrchr(reader->text, ',', (size_t)(at - reader->text));
    const char *behind = comma != NULL ? comma + 1 + strspn(comma + 1, JSON_WHITE_SPACE) : "";

    if (*behind == '}' && behind + 1 >= at) {
        complain(reader, comma, "the file %s: no comma may follow the last entry", error);
    } else if (*at == '"' && text_is_utf8(at, strlen(at))) {
        complain(reader, at, "the file %s: is a comma or a quote missing?", error);
    } else {
        complain(reader, at, "the file %s%s", error,
                 *at == '/' || *at == '#' ? ": it cannot have comments" : "");
    }
}

static cJSON *read_text(struct settings_reader *reader)
{
    const char *text = reader->text;
    const char *start = text + strspn(text, JSON_WHITE_SPACE);
    const char *error = NULL;
    cJSON *root = json_parse(text, strlen(text), &error);
    cJSON *settings = cJSON_CreateObject();

    if (*start == '\0' || (cJSON_IsObject(root) && root->child == NULL)) {
        complain(reader, start, "the file holds no settings");
    } else if (root == NULL) {
        refuse_syntax(reader, error);
    } else if (!cJSON_IsObject(root)) {
        complain(reader, start, "the file must be one object, such as {\"volume\": 20}");
    } else {
        start = strchr(text, '{');
        for (const cJSON *member = root->child; member != NULL; member = member->next) {
            start = json_next_key(start);
            read_member(reader, start, member, settings);
        }
    }
    cJSON_Delete(root);
    return settings;
}

cJSON *settings_file_parse(const char *name, const void *bytes, size_t size,
                           const struct profile *const profiles[], diagnostic_handler *handler,
                           void *context)
{
    const char *problem = "it is larger than 64 KiB";
    char *text = size <= FILE_SIZE_MAX ? textfile_decode(bytes, size, &problem) : NULL;
    struct settings_reader reader = {name, text != NULL ? text : "", profiles, handler, context,
                                     false};

    if (text == NULL) {
        complain(&reader, reader.text, "cannot read the file: %s", problem);
        return NULL;
    }
    cJSON *settings = read_text(&reader);

    free(text);
    if (reader.failed) {
        cJSON_Delete(settings);
        return NULL;
    }
    settings_sort(settings, NULL);
    return settings;
}

cJSON *settings_file_read(const char *path, const struct profile *const profiles[])
{
    const bool is_stdin = strcmp(path, "-") == 0;
    FILE *file = is_stdin ? stdin : fopen(path, "re");
    char *bytes = memory_new(FILE_SIZE_MAX + 1, 1);
    const size_t size = file != NULL ? fread(bytes, 1, FILE_SIZE_MAX + 1, file) : 0;
    cJSON *settings = NULL;

    if (file == NULL || ferror(file)) {
        output_error("cannot read %s: %s", path, strerror(errno));
    } else {
        settings = settings_file_parse(is_stdin ? "stdin" : path, bytes, size, profiles,
                                       output_diagnostic, NULL);
    }
    if (file != NULL && !is_stdin) {
        fclose(file);
    }
    free(bytes);
    return settings;
}

int setting_order(const cJSON *setting, const struct profile *profile)
{
    const struct property *row =
        profile != NULL ? profile_property(profile, setting->string) : NULL;
    const struct catalogue_entry *entry =
        row != NULL ? row->meaning : catalogue_find(setting->string);
    bool on = cJSON_IsTrue(setting);

    if (cJSON_IsString(setting) && !words_boolean(setting->valuestring, &on)) {
        on = true; /* a wall's layout */
    }
    return entry != NULL ? order_of_setting(entry, on) : ORDER_PLAIN;
}

bool setting_is_dormant(const cJSON *settings, const cJSON *setting, const struct profile *profile)
{
    const int order = setting_order(setting, profile);

    for (const cJSON *other = settings->child; other != NULL; other = other->next) {
        if (order_is_locked_by(order, setting_order(other, profile))) {
            return true;
        }
    }
    return false;
}

static int order_among(const cJSON *settings, const cJSON *setting, const struct profile *profile)
{
    const int order = setting_order(setting, profile);
    const int moved = order_on_leaving_wall(order);

    return moved != order && setting_is_dormant(settings, setting, profile) ? moved : order;
}

void settings_sort(cJSON *settings, const struct profile *profile)
{
    /* Each round moves the first of the lowest order to the back. */
    for (int unsorted = cJSON_GetArraySize(settings); unsorted > 0; unsorted--) {
        cJSON *lowest = settings->child;
        cJSON *each = lowest;

        for (int i = 0; i < unsorted; i++, each = each->next) {
            if (order_among(settings, each, profile) < order_among(settings, lowest, profile)) {
                lowest = each;
            }
        }
        cJSON_AddItemToArray(settings, cJSON_DetachItemViaPointer(settings, lowest));
    }
}

char *settings_file_format(const cJSON *settings)
{
    struct text_stream stream;
    FILE *to = text_stream_open(&stream);

    fputs("{\n", to);
    for (const cJSON *setting = settings->child; setting != NULL; setting = setting->next) {
        char *value = memory_check(cJSON_PrintUnformatted(setting));

        fprintf(to, "  \"%s\": %s%s\n", setting->string, value, setting->next != NULL ? "," : "");
        free(value);
    }
    fputs("}\n", to);
    return text_stream_close(&stream);
}
