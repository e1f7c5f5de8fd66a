#include "config/profile/row.h"

#include "base/memory.h"
#include "config/entry.h"
#include "config/list.h"
#include "config/profile/catalogue.h"
#include "config/profile/pool.h"
#include "config/profile/text_keys.h"

#include <stdlib.h>
#include <string.h>

enum {
    PATTERNS_MAX = 8
};

static void insert_layer(struct row *row, size_t at, const struct layer *layer)
{
    const size_t size = sizeof(const struct layer *);

    row->layers = memory_resize(row->layers, row->layer_count + 1, size);
    memmove(&row->layers[at + 1], &row->layers[at], (row->layer_count++ - at) * size);
    row->layers[at] = layer;
}

/* Puts the sections [word name] in from this place on, and returns the place behind them. */
static size_t insert_sections(struct row *row, size_t at, const char *word, const char *name)
{
    const struct stack *stack = row->draft->stack;

    for (size_t i = 0; i < stack->layer_count; i++) {
        if (layer_is(&stack->layers[i], word, name)) {
            insert_layer(row, at++, &stack->layers[i]);
        }
    }
    return at;
}

static bool is_otherwise(const struct layer *layer)
{
    return strcmp(layer->section->word, "otherwise") == 0;
}

/* What stands before a removal is forgotten, so that a later file may start afresh. */
static bool add_own_sections(struct row *row, const char *word, const char *name)
{
    const struct stack *stack = row->draft->stack;
    bool exists = false;

    for (size_t i = 0; i < stack->layer_count; i++) {
        const struct layer *layer = &stack->layers[i];
        const bool is_own = layer_is(layer, row->main != NULL ? "otherwise" : word, name);

        if (!is_own && !layer_is(layer, word, name)) {
            continue;
        }
        if (layer_removes(layer)) {
            row->layer_count = is_otherwise(layer) ? row->layer_count : 0;
            exists = false;
        } else {
            insert_layer(row, row->layer_count, layer);
            exists = exists || is_own;
        }
    }
    return exists;
}

static const struct entry *last_entry(const struct row *row, const char *key)
{
    for (size_t i = row->layer_count; i-- > 0;) {
        const struct entry *entry = layer_entry(row->layers[i], key);

        if (entry != NULL) {
            return entry;
        }
    }
    return NULL;
}

bool row_has_key(const struct row *row, const char *key)
{
    return entry_is_set(last_entry(row, key));
}

bool row_names_key(const struct row *row, const char *key)
{
    return last_entry(row, key) != NULL;
}

bool row_has_unknown_key(const struct row *row)
{
    for (size_t i = 0; i < row->layer_count; i++) {
        if (!keys_are_known(row->layers[i]->section, row_keys)) {
            return true;
        }
    }
    return false;
}

struct location row_location(const struct row *row, const char *key)
{
    const struct layer *top = row->layers[0];
    const struct entry *entry = last_entry(row, key);

    for (size_t i = 0; i < row->layer_count; i++) {
        top = row->layers[i]->file <= top->file ? row->layers[i] : top;
    }
    return entry != NULL && entry->where.file == top->section->where.file ? entry->where
                                                                          : top->section->where;
}

static void report_unknown_pattern(const struct stack *stack, const struct entry *like,
                                   const char *name)
{
    struct nearest nearest = {.word = name};

    for (size_t i = 0; i < stack->layer_count; i++) {
        if (strcmp(stack->layers[i].section->word, "pattern") == 0) {
            nearest_offer(&nearest, stack->layers[i].name);
        }
    }
    report_error(like->where, "there is no [pattern %.60s]%s", name, nearest.hint);
}

static void add_patterns(struct row *row)
{
    const struct entry *like = last_entry(row, "like");
    size_t at = 0;
    size_t count = 0;

    for (struct list list = list_of(like); list_next(&list);) {
        const size_t before = at;

        if (++count > PATTERNS_MAX) {
            report_error(like->where, "like takes at most %d patterns", PATTERNS_MAX);
            continue;
        }
        at = insert_sections(row, at, "pattern", list.item);
        if (at == before) {
            report_unknown_pattern(row->draft->stack, like, list.item);
        }
    }
}

static void add_defaults(struct row *row)
{
    const struct entry *given = last_entry(row, "type");
    const char *type = entry_is_set(given) ? given->value : property_type_name(row->meaning.type);
    const bool is_plain = strcasecmp(type, "number") == 0 || strcasecmp(type, "switch") == 0 ||
                          strcasecmp(type, "enum") == 0;

    insert_sections(row, is_plain ? insert_sections(row, 0, "defaults", "") : 0, "defaults", type);
}

static void start_property(struct row *row, const char *name)
{
    const struct catalogue_entry *known = catalogue_find(name);

    if (known != NULL) {
        memcpy(&row->meaning, known, sizeof(*known));
    } else {
        row->meaning.name = pool_keep_text(name);
        row->meaning.icon = pool_keep_text("tune");
        row->meaning.rank = RANK_USUAL;
    }
    row->property.name = row->meaning.name;
    row->property.is_mode = row->meaning.order == ORDER_INPUT || row->meaning.order == ORDER_MODE;
    row->in_standby = strcmp(name, "power") == 0 ? IN_STANDBY_GET | IN_STANDBY_SET : 0;
    add_defaults(row);
}

static void apply_layers(struct row *row)
{
    const struct dialect *dialect = row->draft->dialect;
    check_set own_needs = 0;

    for (size_t i = 0; i < row->layer_count; i++) {
        keys_apply(row->layers[i], row_keys, TURN_PLAIN, dialect, row);
        if (is_otherwise(row->layers[i]) && layer_entry(row->layers[i], "needs") != NULL) {
            own_needs = row->property.needs;
        }
    }
    if (row->main != NULL) {
        row->property.needs = own_needs;
    }
    for (size_t i = 0; i < row->layer_count; i++) {
        row->replaces_options = is_otherwise(row->layers[i]);
        keys_apply(row->layers[i], row_keys, TURN_OPTIONS, dialect, row);
        keys_apply(row->layers[i], row_keys, TURN_MORE_CODES, dialect, row);
    }
}

bool row_read(struct row *row, const struct draft *draft, const char *word, const char *name,
              const struct property *main)
{
    memset(row, 0, sizeof(*row));
    row->draft = draft;
    row->main = main;
    if (!add_own_sections(row, word, name)) {
        return false;
    }
    add_patterns(row);
    if (strcmp(word, "property") == 0) {
        start_property(row, name);
    }
    apply_layers(row);
    return true;
}

void row_free(struct row *row)
{
    free(row->layers);
}

/* Rows with equal reads share a poll. To another model, an equal message may mean something else.
 */
static const struct message *keep_message(const struct row *row, const struct message *message)
{
    return message->code.at != NULL
               ? pool_keep_apart(row->draft->profile.name, message, sizeof(*message))
               : NULL;
}

static void finish_messages(struct row *row)
{
    row->set.writes = true;
    row->set.once = row->set.once || row->meaning.type == TYPE_ACTION;
    row->set.mend = row->mend != NULL ? row->mend->mend : NULL;
    row->get.in_standby = (row->in_standby & IN_STANDBY_GET) != 0;
    row->set.in_standby = (row->in_standby & IN_STANDBY_SET) != 0;
    text_keys_finish_row(row);
    row->property.select = keep_message(row, &row->select);
    row->property.get = keep_message(row, &row->get);
    row->property.set = keep_message(row, &row->set);
}

/* For a name of the user's own. */
static enum property_use likely_use(const struct property *property)
{
    if (property->type == TYPE_ACTION) {
        return USE_ACTION;
    }
    if (property->set != NULL) {
        return USE_SETTING;
    }
    return property->type == TYPE_NUMBER ? USE_MEASUREMENT : USE_STATUS;
}

void row_finish(struct row *row)
{
    struct property *property = &row->property;

    finish_messages(row);
    if (property->name == NULL) {
        return;
    }
    property->type = row->meaning.type;
    if (!row_has_key(row, "use") && catalogue_find(property->name) == NULL) {
        row->meaning.use = likely_use(property);
    }
    property->meaning = pool_keep(&row->meaning, sizeof(row->meaning));
    property->destructive = row->meaning.destructive;
    property->field.read = row->read != NULL ? row->read->read : NULL;
    property->text = row->text != NULL ? row->text->text : NULL;
    if (property->type == TYPE_SCHEDULE) {
        property->schedule = pool_keep(&row->schedule, sizeof(row->schedule));
    }
}
