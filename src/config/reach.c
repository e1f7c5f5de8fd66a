/* The display keys that say how it is reached: link, ID, start byte and Wake-on-LAN. */
#include "config/draft.h"

#include "base/array.h"
#include "base/memory.h"
#include "config/address.h"
#include "config/source.h"

#include <ctype.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define BROADCAST_ID "broadcast"

enum {
    WAKE_PORT = 9
};

/* Whether a key that suits only some displays suits this one. A default may miss in silence. */
static bool applies(const struct entry *entry, bool suits, const char *to_what)
{
    if (!suits && !entry->inherited) {
        say_warning(entry->origin, "%s is ignored: it is only for %s", entry->key, to_what);
    }
    return suits;
}

bool config_parse_baud(const char *text, uint32_t *baud)
{
    static const uint32_t rates[] = {1200, 2400, 4800, 9600, 19200, 38400, 57600, 115200};

    for (size_t i = 0; i < ARRAY_SIZE(rates); i++) {
        if (config_parse_decimal(text, rates[i], rates[i], baud)) {
            return true;
        }
    }
    return false;
}

static void read_link_options(struct draft *draft)
{
    const struct entry *baud = draft->keys[KEY_BAUD];
    const struct entry *persistent = draft->keys[KEY_PERSISTENT];
    struct link_settings *link = &draft->link;
    const bool is_known = link->address != NULL;
    bool is_persistent = true;
    uint32_t rate = 0;

    if (entry_is_readable(baud) && !config_parse_baud(baud->value, &rate)) {
        say_error(baud->origin, "baud takes a standard rate from 1200 to 115200, not '%.60s'",
                  baud->value);
    }
    if (rate != 0 && is_known && applies(baud, link->kind == LINK_SERIAL, "serial links")) {
        link->baud = rate;
    }
    if (entry_boolean(persistent, &is_persistent) && is_known &&
        applies(persistent, link->kind == LINK_TCP, "TCP links")) {
        link->persistent = is_persistent;
    }
}

static void read_link(const struct loader *loader, struct draft *draft)
{
    const struct entry *entry = draft->keys[KEY_LINK];
    const struct profile *profile = draft->settings.profile;
    struct link_settings *link = &draft->link;

    if (!entry_is_readable(entry)) {
        return;
    }
    /* Without a profile nobody knows whether the port may be left out. */
    const uint16_t port = profile != NULL ? profile->tcp_port : UINT16_MAX;
    const char *problem = config_parse_link(entry->value, port, link);
    if (problem != NULL) {
        say_error(entry->origin, "wrong link: %s", problem);
    } else if (link->kind == LINK_SERIAL) {
        char *written = link->address;
        link->address = source_beside(loader->config->path, written);
        free(written);
    }
}

bool config_parse_id(const char *text, struct display_settings *settings)
{
    const struct profile *profile = settings->profile;
    uint32_t id = 0;

    if (profile->has_broadcast && strcasecmp(text, BROADCAST_ID) == 0) {
        settings->broadcast = true;
        return true;
    }
    /* A protocol without IDs still takes the default, 1. */
    if (!config_parse_decimal(text, 1, profile->max_id > 0 ? profile->max_id : 1, &id)) {
        return false;
    }
    settings->id = (uint8_t)id;
    return true;
}

static bool is_id_of_any_profile(const char *text)
{
    uint32_t id = 0;

    return strcasecmp(text, BROADCAST_ID) == 0 || config_parse_decimal(text, 1, UINT8_MAX, &id);
}

static bool read_id(struct draft *draft)
{
    const struct entry *entry = draft->keys[KEY_ID];
    const struct profile *profile = draft->settings.profile;

    if (!entry_is_readable(entry)) {
        return entry == NULL;
    }
    if ((profile == NULL || entry->inherited) && !is_id_of_any_profile(entry->value)) {
        say_error(entry->origin, "id takes 1 to 255 or broadcast, not '%.60s'", entry->value);
        return false;
    }
    if (profile == NULL) {
        return false;
    }
    if ((profile->max_id == 0 && entry->inherited) ||
        config_parse_id(entry->value, &draft->settings)) {
        return true;
    }
    if (profile->max_id == 0) {
        say_error(entry->origin, "%s has no monitor IDs and no broadcast; remove id",
                  profile->name);
    } else {
        say_error(entry->origin, "id takes 1 to %u%s for %s, not '%.60s'", profile->max_id,
                  profile->has_broadcast ? " or broadcast" : "", profile->name, entry->value);
    }
    return false;
}

bool config_parse_start_byte(const char *text, struct display_settings *settings)
{
    const struct bytes *choices = &settings->profile->start_bytes;
    char *end = NULL;
    const unsigned long byte = strtoul(text, &end, 16);

    for (size_t i = 0; i < choices->size; i++) {
        if (isxdigit((unsigned char)text[0]) && *end == '\0' && byte == choices->at[i]) {
            settings->start_byte = choices->at[i];
            return true;
        }
    }
    return false;
}

const char *config_format_start_bytes(const struct profile *profile,
                                      char text[START_BYTES_TEXT_SIZE])
{
    text[0] = '\0';
    for (size_t i = 0; i < profile->start_bytes.size; i++) {
        const size_t used = strlen(text);
        snprintf(text + used, START_BYTES_TEXT_SIZE - used, "%s%02X", i > 0 ? " or " : "",
                 profile->start_bytes.at[i]);
    }
    return text;
}

static void read_start_byte(struct draft *draft)
{
    const struct entry *entry = draft->keys[KEY_START_BYTE];
    const struct profile *profile = draft->settings.profile;
    char choices[START_BYTES_TEXT_SIZE];

    if (!entry_is_readable(entry) || profile == NULL ||
        config_parse_start_byte(entry->value, &draft->settings)) {
        return;
    }
    if (profile->start_bytes.size > 0) {
        say_error(entry->origin, "start_byte takes %s, not '%.60s'",
                  config_format_start_bytes(profile, choices), entry->value);
    } else if (!entry->inherited) {
        say_error(entry->origin, "%s has no choice of start_byte; remove it", profile->name);
    }
}

/* Twelve hex digits, with : - . or a space between any two bytes. */
static bool parse_mac(const char *text, uint8_t mac[MAC_SIZE])
{
    for (size_t i = 0; i < MAC_SIZE; i++, text += 2) {
        text += i > 0 && text[0] != '\0' && strchr(":-. ", text[0]) != NULL;
        if (!isxdigit((unsigned char)text[0]) || !isxdigit((unsigned char)text[1])) {
            return false;
        }
        const char digits[] = {text[0], text[1], '\0'};
        mac[i] = (uint8_t)strtoul(digits, NULL, 16);
    }
    return text[0] == '\0';
}

static void read_wake(struct draft *draft)
{
    const struct entry *mac = draft->keys[KEY_MAC];
    const struct entry *address = draft->keys[KEY_WAKE_ADDRESS];
    struct wake_settings *wake = &draft->settings.wake;
    struct endpoint endpoint = {.host = "255.255.255.255"};
    const bool has_mac = entry_is_set(mac) && strcasecmp(mac->value, "none") != 0;

    if (entry_is_set(address)) {
        const char *problem = endpoint_parse(address->value, &endpoint);
        if (problem != NULL) {
            say_error(address->origin, "wake_address takes HOST or HOST:PORT: %s", problem);
        }
        applies(address, has_mac, "a display with a mac");
    }
    if (!has_mac) {
        return;
    }
    if (!parse_mac(mac->value, wake->mac)) {
        say_error(mac->origin,
                  "mac takes an address such as 02:00:5e:10:00:01, or none; not '%.60s'",
                  mac->value);
    }
    wake->host = memory_copy_text(endpoint.host);
    wake->port = endpoint.port != 0 ? endpoint.port : WAKE_PORT;
}

void draft_read_reach(const struct loader *loader, struct draft *draft)
{
    read_link(loader, draft);
    read_link_options(draft);
    draft->has_address =
        read_id(draft) && draft->settings.profile != NULL && draft->link.address != NULL;
    read_start_byte(draft);
    read_wake(draft);
}
