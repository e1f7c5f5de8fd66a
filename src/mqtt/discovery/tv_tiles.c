#include "mqtt/discovery/tv_tiles.h"

#include "base/memory.h"
#include "base/table.h"
#include "mqtt/discovery/entity_template.h"
#include "mqtt/json.h"
#include "mqtt/topic.h"

#include <ctype.h>
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

struct tile {
    FILE *out;
    const struct config *config;
    const struct display_config *display;
    char *id;                      /* begins its sensors' IDs, as in sensor.ID_state */
    const struct property *volume; /* or NULL */
    struct choices inputs;
};

/* NULL unless the display takes commands for it. */
static const struct property *control(const struct display_config *display, const char *name)
{
    const struct display_settings *settings = display->settings;
    const struct property *property = profile_property(settings->profile, name);

    return property != NULL && (property_access(property, settings->broadcast) & ACCESS_WRITE)
               ? property
               : NULL;
}

/* Only what Home Assistant leaves as it is when it makes an entity ID from a name. */
static char *make_id(const char *base, const char *name, struct table *taken)
{
    char *words = memory_format("%s %s tv", base, name);
    size_t size = 0;

    for (const char *from = words; *from != '\0'; from++) {
        if (isalnum((unsigned char)*from)) {
            words[size++] = (char)tolower((unsigned char)*from);
        } else if (size > 0 && words[size - 1] != '_') {
            words[size++] = '_';
        }
    }
    words[size] = '\0';

    char *id = memory_copy_text(words);

    for (size_t number = 2; table_find(taken, id) != NULL; number++) {
        free(id);
        id = memory_format("%s_%zu", words, number);
    }
    table_add(taken, id, id);
    free(words);
    return id;
}

/* Takes over value. A JSON string is a YAML string too. */
static void print_key(const struct tile *tile, const char *start, char *value)
{
    char *quoted = json_finish(json_text(value));

    fprintf(tile->out, "%s: %s\n", start, quoted);
    free(quoted);
    free(value);
}

static char *topic_of(const struct tile *tile, const char *tail)
{
    return topic_display(tile->config->mqtt.base_topic, tile->display->settings->name, tail);
}

static void print_command(const struct tile *tile, const char *command, const char *property,
                          const char *payload)
{
    char *topic = topic_set(tile->config->mqtt.base_topic, tile->display->settings->name, property);

    /* Home Assistant takes an action's data for templates. */
    if (strchr(topic, '{') != NULL) {
        char *literal = template_literal(topic);

        free(topic);
        topic = memory_format("{{ %s }}", literal);
        free(literal);
    }
    fprintf(tile->out, "      %s:\n        action: mqtt.publish\n        data:\n", command);
    print_key(tile, "          topic", topic);
    print_key(tile, "          payload", memory_copy_text(payload));
}

static void print_player(const struct tile *tile)
{
    const struct display_config *display = tile->display;
    const char *id = tile->id;

    fputs("  - platform: universal\n    device_class: tv\n", tile->out);
    print_key(tile, "    name",
              memory_copy_text(display->label[0] ? display->label : display->settings->name));
    print_key(tile, "    unique_id", topic_of(tile, "tv"));
    fprintf(tile->out,
            "    attributes:\n"
            "      state: sensor.%s_state\n"
            "      is_volume_muted: sensor.%s_state|muted\n"
            "      source: sensor.%s_state|source\n"
            "      source_list: sensor.%s_info|sources\n",
            id, id, id, id);
    if (tile->volume != NULL) {
        fprintf(tile->out, "      volume_level: sensor.%s_volume\n", id);
    }
    fputs("    commands:\n", tile->out);
    print_command(tile, "turn_on", "power", "ON");
    print_command(tile, "turn_off", "power", "OFF");
    if (tile->inputs.count > 0) {
        /* The label itself is never a template's result, or "2.10" would become a number. */
        char *option = template_choice_command(&tile->inputs);
        char *payload = memory_format("{%%set value=source%%}%s", option);

        print_command(tile, "select_source", "input", payload);
        free(payload);
        free(option);
    }
    if (tile->volume != NULL) {
        print_command(tile, "volume_set", "volume", "{{ (volume_level * 100) | round(1) }}%");
        print_command(tile, "volume_up", "volume", "up");
        print_command(tile, "volume_down", "volume", "down");
    }
    if (control(display, "mute") != NULL) {
        print_command(tile, "volume_mute", "mute", "{{ 'ON' if is_volume_muted else 'OFF' }}");
    }
}

/* Takes over attributes. Both templates find the message in m. */
static void print_sensor(const struct tile *tile, const char *tail, const char *value,
                         char *attributes)
{
    const struct config *config = tile->config;

    fprintf(tile->out, "    - name: %s_%s\n      unique_id: %s_%s\n", tile->id, tail, tile->id,
            tail);
    fputs("      entity_category: diagnostic\n", tile->out);
    print_key(tile, "      availability_topic",
              topic_bridge(config->mqtt.base_topic, config->bridge_id, TOPIC_AVAILABILITY));
    print_key(tile, "      state_topic", topic_of(tile, tail));
    print_key(tile, "      value_template",
              memory_format("{%%set m=value_json|d({})%%}{{ %s }}", value));
    print_key(tile, "      json_attributes_topic", topic_of(tile, tail));
    print_key(tile, "      json_attributes_template",
              memory_format("{%%set m=value_json|d({})%%}{{ %s|tojson }}", attributes));
    free(attributes);
}

/* A state that is not known shows as off, so that the tile offers to switch the display on. The
 * inputs and the top of the volume come from info, since some displays tell their own. */
static void print_sensors(const struct tile *tile)
{
    char *labels = template_labels(&tile->inputs);

    print_sensor(tile, TOPIC_STATE,
                 "'on' if m.get('power')=='ON' and not m.get('silent') else 'off'",
                 memory_format("{'source':%s.get(m.get('input')),'volume':m.get('volume'),"
                               "'muted':m.get('mute')=='ON'}",
                               labels));
    print_sensor(tile, TOPIC_INFO, "m.get('properties',{}).get('volume',{}).get('max')",
                 memory_format("{'sources':%s.items()|selectattr(0,'in',m.get('properties',{})"
                               ".get('input',{}).get('options',[]))|map('last')|list}",
                               labels));
    free(labels);
}

/* A media player's volume runs from 0 to 1. */
static void print_volume(const struct tile *tile)
{
    if (tile->volume == NULL) {
        return;
    }
    char *both = memory_format("{%%set v=state_attr('sensor.%s_state','volume')%%}"
                               "{%%set low,high=%" PRId32 ",states('sensor.%s_info')|int(0)%%}",
                               tile->id, tile->volume->min, tile->id);

    fprintf(tile->out, "      - name: %s_volume\n        unique_id: %s_volume\n", tile->id,
            tile->id);
    print_key(tile, "        availability",
              memory_format("%s{{ v is number and high>low }}", both));
    print_key(tile, "        state",
              memory_format("%s{{ (v-low)/(high-low) if v is number and high>low else 0 }}", both));
    free(both);
}

static void print_each(const struct tile tiles[], size_t count, const char *heading,
                       void (*print)(const struct tile *))
{
    fputs(heading, tiles[0].out);
    for (size_t i = 0; i < count; i++) {
        print(&tiles[i]);
    }
}

void tv_tiles_print(FILE *out, const struct config *config)
{
    const size_t count = config->display_count;

    fputs("# TV tiles for Home Assistant, made by `display2mqtt home-assistant`.\n", out);
    if (count == 0) {
        fputs("{}\n", out);
        return;
    }
    struct tile *tiles = memory_new(count, sizeof(*tiles));
    struct table ids = {0};
    bool has_volume = false;

    for (size_t i = 0; i < count; i++) {
        const struct display_config *display = &config->displays[i];
        const struct property *input = control(display, "input");

        tiles[i] = (struct tile){
            .out = out,
            .config = config,
            .display = display,
            .id = make_id(config->mqtt.base_topic, display->settings->name, &ids),
            .volume = control(display, "volume"),
            .inputs = input != NULL ? choices_of(input, display, true) : (struct choices){0},
        };
        has_volume |= tiles[i].volume != NULL;
    }
    print_each(tiles, count, "\nmedia_player:\n", print_player);
    print_each(tiles, count, "\nmqtt:\n  sensor:\n", print_sensors);
    if (has_volume) {
        print_each(tiles, count, "\ntemplate:\n  - sensor:\n", print_volume);
    }
    for (size_t i = 0; i < count; i++) {
        free(tiles[i].inputs.at);
    }
    table_clear(&ids, free);
    free(tiles);
}
