#include "config/adapted_profile.h"

#include "base/memory.h"
#include "base/table.h"
#include "base/text_stream.h"
#include "codecs/values/value.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

struct copy {
    struct profile profile;
    char *key;
    void **blocks; /* all that the profile points to and the stock one does not */
    size_t block_count;
};

static struct table copies;

static void *own(struct copy *copy, void *block)
{
    copy->blocks = memory_grow(copy->blocks, copy->block_count, sizeof(void *));
    copy->blocks[copy->block_count++] = block;
    return block;
}

static const struct option_code *find_offered(const struct option_code *offered,
                                              const struct option_code *stock, const char *name)
{
    const struct option_code *usual = option_find(stock, name);

    return usual != NULL ? option_by_code(offered, usual->code) : NULL;
}

/*
 * The name under which a code of the stock profile is still understood, or NULL. A display may
 * report an input under a second code, which goes by whatever name its first code now has.
 */
static const char *reported_name(const struct option_code *offered, const struct option_code *stock,
                                 const struct option_code *option)
{
    const struct option_code *first = find_offered(offered, stock, option->name);
    const struct option_code *namesake = option_find(offered, option->name);

    if (option_by_code(offered, option->code) != NULL) {
        return NULL;
    }
    if (first != NULL || namesake == NULL) {
        return first != NULL ? first->name : option->name;
    }
    /* The name has another code. Unless that is one of its own, it means another socket. */
    const struct option_code *former = option_by_code(stock, namesake->code);
    return former != NULL && strcmp(former->name, option->name) == 0 ? option->name : NULL;
}

static const struct option_code *adapt_inputs(struct copy *copy, const struct option_code *stock,
                                              const struct adaptation *adaptation)
{
    size_t stock_count = 0;
    size_t count = 0;

    while (stock[stock_count].name != NULL) {
        stock_count++;
    }
    struct option_code *inputs =
        own(copy, memory_new(adaptation->input_count + stock_count + 1, sizeof(*inputs)));
    for (; count < adaptation->input_count; count++) {
        inputs[count] = adaptation->inputs[count];
        inputs[count].name = own(copy, memory_copy_text(inputs[count].name));
    }
    for (size_t i = 0; i < stock_count; i++) {
        const char *name = reported_name(adaptation->inputs, stock, &stock[i]);
        if (name != NULL) {
            inputs[count++] = (struct option_code){.name = own(copy, memory_copy_text(name)),
                                                   .code = stock[i].code,
                                                   .read_only = true};
        }
    }
    return inputs;
}

/* Also the rows that stand in for it on other variants of the model. */
static void adapt_row(struct copy *copy, struct property *row, const struct adaptation *adaptation,
                      size_t index)
{
    const bool has_inputs = adaptation->input_count > 0 && strcmp(row->name, "input") == 0;
    const bool has_maximum = property_set_has(&adaptation->has_maximum, index);

    while (row != NULL && (has_inputs || has_maximum)) {
        struct property *otherwise = NULL;

        if (has_inputs) {
            row->options = adapt_inputs(copy, row->options, adaptation);
        } else {
            row->max = adaptation->maxima[index];
            row->field.maximum_at = 0;
        }
        if (row->otherwise != NULL) {
            otherwise = own(copy, memory_new(1, sizeof(*otherwise)));
            *otherwise = *row->otherwise;
        }
        row->otherwise = otherwise;
        row = otherwise;
    }
}

static struct copy *copy_new(const struct adaptation *adaptation, char *key)
{
    const struct profile *stock = adaptation->stock;
    struct copy *copy = memory_new(1, sizeof(*copy));
    struct property *rows = own(copy, memory_new(stock->property_count, sizeof(*rows)));

    copy->key = key;
    copy->profile = *stock;
    copy->profile.properties = rows;
    for (size_t i = 0; i < stock->property_count; i++) {
        rows[i] = stock->properties[i];
        adapt_row(copy, &rows[i], adaptation, i);
    }
    return copy;
}

static char *key_of(const struct adaptation *adaptation)
{
    struct text_stream stream;
    FILE *text = text_stream_open(&stream);

    fputs(adaptation->stock->name, text);
    for (size_t i = 0; i < adaptation->input_count; i++) {
        fprintf(text, " %s:%x", adaptation->inputs[i].name, adaptation->inputs[i].code);
    }
    for (size_t i = 0; i < adaptation->stock->property_count; i++) {
        if (property_set_has(&adaptation->has_maximum, i)) {
            fprintf(text, " %zu=%" PRId32, i, adaptation->maxima[i]);
        }
    }
    return text_stream_close(&stream);
}

const struct profile *adapted_profile(const struct adaptation *adaptation)
{
    if (adaptation->input_count == 0 && property_set_is_empty(&adaptation->has_maximum)) {
        return adaptation->stock;
    }
    char *key = key_of(adaptation);
    struct copy *copy = table_find(&copies, key);

    if (copy != NULL) {
        free(key);
    } else {
        copy = copy_new(adaptation, key);
        table_add(&copies, key, copy);
    }
    return &copy->profile;
}

static void copy_free(void *value)
{
    struct copy *copy = value;

    for (size_t i = 0; i < copy->block_count; i++) {
        free(copy->blocks[i]);
    }
    free(copy->blocks);
    free(copy->key);
    free(copy);
}

void adapted_profiles_free(void)
{
    table_clear(&copies, copy_free);
}
