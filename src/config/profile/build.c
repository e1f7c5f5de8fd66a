#include "config/profile/build.h"

#include "base/memory.h"
#include "config/entry.h"
#include "config/profile/login_keys.h"
#include "config/profile/pool.h"
#include "config/profile/profile_keys.h"
#include "config/profile/row_rules.h"
#include "config/profile/section_rules.h"
#include "config/profile/text_keys.h"

#include <stdlib.h>
#include <string.h>

static bool is_first_of_its_name(const struct stack *stack, const struct layer *layer,
                                 const char *word)
{
    const struct layer *first = stack->layers;

    if (strcmp(layer->section->word, word) != 0 || layer->name[0] == '\0') {
        return false;
    }
    while (!layer_is(first, word, layer->name)) {
        first++;
    }
    return first == layer;
}

/* Whether there is such a row. Its rules are checked if its keys could be read. */
static bool read_row(struct row *row, const struct draft *draft, const char *word, const char *name,
                     const struct property *main)
{
    const size_t faults = draft->stack->diagnostics->fault_count;
    const bool exists = row_read(row, draft, word, name, main);

    if (exists) {
        row_finish(row);
    }
    /* A misspelt key has been reported, and what the row then lacks would only mislead. */
    if (exists && draft->stack->diagnostics->fault_count == faults &&
        (faults == 0 || !row_has_unknown_key(row))) {
        (row->property.name != NULL ? row_rules_check_property : row_rules_check_read)(row);
    }
    return exists;
}

static void add_check(struct draft *draft, const struct layer *layer)
{
    struct row row;

    if (!read_row(&row, draft, "check", layer->name, NULL)) {
        /* It was removed. */
    } else if (draft->profile.check_count == CHECKS_MAX) {
        report_error(layer->section->where, "a profile has at most %d checks", CHECKS_MAX);
    } else {
        struct variant_check *check = &draft->checks[draft->profile.check_count];

        check->get = row.property.get;
        check->passes = row.test != NULL ? row.test->test : check_is_reported;
        check->usual_failure = row.failure;
        draft->check_names[draft->profile.check_count++] = layer->name;
    }
    row_free(&row);
}

static const struct message *read_report(struct row *row, const struct draft *draft,
                                         const char *name)
{
    read_row(row, draft, "report", name, NULL);
    return row->property.get;
}

static void add_summary(struct draft *draft)
{
    struct row row;

    draft->profile.summary = read_report(&row, draft, "summary");
    row_free(&row);
}

static void add_input_reports(struct draft *draft)
{
    struct input_reports reports;
    struct row list;
    struct row old_list;
    struct row name;

    memset(&reports, 0, sizeof(reports));
    reports.list = read_report(&list, draft, "inputs");
    reports.old_list = read_report(&old_list, draft, "old_inputs");
    reports.name = read_report(&name, draft, "input_name");
    if (reports.list == NULL || profile_property(&draft->profile, "input") == NULL) {
        /* It lists none. */
    } else if (!reports.old_list || !reports.name || !list.list || !name.text) {
        report_error(row_location(&list, "list"),
                     "[report inputs] needs list, a [report "
                     "old_inputs], and a [report input_name] with text");
    } else {
        reports.needs = list.property.needs;
        reports.read = list.list->list;
        reports.name_format = name.text->text;
        draft->profile.input_reports = pool_keep(&reports, sizeof(reports));
    }
    row_free(&list);
    row_free(&old_list);
    row_free(&name);
}

enum standing {
    STANDING_UNKNOWN,
    STANDING_PRESENT,
    STANDING_REMOVED,
};

/* The last section of its name decides. */
static enum standing standing_of(const struct stack *stack, const char *name)
{
    for (size_t i = stack->layer_count; i-- > 0;) {
        if (layer_is(&stack->layers[i], "property", name)) {
            return layer_removes(&stack->layers[i]) ? STANDING_REMOVED : STANDING_PRESENT;
        }
    }
    return STANDING_UNKNOWN;
}

static void report_unknown_property(const struct stack *stack, struct location where,
                                    const char *name)
{
    struct nearest nearest = {.word = name};

    for (size_t i = 0; i < stack->layer_count; i++) {
        const struct layer *layer = &stack->layers[i];

        if (strcmp(layer->section->word, "property") == 0 && strcmp(layer->name, name) != 0) {
            nearest_offer(&nearest, layer->name);
        }
    }
    report_error(where, "this profile has no property '%.60s'%s", name, nearest.hint);
}

/* Leaves out what a later file has removed. */
static void settle_affects(struct row *row)
{
    const struct stack *stack = row->draft->stack;
    const char *names[PROPERTY_MAX + 1];
    size_t count = 0;

    for (const char *const *name = row->property.affects; name && *name; name++) {
        const enum standing standing = standing_of(stack, *name);

        if (standing == STANDING_UNKNOWN) {
            report_unknown_property(stack, row_location(row, "affects"), *name);
        } else if (standing == STANDING_PRESENT && count < PROPERTY_MAX) {
            names[count++] = *name;
        }
    }
    names[count] = NULL;
    row->property.affects = count > 0 ? pool_keep(names, (count + 1) * sizeof(*names)) : NULL;
}

static const struct property *read_otherwise(const struct draft *draft, const struct property *main)
{
    const struct property *otherwise = NULL;
    struct row row;

    if (read_row(&row, draft, "property", main->name, main)) {
        settle_affects(&row);
        otherwise = pool_keep(&row.property, sizeof(row.property));
        if (row.property.type != main->type || !row.property.get != !main->get ||
            !row.property.set != !main->set || !row.property.options != !main->options) {
            report_error(row_location(&row, "get"),
                         "[otherwise %s] differs from its property in type, get, set or options",
                         main->name);
        }
    }
    row_free(&row);
    return otherwise;
}

static void add_property(struct draft *draft, const char *name)
{
    struct row row;

    if (!read_row(&row, draft, "property", name, NULL)) {
        /* It was removed. */
    } else if (draft->profile.property_count == PROPERTY_MAX) {
        report_error(row_location(&row, ""), "a profile has at most %d properties", PROPERTY_MAX);
    } else {
        settle_affects(&row);
        row.property.otherwise = read_otherwise(draft, &row.property);
        memcpy(&draft->properties[draft->profile.property_count++], &row.property,
               sizeof(row.property));
    }
    row_free(&row);
}

/* A removal or an [otherwise] whose name is misspelt would do nothing. */
static void check_is_meant(const struct stack *stack, const struct layer *layer)
{
    if ((layer_removes(layer) && is_first_of_its_name(stack, layer, "property")) ||
        (is_first_of_its_name(stack, layer, "otherwise") &&
         standing_of(stack, layer->name) == STANDING_UNKNOWN)) {
        report_unknown_property(stack, layer->section->where, layer->name);
    }
}

static void add_properties(struct draft *draft)
{
    const struct stack *stack = draft->stack;

    add_property(draft, "power");
    if (draft->profile.property_count == 0) {
        report_error(stack_location(stack, 0),
                     "a profile needs [property power], with get, set and options");
    }
    for (const struct layer *layer = stack->layers; layer < stack->layers + stack->layer_count;
         layer++) {
        if (is_first_of_its_name(stack, layer, "property") && strcmp(layer->name, "power") != 0) {
            add_property(draft, layer->name);
        }
        check_is_meant(stack, layer);
    }
}

static void fill(struct draft *draft)
{
    const struct stack *stack = draft->stack;

    for (size_t i = 0; i < stack->layer_count; i++) {
        if (is_first_of_its_name(stack, &stack->layers[i], "check")) {
            add_check(draft, &stack->layers[i]);
        }
    }
    add_summary(draft);
    add_properties(draft);
    add_input_reports(draft);
}

static const struct profile *keep(struct draft *draft)
{
    struct profile *profile = &draft->profile;

    profile->properties =
        pool_keep(draft->properties, profile->property_count * sizeof(*draft->properties));
    profile->checks = pool_keep(draft->checks, profile->check_count * sizeof(*draft->checks));
    return pool_keep(profile, sizeof(*profile));
}

const struct profile *profile_build(const struct stack *stack, const char *name, const char *path)
{
    const size_t faults = stack->diagnostics->fault_count;
    struct draft *draft = memory_new(1, sizeof(*draft));

    draft->stack = stack;
    draft->profile.name = pool_keep_text(name);
    draft->profile.path = path != NULL ? pool_keep_text(path) : NULL;
    draft->profile.properties = draft->properties;
    for (size_t i = 0; i < stack->layer_count; i++) {
        section_rules_check(&stack->layers[i]);
    }
    if (profile_keys_read(draft) && text_keys_read(draft)) {
        login_keys_read(draft);
        fill(draft);
    }
    const struct profile *profile = stack->diagnostics->fault_count == faults ? keep(draft) : NULL;

    free(draft);
    return profile;
}
