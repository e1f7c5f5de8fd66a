/* The inputs that a display lists and names itself, as a PJLink device does. */
#ifndef BRIDGE_OWN_INPUTS_H
#define BRIDGE_OWN_INPUTS_H

#include "bridge/served_display.h"
#include "mqtt/json.h"

/*
 * A display's config as its list amends it, for one use. Without a list, both are the plain one. It
 * points into itself, so it must not be moved.
 */
struct own_inputs {
    struct display_config labelled; /* for commands: the display's names join input_labels */
    struct display_config offered;  /* for info and discovery: also no inputs but the listed */

    /* None of this is in the pool, which a display that keeps changing its list would fill. */
    struct input_list *list;
    struct option_code *options;
    struct property *rows;
    struct profile profile;
    struct display_settings settings;
};

/* Fills only labelled, which is cheaper. */
void own_inputs_init_labelled(struct own_inputs *own, const struct served_display *served);

void own_inputs_init(struct own_inputs *own, const struct served_display *served);

void own_inputs_free(struct own_inputs *own);

/* Makes the refusal of a value for input list the display's own inputs, not all of the profile's.
 */
void own_inputs_explain(const struct served_display *served, struct result *refusal);

/* Many give no list in standby, so after a restart the list is taken from the retained info. */
void own_inputs_recall(struct served_display *served, const cJSON *info);

#endif
