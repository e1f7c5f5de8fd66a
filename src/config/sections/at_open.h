/* The key at_open of [hours NAME]: the settings that each opening writes. */
#ifndef CONFIG_SECTIONS_AT_OPEN_H
#define CONFIG_SECTIONS_AT_OPEN_H

#include "config/config.h"
#include "config/ini.h"

void at_open_read(const struct entry *entry, struct hours_config *hours);

/* Once all displays are read. Drops a setting that nothing accepts, so that it is not reported
 * again for each display. */
void at_open_check_values(const struct config *config, struct location where,
                          struct hours_config *hours);

/* Checks the settings against one display that has hours. */
void at_open_check_display(struct location where, const struct display_config *display);

#endif
