#include "cli/status/csv.h"

#include "base/text_stream.h"
#include "cli/status/report.h"
#include "mqtt/json.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* An apostrophe stops a spreadsheet from running a text as a formula. A semicolon needs quotes too,
 * since some locales split cells there. */
static void print_text(FILE *to, const char *text)
{
    const char first = text[strspn(text, " ")];
    const bool is_formula = first != '\0' && strchr("=+-@", first) != NULL;
    const char *quote = strpbrk(text, ",;\"") != NULL ? "\"" : "";

    fprintf(to, "%s%s", quote, is_formula ? "'" : "");
    for (; *text != '\0'; text++) {
        fputs(*text == '"' ? "\"" : "", to);
        fputc(*text, to);
    }
    fputs(quote, to);
}

/* What is not known is empty. */
static void print_cell(FILE *to, const cJSON *item)
{
    fputc(',', to);
    if (cJSON_IsNumber(item)) {
        fputs(item->valuestring, to);
    } else if (item != NULL && !cJSON_IsNull(item)) {
        char *text = cJSON_IsArray(item) ? output_list_of(item, " ") : output_text_of(item);

        print_text(to, text);
        free(text);
    }
}

/* keys ends with NULL. */
static void print_cells(FILE *to, const cJSON *object, const char *const keys[])
{
    for (; *keys != NULL; keys++) {
        print_cell(to, json_at(object, *keys));
    }
}

static void print_row(FILE *to, const struct topic_owner *row)
{
    static const char *const online[] = {
        [PRESENCE_UNKNOWN] = ",", [PRESENCE_OFFLINE] = ",false", [PRESENCE_ONLINE] = ",true"};
    cJSON *attention = report_attention(row);

    print_text(to, row->name);
    print_cells(to, row->info, (const char *[]){"label", "area", NULL});
    fputc(',', to);
    print_text(to, row->bridge->name);
    print_cells(to, row->info, (const char *[]){"profile", "link", "id", NULL});
    fputs(online[display_presence(row)], to);
    print_cells(to, row->state,
                (const char *[]){"power", "model", "serial", "firmware", "operating_hours",
                                 "temperature", "lamp_hours", "problems", NULL});
    print_cell(to, attention);
    print_cell(to, json_at(row->bridge->info, "version"));
    fputc('\n', to);
    cJSON_Delete(attention);
}

char *csv_of(const struct fleet_table *table)
{
    struct text_stream stream;
    FILE *to = text_stream_open(&stream);

    fputs("name,label,area,bridge,profile,link,id,online,power,model,serial,firmware,"
          "operating_hours,temperature,lamp_hours,problems,attention,version\n",
          to);
    for (size_t i = 0; i < table->row_count; i++) {
        print_row(to, table->rows[i]);
    }
    return text_stream_close(&stream);
}
