/* The input is a profile's file. What the loader accepts must not upset anything that uses it. */
#include "fuzz/fuzz.h"

#include "base/array.h"
#include "base/memory.h"
#include "base/text.h"
#include "codecs/framings/wire.h"
#include "codecs/values/schedule.h"
#include "config/profile/shipped.h"
#include "link/scheduler/scheduler.h"
#include "link/value_store.h"
#include "mqtt/json.h"
#include "mqtt/render.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum {
    ROWS_TRIED = 12,
    STEPS = 400,
};

static char folder[] = "/tmp/profile-fuzz-XXXXXX";
static char *path;

/* The display is a stand-in for the codec's decode(), and answers with whatever comes to mind. */
static const struct profile *real;
static unsigned seed;

static unsigned roll(unsigned sides)
{
    REQUIRE(sides > 0);
    return (unsigned)rand_r(&seed) % sides;
}

static void report_on(struct record *data)
{
    const struct property *power = profile_power(real);
    const struct option_code *on = option_find(power->options, "ON");

    if (on->word != NULL) {
        record_from_bytes(data, (const uint8_t *)on->word, strlen(on->word));
        return;
    }
    data->size = (uint8_t)(power->field.at + 1 + power->field.wide);
    data->at[power->field.at] = (uint8_t)(on->code >> 8);
    data->at[data->size - 1] = (uint8_t)on->code;
}

static enum verdict make_up_reply(const struct query *query, const uint8_t *bytes, size_t size,
                                  struct reply *reply)
{
    static const uint8_t likely[] = {0x00, 0x01, 0x02, 0x20, '0', '1', '9', 0x7F, 0x80, 0xFF};
    static const uint8_t sizes[] = {0, 1, 1, 2, 2, 4, 5, 5, 8, 15, 32, 64, RECORD_MAX};

    real->codec->decode(query, bytes, size, &(struct reply){0});
    reply->frame_size = size;
    reply->refusal = (enum refusal)roll(REFUSAL_UNAUTHORIZED);
    reply->data.size = sizes[roll(ARRAY_SIZE(sizes))];
    for (size_t i = 0; i < reply->data.size; i++) {
        reply->data.at[i] = likely[roll(ARRAY_SIZE(likely))];
    }
    if (query->message == profile_power(real)->get && roll(8) > 0) {
        report_on(&reply->data);
    }
    return roll(10) > 0 ? VERDICT_OK : VERDICT_REFUSED;
}

struct run {
    const struct display_settings *display;
    size_t open; /* commands without a result */
};

static void on_update(void *context, size_t display, const struct display_state *state,
                      bool changed, const struct result *result)
{
    struct run *run = context;
    const struct profile *profile = run->display->profile;

    (void)display;
    if (result != NULL) {
        REQUIRE(run->open-- > 0);
        cJSON_Delete(render_result("a", result, 1));
    }
    for (size_t i = 0; changed && result != NULL && i < profile->property_count; i++) {
        const struct value value = value_store_get(state->store, i);

        cJSON_Delete(render_value(&profile->properties[i], &value));
    }
}

static void on_note(void *context, size_t display, enum log_level level, const char *text)
{
    (void)context;
    (void)display;
    (void)level;
    REQUIRE(text[0] != '\0');
}

static bool make_request(const struct display_settings *display, struct request *request)
{
    static const char *const values[] = {"ON", "OFF",  "toggle", "0%",  "50%",   "100%",
                                         "up", "down", "PRESS",  "now", "a text"};
    const struct profile *profile = display->profile;

    /* A file's own rows come last. */
    const size_t back = roll(roll(2) > 0 ? 3 : PROPERTY_MAX) % profile->property_count;
    const struct property *row = &profile->properties[profile->property_count - 1 - back];
    struct result refusal;

    *request = (struct request){.kind = roll(4) > 0 ? REQUEST_SET : REQUEST_GET};
    if (!request_address(request, display, row->name, &refusal)) {
        return false;
    }
    if (request->kind == REQUEST_GET) {
        return true;
    }
    if (row->type == TYPE_SCHEDULE) {
        request->intent.value.known = true;
        return schedule_parse_key(row, "on", "06:30", &request->intent.value.schedule) &&
               schedule_parse_key(row, "days", "sun", &request->intent.value.schedule);
    }
    for (size_t first = roll(ARRAY_SIZE(values)), i = 0; i < ARRAY_SIZE(values); i++) {
        if (request_parse(request, display, values[(first + i) % ARRAY_SIZE(values)], &refusal)) {
            return true;
        }
    }
    return row->options != NULL && request_parse(request, display, row->options[0].name, &refusal);
}

static void drive(struct scheduler *scheduler, struct run *run)
{
    int64_t now_ms = 1;

    for (size_t step = 0; step < STEPS; step++) {
        const struct action action = scheduler_next(scheduler, now_ms);
        struct request request;

        if (action.kind == ACTION_OPEN) {
            scheduler_opened(scheduler, now_ms);
        } else if (action.kind == ACTION_SEND) {
            uint8_t echo[FRAME_MAX];

            REQUIRE(action.size > 0 && action.size <= FRAME_MAX);
            memcpy(echo, action.frame, action.size);
            if (roll(20) > 0) {
                scheduler_received(scheduler, echo, action.size, ++now_ms);
            }
        } else if (action.kind == ACTION_WAIT && action.until_ms > now_ms) {
            now_ms = action.until_ms - now_ms < 5000 ? action.until_ms : now_ms + 5000;
        }
        if (step % (STEPS / ROWS_TRIED) == 0 && make_request(run->display, &request)) {
            request.arrived_ms = now_ms;
            run->open++;
            scheduler_submit(scheduler, 0, &request, now_ms);
        }
    }
    scheduler_stop(scheduler, now_ms);
    REQUIRE(run->open == 0);
}

static void use(const struct profile *loaded, bool broadcast)
{
    struct codec codec = *loaded->codec;
    struct profile profile = *loaded;

    real = loaded;
    codec.decode = make_up_reply;
    codec.login = LOGIN_NONE;
    profile.codec = &codec;
    profile.login = NULL;

    struct display_settings display = display_settings_default(&profile);
    const struct link_settings link = {LINK_TCP, .address = path, .baud = DEFAULT_BAUD,
                                       .displays = &display, .display_count = 1};
    struct run run = {.display = &display};
    const struct scheduler_listener listener = {&run, on_update, on_note};

    display.allow_destructive = true;
    display.broadcast = broadcast;
    display.watch = broadcast ? (struct property_set){0} : display.watch;
    struct scheduler *scheduler = scheduler_new(&link, &listener, 0);

    drive(scheduler, &run);
    scheduler_free(scheduler);

    char *properties = json_finish(render_properties(&profile, broadcast, NULL));

    REQUIRE(text_is_plain(properties));
    free(properties);
}

static void on_diagnostic(void *context, bool is_error, const char *text)
{
    REQUIRE(text_is_plain(text));
    *(size_t *)context += is_error;
}

static const struct profile *load(void)
{
    struct diagnostics diagnostics = {0};
    const struct profile *profile =
        profile_load(path, (struct location){.diagnostics = &diagnostics});
    size_t errors = 0;

    diagnostics_deliver(&diagnostics, on_diagnostic, &errors);
    REQUIRE((profile == NULL) == (errors > 0));
    return profile;
}

static void remove_folder(void)
{
    unlink(path);
    rmdir(folder);
}

static void store(const uint8_t *data, size_t size)
{
    if (path == NULL) {
        path = memory_format("%s/a.ini", (char *)memory_check(mkdtemp(folder)));
        atexit(remove_folder);
    }
    FILE *file = memory_check(fopen(path, "we"));

    REQUIRE(fwrite(data, 1, size, file) == size && fclose(file) == 0);
}

size_t LLVMFuzzerMutate(uint8_t *data, size_t size, size_t capacity);
size_t LLVMFuzzerCustomMutator(uint8_t *data, size_t size, size_t capacity, unsigned chance);

/* A line of a shipped file, or at a header its whole section. */
static struct bytes borrow_lines(void)
{
    unsigned count = 0;

    while (shipped_files[count].name != NULL) {
        count++;
    }
    const char *text = shipped_files[roll(count)].text;
    const char *start = strchr(text + roll((unsigned)strlen(text) - 1), '\n') + 1;
    const char *end = *start == '[' ? strstr(start, "\n\n") : strchr(start, '\n');
    const size_t size = end != NULL ? (size_t)(end - start) + 1 : 0;

    return (struct bytes){(const uint8_t *)start, (uint8_t)(size <= UINT8_MAX ? size : 0)};
}

/* Changed bytes seldom leave a file that loads, so most changes put in whole lines. */
size_t LLVMFuzzerCustomMutator(uint8_t *data, size_t size, size_t capacity, unsigned chance)
{
    seed = chance;
    const struct bytes lines = borrow_lines();
    size_t at = roll((unsigned)size + 1);

    if (roll(3) == 0 || size + lines.size > capacity) {
        return LLVMFuzzerMutate(data, size, capacity);
    }
    while (at > 0 && at < size && data[at - 1] != '\n') {
        at++;
    }
    memmove(data + at + lines.size, data + at, size - at);
    memcpy(data + at, lines.at, lines.size);
    return size + lines.size;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    store(data, size);
    const struct profile *profile = load();

    if (profile != NULL) {
        REQUIRE(load() == profile);
        seed = (unsigned)size;
        use(profile, false);
        if (profile->has_broadcast) {
            use(profile, true);
        }
    }
    fuzz_limit_pool();
    return 0;
}
