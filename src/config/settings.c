#include "config/settings.h"

#include "base/array.h"
#include "base/memory.h"
#include "base/text.h"

#include <stdlib.h>
#include <string.h>

const char *const digest_names[DIGEST_COUNT] = {"auto", "sha256", "md5"};

struct display_settings display_settings_default(const struct profile *profile)
{
    static const char *const watched[] = {"power", "input", "volume", "mute"};
    struct display_settings display = {
        .profile = profile,
        .id = 1,
        .start_byte = profile->start_bytes.size > 0 ? profile->start_bytes.at[0] : 0,
        .retries = 2,
        .poll_interval_ms = 5000,
        .full_poll_interval_ms = 300000,
        .command_gap_ms = profile->command_gap_ms,
        .timeout_ms = profile->timeout_ms,
        .power_settle_ms = profile->power_settle_ms,
        .command_ttl_ms = 60000,
    };

    for (size_t i = 0; i < ARRAY_SIZE(watched); i++) {
        const struct property *property = profile_property(profile, watched[i]);
        if (property != NULL && property->get != NULL) {
            property_set_add(&display.watch, property_index(profile, property));
        }
    }
    return display;
}

void display_settings_free(struct display_settings *display)
{
    free(display->kept);
    free(display->wake.host);
    free(display->username);
    free(display->password);
}

bool password_is_pin(const char *password)
{
    const size_t size = password != NULL ? strlen(password) : 0;

    return size >= 4 && size <= 8 && strspn(password, "0123456789") == size;
}

static void *copy_array(const void *items, size_t count, size_t size)
{
    return count > 0 ? memcpy(memory_new(count, size), items, count * size) : NULL;
}

struct link_settings link_settings_copy(const struct link_settings *link)
{
    struct link_settings copy = *link;

    copy.address = memory_copy_optional(link->address);
    copy.host = memory_copy_optional(link->host);
    copy.displays = copy_array(link->displays, link->display_count, sizeof(*link->displays));
    for (size_t i = 0; i < copy.display_count; i++) {
        struct display_settings *display = &copy.displays[i];

        display->kept = copy_array(display->kept, display->kept_count, sizeof(*display->kept));
        display->wake.host = memory_copy_optional(display->wake.host);
        display->username = memory_copy_optional(display->username);
        display->password = memory_copy_optional(display->password);
    }
    return copy;
}

void link_settings_free(struct link_settings *link)
{
    for (size_t i = 0; i < link->display_count; i++) {
        display_settings_free(&link->displays[i]);
    }
    free(link->displays);
    free(link->host);
    free(link->address);
}

static bool wake_equal(const struct wake_settings *a, const struct wake_settings *b)
{
    if (a->host == NULL || b->host == NULL) {
        return a->host == b->host;
    }
    return strcmp(a->host, b->host) == 0 && a->port == b->port &&
           memcmp(a->mac, b->mac, MAC_SIZE) == 0;
}

static bool login_equal(const struct display_settings *a, const struct display_settings *b)
{
    return text_equal(a->username, b->username) && text_equal(a->password, b->password) &&
           (a->password == NULL || a->digest == b->digest);
}

static bool kept_equal(const struct display_settings *a, const struct display_settings *b)
{
    for (size_t i = 0; i < a->kept_count && i < b->kept_count; i++) {
        const uint8_t property = a->kept[i].property;

        if (property != b->kept[i].property ||
            !intent_equal(&a->profile->properties[property], &a->kept[i].intent,
                          &b->kept[i].intent)) {
            return false;
        }
    }
    return a->kept_count == b->kept_count;
}

static bool timing_equal(const struct display_settings *a, const struct display_settings *b)
{
    return a->poll_interval_ms == b->poll_interval_ms &&
           a->full_poll_interval_ms == b->full_poll_interval_ms &&
           a->command_gap_ms == b->command_gap_ms && a->timeout_ms == b->timeout_ms &&
           a->power_settle_ms == b->power_settle_ms && a->command_ttl_ms == b->command_ttl_ms &&
           a->retries == b->retries;
}

static bool display_equal(const struct display_settings *a, const struct display_settings *b)
{
    return strcmp(a->name, b->name) == 0 && a->profile == b->profile && a->id == b->id &&
           a->broadcast == b->broadcast && a->start_byte == b->start_byte &&
           a->allow_destructive == b->allow_destructive && a->allow_raw == b->allow_raw &&
           a->on_demand == b->on_demand && timing_equal(a, b) &&
           memcmp(&a->watch, &b->watch, sizeof(a->watch)) == 0 && kept_equal(a, b) &&
           wake_equal(&a->wake, &b->wake) && login_equal(a, b);
}

bool link_settings_equal(const struct link_settings *a, const struct link_settings *b)
{
    for (size_t i = 0; i < a->display_count && i < b->display_count; i++) {
        if (!display_equal(&a->displays[i], &b->displays[i])) {
            return false;
        }
    }
    return a->display_count == b->display_count && strcmp(a->address, b->address) == 0 &&
           a->baud == b->baud && a->persistent == b->persistent;
}
