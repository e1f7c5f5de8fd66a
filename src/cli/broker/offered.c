#include "cli/broker/offered.h"

#include "base/memory.h"
#include "base/text.h"
#include "codecs/profiles/functions.h"
#include "codecs/values/text_format.h"
#include "config/profile/options.h"
#include "config/profile/pool.h"
#include "config/profile/profiles.h"
#include "link/raw.h"
#include "mqtt/json_parser.h"

#include <stdlib.h>
#include <string.h>

enum {
    NUMBER_MAX = 1000000000
};

struct known_offer {
    char *key;
    struct offer offer;
};

static bool take_any_text(const char *given, char text[VALUE_TEXT_SIZE])
{
    text_copy(text, VALUE_TEXT_SIZE, given);
    return true;
}

static size_t fit_any_frame(const struct query *query, uint8_t frame[FRAME_MAX])
{
    memcpy(frame, query->data.at, query->data.size);
    return query->data.size;
}

/* What the info does not describe is left to the bridge to judge. */
static const struct message any_message;
static const struct text_format any_text = {.help = "text", .parse = take_any_text};
static const struct codec any_codec = {.is_text = true, .encode = fit_any_frame};

static bool is_name(const char *text)
{
    return text != NULL && text[0] != '\0' && strlen(text) <= OPTION_NAME_MAX &&
           text_is_plain(text);
}

static int32_t number_at(const cJSON *object, const char *key)
{
    const cJSON *item = json_at(object, key);
    const int number = cJSON_IsNumber(item) ? item->valueint : 0;

    return number >= -NUMBER_MAX && number <= NUMBER_MAX ? number : 0;
}

/* The place of the key's value among the words, counted from first; or else usual. */
static int choice_at(const cJSON *object, const char *key, const char *const words[], int first,
                     int usual)
{
    for (int i = 0; words[i] != NULL; i++) {
        if (json_text_is(object, key, words[i])) {
            return first + i;
        }
    }
    return usual;
}

/* The codes are made up: a command only checks the names, and the bridge sends the real ones. */
static const struct option_code *read_options(enum property_type type, const cJSON *names)
{
    static const struct option_code on_and_off[] = {
        {.name = "ON", .code = 1}, {.name = "OFF"}, {0}};
    static const struct option_code none[] = {{0}};
    struct option_list *list = memory_new(1, sizeof(*list));
    const cJSON *name = NULL;

    cJSON_ArrayForEach(name, names)
    {
        if (is_name(cJSON_GetStringValue(name))) {
            option_list_add(list, (struct option_code){.name = name->valuestring,
                                                       .code = (uint16_t)list->count});
        }
    }
    const struct option_code *options = options_keep(list->at);

    free(list);
    if (type == TYPE_SWITCH) {
        return on_and_off;
    }
    return options == NULL && (type == TYPE_ENUM || type == TYPE_SCHEDULE) ? none : options;
}

static const struct text_format *read_format(const cJSON *description)
{
    for (const struct model_function *function = model_functions; function->name; function++) {
        if (function->kind == FUNCTION_TEXT && function->text->parse != NULL &&
            json_text_is(description, "format", function->name)) {
            return function->text;
        }
    }
    return &any_text;
}

static const struct catalogue_entry *read_meaning(const struct property *row,
                                                  const cJSON *description)
{
    const struct catalogue_entry *usual = catalogue_find(row->name);
    struct catalogue_entry meaning;

    memset(&meaning, 0, sizeof(meaning));
    meaning.name = meaning.label = row->name;
    meaning.type = row->type;
    meaning.use = (enum property_use)choice_at(description, "use", property_use_names, USE_SETTING,
                                               usual != NULL ? (int)usual->use : USE_MOMENT);
    meaning.order =
        (enum write_order)choice_at(description, "order", write_order_names, ORDER_INPUT,
                                    usual != NULL ? usual->order : ORDER_PLAIN);
    meaning.blank = usual != NULL ? usual->blank : NULL;
    return pool_keep(&meaning, sizeof(meaning));
}

static void read_number(struct property *row, const cJSON *description)
{
    const int32_t grain = number_at(description, "multiple_of");

    row->min = number_at(description, "min");
    row->max = number_at(description, "max");
    row->step = number_at(description, "step");
    row->hole_end = number_at(description, "second_lowest");
    /* Until the display has told its own maximum, the one in the info is a guess. */
    row->field.maximum_at = cJSON_IsTrue(json_at(description, "own_max")) ? 1 : 0;
    row->scale = grain;
    row->offset = grain > 0 ? row->max % grain : 0;
}

/* False for a type that this program does not know. */
static bool read_row(struct property *row, const cJSON *description)
{
    int type = TYPE_SCHEDULE;
    const char *access = json_text_at(description, "access");
    const char *unit = json_text_at(description, "unit");

    while (type >= 0 &&
           !json_text_is(description, "type", property_type_name((enum property_type)type))) {
        type--;
    }
    if (type < 0 || access == NULL || !is_name(description->string)) {
        return false;
    }
    row->name = pool_keep_text(description->string);
    row->type = (enum property_type)type;
    row->meaning = read_meaning(row, description);
    row->get = strchr(access, 'r') != NULL ? &any_message : NULL;
    row->set = strchr(access, 'w') != NULL ? &any_message : NULL;
    row->unit = is_name(unit) ? pool_keep_text(unit) : NULL;
    row->destructive = cJSON_IsTrue(json_at(description, "destructive"));
    if (row->type == TYPE_NUMBER) {
        read_number(row, description);
    } else if (row->type == TYPE_TEXT) {
        row->text = read_format(description);
    } else {
        row->options = read_options(row->type, json_at(description, "options"));
    }
    return true;
}

static struct offer read_offer(const char *name, const cJSON *properties)
{
    const bool allows_raw = json_at(properties, raw_property.name) != NULL;
    const struct profile *shipped = allows_raw ? profile_find(name) : NULL;
    struct property *rows = memory_new((size_t)cJSON_GetArraySize(properties), sizeof(*rows));
    const cJSON *description = NULL;
    struct profile profile;

    memset(&profile, 0, sizeof(profile));
    cJSON_ArrayForEach(description, properties)
    {
        if (description != json_at(properties, raw_property.name) &&
            read_row(&rows[profile.property_count], description)) {
            profile.property_count++;
        }
    }
    const bool has_power = profile.property_count > 0 && rows[POWER_PROPERTY].type == TYPE_SWITCH &&
                           strcmp(rows[POWER_PROPERTY].name, "power") == 0;

    profile.name = pool_keep_text(name);
    profile.codec = shipped != NULL ? shipped->codec : &any_codec;
    profile.properties = pool_keep(rows, profile.property_count * sizeof(*rows));
    free(rows);
    return (struct offer){has_power ? pool_keep(&profile, sizeof(profile)) : NULL, allows_raw};
}

/* rest is the end of the payload, from the key "properties" on. */
static struct offer find_or_read(struct table *known, const char *name, const char *rest)
{
    char *key = memory_format("%s {%s", name, rest);
    struct known_offer *entry = table_find(known, key);

    if (entry != NULL) {
        free(key);
        return entry->offer;
    }
    const char *object = key + strlen(name) + 1;
    cJSON *json = json_parse(object, strlen(object), NULL);

    entry = memory_new(1, sizeof(*entry));
    *entry = (struct known_offer){key, read_offer(name, json_at(json, "properties"))};
    table_add(known, key, entry);
    cJSON_Delete(json);
    return entry->offer;
}

/* The properties come last, are most of the text, and are alike for thousands of displays. */
cJSON *offered_read_info(struct table *known, const char *payload, struct offer *offer)
{
    const char *cut = strstr(payload, ",\"properties\":{");
    char *head = cut != NULL ? memory_format("%.*s}", (int)(cut - payload), payload)
                             : memory_copy_text(payload);
    cJSON *info = json_parse(head, strlen(head), NULL);
    const char *name = json_text_at(info, "profile");

    *offer = name != NULL && cut != NULL ? find_or_read(known, name, cut + 1) : (struct offer){0};
    free(head);
    return info;
}

static void free_known(void *value)
{
    struct known_offer *entry = value;

    free(entry->key);
    free(entry);
}

void offered_clear(struct table *known)
{
    table_clear(known, free_known);
}
