/* The display keys that say how it is reached: link, ID, start byte, login and Wake-on-LAN. */
#include "config/sections/display_section.h"

#include "base/memory.h"
#include "base/text.h"
#include "codecs/framings/text_template.h"
#include "config/address.h"
#include "config/sections/password.h"
#include "config/textfile.h"

#include <stdlib.h>
#include <string.h>

enum {
    WAKE_PORT = 9
};

/* Returns suits. Warns of a key that does not suit this display, unless it is from [defaults]. */
static bool applies(const struct entry *entry, bool suits, const char *to_what)
{
    if (!suits && !entry->inherited) {
        report_warning(entry->where, "%s is ignored: it is only for %s", entry->key, to_what);
    }
    return suits;
}

static void read_link_options(struct display_section *section)
{
    const struct entry *baud = section->keys[KEY_BAUD];
    const struct entry *persistent = section->keys[KEY_PERSISTENT];
    struct link_settings *link = &section->link;
    const bool is_known = link->address != NULL;
    bool is_persistent = true;
    uint32_t rate = 0;

    if (is_known && section->settings.profile != NULL && link->kind == LINK_SERIAL) {
        link->baud = profile_baud(section->settings.profile);
    }
    if (entry_baud(baud, &rate) && is_known &&
        applies(baud, link->kind == LINK_SERIAL, "serial links")) {
        link->baud = rate;
    }
    if (entry_boolean(persistent, &is_persistent) && is_known &&
        applies(persistent, link->kind == LINK_TCP, "TCP links")) {
        link->persistent = is_persistent;
    }
}

static void read_link(const struct loader *loader, struct display_section *section)
{
    const struct entry *entry = section->keys[KEY_LINK];
    const struct profile *profile = section->settings.profile;
    struct link_settings *link = &section->link;

    if (!entry_is_readable(entry)) {
        return;
    }
    /* Without a profile nobody knows whether the port may be left out. */
    const uint16_t port = profile != NULL ? profile->tcp_port : UINT16_MAX;
    const char *problem = address_parse_link(entry->value, port, link);
    if (problem != NULL) {
        report_error(entry->where, "wrong link: %s", problem);
    } else if (link->kind == LINK_SERIAL) {
        char *written = link->address;
        link->address = textfile_beside(loader->config->path, written);
        free(written);
        if (profile != NULL && profile_needs_tcp(profile)) {
            report_error(entry->where, "%s has no serial form; give link = tcp://HOST",
                         profile->name);
        }
    }
}

static bool is_id_of_any_profile(const char *text)
{
    uint32_t id = 0;

    return strcasecmp(text, BROADCAST_ID) == 0 || parse_decimal(text, 0, UINT8_MAX, &id);
}

static bool read_id(struct display_section *section)
{
    const struct entry *entry = section->keys[KEY_ID];
    const struct profile *profile = section->settings.profile;

    if (!entry_is_readable(entry)) {
        return entry == NULL;
    }
    if ((profile == NULL || entry->inherited) && !is_id_of_any_profile(entry->value)) {
        report_error(entry->where, "id takes 0 to 255 or broadcast, not '%.60s'", entry->value);
        return false;
    }
    if (profile == NULL) {
        return false;
    }
    if ((profile->max_id == 0 && entry->inherited) || parse_id(entry->value, &section->settings)) {
        return true;
    }
    if (profile->max_id == 0) {
        report_error(entry->where, "%s has no monitor IDs and no broadcast; remove id",
                     profile->name);
    } else {
        char ids[IDS_TEXT_SIZE];

        report_error(entry->where, "id takes %s for %s, not '%.60s'", format_ids(profile, ids),
                     profile->name, entry->value);
    }
    return false;
}

static void read_start_byte(struct display_section *section)
{
    const struct entry *entry = section->keys[KEY_START_BYTE];
    const struct profile *profile = section->settings.profile;
    char choices[START_BYTES_TEXT_SIZE];

    if (!entry_is_readable(entry) || profile == NULL ||
        parse_start_byte(entry->value, &section->settings)) {
        return;
    }
    if (profile->start_bytes.size > 0) {
        report_error(entry->where, "start_byte takes %s, not '%.60s'",
                     format_start_bytes(profile, choices), entry->value);
    } else if (!entry->inherited) {
        report_error(entry->where, "%s has no choice of start_byte; remove it", profile->name);
    }
}

/* Twelve hex digits, with : - . or a space between any two bytes. */
static bool parse_mac(const char *text, uint8_t mac[MAC_SIZE])
{
    for (size_t i = 0; i < MAC_SIZE; i++, text += 2) {
        text += i > 0 && text[0] != '\0' && strchr(":-. ", text[0]) != NULL;
        const int byte = text[0] != '\0' ? wire_hex_pair((const uint8_t *)text) : -1;
        if (byte < 0) {
            return false;
        }
        mac[i] = (uint8_t)byte;
    }
    return text[0] == '\0';
}

static void read_wake(struct display_section *section)
{
    const struct entry *mac = section->keys[KEY_MAC];
    const struct entry *address = section->keys[KEY_WAKE_ADDRESS];
    struct wake_settings *wake = &section->settings.wake;
    struct endpoint endpoint = {.host = "255.255.255.255"};
    const bool has_mac = entry_is_set(mac) && strcasecmp(mac->value, "none") != 0;

    if (entry_is_set(address)) {
        const char *problem = endpoint_parse(address->value, &endpoint);
        if (problem != NULL) {
            report_error(address->where, "wake_address takes HOST or HOST:PORT: %s", problem);
        }
        applies(address, has_mac, "a display with a mac");
    }
    if (!has_mac) {
        return;
    }
    if (!parse_mac(mac->value, wake->mac)) {
        report_error(mac->where,
                     "mac takes an address such as 02:00:5e:10:00:01, or none; not '%.60s'",
                     mac->value);
    }
    wake->host = memory_copy_text(endpoint.host);
    wake->port = endpoint.port != 0 ? endpoint.port : WAKE_PORT;
}

static bool asks_for(const struct profile *profile, enum placeholder word)
{
    for (size_t i = 0; profile->login != NULL && i < LOGIN_STEPS_MAX; i++) {
        if (template_has(profile->login->steps[i].send, word)) {
            return true;
        }
    }
    return false;
}

/* NULL if the key does not count. A password under [defaults] is PJLink's: other logins send
 * theirs as it is, and a Samsung blocks its port after wrong ones. */
static const struct entry *login_key(const struct display_section *section, enum display_key key)
{
    const struct entry *entry = section->keys[key];
    const struct profile *profile = section->settings.profile;

    if (entry == NULL || profile == NULL) {
        return entry;
    }
    const enum login_kind kind = profile_login(profile);
    const bool is_serial = section->link.address != NULL && section->link.kind == LINK_SERIAL;
    bool suits = kind == LOGIN_PJLINK;
    const char *to_what = "pjlink";

    if (key == KEY_USERNAME) {
        suits = !is_serial && asks_for(profile, PLACEHOLDER_USERNAME);
        to_what = "a login by name, over TCP";
    } else if (key != KEY_DIGEST) {
        suits |= !entry->inherited && !is_serial &&
                 (kind == LOGIN_SECURED_MDC || asks_for(profile, PLACEHOLDER_PASSWORD));
        to_what = "a profile with a login, over TCP";
    }
    return suits || (entry_is_set(entry) && applies(entry, false, to_what)) ? entry : NULL;
}

static void read_login(const struct loader *loader, struct display_section *section)
{
    struct display_settings *settings = &section->settings;
    const struct entry *text = login_key(section, KEY_PASSWORD);
    const struct entry *file = login_key(section, KEY_PASSWORD_FILE);
    const struct entry *digest = login_key(section, KEY_DIGEST);
    size_t choice = 0;

    entry_text(login_key(section, KEY_USERNAME), &settings->username);

    /* A display's own password, in either form, replaces the default in both. */
    if (text != NULL && file != NULL && text->inherited != file->inherited) {
        *(text->inherited ? &text : &file) = NULL;
    }
    password_read(loader, text, file, &settings->password, &section->config.password_file);
    if (section->config.password_file != NULL) {
        text_trim_end(settings->password); /* no display's menu can end one with a space */
    }
    const struct entry *given = file != NULL ? file : text;
    if (given != NULL && settings->password != NULL && settings->profile != NULL &&
        profile_login(settings->profile) == LOGIN_SECURED_MDC &&
        !password_is_pin(settings->password)) {
        report_warning(given->where,
                       "the password is not used: for %s it is the PIN, of 4 to 8 digits",
                       settings->profile->name);
    }
    if (entry_is_set(digest) && entry_choice(digest, digest_names, DIGEST_COUNT, &choice)) {
        settings->digest = (enum digest)choice;
    }
}

void display_connection_read(const struct loader *loader, struct display_section *section)
{
    read_link(loader, section);
    read_link_options(section);
    section->has_address =
        read_id(section) && section->settings.profile != NULL && section->link.address != NULL;
    read_start_byte(section);
    read_login(loader, section);
    read_wake(section);
}
