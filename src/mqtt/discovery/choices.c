#include "mqtt/discovery/choices.h"

#include "base/array.h"
#include "base/memory.h"
#include "base/text.h"
#include "codecs/wording.h"

#include <stdio.h>
#include <string.h>
#include <strings.h>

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

void choices_add(struct choices *choices, const char *option, const char *label)
{
    for (size_t i = 0; i < choices->count; i++) {
        if (strcmp(choices->at[i].option, option) == 0) {
            return;
        }
    }
    choices->at = memory_grow(choices->at, choices->count, sizeof(*choices->at));

    struct choice *choice = &choices->at[choices->count++];

    choice->option = option;
    choice->label = label;
    text_copy(choice->shown, sizeof(choice->shown), option);
}

/* False if the text is empty or belongs to another choice. */
static bool show_as(const struct choices *choices, struct choice *choice, const char *text)
{
    char shown[CHOICE_SIZE];

    copy_stripped(shown, text);
    if (is_reserved(shown)) {
        char word[sizeof("unavailable")];

        text_copy(word, sizeof word, shown);
        snprintf(shown, sizeof shown, "(%s)", word);
    }
    if (shown[0] == '\0' || (strcmp(shown, choice->shown) != 0 && is_shown(choices, shown))) {
        return false;
    }
    text_copy(choice->shown, sizeof choice->shown, shown);
    return true;
}

void choices_name(struct choices *choices, bool worded)
{
    char words[WORDING_SIZE];

    for (size_t i = 0; i < choices->count; i++) {
        struct choice *choice = &choices->at[i];
        const bool is_named =
            (choice->label != NULL && show_as(choices, choice, choice->label)) ||
            (worded && show_as(choices, choice, wording_label(choice->option, words)));

        if (!is_named && is_reserved(choice->option)) {
            show_as(choices, choice, choice->option);
        }
        choices->renamed |= strcmp(choice->shown, choice->option) != 0;
    }
}

struct choices choices_of(const struct property *property, const struct display_config *display,
                          bool worded)
{
    const bool is_input = strcmp(property->name, "input") == 0;
    struct choices choices = {0};

    for (const struct option_code *option = property->options; option->name; option++) {
        if (!option->read_only || property->set == NULL) {
            choices_add(&choices, option->name,
                        is_input ? config_label_of_input(display, option->name) : NULL);
        }
    }
    choices_name(&choices, worded);
    return choices;
}

struct choices choices_of_scenes(const struct display_config *display)
{
    struct choices choices = {0};

    choices_add(&choices, NO_SCENE, "No scene");
    for (size_t i = 0; i < display->scene_count; i++) {
        choices_add(&choices, display->scenes[i].scene->name, NULL);
    }
    choices_name(&choices, true);
    return choices;
}
