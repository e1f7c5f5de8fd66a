/* A key that lists settings, as at_open and a scene's set do: "input: hdmi1, volume: 20%". */
#ifndef CONFIG_SECTIONS_SETTING_LIST_H
#define CONFIG_SECTIONS_SETTING_LIST_H

#include "config/config.h"
#include "config/ini.h"

/* Once all displays are read. entry may be NULL. It leaves out a setting that nothing accepts, so
 * that this is not reported again for each display. */
struct setting_list setting_list_read(const struct config *config, const struct entry *entry);

bool setting_list_names(const struct setting_list *list, const char *property);

/* Whether the display is to get a setting of that entry, and as what. Reports a value that it
 * cannot take, but not a property that it lacks. */
bool setting_suits(const struct entry *entry, const struct setting *setting,
                   const struct display_config *display, struct goal *goal);

void goals_add(struct goals *goals, struct goal goal);

#endif
