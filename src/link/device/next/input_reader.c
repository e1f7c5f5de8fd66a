#include "link/device/next/input_reader.h"

#include "base/clock.h"
#include "base/memory.h"
#include "codecs/values/text_format.h"
#include "link/backoff.h"

#include <stdlib.h>

enum {
    FIRST_RETRY_MS = 10000,
    LONGEST_RETRY_MS = 3600000,
};

struct input_reader {
    const struct input_reports *reports;
    const struct property *input;
    const struct message *next; /* NULL before the first query of a round */
    size_t named;               /* how many of the draft's inputs have been asked for a name */
    struct input_list *draft;
    struct input_list *list; /* the last that was completed */

    int64_t due_ms;
    bool awaits_on;
    struct backoff retries;
};

struct input_reader *input_reader_new(const struct display_settings *display)
{
    if (display->profile->input_reports == NULL || display->inputs_given || display->on_demand) {
        return NULL;
    }
    struct input_reader *reader = memory_new(1, sizeof(*reader));

    reader->reports = display->profile->input_reports;
    reader->input = profile_property(display->profile, "input");
    reader->retries = backoff_new(FIRST_RETRY_MS, LONGEST_RETRY_MS, display->name);
    return reader;
}

void input_reader_free(struct input_reader *reader)
{
    if (reader != NULL) {
        free(reader->draft);
        free(reader->list);
        free(reader);
    }
}

void input_reader_restart(struct input_reader *reader)
{
    if (reader != NULL) {
        reader->next = NULL;
        reader->due_ms = 0;
        reader->awaits_on = false;
        backoff_reset(&reader->retries);
    }
}

/* A round waits for the check that chooses list or old_list, which the polls make anyway. */
int64_t input_reader_due(const struct input_reader *reader, const struct variant *variant,
                         bool awake)
{
    if (reader == NULL || (reader->awaits_on && !awake) ||
        (reader->next == NULL && (reader->reports->needs & ~variant->known) != 0)) {
        return CLOCK_NEVER;
    }
    return reader->due_ms;
}

struct query input_reader_query(struct input_reader *reader, const struct variant *variant)
{
    const struct input_reports *reports = reader->reports;

    if (reader->next == NULL) {
        reader->next = (reports->needs & ~variant->passed) == 0 ? reports->list : reports->old_list;
    }
    struct query query = {.message = reader->next};

    if (reader->next == reports->name) {
        const uint16_t code = reader->draft->at[reader->named].code;
        query.data = (struct record){2, {(uint8_t)(code >> 8), (uint8_t)code}};
    }
    return query;
}

static bool has_code(const struct input_list *list, int32_t code)
{
    for (size_t i = 0; i < list->count; i++) {
        if (list->at[i].code == code) {
            return true;
        }
    }
    return false;
}

/* Leaves out repeats, and codes that have no name in the profile. */
static void read_list(struct input_reader *reader, const struct record *report)
{
    size_t count = 0;
    int32_t code = 0;

    while (count < INPUT_LIST_MAX && reader->reports->read(report, count, &code)) {
        count++;
    }
    struct input_list *draft = memory_new(1, input_list_size(count));

    for (size_t i = 0; i < count && reader->reports->read(report, i, &code); i++) {
        if (option_by_code(reader->input->options, code) != NULL && !has_code(draft, code)) {
            draft->at[draft->count++].code = (uint16_t)code;
        }
    }
    free(reader->draft);
    reader->draft = draft;
    reader->named = 0;
}

/* In standby a display may hold back its list or its names, so it is asked again once it is on. */
static const struct input_list *end_round(struct input_reader *reader, bool is_final, bool awake,
                                          int64_t now_ms)
{
    const bool has_list = reader->draft != NULL && reader->draft->count > 0;

    reader->next = NULL;
    reader->awaits_on = true;
    if (awake) {
        reader->due_ms = is_final ? CLOCK_NEVER : now_ms + backoff_take(&reader->retries);
    }
    if (has_list) {
        free(reader->list);
        reader->list = reader->draft;
    } else {
        free(reader->draft);
    }
    reader->draft = NULL;
    return has_list ? reader->list : NULL;
}

const struct input_list *input_reader_handle_exchange(struct input_reader *reader,
                                                      const struct exchange *exchange, bool awake,
                                                      int64_t now_ms)
{
    const struct input_reports *reports = reader->reports;
    const struct message *asked = reader->next;
    const struct reply *reply = &exchange->reply;
    const bool ok = exchange->outcome == OUTCOME_OK;
    const bool refused = exchange_was_refused(exchange) && reply->refusal != REFUSAL_FAULT;

    if (exchange->outcome == OUTCOME_UNHEARD) {
        return NULL;
    }
    if (refused && asked == reports->list) {
        reader->next = reports->old_list;
        return NULL;
    }
    if (ok && asked != reports->name) {
        read_list(reader, &reply->data);
    } else if (ok) {
        reports->name_format->read(&reply->data, reader->draft->at[reader->named++].label);
    } else if (refused && asked == reports->name && reply->refusal == REFUSAL_BAD_VALUE) {
        reader->named++;
    } else {
        return end_round(reader, refused, awake, now_ms);
    }
    if (asked == reports->old_list || reader->named == reader->draft->count) {
        return end_round(reader, true, awake, now_ms);
    }
    reader->next = reports->name;
    return NULL;
}

bool input_reader_allows(const struct input_reader *reader, const struct request *request,
                         struct result *refusal)
{
    if (reader == NULL || reader->list == NULL || request->kind != REQUEST_SET ||
        request->property != reader->input || !request->intent.value.known ||
        has_code(reader->list, request->intent.value.number)) {
        return true;
    }
    struct request narrowed = *request;
    struct property row = *reader->input;
    struct option_code *options = input_list_options(reader->list, row.options);

    row.options = options;
    narrowed.property = &row;
    *refusal = result_wrong_value(&narrowed, VALUE_BAD, NULL);
    refusal->property = reader->input;
    free(options);
    return false;
}
