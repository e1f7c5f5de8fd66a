/* One display's section on its way into the config. */
#ifndef CONFIG_DRAFT_H
#define CONFIG_DRAFT_H

#include "config/loader.h"

#define KEEP_PREFIX "keep_"

enum display_key {
    KEY_PROFILE,
    KEY_LINK,
    KEY_ID,
    KEY_GROUPS,
    KEY_LABEL,
    KEY_AREA,
    KEY_INPUT_LABELS,
    KEY_BAUD,
    KEY_POLL_INTERVAL,
    KEY_WATCH,
    KEY_FULL_POLL_INTERVAL,
    KEY_COMMAND_GAP,
    KEY_TIMEOUT,
    KEY_RETRIES,
    KEY_POWER_SETTLE,
    KEY_COMMAND_TTL,
    KEY_ALLOW_DESTRUCTIVE,
    KEY_PERSISTENT,
    KEY_START_BYTE,
    KEY_MAC,
    KEY_WAKE_ADDRESS,
    DISPLAY_KEY_COUNT,
};

/*
 * [defaults] is read as a draft too, so that its errors show even if no display takes them over.
 * Then, as after a wrong profile, settings.profile is NULL and what depends on it goes unchecked.
 */
struct draft {
    const struct section *section;
    const struct entry *keys[DISPLAY_KEY_COUNT]; /* its own, or else the default */
    const struct entry **keeps;
    size_t keep_count;

    struct display_settings settings;
    struct display_config display;
    struct link_settings link; /* without displays; address is NULL if the link was wrong */
    bool has_address;          /* profile, link and ID are all sound */
};

/* defaults is NULL for [defaults] itself. */
struct draft draft_read(const struct loader *loader, const struct section *section,
                        const struct draft *defaults);

/* Frees all that has not been moved out of it. */
void draft_free(struct draft *draft);

/* The line of the display's own key, or else of its header. */
struct origin draft_origin(const struct draft *draft, enum display_key key);

/* link, id and the other keys that say how the display is reached. Sets has_address. */
void draft_read_reach(const struct loader *loader, struct draft *draft);

/* input_labels, watch and keep_*. */
void draft_read_properties(struct draft *draft);

/* Offers the name of every property of the profile, or of all profiles for NULL. */
void offer_properties(const struct profile *profile, struct nearest *nearest);

void display_config_free(struct display_config *display);

#endif
