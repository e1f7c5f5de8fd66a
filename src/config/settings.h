/* What a worker needs to know of its link and displays. Each worker has its own copy. */
#ifndef CONFIG_SETTINGS_H
#define CONFIG_SETTINGS_H

#include "codecs/values/value.h"
#include "config/profile/profiles.h"

enum {
    NAME_SIZE = 41,
    MAC_SIZE = 6,
    BITS_A_BYTE = 10, /* on a serial line, with start and stop bit */
};

struct kept_setting {
    uint8_t property;
    struct intent intent; /* INTENT_VALUE or INTENT_SHARE */
};

struct wake_settings {
    char *host; /* NULL without a mac: no Wake-on-LAN */
    uint16_t port;
    uint8_t mac[MAC_SIZE];
};

enum digest {
    DIGEST_AUTO,
    DIGEST_SHA256,
    DIGEST_MD5,
    DIGEST_COUNT,
};

extern const char *const digest_names[DIGEST_COUNT];

struct display_settings {
    char name[NAME_SIZE];
    const struct profile *profile; /* may be adapted: compare models by name */
    uint8_t id;
    bool broadcast;
    uint8_t start_byte;
    uint8_t retries;
    bool allow_destructive;
    bool allow_raw;
    bool inputs_given; /* by the config, so that the display's own list does not count */
    bool on_demand;    /* for one-off commands: reads nothing unasked */

    int64_t poll_interval_ms;      /* 0: no polls after the first full read */
    int64_t full_poll_interval_ms; /* 0: the rest is read once */
    int64_t command_gap_ms;
    int64_t timeout_ms;
    int64_t power_settle_ms;
    int64_t command_ttl_ms;

    struct property_set watch; /* includes what is kept */
    struct kept_setting *kept;
    size_t kept_count;
    struct wake_settings wake;
    char *username; /* or NULL */
    char *password; /* or NULL */
    enum digest digest;
};

enum link_kind {
    LINK_SERIAL,
    LINK_TCP,
};

struct link_settings {
    enum link_kind kind;
    char *address; /* a path, or tcp://host:port with the port spelt out: the link's identity */
    char *host;    /* LINK_TCP; an IPv6 address has no brackets */
    uint16_t port;
    uint32_t baud;
    bool persistent;

    /* One codec serves them all. */
    struct display_settings *displays;
    size_t display_count;
};

/* Everything but the name, as a section with only a profile has it. */
struct display_settings display_settings_default(const struct profile *profile);
void display_settings_free(struct display_settings *display);

/* Whether it has the form of a Samsung's PIN: 4 to 8 digits. password may be NULL. */
bool password_is_pin(const char *password);

/* Every pointer in the settings, other than a profile, is an allocation that they own. */
struct link_settings link_settings_copy(const struct link_settings *link);
void link_settings_free(struct link_settings *link);

bool link_settings_equal(const struct link_settings *a, const struct link_settings *b);

#endif
