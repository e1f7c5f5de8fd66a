/*
 * The Jinja templates between an entity and the bridge's topics. Each copes with a cleared state,
 * a null and a value that the entity cannot show: Home Assistant logs an error for all of those.
 * What these functions return is the caller's to free.
 */
#ifndef MQTT_DISCOVERY_ENTITY_TEMPLATE_H
#define MQTT_DISCOVERY_ENTITY_TEMPLATE_H

#include "config/config.h"

enum {
    CHOICE_SIZE = 256 /* Home Assistant's limit on a state */
};

/* An option of an enum, and what Home Assistant calls it. */
struct choice {
    const char *option;
    char shown[CHOICE_SIZE];
};

struct choices {
    struct choice *at;
    size_t count;
    bool renamed; /* some are not shown by their own names */
};

/* A setting's writable options, or all of a reading's, with the display's input_labels applied. */
struct choices choices_of(const struct property *property, const struct display_config *display);

char *template_plain(const char *key);
char *template_switch(const char *key);
char *template_number(const char *key, int32_t min, int32_t max);
char *template_text(const char *key);
char *template_choice(const char *key, const struct choices *choices);

/* Maps a renamed choice back to its option, for a command. */
char *template_choice_command(const struct choices *choices);

/* These are constants, and not to be freed. */
extern const char template_power[];
extern const char template_text_command[];
extern const char template_problem[];
extern const char template_problem_attributes[];
extern const char template_result_event[];
extern const char template_result_status[];
extern const char template_result_attributes[];

#endif
