/* [homeassistant]. */
#include "config/loader.h"

#include "base/memory.h"

enum key {
    ENABLED,
    PREFIX,
    KEY_COUNT,
};

static const char *const names[KEY_COUNT] = {"enabled", "prefix"};
const struct key_names discovery_keys = {names, KEY_COUNT};

void discovery_read(struct loader *loader, const struct section *section)
{
    const struct entry *keys[KEY_COUNT] = {0};
    struct config *config = loader->config;

    entries_sort(section, discovery_keys, keys);

    config->discovery_enabled = true;
    entry_boolean(keys[ENABLED], &config->discovery_enabled);
    config->discovery_prefix = memory_copy_text("homeassistant");
    entry_topic(keys[PREFIX], &config->discovery_prefix);
}
