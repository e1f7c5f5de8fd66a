/* [bridge]. */
#include "config/sections/sections.h"

#include "base/array.h"

#include <limits.h>
#include <unistd.h>

enum key {
    ID,
    LOG_LEVEL,
    TELEMETRY_INTERVAL,
    KEY_COUNT,
};

static const char *const names[KEY_COUNT] = {"id", "log_level", "telemetry_interval"};
const struct section_keys bridge_section_keys = {"[bridge]", names, KEY_COUNT, false};

void bridge_section_read(struct loader *loader, const struct section *section)
{
    const char *const levels[] = {log_level_name(LOG_LEVEL_ERROR),
                                  log_level_name(LOG_LEVEL_WARNING), log_level_name(LOG_LEVEL_INFO),
                                  log_level_name(LOG_LEVEL_DEBUG)};
    const struct entry *keys[KEY_COUNT] = {0};
    struct config *config = loader->config;
    char host[HOST_NAME_MAX + 1] = "";
    size_t level = LOG_LEVEL_INFO;

    keys_assign(section, &bridge_section_keys, keys);

    if (!loader->uses_machine || gethostname(host, sizeof(host)) != 0) {
        host[0] = '\0';
    }
    config->bridge_id = name_from(host[0] != '\0' ? host : "localhost");
    if (entry_text(keys[ID], &config->bridge_id) && !name_is_valid(config->bridge_id)) {
        report_error(keys[ID]->where, "the bridge's id takes " NAME_RULE ", not '%.60s'",
                     config->bridge_id);
    }
    entry_choice(keys[LOG_LEVEL], levels, ARRAY_SIZE(levels), &level);
    config->log_level = (enum log_level)level;

    config->telemetry_interval_ms = MINUTE_MS;
    entry_duration(keys[TELEMETRY_INTERVAL], 0, WEEK_MS, &config->telemetry_interval_ms);
}
