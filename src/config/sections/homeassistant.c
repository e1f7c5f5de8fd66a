/* [homeassistant]. */
#include "config/sections/sections.h"

#include "base/memory.h"

enum key {
    ENABLED,
    PREFIX,
    KEY_COUNT,
};

static const char *const names[KEY_COUNT] = {"enabled", "prefix"};
const struct section_keys homeassistant_section_keys = {"[homeassistant]", names, KEY_COUNT, false};

void homeassistant_section_read(struct loader *loader, const struct section *section)
{
    const struct entry *keys[KEY_COUNT] = {0};
    struct config *config = loader->config;

    keys_assign(section, &homeassistant_section_keys, keys);

    config->discovery_enabled = true;
    entry_boolean(keys[ENABLED], &config->discovery_enabled);
    config->discovery_prefix = memory_copy_text("homeassistant");
    entry_topic(keys[PREFIX], &config->discovery_prefix);
}
