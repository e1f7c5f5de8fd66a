/*
 * The Jinja templates between an entity and the bridge's topics. Each copes with a cleared state,
 * a null and a value that the entity cannot show: Home Assistant logs an error for all of those.
 * What these functions return is the caller's to free.
 */
#ifndef MQTT_DISCOVERY_ENTITY_TEMPLATE_H
#define MQTT_DISCOVERY_ENTITY_TEMPLATE_H

#include "mqtt/discovery/choices.h"

/* A text as a Jinja string, escaped so that a user's label cannot become template code. */
char *template_literal(const char *text);

/* A Jinja dictionary from each option to the text that it is shown as. */
char *template_labels(const struct choices *choices);

char *template_plain(const char *key);
char *template_switch(const char *key);
char *template_number(const char *key, int32_t min, int32_t max);
char *template_text(const char *key);
char *template_choice(const char *key, const struct choices *choices);

/* Shows the first name in an array, and "OK" for an empty one. */
char *template_first_of(const char *key, const struct choices *choices);

/* Maps a renamed choice back to its option, for a command. */
char *template_choice_command(const struct choices *choices);

/* These are constants, and not to be freed. */
extern const char template_power[];
extern const char template_text_command[];
extern const char template_share_command[];
extern const char template_problem[];
extern const char template_problem_attributes[];
extern const char template_result_event[];
extern const char template_result_status[];
extern const char template_result_attributes[];

#endif
