/* The display keys inputs and input_labels. A default skips the inputs that a display lacks. */
#include "config/sections/display_inputs.h"

#include "base/memory.h"
#include "config/list.h"
#include "config/profile/dialect.h"
#include "config/profile/options.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

enum {
    INPUT_LABEL_MAX = 255 /* Home Assistant's limit for a state */
};

static const struct option_code *inputs_of(const struct profile *profile)
{
    static const struct option_code none[] = {{0}};
    const struct property *input = profile_property(profile, "input");

    return input != NULL ? input->options : none;
}

/* If the profile has no such input, name gets the nearest one as its hint. */
static const struct option_code *find_input(const struct profile *profile, struct nearest *name)
{
    const struct option_code *found = option_find(inputs_of(profile), name->word);

    for (const struct option_code *input = inputs_of(profile); !found && input->name; input++) {
        if (!input->read_only) {
            nearest_offer(name, input->name);
        }
    }
    return found;
}

bool display_inputs_know(const struct config *config, struct nearest *name)
{
    for (size_t i = 0; i < config->link_count; i++) {
        for (size_t k = 0; k < config->links[i].display_count; k++) {
            if (option_find(inputs_of(config->links[i].displays[k].profile), name->word) != NULL) {
                return true;
            }
        }
    }
    for (const struct profile *const *profile = profiles_shipped(); *profile != NULL; profile++) {
        if (find_input(*profile, name) != NULL) {
            return true;
        }
    }
    return false;
}

static void offer_input(struct adaptation *adaptation, const struct entry *entry,
                        struct option_code input)
{
    const struct option_code *same_code = option_by_code(adaptation->inputs, input.code);
    char code[OPTION_CODE_TEXT_SIZE];

    if (!input.read_only && option_find(adaptation->inputs, input.name) != NULL) {
        report_error(entry->where, "inputs names %s twice", input.name);
    } else if (same_code != NULL) {
        report_error(entry->where, "%s and %s both have the code %s on %s", same_code->name,
                     input.name, options_code_text(&input, code), adaptation->stock->name);
    } else if (adaptation->input_count == ADAPTED_INPUTS_MAX) {
        report_error(entry->where, "a display can have at most %d inputs", ADAPTED_INPUTS_MAX);
    } else {
        adaptation->inputs[adaptation->input_count++] = input;
    }
}

static bool read_code(const struct profile *profile, const struct entry *entry, const char *text,
                      struct option_code *input)
{
    if (dialect_of(profile->codec)->options == NOTATION_WORDS) {
        return notation_word(entry, text, input);
    }
    if (!notation_is_code(text, &input->code)) {
        report_error(entry->where,
                     "the code of %s is hex, as in usb_c: 1F, not '%.60s'; labels belong in "
                     "input_labels",
                     input->name, text);
        return false;
    }
    if (input->code > UINT8_MAX && !profile_property(profile, "input")->field.wide) {
        report_error(entry->where, "the code of %s is at most FF on %s", input->name,
                     profile->name);
        return false;
    }
    return true;
}

/* Some models report an input under another code than selects it, which may select another. */
static bool reads_other_codes(const struct profile *profile)
{
    const struct option_code *input = inputs_of(profile);

    while (input->name != NULL && input->write_code == 0) {
        input++;
    }
    return input->name != NULL;
}

/* Turns the code that is sent into the pair. read is the text of the other code, or NULL. */
static bool pair_codes(const struct profile *profile, const struct entry *entry, const char *read,
                       struct option_code *input)
{
    input->write_code = input->code;
    input->sent_word = input->word;
    if (read != NULL) {
        const bool is_read = read_code(profile, entry, read, input);

        /* A write_code of 0 stands for none. */
        if (is_read && input->write_code == 0 && input->code != 0) {
            report_error(entry->where, "%s cannot be sent as 00 and read as another code",
                         input->name);
            return false;
        }
        return is_read;
    }
    for (const struct option_code *listed = inputs_of(profile); listed->name != NULL; listed++) {
        if (!listed->read_only && options_as_sent(listed).code == input->write_code) {
            input->code = listed->code;
            input->word = listed->word;
        }
    }
    return true;
}

/* Codes after the first are only read. */
static void read_codes(struct adaptation *adaptation, const struct entry *entry, const char *name,
                       const char *text)
{
    const struct profile *profile = adaptation->stock;
    struct option_code input = {.name = name};

    if (profile_property(profile, "input")->field.wide && !notation_check_twins(entry, text)) {
        return;
    }
    char *codes = memory_copy_text(text);
    char *rest = NULL;

    for (const char *code = strtok_r(codes, " ", &rest);
         code != NULL && read_code(profile, entry, code, &input);
         code = strtok_r(NULL, " ", &rest)) {
        if (!input.read_only && reads_other_codes(profile) &&
            !pair_codes(profile, entry, strtok_r(NULL, " ", &rest), &input)) {
            break;
        }
        offer_input(adaptation, entry, input);
        input = (struct option_code){.name = name, .read_only = true};
    }
    free(codes);
}

static void read_coded_input(struct adaptation *adaptation, const struct entry *entry, char *name,
                             const char *text)
{
    const size_t size = strspn(name, NAME_LETTERS " ");

    if (!isalnum((unsigned char)name[0]) || name[size] != '\0' || size >= VALUE_TEXT_SIZE) {
        report_error(entry->where, "an input's name takes 1 to %d of a-z 0-9 _, not '%.60s'",
                     VALUE_TEXT_SIZE - 1, name);
    } else if (text[0] == '\0') {
        report_error(entry->where, "the code of %s is missing; write it as in usb_c: 1F", name);
    } else if (adaptation->stock != NULL) {
        read_codes(adaptation, entry, options_spell(inputs_of(adaptation->stock), name), text);
    }
}

static void read_listed_input(const struct config *config, struct adaptation *adaptation,
                              const struct entry *entry, const char *text)
{
    const struct profile *profile = adaptation->stock;
    struct nearest name = {.word = text};
    const struct option_code *input = profile != NULL ? find_input(profile, &name) : NULL;

    if (input != NULL) {
        offer_input(adaptation, entry, *input);
    } else if (profile != NULL ? !entry->inherited : !display_inputs_know(config, &name)) {
        report_error(entry->where, "%s has %s input '%.60s'%s",
                     profile != NULL ? profile->name : "no profile", profile != NULL ? "no" : "an",
                     text,
                     name.best != NULL ? name.hint : "; add it with its code, as in usb_c: 1F");
    }
}

/* Whether an item such as "hdmi2" or "hdmi2: Laptop" begins with the name of an input. */
static bool names_an_input(char *item)
{
    struct nearest name = {.word = list_split(item).name};

    return display_inputs_know(&(struct config){0}, &name);
}

void display_inputs_read(const struct config *config, const struct entry *entry,
                         struct adaptation *adaptation)
{
    const struct profile *profile = adaptation->stock;

    if (profile != NULL && profile_property(profile, "input") == NULL) {
        if (entry_is_set(entry) && !entry->inherited) {
            report_error(entry->where, "%s cannot choose an input; remove inputs", profile->name);
        }
        return;
    }
    entry_check_list_uncut(entry, names_an_input);
    for (struct list list = list_of(entry); list_next(&list);) {
        const struct list_pair pair = list_split(list.item);
        if (pair.value != NULL) {
            read_coded_input(adaptation, entry, pair.name, pair.value);
        } else {
            read_listed_input(config, adaptation, entry, pair.name);
        }
    }
}

static void add_label(struct display_section *section, const struct option_code *input,
                      const char *label)
{
    struct display_config *display = &section->config;
    const struct location where = section->keys[KEY_INPUT_LABELS]->where;
    const struct option_code *namesake = option_find(inputs_of(section->settings.profile), label);

    for (size_t i = 0; i < display->input_label_count; i++) {
        if (display->input_labels[i].input == input->name) {
            report_error(where, "input_labels names %s twice", input->name);
            return;
        }
    }
    if (config_input_of_label(display, label) != NULL) {
        report_error(where, "two inputs have the label '%.60s'", label);
    } else if (namesake != NULL && namesake != input) {
        report_error(where, "the label '%.60s' of %s is the name of the input %s", label,
                     input->name, namesake->name);
    } else {
        display->input_labels = memory_grow(display->input_labels, display->input_label_count,
                                            sizeof(*display->input_labels));
        display->input_labels[display->input_label_count++] =
            (struct input_label){.input = input->name, .label = memory_copy_text(label)};
    }
}

/* Warns of "hdmi1: Apple TV; hdmi2: Laptop", which reads as a single label. */
static void check_label_is_one(const struct entry *entry, const char *label)
{
    const char *semicolon = strchr(label, ';');
    char *rest = memory_copy_text(semicolon != NULL ? semicolon + 1 : "");

    if (strpbrk(rest, ":=") != NULL && names_an_input(rest)) {
        report_warning(entry->where, "'%.60s' is one label; separate the inputs with commas",
                       label);
    }
    free(rest);
}

static bool label_is_sound(const struct entry *entry, const char *name, const char *label)
{
    if (label[0] == '"') {
        report_error(entry->where,
                     "double quotes go around the whole of input_labels, not one label");
        return false;
    }
    if (label[0] == '\0' || strlen(label) > INPUT_LABEL_MAX) {
        report_error(entry->where,
                     "'%.60s' needs a label of 1 to 255 bytes without a comma, as in "
                     "hdmi1: Apple TV, hdmi2: Laptop",
                     name);
        return false;
    }
    check_label_is_one(entry, label);
    return true;
}

static void read_label(const struct config *config, struct display_section *section, char *item)
{
    const struct entry *entry = section->keys[KEY_INPUT_LABELS];
    const struct entry *inputs = section->keys[KEY_INPUTS];
    const struct profile *profile = section->settings.profile;
    const struct list_pair pair = list_split(item);
    struct nearest name = {.word = pair.name};
    const char *label = pair.value != NULL ? pair.value : "";

    if (!label_is_sound(entry, name.word, label)) {
        return;
    }
    if (profile == NULL) {
        const bool is_added = entry_is_set(inputs) && strcasestr(inputs->value, name.word) != NULL;
        if (!is_added && !display_inputs_know(config, &name)) {
            report_error(entry->where, "no profile has an input '%.60s'%s", name.word, name.hint);
        }
        return;
    }
    const struct option_code *input = find_input(profile, &name);
    if (input != NULL) {
        add_label(section, input, label);
    } else if (!entry->inherited && section->settings.inputs_given) {
        report_error(entry->where, "'%.60s' is not among the inputs on line %u%s", name.word,
                     inputs->where.line, name.hint);
    } else if (!entry->inherited) {
        report_error(entry->where, "%s has no input '%.60s'%s", profile->name, name.word,
                     name.hint);
    }
}

void display_inputs_read_labels(const struct config *config, struct display_section *section)
{
    const struct entry *entry = section->keys[KEY_INPUT_LABELS];

    entry_check_uncut(entry);
    entry_check_list_uncut(entry, names_an_input);
    for (struct list list = list_of(entry); list_next(&list);) {
        read_label(config, section, list.item);
    }
}
