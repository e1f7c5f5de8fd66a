/* The part of `check` that is about scenes. */
#ifndef CLI_CHECK_SCENES_H
#define CLI_CHECK_SCENES_H

#include "config/config.h"

/* Prints the value of a key such as at_open, and ends the line. */
void check_print_settings(const struct setting_list *list);

/* Prints each [scene] section, with what it does to each display as comments. */
void check_print_scenes(const struct config *config);

#endif
