/* The options of an entity, each under a text that Home Assistant can show and tell apart. */
#ifndef MQTT_DISCOVERY_CHOICES_H
#define MQTT_DISCOVERY_CHOICES_H

#include "config/config.h"

enum {
    CHOICE_SIZE = 256 /* Home Assistant's limit on a state */
};

struct choice {
    const char *option;
    const char *label; /* what it should be called, or NULL */
    char shown[CHOICE_SIZE];
};

/* Start zeroed, add them all, and then name them. The caller frees at. */
struct choices {
    struct choice *at;
    size_t count;
    bool renamed; /* some are not shown by their own names */
};

/* Neither text is copied. An option that is there already is left out. */
void choices_add(struct choices *choices, const char *option, const char *label);

/* Without a usable label, a choice is shown as "HDMI 1" if worded, and otherwise as "hdmi1". */
void choices_name(struct choices *choices, bool worded);

/* A setting's writable options, or all of a reading's, with the display's input_labels applied. */
struct choices choices_of(const struct property *property, const struct display_config *display,
                          bool worded);

struct choices choices_of_scenes(const struct display_config *display);

#endif
