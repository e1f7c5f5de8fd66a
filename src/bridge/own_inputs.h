/* A display's config as its own list of inputs amends it. It is made for one use, and then freed.
 */
#ifndef BRIDGE_OWN_INPUTS_H
#define BRIDGE_OWN_INPUTS_H

#include "bridge/served_display.h"

/* It points into itself, so it must not be moved. Without a list, both configs are the plain one.
 */
struct own_inputs {
    struct display_config labelled; /* for commands: the display's names join input_labels */
    struct display_config offered;  /* for info and discovery: also no inputs but the listed */

    struct input_list *list;
    struct display_settings settings;
    struct profile profile;
    struct property *rows;
    struct option_code *options;
};

void own_inputs_init(struct own_inputs *own, const struct served_display *served);
void own_inputs_free(struct own_inputs *own);

#endif
