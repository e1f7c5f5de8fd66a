#include "cli/status/csv.h"

#include "base/text_stream.h"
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

/* keys ends with NULL. What is not known is empty. */
static void print_cells(FILE *to, const cJSON *object, const char *const keys[])
{
    for (; *keys != NULL; keys++) {
        const cJSON *item = json_at(object, *keys);

        fputc(',', to);
        if (cJSON_IsNumber(item)) {
            fputs(item->valuestring, to);
        } else if (cJSON_IsString(item)) {
            char *text = output_text_of(item);

            print_text(to, text);
            free(text);
        }
    }
}

static void print_row(FILE *to, const struct topic_owner *row)
{
    print_text(to, row->name);
    print_cells(to, row->info, (const char *[]){"label", "area", NULL});
    fputc(',', to);
    print_text(to, row->bridge->name);
    print_cells(to, row->info, (const char *[]){"profile", "link", "id", NULL});
    fputs(display_is_online(row) ? ",true" : ",false", to);
    print_cells(to, row->state,
                (const char *[]){"power", "model", "serial", "firmware", "operating_hours",
                                 "temperature", NULL});
    fputc('\n', to);
}

char *csv_of(const struct fleet_table *table)
{
    struct text_stream stream;
    FILE *to = text_stream_open(&stream);

    fputs("name,label,area,bridge,profile,link,id,online,power,model,serial,firmware,"
          "operating_hours,temperature\n",
          to);
    for (size_t i = 0; i < table->row_count; i++) {
        print_row(to, table->rows[i]);
    }
    return text_stream_close(&stream);
}
