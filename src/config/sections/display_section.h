/* One display's section on its way into the config. */
#ifndef CONFIG_SECTIONS_DISPLAY_SECTION_H
#define CONFIG_SECTIONS_DISPLAY_SECTION_H

#include "config/sections/sections.h"

enum display_key {
    KEY_PROFILE,
    KEY_LINK,
    KEY_ID,
    KEY_GROUPS,
    KEY_LABEL,
    KEY_AREA,
    KEY_HOURS,
    KEY_STAGGER,
    KEY_INPUTS,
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
    KEY_ALLOW_RAW,
    KEY_PERSISTENT,
    KEY_START_BYTE,
    KEY_MAC,
    KEY_WAKE_ADDRESS,
    KEY_USERNAME,
    KEY_PASSWORD,
    KEY_PASSWORD_FILE,
    KEY_DIGEST,
    DISPLAY_KEY_COUNT,
};

/*
 * [defaults] is read in the same way, so that its errors show even if no display takes them over.
 * Then, as after a wrong profile, settings.profile is NULL and what depends on it goes unchecked.
 */
struct display_section {
    const struct section *ini;
    bool is_defaults;
    const struct entry *keys[DISPLAY_KEY_COUNT]; /* its own, or else the default */
    const struct entry **property_keys;          /* keep_<property> and max_<property> */
    size_t property_key_count;

    struct display_settings settings;
    struct display_config config;
    struct link_settings link; /* without displays; address is NULL if the link was wrong */
    bool has_address;          /* profile, link and ID are all sound */
};

/* defaults is NULL for [defaults] itself, which is left without display_properties_read(). */
struct display_section display_section_read(const struct loader *loader, const struct section *ini,
                                            const struct display_section *defaults);

/* Frees all that has not been moved out of it. */
void display_section_free(struct display_section *section);

/* The line of the display's own key, or else of its header. */
struct location display_section_location(const struct display_section *section,
                                         enum display_key key);

/* Parts of display_section_read(), in display_connection.c and display_properties.c. */
void display_connection_read(const struct loader *loader, struct display_section *section);
void display_properties_read(const struct config *config, struct display_section *section);

#endif
