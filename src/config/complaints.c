#include "config/complaints.h"

#include "base/memory.h"
#include "base/text.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>

enum {
    CAUSE_SIZE = 512,
    ERRORS_LISTED = 1000,
    WARNINGS_LISTED = 3, /* of each kind */
};

struct complaint {
    char *text;
    unsigned line;
    size_t order;
    bool is_error;
    size_t alike; /* on the first warning of a kind: how many there were */
};

static char *locate(struct origin origin, const char *cause)
{
    const char *path = origin.complaints->path;
    char *text = origin.line > 0
                     ? memory_format("%s:%u: %s", path, origin.line, cause)
                     : memory_format("%s: %s", origin.variable ? origin.variable : path, cause);

    text_sanitise(text);
    return text;
}

bool complaints_are_full(const struct complaints *complaints)
{
    return complaints->error_count > ERRORS_LISTED;
}

static bool is_listed(struct complaints *all, const char *warning_format)
{
    const size_t first = index_add(&all->kinds, warning_format, all->count);

    return first == all->count || ++all->list[first].alike <= WARNINGS_LISTED;
}

__attribute__((format(printf, 3, 0))) static void add(struct origin origin, bool is_error,
                                                      const char *format, va_list arguments)
{
    struct complaints *all = origin.complaints;
    char cause[CAUSE_SIZE];

    if (complaints_are_full(all)) {
        return;
    }
    vsnprintf(cause, sizeof(cause), format, arguments);
    char *text = locate(origin, cause);
    const size_t known = index_count(&all->seen);
    const bool is_new = index_add(&all->seen, text, known) == known;

    if (is_new && (is_error ? ++all->error_count <= ERRORS_LISTED : is_listed(all, format))) {
        all->list = memory_grow(all->list, all->count, sizeof(*all->list));
        all->list[all->count] = (struct complaint){.text = text,
                                                   .line = origin.line,
                                                   .order = all->count,
                                                   .is_error = is_error,
                                                   .alike = 1};
        all->count++;
    } else {
        free(text);
    }
}

void say_error(struct origin origin, const char *format, ...)
{
    va_list arguments;

    va_start(arguments, format);
    add(origin, true, format, arguments);
    va_end(arguments);
}

void say_warning(struct origin origin, const char *format, ...)
{
    va_list arguments;

    va_start(arguments, format);
    add(origin, false, format, arguments);
    va_end(arguments);
}

static int by_line(const void *left, const void *right)
{
    const struct complaint *a = left;
    const struct complaint *b = right;

    if (a->line != b->line) {
        return a->line < b->line ? -1 : 1;
    }
    return (a->order > b->order) - (a->order < b->order);
}

void complaints_deliver(struct complaints *complaints, config_complaint *to, void *context)
{
    if (complaints->count > 0) {
        qsort(complaints->list, complaints->count, sizeof(*complaints->list), by_line);
    }
    for (size_t i = 0; i < complaints->count; i++) {
        struct complaint *complaint = &complaints->list[i];
        if (complaint->alike > WARNINGS_LISTED) {
            char *counted = memory_format("%s (%zu like this; the first %d are shown)",
                                          complaint->text, complaint->alike, WARNINGS_LISTED);
            free(complaint->text);
            complaint->text = counted;
        }
        to(context, complaint->is_error, complaint->text);
        free(complaint->text);
    }
    if (complaints_are_full(complaints)) {
        char *text = locate((struct origin){.complaints = complaints},
                            "there are more errors; fix these first");
        to(context, true, text);
        free(text);
    }
    free(complaints->list);
    index_free(&complaints->seen);
    index_free(&complaints->kinds);
}
