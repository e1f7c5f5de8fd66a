#include "mqtt/discovery/entity_template.h"

#include "base/array.h"
#include "base/memory.h"
#include "base/text.h"
#include "base/text_stream.h"

#include <inttypes.h>
#include <stdio.h>
#include <string.h>
#include <strings.h>

/* value_json is undefined once the retained state has been cleared. */
#define STATE "(value_json|d({}))"
#define VALUE STATE ".get('%s')"
#define LAST_RESULT "(" STATE ".get('last_result') or {})"

/*
 * A display that went silent while on may be off by now, so its switch shows as unknown. A restart
 * of the bridge makes a display offline too, but not silent. Version 0.1.0's states lack that key.
 */
const char template_power[] =
    "{%set s=" STATE "%}{%set v=s.get('power')%}"
    "{{v if v=='OFF' or v=='ON' and not s.get('silent',not s.get('online',true)) else none}}";

/* An empty payload is no value, so a text goes in quotes. */
const char template_text_command[] = "{{value|tojson}}";

const char template_problem[] =
    "{%set v=" STATE ".get('problems')%}{{none if v is none else 'ON' if v else 'OFF'}}";
const char template_problem_attributes[] =
    "{%set v=" STATE ".get('problems')%}{{({'problems':v} if v else {})|tojson}}";

const char template_result_event[] =
    "{{dict(value_json,event_type=value_json.status)|tojson if value_json is defined}}";
const char template_result_status[] = "{{" LAST_RESULT ".get('status')}}";
const char template_result_attributes[] = "{{" LAST_RESULT "|tojson}}";

/* The size of the white space character at text, or 0. Python's strip() knows all of these. */
static size_t space_size(const char *text)
{
    static const char *const spaces[] = {
        " ",      "\u00a0", "\u1680", "\u2000", "\u2001", "\u2002", "\u2003",
        "\u2004", "\u2005", "\u2006", "\u2007", "\u2008", "\u2009", "\u200a",
        "\u2028", "\u2029", "\u202f", "\u205f", "\u3000",
    };

    for (size_t i = 0; i < ARRAY_SIZE(spaces); i++) {
        if (strncmp(text, spaces[i], strlen(spaces[i])) == 0) {
            return strlen(spaces[i]);
        }
    }
    return 0;
}

/* Home Assistant strips what a template yields before it looks for it among the options. */
static void copy_stripped(char to[CHOICE_SIZE], const char *from)
{
    size_t end = 0;

    while (space_size(from)) {
        from += space_size(from);
    }
    text_copy(to, CHOICE_SIZE, from);
    text_sanitise(to);
    for (size_t at = 0; to[at];) {
        const size_t space = space_size(to + at);

        at += space ? space : 1;
        if (!space) {
            end = at;
        }
    }
    to[end] = '\0';
}

static bool is_shown(const struct choices *choices, const char *text)
{
    for (size_t i = 0; i < choices->count; i++) {
        if (strcmp(choices->at[i].shown, text) == 0) {
            return true;
        }
    }
    return false;
}

/* Home Assistant reads these words as "no state". */
static bool is_reserved(const char *text)
{
    return strcasecmp(text, "none") == 0 || strcmp(text, "unknown") == 0 ||
           strcmp(text, "unavailable") == 0;
}

/* A choice keeps its name if the new one is empty or belongs to another choice. */
static void rename_choice(struct choices *choices, struct choice *choice, const char *name)
{
    char shown[CHOICE_SIZE];

    copy_stripped(shown, name);
    if (is_reserved(shown)) {
        char word[sizeof("unavailable")];

        text_copy(word, sizeof word, shown);
        snprintf(shown, sizeof shown, "(%s)", word);
    }
    if (shown[0] == '\0' || is_shown(choices, shown)) {
        return;
    }
    text_copy(choice->shown, sizeof choice->shown, shown);
    choices->renamed = true;
}

struct choices choices_of(const struct property *property, const struct display_config *display)
{
    const bool is_input = strcmp(property->name, "input") == 0;
    size_t listed = 0;

    while (property->options[listed].name) {
        listed++;
    }

    struct choices choices = {.at = memory_new(listed, sizeof *choices.at)};

    for (const struct option_code *option = property->options; option->name; option++) {
        if ((option->read_only && property->set) || is_shown(&choices, option->name)) {
            continue;
        }
        choices.at[choices.count].option = option->name;
        text_copy(choices.at[choices.count++].shown, CHOICE_SIZE, option->name);
    }
    for (size_t i = 0; i < choices.count; i++) {
        struct choice *choice = &choices.at[i];
        const char *label = is_input ? config_label_of_input(display, choice->option) : NULL;

        if (label) {
            rename_choice(&choices, choice, label);
        }
        if (is_reserved(choice->shown)) {
            rename_choice(&choices, choice, choice->option);
        }
    }
    return choices;
}

/* Writes a Jinja string, escaped so that a user's label cannot become template code. */
static void write_literal(FILE *out, const char *text)
{
    fputc('\'', out);
    for (; *text; text++) {
        if (strchr("'\\{}%#", *text)) {
            fprintf(out, "\\x%02x", (unsigned)*text);
        } else {
            fputc(*text, out);
        }
    }
    fputc('\'', out);
}

static void write_pair(FILE *out, const char *key, const char *value)
{
    write_literal(out, key);
    fputc(':', out);
    write_literal(out, value);
    fputc(',', out);
}

char *template_plain(const char *key)
{
    return memory_format("{{" VALUE "}}", key);
}

char *template_switch(const char *key)
{
    return memory_format("{%%set v=" VALUE "%%}{{v if v in ['ON','OFF'] else none}}", key);
}

char *template_number(const char *key, int32_t min, int32_t max)
{
    return memory_format("{%%set v=" VALUE "%%}{{v if v is number and %" PRId32 "<=v<=%" PRId32
                         " else none}}",
                         key, min, max);
}

/* A text entity would show a null as the word None. */
char *template_text(const char *key)
{
    return memory_format("{{" VALUE " or ''}}", key);
}

char *template_choice(const char *key, const struct choices *choices)
{
    struct text_stream stream;
    FILE *out = text_stream_open(&stream);

    if (choices->renamed) {
        fputs("{{ {", out);
        for (size_t i = 0; i < choices->count; i++) {
            write_pair(out, choices->at[i].option, choices->at[i].shown);
        }
        fprintf(out, "}.get(" VALUE ")}}", key);
    } else {
        fprintf(out, "{%%set v=" VALUE "%%}{{v if v in [", key);
        for (size_t i = 0; i < choices->count; i++) {
            fprintf(out, "'%s',", choices->at[i].option);
        }
        fputs("] else none}}", out);
    }
    return text_stream_close(&stream);
}

char *template_choice_command(const struct choices *choices)
{
    struct text_stream stream;
    FILE *out = text_stream_open(&stream);

    fputs("{{ {", out);
    for (size_t i = 0; i < choices->count; i++) {
        if (strcmp(choices->at[i].shown, choices->at[i].option) != 0) {
            write_pair(out, choices->at[i].shown, choices->at[i].option);
        }
    }
    fputs("}.get(value,value)}}", out);
    return text_stream_close(&stream);
}
