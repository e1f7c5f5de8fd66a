#include "cli/broker/offered.h"

#include "base/memory.h"
#include "config/profile/profiles.h"
#include "link/raw.h"
#include "mqtt/json_parser.h"

#include <stdlib.h>
#include <string.h>

struct offered_profile {
    char *key;
    cJSON *json; /* holds the options' names */
    struct profile profile;
    struct property rows[PROPERTY_MAX];
    struct option_code *options[PROPERTY_MAX];
};

/* The codes are made up: a command only checks the names, and the bridge sends the real ones. */
static struct option_code *read_options(const cJSON *names)
{
    struct option_code *options =
        memory_new((size_t)cJSON_GetArraySize(names) + 1, sizeof(*options));
    const cJSON *name = NULL;
    uint16_t count = 0;

    cJSON_ArrayForEach(name, names)
    {
        options[count] = (struct option_code){.name = cJSON_GetStringValue(name), .code = count};
        count++;
    }
    return options;
}

static void adapt_row(struct offered_profile *offered, size_t index)
{
    struct property *row = &offered->rows[index];
    const cJSON *description = json_at(json_at(offered->json, "properties"), row->name);
    const cJSON *max = json_at(description, "max");
    const cJSON *options = json_at(description, "options");

    if (cJSON_IsNumber(max)) {
        row->max = max->valueint;
        row->field.maximum_at = 0;
    }
    if (cJSON_IsArray(options) && row->options != NULL && row->type != TYPE_SWITCH) {
        offered->options[index] = read_options(options);
        row->options = offered->options[index];
    }
}

static const struct offered_profile *find_or_add(struct table *known, const struct profile *stock,
                                                 const char *properties)
{
    char *key = memory_format("%s {%s", stock->name, properties);
    struct offered_profile *offered = table_find(known, key);

    if (offered != NULL) {
        free(key);
        return offered;
    }
    const char *object = strchr(key, '{');

    offered = memory_new(1, sizeof(*offered));
    offered->key = key;
    offered->json = json_parse(object, strlen(object), NULL);
    offered->profile = *stock;
    offered->profile.properties = offered->rows;
    for (size_t i = 0; i < stock->property_count; i++) {
        offered->rows[i] = stock->properties[i];
        adapt_row(offered, i);
    }
    table_add(known, key, offered);
    return offered;
}

/* The properties come last, are most of the text, and are alike for thousands of displays. */
cJSON *offered_read_info(struct table *known, const char *payload, struct offer *offer)
{
    const char *cut = strstr(payload, ",\"properties\":{");
    char *head = cut != NULL ? memory_format("%.*s}", (int)(cut - payload), payload)
                             : memory_copy_text(payload);
    cJSON *info = json_parse(head, strlen(head), NULL);
    const char *name = json_text_at(info, "profile");

    *offer = (struct offer){.profile = name != NULL ? profile_find(name) : NULL};
    if (offer->profile != NULL && cut != NULL) {
        const struct offered_profile *offered = find_or_add(known, offer->profile, cut + 1);

        offer->profile = &offered->profile;
        offer->allows_raw =
            json_at(json_at(offered->json, "properties"), raw_property.name) != NULL;
    }
    free(head);
    return info;
}

static void free_offered(void *value)
{
    struct offered_profile *offered = value;

    for (size_t i = 0; i < offered->profile.property_count; i++) {
        free(offered->options[i]);
    }
    cJSON_Delete(offered->json);
    free(offered->key);
    free(offered);
}

void offered_clear(struct table *known)
{
    table_clear(known, free_offered);
}
