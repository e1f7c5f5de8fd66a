/*
 * inih splits each line into key and value. It would also cut long lines and section names, join
 * indented lines, skip empty sections and see comments inside quotes, and only some builds of it
 * have switches for that. So a reader notes the headers and hands it each other line's trimmed
 * start, and a value runs from where inih finds it to where cut_value() ends it.
 */
#include "config/ini.h"

#include "base/array.h"
#include "base/memory.h"
#include "base/text.h"

#include <ctype.h>
#include <ini.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum {
    VALUE_SIZE_MAX = 8192
};

struct parser {
    struct ini ini;
    struct location where;
    char *rest;
    char *line;       /* until it has been understood */
    const char *copy; /* the start of line, in inih's buffer */
    bool lost;        /* under a broken header, where keys belong nowhere */
    bool is_profile;
    char *open_end;    /* in a profile, the end of the last value if that is a comma */
    struct index keys; /* of the last section, to their lines */
};

/* Text pasted from the web brings no-break and zero-width spaces; joined files bring marks. */
static const char *const spaces[] = {" ",        "\t",           "\f",          "\x1A",
                                     "\xC2\xA0", "\xE2\x80\x8B", "\xEF\xBB\xBF"};

static size_t space_at(const char *text)
{
    if (*text > ' ' && *text <= '~') {
        return 0;
    }
    for (size_t i = 0; i < ARRAY_SIZE(spaces); i++) {
        if (text[0] == spaces[i][0] && strncmp(text, spaces[i], strlen(spaces[i])) == 0) {
            return strlen(spaces[i]);
        }
    }
    return 0;
}

static char *skip_space(char *text)
{
    for (size_t size = space_at(text); size > 0; size = space_at(text)) {
        text += size;
    }
    return text;
}

char *ini_trim(char *text)
{
    char *start = skip_space(text);
    char *end = start;

    for (char *at = start; *at != '\0'; at = skip_space(end)) {
        end = at + 1;
    }
    *end = '\0';
    return start;
}

/* Only the first word, since a name may follow it. */
static char *lower(char *text)
{
    for (char *at = text; *at != '\0' && space_at(at) == 0; at++) {
        *at = (char)tolower((unsigned char)*at);
    }
    return text;
}

static bool is_comment(const char *text)
{
    return *text == ';' || *text == '#';
}

/* Whether only white space, and perhaps a comment after it, is left. */
static bool is_end(char *text)
{
    const char *next = skip_space(text);

    return *next == '\0' || (next != text && is_comment(next));
}

static char *find_closing_quote(char *opening)
{
    char *closing = strchr(opening + 1, *opening);

    while (closing != NULL && !is_end(closing + 1)) {
        closing = strchr(closing + 1, *opening);
    }
    return closing;
}

/* text is all that follows the separator. NULL if a double quote is left open. */
static char *cut_value(char *text, struct entry *entry)
{
    char *start = skip_space(text);
    char *end = *start == '"' || *start == '\'' ? find_closing_quote(start) : NULL;

    if (end != NULL) {
        entry->quote = *start;
        *end = '\0';
        return start + 1;
    }
    if (*start == '"') {
        return NULL;
    }
    for (end = text; !is_end(end);) {
        end = skip_space(end) + 1;
    }
    if (is_comment(skip_space(end))) {
        entry->comment = skip_space(end);
    }
    *end = '\0';
    return end < start ? end : start;
}

/* No message repeats the value, which may be a secret. */
static const char *value_problem(const char *value, bool quoted)
{
    if (value == NULL) {
        return "has an opening quote but does not end in a closing one";
    }
    if (strlen(value) > VALUE_SIZE_MAX) {
        return "is longer than 8192 bytes";
    }
    if (!text_is_utf8(value, strlen(value))) {
        return "is not UTF-8 text; save the file as UTF-8, not as ANSI or Windows-1252";
    }
    if (!quoted && (strstr(value, "“") == value || strstr(value, "„") == value)) {
        return "begins with a typographic quote; use plain \"double quotes\"";
    }
    return text_is_plain(value) ? NULL : "holds a tab or another control character";
}

bool ini_needs_quotes(const char *value)
{
    struct entry entry = {0};
    char *line = memory_format(" %s", value);
    const char *read = cut_value(line, &entry);
    const bool differs = value_problem(read, false) != NULL || strcmp(read, value) != 0;

    free(line);
    return differs;
}

void ini_print_key(FILE *out, const char *key, const char *value)
{
    if (value != NULL) {
        fprintf(out, ini_needs_quotes(value) ? "%s = \"%s\"\n" : "%s = %s\n", key, value);
    }
}

/* In "Room "A" #2" the value ends after the A, and the comment has the quote that was meant to. */
static bool has_stray_quote(const char *comment)
{
    size_t quotes = 0;

    for (; *comment != '\0'; comment++) {
        quotes += *comment == '"';
    }
    return quotes % 2 == 1;
}

/* In a profile, whose codes are pasted from manuals, every kind of space is a plain one. */
static void flatten_spaces(char *text, bool of_every_kind)
{
    char *to = text;

    while (*text != '\0') {
        const size_t size = of_every_kind ? space_at(text) : *text == '\t';

        *to++ = (char)(size > 0 ? ' ' : *text);
        text += size > 0 ? size : 1;
    }
    *to = '\0';
}

static void take_value(struct parser *parser, struct entry *entry, char *value)
{
    if (value != NULL && !entry->quote) {
        flatten_spaces(value, parser->is_profile);
    }
    const char *problem = value_problem(value, entry->quote != 0);
    if (problem != NULL) {
        report_error(parser->where, "the value of %.60s %s", entry->key, problem);
    }
    entry->value = problem == NULL ? value : NULL;

    const size_t size = entry->value != NULL ? strlen(value) : 0;
    const bool is_open = parser->is_profile && !entry->quote && size > 0 && value[size - 1] == ',';
    parser->open_end = is_open ? value + size : NULL;
}

static bool begins_entry(const char *line)
{
    const char *behind =
        line + strspn(line, "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ_");

    return behind[strspn(behind, " \t")] == '=';
}

/* Moves the line back, over the line end and any comment, to where the last value ends. */
static void continue_value(struct parser *parser, char *line)
{
    const struct section *section = &parser->ini.sections[parser->ini.section_count - 1];
    struct entry *entry = &section->entries[section->entry_count - 1];
    char *value = parser->open_end - strlen(entry->value);
    const char *more = cut_value(line, &(struct entry){0});

    if (more != NULL) {
        memmove(parser->open_end + 1, more, strlen(more) + 1);
        *parser->open_end = ' ';
    }
    entry->comment = NULL;
    take_value(parser, entry, more != NULL ? value : NULL);
}

static void add_entry(struct parser *parser, const char *key, char *text)
{
    struct section *section = &parser->ini.sections[parser->ini.section_count - 1];
    struct entry entry = {.where = parser->where, .key = key};
    const size_t first = index_add(&parser->keys, key, parser->where.line);

    if (first != parser->where.line) {
        report_error(parser->where, "%.60s is repeated; it is also set on line %zu", key, first);
        return;
    }
    char *value = cut_value(text, &entry);
    take_value(parser, &entry, value);
    if (value != NULL && entry.quote == '"' && has_stray_quote(value + strlen(value) + 1)) {
        report_warning(parser->where,
                       "the value of %.60s ends at the first quote that a space and ; or # follow; "
                       "the rest is a comment",
                       key);
    }
    section->entries = memory_grow(section->entries, section->entry_count, sizeof(entry));
    section->entries[section->entry_count++] = entry;
}

static int on_key(void *user, const char *section, const char *name, const char *value)
{
    struct parser *parser = user;
    char *text = parser->line + (value - parser->copy);

    (void)section;
    /* The space before a value tells whether a ; or # at its start is a comment. */
    while (isspace((unsigned char)text[-1])) {
        text--;
    }
    parser->line[strlen(name)] = '\0';
    const char *key = lower(ini_trim(parser->line));

    /* In "password a=b" the separator is missing, and what looks like a key is half a secret. */
    if (name[0] == '\0' || (strncmp(key, "pass", 4) == 0 && strpbrk(key, " \t") != NULL)) {
        return 0;
    }
    parser->line = NULL;
    if (!parser->lost && parser->ini.section_count == 0) {
        report_error(parser->where, "%.60s stands before any section, such as %s", key,
                     parser->is_profile ? "[profile]" : "[mqtt] or [display NAME]");
    } else if (!parser->lost) {
        add_entry(parser, key, text);
    }
    return 1;
}

static void add_section(struct parser *parser, char *header)
{
    struct ini *ini = &parser->ini;
    char *end = strchr(header, ']');

    index_free(&parser->keys);
    parser->lost = end == NULL;
    if (end == NULL) {
        report_error(parser->where, "the section's header lacks its closing ]");
        return;
    }
    if (!is_end(end + 1) && !is_comment(end + 1)) {
        report_error(parser->where, "text follows the section's header; give it a line of its own");
    }
    *end = '\0';
    char *word = ini_trim(header + 1);
    char *word_end = word;
    while (*word_end != '\0' && space_at(word_end) == 0) {
        word_end++;
    }
    const char *name = skip_space(word_end);
    *word_end = '\0';

    ini->sections = memory_grow(ini->sections, ini->section_count, sizeof(*ini->sections));
    ini->sections[ini->section_count++] =
        (struct section){.where = parser->where, .word = lower(word), .name = name};
}

/* Lines end in LF, CR LF or CR; a file converted twice has CR CR LF. */
static char *cut_line(struct parser *parser)
{
    char *line = parser->rest;
    char *end = line + strcspn(line, "\r\n");

    parser->rest = end + (strncmp(end, "\r\r\n", 3) == 0 ? 3
                          : strncmp(end, "\r\n", 2) == 0 ? 2
                                                         : *end != '\0');
    *end = '\0';
    parser->where.line++;
    return skip_space(line);
}

static char *next_line(char *buffer, int capacity, void *user)
{
    struct parser *parser = user;

    if (parser->line != NULL) {
        report_error(parser->where, "expected key = value, a [section] or a comment");
        parser->line = NULL;
    }
    if (*parser->rest == '\0') {
        return NULL;
    }
    char *line = cut_line(parser);
    if (*line == '[') {
        parser->open_end = NULL;
        add_section(parser, line);
    } else if (*line == '\0' || is_comment(line)) {
        /* It says nothing. */
    } else if (parser->open_end != NULL && !begins_entry(line)) {
        continue_value(parser, line);
    } else {
        parser->open_end = NULL;
        parser->line = line;
    }
    /* A control character at the start would pass for indentation. */
    const bool is_shown = parser->line != NULL && !isspace((unsigned char)*line);
    snprintf(buffer, (size_t)capacity, "%.*s\n", capacity - 3, is_shown ? line : "");
    parser->copy = buffer;
    return buffer;
}

static struct ini parse(struct parser parser, char *text)
{
    parser.rest = text;
    /* It returns the first malformed line; next_line() has reported them all. */
    (void)ini_parse_stream(next_line, &parser, on_key, &parser);
    index_free(&parser.keys);
    return parser.ini;
}

struct ini ini_read(char *text, struct diagnostics *diagnostics)
{
    return parse((struct parser){.where = {.diagnostics = diagnostics}}, text);
}

struct ini ini_read_profile(char *text, struct location file)
{
    return parse((struct parser){.where = file, .is_profile = true}, text);
}

void ini_free(struct ini *ini)
{
    for (size_t i = 0; i < ini->section_count; i++) {
        free(ini->sections[i].entries);
    }
    free(ini->sections);
}
