#include "config/diagnostics.h"

#include "base/memory.h"
#include "base/text.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum {
    DIAGNOSTIC_SIZE = 512,
    ERRORS_LISTED = 1000,
    WARNINGS_LISTED = 3, /* of each kind */
};

struct diagnostic {
    char *text;
    const char *file;
    unsigned line;
    size_t order;
    bool is_error;
    size_t alike; /* on the first warning of a kind: how many there were */
};

static char *locate(struct location where, const char *cause)
{
    const char *path = where.file != NULL ? where.file : where.diagnostics->path;
    const char *place = where.variable != NULL ? where.variable : path;
    char *text = where.line > 0  ? memory_format("%s:%u: %s", path, where.line, cause)
                 : place != NULL ? memory_format("%s: %s", place, cause)
                                 : memory_copy_text(cause);

    text_sanitise(text);
    return text;
}

bool diagnostics_are_full(const struct diagnostics *diagnostics)
{
    return diagnostics->error_count > ERRORS_LISTED;
}

static bool is_listed(struct diagnostics *all, const char *warning_format)
{
    const size_t first = index_add(&all->kinds, warning_format, all->count);

    return first == all->count || ++all->list[first].alike <= WARNINGS_LISTED;
}

__attribute__((format(printf, 3, 0))) static void add(struct location where, bool is_error,
                                                      const char *format, va_list arguments)
{
    struct diagnostics *all = where.diagnostics;
    char cause[DIAGNOSTIC_SIZE];

    all->fault_count += is_error;
    if (diagnostics_are_full(all)) {
        return;
    }
    vsnprintf(cause, sizeof(cause), format, arguments);
    char *text = locate(where, cause);
    const size_t known = index_count(&all->seen);
    const bool is_new = index_add(&all->seen, text, known) == known;

    if (is_new && (is_error ? ++all->error_count <= ERRORS_LISTED : is_listed(all, format))) {
        all->list = memory_grow(all->list, all->count, sizeof(*all->list));
        all->list[all->count] = (struct diagnostic){.text = text,
                                                    .file = where.file != NULL ? where.file : "",
                                                    .line = where.line,
                                                    .order = all->count,
                                                    .is_error = is_error,
                                                    .alike = 1};
        all->count++;
    } else {
        free(text);
    }
}

void report_error(struct location where, const char *format, ...)
{
    va_list arguments;

    va_start(arguments, format);
    add(where, true, format, arguments);
    va_end(arguments);
}

void report_warning(struct location where, const char *format, ...)
{
    va_list arguments;

    va_start(arguments, format);
    add(where, false, format, arguments);
    va_end(arguments);
}

static int by_line(const void *left, const void *right)
{
    const struct diagnostic *a = left;
    const struct diagnostic *b = right;

    if (strcmp(a->file, b->file) != 0) {
        return strcmp(a->file, b->file);
    }
    if (a->line != b->line) {
        return a->line < b->line ? -1 : 1;
    }
    return (a->order > b->order) - (a->order < b->order);
}

void diagnostics_deliver(struct diagnostics *diagnostics, diagnostic_handler *handler,
                         void *context)
{
    if (diagnostics->count > 0) {
        qsort(diagnostics->list, diagnostics->count, sizeof(*diagnostics->list), by_line);
    }
    for (size_t i = 0; i < diagnostics->count; i++) {
        struct diagnostic *diagnostic = &diagnostics->list[i];
        if (diagnostic->alike > WARNINGS_LISTED) {
            char *counted = memory_format("%s (%zu like this; the first %d are shown)",
                                          diagnostic->text, diagnostic->alike, WARNINGS_LISTED);
            free(diagnostic->text);
            diagnostic->text = counted;
        }
        handler(context, diagnostic->is_error, diagnostic->text);
        free(diagnostic->text);
    }
    if (diagnostics_are_full(diagnostics)) {
        char *text = locate((struct location){.diagnostics = diagnostics},
                            "there are more errors; fix these first");
        handler(context, true, text);
        free(text);
    }
    free(diagnostics->list);
    index_free(&diagnostics->seen);
    index_free(&diagnostics->kinds);
}

static void print(void *context, bool is_error, const char *text)
{
    (void)context;
    (void)is_error;
    fprintf(stderr, "%s\n", text);
}

void diagnostics_assert_none(struct diagnostics *diagnostics)
{
    const bool are_none = diagnostics->count == 0;

    diagnostics_deliver(diagnostics, print, NULL);
    if (!are_none) {
        abort();
    }
}
