#include "mqtt/discovery/entity_template.h"

#include "base/memory.h"
#include "base/text_stream.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* value_json is undefined once the retained state has been cleared. */
#define STATE "(value_json|d({}))"
#define VALUE STATE ".get('%s')"
#define LAST_RESULT "(" STATE ".get('last_result') or {})"

/*
 * A display that went silent while on may be off by now, so its switch shows as unknown. A restart
 * of the bridge makes a display offline too, but not silent.
 */
const char template_power[] = "{%set s=" STATE "%}{%set v=s.get('power')%}"
                              "{{v if v=='OFF' or v=='ON' and not s.get('silent') else none}}";

/* An empty payload is no value, so a text goes in quotes. */
const char template_text_command[] = "{{value|tojson}}";
const char template_share_command[] = "{{value}}%";

const char template_problem[] =
    "{%set v=" STATE ".get('problems')%}{{none if v is none else 'ON' if v else 'OFF'}}";
const char template_problem_attributes[] =
    "{%set v=" STATE ".get('problems')%}{{({'problems':v} if v else {})|tojson}}";

const char template_result_event[] =
    "{{dict(value_json,event_type=value_json.status)|tojson if value_json is defined}}";
const char template_result_status[] = "{{" LAST_RESULT ".get('status')}}";
const char template_result_attributes[] = "{{" LAST_RESULT "|tojson}}";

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

char *template_literal(const char *text)
{
    struct text_stream stream;

    write_literal(text_stream_open(&stream), text);
    return text_stream_close(&stream);
}

char *template_labels(const struct choices *choices)
{
    struct text_stream stream;
    FILE *out = text_stream_open(&stream);

    fputc('{', out);
    for (size_t i = 0; i < choices->count; i++) {
        write_pair(out, choices->at[i].option, choices->at[i].shown);
    }
    fputc('}', out);
    return text_stream_close(&stream);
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
        char *labels = template_labels(choices);

        fprintf(out, "{{ %s.get(" VALUE ")}}", labels, key);
        free(labels);
    } else {
        fprintf(out, "{%%set v=" VALUE "%%}{{v if v in [", key);
        for (size_t i = 0; i < choices->count; i++) {
            fprintf(out, "'%s',", choices->at[i].option);
        }
        fputs("] else none}}", out);
    }
    return text_stream_close(&stream);
}

char *template_first_of(const char *key, const struct choices *choices)
{
    char *labels = template_labels(choices);
    char *template = memory_format(
        "{%%set v=" VALUE "%%}{{ %s.get(v[0]) if v else 'OK' if v==[] else none}}", key, labels);

    free(labels);
    return template;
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
