#include "cli/status/report.h"

#include "base/text.h"
#include "base/text_stream.h"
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
    ATTENTION,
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
    .cells = {"BASE", "NAME", "BRIDGE", "ONLINE", "POWER", "INPUT", "TEMP", "ATTENTION",
              "LAST RESULT"},
    .colours = {BOLD, BOLD, BOLD, BOLD, BOLD, BOLD, BOLD, BOLD, BOLD},
};

const char *report_presence(const struct topic_owner *row)
{
    static const char *const names[] = {[PRESENCE_UNKNOWN] = "unknown",
                                        [PRESENCE_OFFLINE] = PAYLOAD_OFFLINE,
                                        [PRESENCE_ONLINE] = PAYLOAD_ONLINE};

    return names[display_presence(row)];
}

/* A bridge that is gone cannot say so itself. */
cJSON *report_attention(const struct topic_owner *row)
{
    const cJSON *listed = json_at(row->state, "attention");

    if (display_presence(row) == PRESENCE_OFFLINE &&
        (!row->bridge->says_online || !cJSON_IsArray(listed))) {
        return cJSON_CreateStringArray((const char *[]){PAYLOAD_OFFLINE}, 1);
    }
    return json_copy(cJSON_IsArray(listed) ? listed : NULL);
}

bool report_needs_look(const struct topic_owner *row)
{
    cJSON *attention = report_attention(row);
    const bool has_reason = attention->child != NULL;

    cJSON_Delete(attention);
    return has_reason || display_presence(row) == PRESENCE_UNKNOWN;
}

static void put(struct line *line, enum column column, const char *text)
{
    text_copy(line->cells[column], CELL_SIZE, text != NULL && text[0] != '\0' ? text : "-");
    text_sanitise(line->cells[column]);
}

static void put_result(struct line *line, const cJSON *result)
{
    const char *property = json_text_at(result, "property");
    const char *status = json_text_at(result, "status");
    const char *reason = json_text_at(result, "reason");
    char text[CELL_SIZE] = "";

    if (status != NULL) {
        snprintf(text, sizeof(text), "%s%s%s%s%s", property ? property : "", property ? " " : "",
                 status, reason ? " " : "", reason ? reason : "");
        line->colours[LAST_RESULT] = cJSON_IsTrue(json_at(result, "ok")) ? NULL : RED;
    }
    put(line, LAST_RESULT, text);
}

static void put_attention(struct line *line, const struct topic_owner *row)
{
    cJSON *attention = report_attention(row);
    char *text = output_list_of(attention, ",");

    put(line, ATTENTION, text);
    line->colours[ATTENTION] = text[0] != '\0' ? RED : NULL;
    free(text);
    cJSON_Delete(attention);
}

static struct line line_of(const struct topic_owner *row)
{
    const cJSON *temperature = json_at(row->state, "temperature");
    const cJSON *last_write = json_at(row->state, "last_write");
    struct line line = {0};

    put(&line, BASE, row->base);
    put(&line, NAME, row->name);
    put(&line, BRIDGE, row->bridge->name);
    put(&line, ONLINE, report_presence(row));
    put(&line, POWER, json_text_at(row->state, "power"));
    put(&line, INPUT, json_text_at(row->state, "input"));
    put(&line, TEMPERATURE, cJSON_IsNumber(temperature) ? temperature->valuestring : NULL);
    put_attention(&line, row);
    put_result(&line, last_write != NULL ? last_write : json_at(row->state, "last_result"));
    line.colours[BRIDGE] = row->bridge->says_online ? NULL : RED;
    line.colours[ONLINE] = display_is_online(row) ? GREEN : RED;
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
        const struct line line = line_of(table->rows[i]);
        widen(widths, &line);
    }
    print_line(to, &heading, widths, style);
    /* If not all fit, the first pass prints those that need a look, and the second the others. */
    for (int pass = 0; pass < (fits ? 1 : 2); pass++) {
        for (size_t i = 0; i < table->row_count; i++) {
            if (fits || (report_needs_look(table->rows[i]) == (pass == 0) &&
                         printed + LINES_BESIDE_ROWS < style->height)) {
                const struct line line = line_of(table->rows[i]);
                print_line(to, &line, widths, style);
                printed++;
            }
        }
    }
    return printed;
}

char *report_table(const struct fleet_table *table, const struct table_style *style)
{
    struct text_stream stream;
    size_t online = 0;
    FILE *to = text_stream_open(&stream);
    const bool is_empty = style->checked > 0 && table->row_count == 0;
    const size_t printed = is_empty ? 0 : print_rows(to, table, style);

    for (size_t i = 0; i < table->row_count; i++) {
        online += display_is_online(table->rows[i]);
    }
    fputs(is_empty ? "" : "\n", to);
    if (style->checked > 0) {
        fprintf(to, "To look at: %zu of %zu displays, %zu of %zu bridges", table->row_count,
                style->checked, table->bridge_count - table->bridges_online, table->bridge_count);
    } else {
        fprintf(to, "Online: %zu of %zu displays, %zu of %zu bridges", online, table->row_count,
                table->bridges_online, table->bridge_count);
    }
    if (printed < table->row_count) {
        fprintf(to, " (%zu rows do not fit)", table->row_count - printed);
    }
    fputc('\n', to);
    return text_stream_close(&stream);
}

/* keys ends with NULL. */
static cJSON *copy_keys(cJSON *to, const cJSON *from, const char *const keys[])
{
    for (; *keys != NULL; keys++) {
        json_add(to, *keys, json_copy(json_at(from, *keys)));
    }
    return to;
}

cJSON *report_json_head(const struct topic_owner *row)
{
    cJSON *object = cJSON_CreateObject();

    json_add(object, "name", json_text(row->name));
    json_add(object, "base", json_text(row->base));
    json_add(object, "bridge", json_text(row->bridge->name));
    json_add(object, "bridge_online", cJSON_CreateBool(row->bridge->says_online));
    json_add(object, "online",
             display_presence(row) != PRESENCE_UNKNOWN ? cJSON_CreateBool(display_is_online(row))
                                                       : cJSON_CreateNull());
    json_add(object, "attention", report_attention(row));
    return object;
}

static cJSON *row_json(const struct topic_owner *row)
{
    static const char *const values[] = {"power",    "input",          "temperature",
                                         "problems", "expected_power", NULL};
    static const char *const of_result[] = {"property", "status", "ok", "reason", "time", NULL};
    const cJSON *result = json_at(row->state, "last_result");
    cJSON *object = report_json_head(row);

    copy_keys(object, row->state, values);
    json_add(object, "last_result",
             cJSON_IsObject(result) ? copy_keys(cJSON_CreateObject(), result, of_result)
                                    : cJSON_CreateNull());
    return object;
}

char *report_json(const struct fleet_table *table)
{
    cJSON *array = cJSON_CreateArray();

    for (size_t i = 0; i < table->row_count; i++) {
        cJSON_AddItemToArray(array, row_json(table->rows[i]));
    }
    return output_json_line(array);
}
