#include "support/frames.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define FRAMES_PATH "test/frames/frames.tsv"

enum {
    MAX_ROWS = 1024,
    MAX_FILE_SIZE = 256 * 1024,
};

static char file_text[MAX_FILE_SIZE];
static struct frame_row rows[MAX_ROWS];
static size_t row_count;

static _Noreturn void give_up(const char *cause, const char *text)
{
    fprintf(stderr, "example frames: %s: %s\n", cause, text);
    exit(EXIT_FAILURE);
}

size_t frames_parse_hex(const char *text, uint8_t *bytes, size_t capacity)
{
    size_t size = 0;

    for (const char *at = text; *at != '\0';) {
        char *end = NULL;
        const unsigned long byte = strtoul(at, &end, 16);

        if (end == at || byte > UINT8_MAX || size == capacity) {
            give_up("not hex bytes, or too many", text);
        }
        bytes[size++] = (uint8_t)byte;
        at = end;
    }
    return size;
}

size_t frames_parse_message(bool is_text, const char *text, uint8_t *bytes, size_t capacity)
{
    size_t size = 0;

    if (!is_text) {
        return frames_parse_hex(text, bytes, capacity);
    }
    for (; text[size] != '\0'; size++) {
        if (size == capacity) {
            give_up("too long", text);
        }
        bytes[size] = (uint8_t)text[size];
    }
    return size;
}

const char *frames_option(const struct frame_row *row, const char *name)
{
    for (size_t i = 0; i < row->option_count; i++) {
        if (strcmp(row->options[i].name, name) == 0) {
            return row->options[i].value != NULL ? row->options[i].value : "";
        }
    }
    return NULL;
}

static enum frame_verb parse_verb(const char *word)
{
    static const char *const verbs[] = {"get",      "select", "set",    "report",
                                        "selected", "ack",    "refuse", "unmapped"};

    for (enum frame_verb verb = FRAME_GET; verb <= FRAME_UNMAPPED; verb++) {
        if (strcmp(word, verbs[verb]) == 0) {
            return verb;
        }
    }
    give_up("no such verb", word);
}

static void add_item(struct frame_item items[FRAME_ITEMS_MAX], size_t *count, char *text)
{
    if (*count == FRAME_ITEMS_MAX) {
        give_up("too many items", text);
    }
    items[*count].name = strsep(&text, "=");
    items[(*count)++].value = text;
}

static void parse_check(struct frame_row *row, char *text)
{
    row->verb = parse_verb(strsep(&text, " "));
    for (char *item; (item = strsep(&text, ";")) != NULL;) {
        item += strspn(item, " ");
        if (item[0] == '@') {
            add_item(row->options, &row->option_count, item + 1);
        } else {
            add_item(row->fields, &row->count, item);
        }
    }
    const char *id = frames_option(row, "id");

    row->broadcast = id != NULL && strcmp(id, "broadcast") == 0;
    row->id = id != NULL && !row->broadcast ? (uint8_t)strtoul(id, NULL, 10) : 1;
}

static void add_row(char *text, int line)
{
    if (row_count == MAX_ROWS) {
        give_up("too many rows", text);
    }
    struct frame_row *row = &rows[row_count++];

    row->line = line;
    row->profile = strsep(&text, "\t");
    row->section = strsep(&text, "\t");
    const char *direction = strsep(&text, "\t");
    row->meaning = strsep(&text, "\t");
    const char *hex = strsep(&text, "\t");
    strsep(&text, "\t"); /* status */
    strsep(&text, "\t"); /* note */

    if (text == NULL) {
        give_up("too few columns", row->profile);
    }
    if (strcmp(direction, "request") != 0 && strcmp(direction, "reply") != 0) {
        give_up("neither request nor reply", direction);
    }
    row->direction = strcmp(direction, "request") == 0 ? FRAME_REQUEST : FRAME_REPLY;
    row->size = frames_parse_hex(hex, row->bytes, sizeof row->bytes);
    parse_check(row, text);
}

static void load(void)
{
    FILE *file = fopen(FRAMES_PATH, "r");

    if (file == NULL) {
        give_up("cannot open", FRAMES_PATH);
    }
    const size_t size = fread(file_text, 1, sizeof file_text, file);
    fclose(file);
    if (size == sizeof file_text) {
        give_up("too large", FRAMES_PATH);
    }

    char *rest = file_text;
    strsep(&rest, "\n"); /* the column names */
    for (int line = 2; rest != NULL && *rest != '\0'; line++) {
        add_row(strsep(&rest, "\n"), line);
    }
}

size_t frames_count(void)
{
    if (row_count == 0) {
        load();
    }
    return row_count;
}

const struct frame_row *frames_row(size_t index)
{
    return index < frames_count() ? &rows[index] : NULL;
}
