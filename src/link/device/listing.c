#include "link/device/listing.h"

#include "base/clock.h"
#include "base/memory.h"
#include "codecs/values/text_format.h"
#include "link/backoff.h"

#include <stdlib.h>

enum {
    FIRST_RETRY_MS = 10000,
    LONGEST_RETRY_MS = 3600000,
};

struct listing {
    const struct input_reports *reports;
    const struct property *input;
    const struct command *next; /* NULL before the first query of a round */
    size_t named;               /* how many of the draft's inputs have been asked for a name */
    struct input_list *draft;
    struct input_list *list; /* the last that was completed */

    int64_t due_ms;
    bool awaits_on;
    struct backoff retries;
};

struct listing *listing_new(const struct display_settings *display)
{
    if (display->profile->input_reports == NULL || display->inputs_given || display->on_demand) {
        return NULL;
    }
    struct listing *listing = memory_new(1, sizeof(*listing));

    listing->reports = display->profile->input_reports;
    listing->input = profile_property(display->profile, "input");
    listing->retries = backoff_new(FIRST_RETRY_MS, LONGEST_RETRY_MS, display->name);
    return listing;
}

void listing_free(struct listing *listing)
{
    if (listing != NULL) {
        free(listing->draft);
        free(listing->list);
        free(listing);
    }
}

void listing_restart(struct listing *listing)
{
    if (listing != NULL) {
        listing->next = NULL;
        listing->due_ms = 0;
        listing->awaits_on = false;
        backoff_reset(&listing->retries);
    }
}

/* The check that decides between the two lists is made for the profile's rows anyway. */
int64_t listing_due(const struct listing *listing, const struct variant *variant, bool awake)
{
    if (listing == NULL || (listing->awaits_on && !awake) ||
        (listing->next == NULL && (listing->reports->needs & ~variant->known) != 0)) {
        return CLOCK_NEVER;
    }
    return listing->due_ms;
}

struct query listing_query(struct listing *listing, const struct variant *variant)
{
    const struct input_reports *reports = listing->reports;

    if (listing->next == NULL) {
        listing->next =
            (reports->needs & ~variant->passed) == 0 ? reports->list : reports->old_list;
    }
    struct query query = {.command = listing->next};

    if (listing->next == reports->name) {
        const uint16_t code = listing->draft->at[listing->named].code;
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
static void read_list(struct listing *listing, const struct record *report)
{
    size_t count = 0;
    int32_t code = 0;

    while (count < INPUT_LIST_MAX && listing->reports->read(report, count, &code)) {
        count++;
    }
    struct input_list *draft = memory_new(1, input_list_size(count));

    for (size_t i = 0; i < count && listing->reports->read(report, i, &code); i++) {
        if (option_by_code(listing->input->options, code) != NULL && !has_code(draft, code)) {
            draft->at[draft->count++].code = (uint16_t)code;
        }
    }
    free(listing->draft);
    listing->draft = draft;
    listing->named = 0;
}

/* In standby a display may hold back its list or its names, so it is asked again once it is on. */
static const struct input_list *end_round(struct listing *listing, bool is_final, bool awake,
                                          int64_t now_ms)
{
    const bool has_list = listing->draft != NULL && listing->draft->count > 0;

    listing->next = NULL;
    listing->awaits_on = true;
    if (awake) {
        listing->due_ms = is_final ? CLOCK_NEVER : now_ms + backoff_take(&listing->retries);
    }
    if (has_list) {
        free(listing->list);
        listing->list = listing->draft;
    } else {
        free(listing->draft);
    }
    listing->draft = NULL;
    return has_list ? listing->list : NULL;
}

const struct input_list *listing_take(struct listing *listing, const struct exchange *exchange,
                                      bool awake, int64_t now_ms)
{
    const struct input_reports *reports = listing->reports;
    const struct command *asked = listing->next;
    const struct reply *reply = &exchange->reply;
    const bool ok = exchange->outcome == OUTCOME_OK;
    const bool refused = exchange_was_refused(exchange) && reply->refusal != REFUSAL_FAULT;

    if (exchange->outcome == OUTCOME_UNHEARD) {
        return NULL;
    }
    if (refused && asked == reports->list) {
        listing->next = reports->old_list;
        return NULL;
    }
    if (ok && asked != reports->name) {
        read_list(listing, &reply->data);
    } else if (ok) {
        reports->name_format->read(&reply->data, listing->draft->at[listing->named++].label);
    } else if (refused && asked == reports->name && reply->refusal == REFUSAL_BAD_VALUE) {
        listing->named++;
    } else {
        return end_round(listing, refused, awake, now_ms);
    }
    if (asked == reports->old_list || listing->named == listing->draft->count) {
        return end_round(listing, true, awake, now_ms);
    }
    listing->next = reports->name;
    return NULL;
}

bool listing_allows(const struct listing *listing, const struct request *request,
                    struct result *refusal)
{
    if (listing == NULL || listing->list == NULL || request->kind != REQUEST_SET ||
        request->property != listing->input || !request->intent.value.known ||
        has_code(listing->list, request->intent.value.number)) {
        return true;
    }
    struct request narrowed = *request;
    struct property row = *listing->input;
    struct option_code *options = input_list_options(listing->list, row.options);

    row.options = options;
    narrowed.property = &row;
    *refusal = result_wrong_value(&narrowed, VALUE_BAD, NULL);
    refusal->property = listing->input;
    free(options);
    return false;
}
