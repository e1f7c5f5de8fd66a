/* Any MQTT command, to a display of each profile. The input is a topic's tail, a space, a payload.
 */
#include "fuzz/fuzz.h"

#include "base/text.h"
#include "mqtt/command.h"
#include "mqtt/json.h"
#include "mqtt/render.h"
#include "mqtt/topic.h"

#include <stdlib.h>
#include <string.h>

struct outcome {
    const struct display_settings *display;
    size_t refusals;
    size_t requests;
    size_t submissions;
};

static void check_publishable(const struct result *result)
{
    char *text = json_finish(render_result("a", result, 0));
    cJSON *json = cJSON_ParseWithOpts(text, NULL, true);

    REQUIRE(text_is_utf8(text, strlen(text)) && json != NULL);
    cJSON_Delete(json);
    free(text);
}

static void on_refusal(void *context, const struct result *refusal)
{
    ((struct outcome *)context)->refusals++;
    REQUIRE(refusal->status == STATUS_NACK || refusal->status == STATUS_NAV);
    REQUIRE(refusal->reason != REASON_NONE && refusal->message[0] != '\0');
    check_publishable(refusal);
}

static void check_request(const struct display_settings *display, const struct request *request)
{
    const enum access needed = request->kind == REQUEST_SET ? ACCESS_WRITE : ACCESS_READ;

    REQUIRE(request->property == profile_property(display->profile, request->property->name));
    REQUIRE((property_access(request->property, display->broadcast) & needed) != 0);
    REQUIRE(request->kind != REQUEST_SET || !request->property->destructive);
}

static void on_requests(void *context, const struct request requests[], size_t count)
{
    struct outcome *outcome = context;
    const struct profile *profile = outcome->display->profile;
    struct property_set named = {0};

    outcome->submissions++;
    outcome->requests += count;
    for (size_t i = 0; i < count; i++) {
        const struct result result = result_of(&requests[i], STATUS_ACK);
        check_publishable(&result);
        if (requests[i].kind == REQUEST_GET_ALL) {
            continue;
        }
        if (requests[i].property == &raw_property) {
            REQUIRE(requests[i].kind == REQUEST_SET && requests[i].intent.value.raw.data.size > 0);
            continue;
        }
        check_request(outcome->display, &requests[i]);
        REQUIRE(!property_set_has(&named, property_index(profile, requests[i].property)));
        property_set_add(&named, property_index(profile, requests[i].property));
        REQUIRE(i == 0 || !request_sets_power(&requests[i], profile, true));
        REQUIRE(i + 1 == count || !request_sets_power(&requests[i], profile, false));
    }
}

static void check_message(const struct profile *profile, bool broadcast,
                          const struct command_message *message)
{
    char label[] = "Apple TV";
    struct input_label labels[] = {{.input = "hdmi1", .label = label}};
    struct display_settings settings = display_settings_default(profile);
    const struct display_config display = {
        .settings = &settings, .input_labels = labels, .input_label_count = 1};
    struct outcome outcome = {.display = &settings};
    const struct command_listener listener = {&outcome, on_refusal, on_requests};

    settings.broadcast = broadcast;
    settings.allow_raw = true;
    command_read(&display, message, &listener);

    const bool is_command = topic_below(message->tail, TOPIC_SET) != NULL ||
                            topic_below(message->tail, TOPIC_GET) != NULL;
    REQUIRE((outcome.refusals + outcome.requests > 0) == is_command);
    REQUIRE(outcome.submissions <= (message->retained ? 0U : 1U));
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    const uint8_t *space = memchr(data, ' ', size);
    const size_t tail_size = space != NULL ? (size_t)(space - data) : size;
    char *tail = fuzz_text(data, tail_size);
    struct command_message message = {
        .tail = tail,
        .payload = space != NULL ? (const char *)space + 1 : NULL,
        .size = space != NULL ? size - tail_size - 1 : 0,
    };

    const struct profile *const *profiles = profiles_shipped();

    for (size_t i = 0; profiles[i] != NULL; i++) {
        check_message(profiles[i], false, &message);
        if (profiles[i]->has_broadcast) {
            check_message(profiles[i], true, &message);
        }
    }
    message.retained = true;
    check_message(profiles[0], false, &message);
    free(tail);
    return 0;
}
