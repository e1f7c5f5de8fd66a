#include "bridge/own_inputs.h"

#include "base/memory.h"
#include "base/text.h"
#include "link/input_list.h"
#include "mqtt/json.h"

#include <stdlib.h>
#include <string.h>

static bool lists_its_inputs(const struct served_display *served)
{
    return served->profile->input_reports != NULL && !served->config->settings->inputs_given;
}

/* The user's labels win, and no label may stand for two inputs. */
static void add_labels(struct own_inputs *own, const struct option_code *all_options)
{
    struct display_config *display = &own->labelled;
    struct input_label *labels =
        memory_new(display->input_label_count + own->list->count, sizeof(*labels));

    for (size_t i = 0; i < display->input_label_count; i++) {
        labels[i] = display->input_labels[i];
    }
    display->input_labels = labels;
    for (size_t i = 0; i < own->list->count; i++) {
        const char *input = option_by_code(all_options, own->list->at[i].code)->name;
        char *label = own->list->at[i].label;

        if (label[0] != '\0' && config_label_of_input(display, input) == NULL &&
            config_input_of_label(display, label) == NULL &&
            option_find(all_options, label) == NULL) {
            labels[display->input_label_count++] = (struct input_label){input, label};
        }
    }
}

void own_inputs_init_labelled(struct own_inputs *own, const struct served_display *served)
{
    *own = (struct own_inputs){.labelled = *served->config};
    own->list = lists_its_inputs(served) ? snapshot_copy_inputs(served->snapshot) : NULL;
    if (own->list != NULL) {
        add_labels(own, profile_property(served->profile, "input")->options);
    }
}

void own_inputs_init(struct own_inputs *own, const struct served_display *served)
{
    own_inputs_init_labelled(own, served);
    own->offered = own->labelled;
    if (own->list == NULL) {
        return;
    }
    const struct profile *stock = served->profile;
    const size_t size = stock->property_count * sizeof(*own->rows);
    const struct property *input = profile_property(stock, "input");

    own->options = input_list_options(own->list, input->options);
    own->rows = memcpy(memory_new(1, size), stock->properties, size);
    own->rows[property_index(stock, input)].options = own->options;
    own->profile = *stock;
    own->profile.properties = own->rows;
    own->settings = *served->config->settings;
    own->settings.profile = &own->profile;
    own->offered.settings = &own->settings;
}

void own_inputs_free(struct own_inputs *own)
{
    if (own->list != NULL) {
        free(own->labelled.input_labels);
        free(own->list);
        free(own->options);
        free(own->rows);
    }
}

void own_inputs_explain(const struct served_display *served, struct result *refusal)
{
    if (refusal->reason != REASON_BAD_VALUE || refusal->property == NULL ||
        refusal->property != profile_property(served->profile, "input")) {
        return;
    }
    struct own_inputs own;

    own_inputs_init(&own, served);
    if (own.list != NULL) {
        const struct request narrowed = {.property =
                                             profile_property(own.settings.profile, "input")};
        const struct result listed = result_wrong_value(&narrowed, VALUE_BAD, NULL);

        text_copy(refusal->message, sizeof(refusal->message), listed.message);
    }
    own_inputs_free(&own);
}

/* NULL unless the info's inputs could be a display's own list, rather than the profile's. */
static struct input_list *read_list(const struct profile *profile, const cJSON *info)
{
    const cJSON *names = json_at(json_at(json_at(info, "properties"), "input"), "options");
    const size_t count = (size_t)cJSON_GetArraySize(names);

    if (!json_text_is(info, "profile", profile->name) || count == 0 || count > INPUT_LIST_MAX) {
        return NULL;
    }
    const struct option_code *options = profile_property(profile, "input")->options;
    struct input_list *list = memory_new(1, input_list_size(count));

    for (const cJSON *name = names->child; name != NULL; name = name->next) {
        const struct option_code *option =
            cJSON_IsString(name) ? option_find(options, name->valuestring) : NULL;

        if (option == NULL) {
            free(list);
            return NULL;
        }
        const char *label = json_text_at(json_at(info, "input_labels"), option->name);

        text_copy(list->at[list->count].label, VALUE_TEXT_SIZE, label != NULL ? label : "");
        list->at[list->count++].code = option->code;
    }
    return list;
}

void own_inputs_recall(struct served_display *served, const cJSON *info)
{
    struct input_list *list = lists_its_inputs(served) ? read_list(served->profile, info) : NULL;

    if (list != NULL) {
        snapshot_remember_inputs(served->snapshot, list);
    }
    free(list);
}
