#include "support/loaded.h"

#include "config/load.h"

#include <stdio.h>
#include <string.h>

#define FILE_NAME "site.ini"

static void note(void *context, bool is_error, const char *text)
{
    struct loaded *loaded = context;
    const char **said = is_error ? &loaded->errors : &loaded->warnings;
    const char *name = strstr(text, FILE_NAME ":");

    *said = textf("%s%s\n", *said, name != NULL ? name + strlen(FILE_NAME) : text);
}

static void free_config(void *config)
{
    config_free(config);
}

struct loaded load_path(const char *path)
{
    struct loaded loaded = {.errors = "", .warnings = ""};

    loaded.config = harness_defer(free_config, config_load(path, note, &loaded));
    ck_assert((loaded.config == NULL) == (loaded.errors[0] != '\0'));
    return loaded;
}

struct loaded load_bytes(const void *bytes, size_t size)
{
    const char *path = temp_path(FILE_NAME);
    FILE *file = fopen(path, "wb");

    ck_assert_ptr_nonnull(file);
    ck_assert_uint_eq(fwrite(bytes, 1, size, file), size);
    ck_assert_int_eq(fclose(file), 0);
    return load_path(path);
}

struct loaded load_text(const char *text)
{
    return load_bytes(text, strlen(text));
}

const struct config *load_valid(const char *text)
{
    const struct loaded loaded = load_text(text);

    ck_assert_str_eq(loaded.errors, "");
    return loaded.config;
}

void assert_refused(struct diagnostic_case wrong)
{
    const struct loaded loaded = load_text(wrong.text);

    assert_contains(loaded.errors, wrong.said);
    ck_assert_msg(count_text(loaded.errors, "\n") == 1, "more than one error: %s", loaded.errors);
}

void assert_warned(struct diagnostic_case doubtful)
{
    const struct loaded loaded = load_text(doubtful.text);

    ck_assert_str_eq(loaded.errors, "");
    ck_assert_str_eq(loaded.warnings, doubtful.said);
}
