#include "config/profile/text_keys.h"

#include "base/array.h"
#include "config/profile/notation.h"
#include "config/profile/pool.h"

#include <stdio.h>
#include <string.h>

#define KEY_OBJECT struct text_section
#define COMMENT_HINT "; a # or ; behind a space is written <23> or <3B>"

enum {
    TEMPLATE_SIZE_MAX = 400
};

void text_keys_read_template(const struct given *given)
{
    const struct entry *entry = given->entry;
    char problem[TEMPLATE_PROBLEM_SIZE];

    if (strlen(entry->value) > TEMPLATE_SIZE_MAX) {
        report_error(entry->where, "%s is longer than %d bytes", entry->key, TEMPLATE_SIZE_MAX);
    } else if (!template_check(entry->value, (unsigned)given->key->min, problem)) {
        report_error(entry->where, "in %s, %s", entry->key, problem);
    } else if ((given->key->min & (PLACEHOLDER_CODE | PLACEHOLDER_ANY)) == PLACEHOLDER_CODE &&
               strchr(entry->value, '|') != NULL) {
        report_error(entry->where, "%s has no alternatives; a bar that is text is written <7C>",
                     entry->key);
    } else if (notation_check_bytes(entry, entry->value)) {
        *(const char **)given->member = pool_keep_text(entry->value);
    }
}

/* codecs/framings/text.h explains the members. */
const struct key text_keys[] = {
    {"get", KEY_TEMPLATE(get, IN_REQUESTS)},
    {"set", KEY_TEMPLATE(form.request, IN_REQUESTS | PLACEHOLDER_VALUE)},
    {"end", KEY_TEMPLATE(form.end, 0)},
    {"prompt", KEY_TEMPLATE(form.prompt, 0)},
    {"reply", KEY_TEMPLATE(form.reply, IN_ANSWERS)},
    {"done", KEY_TEMPLATE(form.done, IN_ANSWERS)},
    {"refused", KEY_TEMPLATE(form.refused, IN_ANSWERS)},
    {"busy", KEY_TEMPLATE(form.busy, IN_ANSWERS)},
    {"wait", KEY_TEMPLATE(form.wait, IN_ANSWERS)},
    {"ignore", KEY_TEMPLATE(form.ignore, IN_ANSWERS)},
    {"codes_keep_case", KEY_FLAG(form.codes_keep_case)},
    {"broadcast_id", KEY_NUMBER(form.broadcast_id, 0, UINT8_MAX)},
    {0},
};

static bool has_needed_keys(const struct text_section *text, struct location where)
{
    const struct {
        const char *given;
        const char *example;
    } needed[] = {{text->get, "get = {code}?<CR>"},
                  {text->form.request, "set = {code} {value}<CR>"},
                  {text->form.end, "end = <CR>"},
                  {text->form.reply, "reply = {code}={value}"}};

    for (size_t i = 0; i < ARRAY_SIZE(needed); i++) {
        if (needed[i].given == NULL) {
            report_error(where, "[text] needs %.*s, as in %s" COMMENT_HINT,
                         (int)strcspn(needed[i].example, " "), needed[i].example,
                         needed[i].example);
            return false;
        }
    }
    return true;
}

static struct location location_of(const struct layer *section, const char *key)
{
    const struct entry *entry = layer_entry(section, key);

    return entry != NULL ? entry->where : section->section->where;
}

/* Whether it is CR or 0D, whose letters no reply ends in. */
static bool lacks_brackets(const char *end)
{
    char name[sizeof("<STX>")];
    uint8_t byte = 0;

    return snprintf(name, sizeof(name), "<%s>", end) < (int)sizeof(name) &&
           template_read_byte(name, &byte) != NULL;
}

/* Found here, a mistake is said once and not for each row. */
static void check_templates(const struct draft *draft, const struct layer *section)
{
    const struct text_section *text = &draft->text;

    if (!template_has(text->form.request, PLACEHOLDER_VALUE)) {
        report_error(location_of(section, "set"), "set needs {value}" COMMENT_HINT);
    } else if (!template_has(text->form.reply, PLACEHOLDER_VALUE)) {
        report_error(location_of(section, "reply"), "reply needs {value}" COMMENT_HINT);
    } else if (template_has(text->get, PLACEHOLDER_ID) != text->form.has_ids) {
        report_error(location_of(section, "get"),
                     "{id} in get and ids in [profile] go together, as in ids = 1..99");
    } else if (lacks_brackets(text->form.end)) {
        report_error(location_of(section, "end"), "a byte stands in brackets, as in end = <%s>",
                     text->form.end);
    }
}

static const struct message *keep_raw_message(const struct text_form *form)
{
    struct message raw;

    memset(&raw, 0, sizeof(raw));
    raw.writes = raw.raw = raw.once = raw.in_standby = true;
    raw.form = pool_keep(form, sizeof(*form));
    return pool_keep(&raw, sizeof(raw));
}

bool text_keys_read(struct draft *draft)
{
    const struct stack *stack = draft->stack;
    const size_t faults = stack->diagnostics->fault_count;
    struct text_section *text = &draft->text;
    const struct layer *section = sections_apply(stack, "text", text_keys, draft->dialect, text);

    if (draft->dialect->codec != &codec_text) {
        if (section != NULL) {
            report_error(section->section->where, "[text] is only for codec = text");
        }
        return true;
    }
    if (section == NULL) {
        report_error(stack_location(stack, 0),
                     "codec = text needs [text], with get, set, end and reply");
        return false;
    }
    text->form.has_ids = draft->profile.max_id > 0;
    if (stack->diagnostics->fault_count == faults &&
        has_needed_keys(text, section->section->where)) {
        check_templates(draft, section);
    }
    if (text->form.done == NULL) {
        draft->profile.codec = &codec_text_unanswered;
    }
    draft->profile.raw = keep_raw_message(&text->form);
    return stack->diagnostics->fault_count == faults;
}

static const char *or_else(const char *own, const char *usual)
{
    return own != NULL ? own : usual;
}

void text_keys_finish_row(struct row *row)
{
    const struct text_section *text = &row->draft->text;
    struct text_form form;

    if (row->draft->dialect->codec != &codec_text) {
        return;
    }
    memcpy(&form, &text->form, sizeof(form));
    form.request = or_else(row->get_template, text->get);
    form.reply = or_else(row->reply_template, form.reply);
    row->get.form = pool_keep(&form, sizeof(form));

    form.request = or_else(row->set_template, text->form.request);
    form.done = or_else(row->done_template, form.done);
    row->set.form = row->select.form = pool_keep(&form, sizeof(form));
}
