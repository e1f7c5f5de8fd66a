#include "cli/status/report.h"

#include "base/memory.h"
#include "mqtt/json.h"
#include "mqtt/topic.h"

#include <stdio.h>
#include <stdlib.h>

#define RED "\033[31m"
#define GREEN "\033[32m"
#define BOLD "\033[1m"
#define PLAIN "\033[0m"

enum column {
    BASE,
    NAME,
    BRIDGE,
    ONLINE,
    POWER,
    INPUT,
    TEMPERATURE,
    LAST_RESULT,
    COLUMN_COUNT,
};

enum {
    CELL_SIZE = 256,
    COLUMN_GAP = 2,
    LINES_BESIDE_ROWS = 4, /* the heading, a blank line, the totals and the cursor's */
};

struct line {
    char cells[COLUMN_COUNT][CELL_SIZE];
    const char *colours[COLUMN_COUNT];
};

static const struct line heading = {
    .cells = {"BASE", "NAME", "BRIDGE", "ONLINE", "POWER", "INPUT", "TEMP", "LAST RESULT"},
    .colours = {BOLD, BOLD, BOLD, BOLD, BOLD, BOLD, BOLD, BOLD},
};

static void put(struct line *line, enum column column, const char *text)
{
    snprintf(line->cells[column], CELL_SIZE, "%s", text[0] != '\0' ? text : "-");
}

static struct line line_of(const struct fleet_row *row)
{
    const struct state_summary *state = row->state;
    struct line line = {.cells = {[TEMPERATURE] = "-", [LAST_RESULT] = "-"}};

    put(&line, BASE, row->base);
    put(&line, NAME, row->name);
    put(&line, BRIDGE, row->bridge);
    put(&line, ONLINE, row->online ? PAYLOAD_ONLINE : PAYLOAD_OFFLINE);
    put(&line, POWER, state->power);
    put(&line, INPUT, state->input);
    line.colours[BRIDGE] = row->bridge_online ? NULL : RED;
    line.colours[ONLINE] = row->online ? GREEN : RED;
    if (state->has_temperature) {
        snprintf(line.cells[TEMPERATURE], CELL_SIZE, "%d", state->temperature);
    }
    if (state->last_result.status[0] != '\0') {
        const char *property = state->last_result.property;
        const char *reason = state->last_result.reason;
        snprintf(line.cells[LAST_RESULT], CELL_SIZE, "%s%s%s%s%s", property, *property ? " " : "",
                 state->last_result.status, *reason ? " " : "", reason);
        line.colours[LAST_RESULT] = state->last_result.ok ? NULL : RED;
    }
    return line;
}

static size_t count_characters(const char *text)
{
    size_t count = 0;

    for (; *text != '\0'; text++) {
        count += ((unsigned char)*text & 0xC0) != 0x80;
    }
    return count;
}

static void widen(size_t widths[COLUMN_COUNT], const struct line *line)
{
    for (size_t i = 0; i < COLUMN_COUNT; i++) {
        const size_t width = count_characters(line->cells[i]);
        widths[i] = width > widths[i] ? width : widths[i];
    }
}

static void print_line(FILE *to, const struct line *line, const size_t widths[COLUMN_COUNT],
                       const struct table_style *style)
{
    for (size_t i = style->shows_base ? BASE : NAME; i < COLUMN_COUNT; i++) {
        const bool coloured = style->has_colour && line->colours[i] != NULL;
        const size_t gap = widths[i] - count_characters(line->cells[i]) + COLUMN_GAP;
        fprintf(to, "%s%s%s%*s", coloured ? line->colours[i] : "", line->cells[i],
                coloured ? PLAIN : "", i + 1 < COLUMN_COUNT ? (int)gap : 0, "");
    }
    fputc('\n', to);
}

/* Returns how many rows it has printed. */
static size_t print_rows(FILE *to, const struct fleet_table *table, const struct table_style *style)
{
    const bool fits = style->height == 0 || table->row_count + LINES_BESIDE_ROWS <= style->height;
    size_t widths[COLUMN_COUNT] = {0};
    size_t printed = 0;

    widen(widths, &heading);
    for (size_t i = 0; i < table->row_count; i++) {
        const struct line line = line_of(&table->rows[i]);
        widen(widths, &line);
    }
    print_line(to, &heading, widths, style);
    for (int pass = 0; pass < (fits ? 1 : 2); pass++) {
        for (size_t i = 0; i < table->row_count; i++) {
            if (fits || (table->rows[i].online == (pass == 1) &&
                         printed + LINES_BESIDE_ROWS < style->height)) {
                const struct line line = line_of(&table->rows[i]);
                print_line(to, &line, widths, style);
                printed++;
            }
        }
    }
    return printed;
}

char *report_table(const struct fleet_table *table, const struct table_style *style)
{
    char *text = NULL;
    size_t size = 0;
    size_t online = 0;
    FILE *to = memory_check(open_memstream(&text, &size));
    const size_t printed = print_rows(to, table, style);

    for (size_t i = 0; i < table->row_count; i++) {
        online += table->rows[i].online;
    }
    fprintf(to, "\nOnline: %zu of %zu displays, %zu of %zu bridges", online, table->row_count,
            table->bridges_online, table->bridge_count);
    if (printed < table->row_count) {
        fprintf(to, " (%zu rows do not fit)", table->row_count - printed);
    }
    fputc('\n', to);
    fclose(to);
    return memory_check(text);
}

static void add_text(cJSON *object, const char *key, const char *text)
{
    json_add(object, key, json_text(text[0] != '\0' ? text : NULL));
}

static cJSON *result_json(const struct state_summary *state)
{
    if (state->last_result.status[0] == '\0') {
        return cJSON_CreateNull();
    }
    cJSON *object = cJSON_CreateObject();
    add_text(object, "property", state->last_result.property);
    add_text(object, "status", state->last_result.status);
    json_add(object, "ok", cJSON_CreateBool(state->last_result.ok));
    add_text(object, "reason", state->last_result.reason);
    add_text(object, "time", state->last_result.time);
    return object;
}

static cJSON *row_json(const struct fleet_row *row)
{
    const struct state_summary *state = row->state;
    cJSON *object = cJSON_CreateObject();

    add_text(object, "name", row->name);
    add_text(object, "base", row->base);
    add_text(object, "bridge", row->bridge);
    json_add(object, "bridge_online", cJSON_CreateBool(row->bridge_online));
    json_add(object, "online", cJSON_CreateBool(row->online));
    add_text(object, "power", state->power);
    add_text(object, "input", state->input);
    json_add(object, "temperature",
             state->has_temperature ? json_integer(state->temperature) : cJSON_CreateNull());
    json_add(object, "last_result", result_json(state));
    return object;
}

char *report_json(const struct fleet_table *table)
{
    cJSON *array = cJSON_CreateArray();

    for (size_t i = 0; i < table->row_count; i++) {
        cJSON_AddItemToArray(array, row_json(&table->rows[i]));
    }
    char *json = json_finish(array);
    char *line = memory_format("%s\n", json);
    free(json);
    return line;
}
