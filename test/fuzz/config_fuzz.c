/* Any bytes as a config file. config_parse() opens none of the files that they may name. */
#include "fuzz/fuzz.h"

#include "base/memory.h"
#include "base/text.h"
#include "config/config.h"
#include "config/load.h"
#include "config/parse.h"
#include "link/request.h"

#include <stdlib.h>
#include <string.h>

#define PATH "/site.ini"

struct said {
    size_t errors;
    uint64_t hash;
};

static void on_diagnostic(void *context, bool is_error, const char *text)
{
    struct said *said = context;

    REQUIRE(strncmp(text, PATH ":", strlen(PATH ":")) == 0);
    REQUIRE(text_is_utf8(text, strlen(text)) && strpbrk(text, "\n\r\033") == NULL);
    said->errors += is_error;
    said->hash = text_hash(said->hash, text);
}

static void check_link(const struct link_settings *link)
{
    REQUIRE(link->display_count > 0 && link->baud > 0);
    REQUIRE((link->kind == LINK_TCP) == (link->host != NULL && link->port != 0));
    for (size_t i = 0; i < link->display_count; i++) {
        const struct display_settings *display = &link->displays[i];
        REQUIRE(display->profile->codec == link->displays[0].profile->codec);
        REQUIRE(display->profile->max_id > 0 ? display->id <= display->profile->max_id : i == 0);
        REQUIRE(!display->broadcast || display->profile->has_broadcast);
        for (size_t k = 0; k < i; k++) {
            REQUIRE(link->displays[k].id != display->id ||
                    link->displays[k].broadcast != display->broadcast);
        }
    }
}

/* What the config takes, the bridge can send. */
static void check_goals(const struct display_settings *display, const struct goals *goals)
{
    for (size_t i = 0; i < goals->count; i++) {
        struct request request = {.kind = REQUEST_SET};
        struct result refusal;

        REQUIRE(request_address(&request, display, goals->at[i].property->name, &refusal) &&
                request_parse(&request, display, goals->at[i].value, &refusal) &&
                !intent_is_relative(&request.intent));
    }
}

static void check_display(const struct config *config, const struct display_config *display)
{
    const struct display_settings *settings = display->settings;

    REQUIRE(settings == &config->links[display->link].displays[display->place]);
    REQUIRE(name_is_valid(settings->name));
    REQUIRE(config_find_display(config, settings->name) == display);
    REQUIRE(display->label[0] != '\0' && text_is_plain(display->label));
    REQUIRE(settings->timeout_ms > 0 && settings->command_ttl_ms > 0);
    for (size_t i = 0; i < display->group_count; i++) {
        REQUIRE(name_is_valid(display->groups[i]));
        REQUIRE(config_find_display(config, display->groups[i]) == NULL);
    }
    for (size_t i = 0; i < display->input_label_count; i++) {
        const struct input_label *label = &display->input_labels[i];
        REQUIRE(config_input_of_label(display, label->label) == label->input);
    }
    for (size_t i = 0; i < display->scene_count; i++) {
        REQUIRE(config_scene_of(display, display->scenes[i].scene->name) == &display->scenes[i]);
        check_goals(settings, &display->scenes[i].goals);
    }
    check_goals(settings, &display->at_open);
    for (size_t i = 0; i < settings->kept_count; i++) {
        const struct property *kept = &settings->profile->properties[settings->kept[i].property];
        REQUIRE(property_access(kept, settings->broadcast) == ACCESS_READ_WRITE &&
                !kept->destructive);
        REQUIRE(property_set_has(&settings->watch, settings->kept[i].property));
    }
}

static int32_t utc(int64_t utc_s)
{
    (void)utc_s;
    return 0;
}

static void check_hours(const struct hours_config *hours)
{
    const int64_t now_s = 1800000000;
    const struct calendar_position position = calendar_locate(&hours->calendar, now_s, utc);

    REQUIRE(hours->calendar.open_count > 0);
    REQUIRE(!position.last.exists ||
            (position.last.utc_s <= now_s && position.last.opens == position.is_open));
    REQUIRE(!position.next.exists ||
            (position.next.utc_s > now_s && position.next.opens != position.is_open));
    REQUIRE(position.until_s > now_s);
    REQUIRE(!position.cue.exists || (position.is_open && position.cue.utc_s <= now_s));
}

static uint64_t check_file(const void *bytes, size_t size)
{
    struct said said = {.hash = TEXT_HASH_START};
    struct config *config = config_parse(PATH, bytes, size, on_diagnostic, &said);

    REQUIRE((config == NULL) == (said.errors > 0));
    if (config == NULL) {
        return said.hash;
    }
    REQUIRE(name_is_valid(config->bridge_id));
    REQUIRE(text_is_plain(config->mqtt.base_topic) &&
            strpbrk(config->mqtt.base_topic, "+#") == NULL);
    for (size_t i = 0; i < config->link_count; i++) {
        check_link(&config->links[i]);
    }
    for (size_t i = 0; i < config->display_count; i++) {
        check_display(config, &config->displays[i]);
        said.hash = text_hash(said.hash, config->displays[i].label);
    }
    for (size_t i = 0; i < config->hours_count; i++) {
        check_hours(&config->hours[i]);
    }
    config_free(config);
    return said.hash;
}

/* UTF-16 with CR LF, as Notepad saves it. False unless the text is ASCII with plain line ends. */
static bool as_notepad(const uint8_t *data, size_t size, uint8_t *saved, size_t *saved_size)
{
    size_t used = 2;

    saved[0] = 0xFF;
    saved[1] = 0xFE;
    for (size_t i = 0; i < size; i++) {
        if (data[i] == '\0' || data[i] == '\r' || data[i] >= 0x80) {
            return false;
        }
        if (data[i] == '\n') {
            saved[used] = '\r';
            used += 2;
        }
        saved[used] = data[i];
        used += 2;
    }
    *saved_size = used;
    return true;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    const uint64_t outcome = check_file(data, size);
    uint8_t *saved = memory_new(size + 1, 4);
    size_t saved_size = 0;

    if (as_notepad(data, size, saved, &saved_size)) {
        REQUIRE(check_file(saved, saved_size) == outcome);
    }
    free(saved);
    fuzz_limit_pool();
    return 0;
}
