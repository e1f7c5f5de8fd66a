/* [mqtt], and the environment's variables over it. No message here repeats a secret. */
#include "config/sections/sections.h"

#include "base/array.h"
#include "base/memory.h"
#include "base/nearest.h"
#include "base/text.h"
#include "config/address.h"
#include "config/sections/password.h"
#include "config/textfile.h"

#include <ctype.h>
#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#define VARIABLE_PREFIX "DISPLAY2MQTT_MQTT_"

enum {
    PLAIN_PORT = 1883,
    TLS_PORT = 8883,
    VARIABLE_SIZE = 48,
};

enum key {
    HOST,
    PORT,
    USERNAME,
    PASSWORD,
    PASSWORD_FILE,
    KEEPALIVE,
    PROTOCOL,
    TLS,
    CA_FILE,
    CERT_FILE,
    KEY_FILE,
    CLIENT_ID,
    BASE_TOPIC,
    KEY_COUNT,
};

static const char *const names[KEY_COUNT] = {
    [HOST] = "host",
    [PORT] = "port",
    [USERNAME] = "username",
    [PASSWORD] = "password",
    [PASSWORD_FILE] = "password_file",
    [KEEPALIVE] = "keepalive",
    [PROTOCOL] = "protocol",
    [TLS] = "tls",
    [CA_FILE] = "ca_file",
    [CERT_FILE] = "cert_file",
    [KEY_FILE] = "key_file",
    [CLIENT_ID] = "client_id",
    [BASE_TOPIC] = "base_topic",
};
const struct section_keys mqtt_section_keys = {"[mqtt]", names, KEY_COUNT, false};

struct environment {
    char variables[KEY_COUNT][VARIABLE_SIZE];
    struct entry entries[KEY_COUNT];
};

static void warn_of_unknown_variables(struct loader *loader, const struct environment *environment)
{
    for (char **pair = environ; *pair != NULL; pair++) {
        if (strncmp(*pair, VARIABLE_PREFIX, strlen(VARIABLE_PREFIX)) != 0) {
            continue;
        }
        char variable[VARIABLE_SIZE];
        snprintf(variable, sizeof(variable), "%.*s", (int)strcspn(*pair, "="), *pair);
        struct nearest nearest = {.word = variable};
        for (size_t key = 0; key < KEY_COUNT; key++) {
            nearest_offer(&nearest, environment->variables[key]);
        }
        if (nearest.best == NULL || strcmp(nearest.best, variable) != 0) {
            report_warning(
                (struct location){.diagnostics = &loader->diagnostics, .variable = variable},
                "this variable sets no key%s", nearest.hint);
        }
    }
}

/* An empty variable counts as not set, since that is how compose passes on a missing one. */
static void apply_environment(struct loader *loader, struct environment *environment,
                              const struct entry *keys[KEY_COUNT])
{
    for (size_t key = 0; key < KEY_COUNT; key++) {
        char *variable = environment->variables[key];
        struct entry *entry = &environment->entries[key];

        snprintf(variable, VARIABLE_SIZE, VARIABLE_PREFIX "%s", names[key]);
        for (char *at = variable; *at != '\0'; at++) {
            *at = (char)toupper((unsigned char)*at);
        }
        *entry = (struct entry){
            .where = {.diagnostics = &loader->diagnostics, .variable = variable},
            .key = names[key],
            .value = getenv(variable),
        };
        if (entry_is_set(entry) && key != PASSWORD && !text_is_plain(entry->value)) {
            report_error(entry->where, "the value is not UTF-8, or holds a control character");
        } else if (entry_is_set(entry)) {
            keys[key] = entry;
        }
    }
    warn_of_unknown_variables(loader, environment);

    /* Either form of the password replaces the file's, whichever form that has. */
    const bool has_password = entry_is_set(&environment->entries[PASSWORD]);
    if (has_password != entry_is_set(&environment->entries[PASSWORD_FILE])) {
        keys[has_password ? PASSWORD_FILE : PASSWORD] = NULL;
    }
}

static void read_host(const struct entry *entry, struct mqtt_config *mqtt)
{
    struct endpoint endpoint = {.host = "localhost"};

    if (entry_is_readable(entry) &&
        (endpoint_parse(entry->value, &endpoint) != NULL || endpoint.port != 0)) {
        report_error(entry->where, "host takes a name or an IP address%s",
                     strpbrk(entry->value, ":@") != NULL
                         ? " alone; port, tls, username and password have keys of their own"
                     : entry->value[0] == '\0' ? ", but is empty"
                                               : ", in ASCII letters, digits, dots and hyphens");
    }
    mqtt->host = memory_copy_text(endpoint.host);
}

static char *file_name(const struct loader *loader, const struct entry *entry)
{
    return entry_is_set(entry) ? textfile_beside(loader->config->path, entry->value) : NULL;
}

static void read_login(struct loader *loader, const struct entry *const keys[KEY_COUNT])
{
    struct mqtt_config *mqtt = &loader->config->mqtt;
    const struct entry *secret = keys[entry_is_set(keys[PASSWORD]) ? PASSWORD : PASSWORD_FILE];

    entry_text(keys[USERNAME], &mqtt->username);
    password_read(loader, keys[PASSWORD], keys[PASSWORD_FILE], &mqtt->password,
                  &mqtt->password_file);
    if (entry_is_set(secret) && mqtt->username == NULL) {
        report_error(secret->where, "%s needs a username", secret->key);
    }
}

/* A certificate turns TLS on: whoever names one does not want plain text. */
static char *read_tls_file(struct loader *loader, const struct entry *entry, bool tls_is_off)
{
    char *path = file_name(loader, entry);
    struct stat status;

    if (path == NULL) {
        return NULL;
    }
    loader->config->mqtt.tls = true;
    if (tls_is_off) {
        report_error(entry->where, "%s is set, but tls is false; remove one of them", entry->key);
    } else if (loader->uses_machine && (access(path, R_OK) != 0 || stat(path, &status) != 0)) {
        report_error(entry->where, "cannot read %s %s: %s", entry->key, path, strerror(errno));
    } else if (loader->uses_machine && !S_ISREG(status.st_mode)) {
        report_error(entry->where, "%s %s is not a regular file", entry->key, path);
    }
    return path;
}

static void read_transport(struct loader *loader, const struct entry *const keys[KEY_COUNT])
{
    struct mqtt_config *mqtt = &loader->config->mqtt;
    const bool tls_is_off = entry_boolean(keys[TLS], &mqtt->tls) && !mqtt->tls;

    mqtt->ca_file = read_tls_file(loader, keys[CA_FILE], tls_is_off);
    mqtt->cert_file = read_tls_file(loader, keys[CERT_FILE], tls_is_off);
    mqtt->key_file = read_tls_file(loader, keys[KEY_FILE], tls_is_off);
    if ((mqtt->cert_file == NULL) != (mqtt->key_file == NULL)) {
        report_error(keys[mqtt->cert_file != NULL ? CERT_FILE : KEY_FILE]->where,
                     "a client certificate needs both cert_file and key_file");
    }

    uint32_t port = mqtt->tls ? TLS_PORT : PLAIN_PORT;
    if (entry_number(keys[PORT], 1, UINT16_MAX, &port) && port == TLS_PORT && !mqtt->tls &&
        !tls_is_off) {
        report_warning(keys[PORT]->where, "port 8883 is usually for TLS, which needs tls = true");
    }
    mqtt->port = (uint16_t)port;
}

static void read_session(struct loader *loader, const struct entry *const keys[KEY_COUNT])
{
    struct mqtt_config *mqtt = &loader->config->mqtt;
    int64_t keepalive_ms = MINUTE_MS;
    size_t protocol = BROKER_PROTOCOL_AUTO;

    /* libmosquitto refuses less than 5 s, and the packet holds 16 bits of seconds. */
    entry_duration(keys[KEEPALIVE], 5 * SECOND_MS, UINT16_MAX * SECOND_MS, &keepalive_ms);
    if (keepalive_ms % SECOND_MS != 0) {
        report_error(keys[KEEPALIVE]->where, "keepalive takes whole seconds");
    }
    mqtt->keepalive_s = (int)(keepalive_ms / SECOND_MS);

    entry_choice(keys[PROTOCOL], config_protocol_names, ARRAY_SIZE(config_protocol_names),
                 &protocol);
    mqtt->protocol = (enum broker_protocol)protocol;

    mqtt->base_topic = memory_copy_text("displays");
    entry_topic(keys[BASE_TOPIC], &mqtt->base_topic);

    /* mosquitto's ACL patterns deny a client whose ID holds a slash. */
    mqtt->client_id =
        memory_format("display2mqtt.%s.%s", mqtt->base_topic, loader->config->bridge_id);
    for (char *slash = mqtt->client_id; (slash = strchr(slash, '/')) != NULL;) {
        *slash = '.';
    }
    entry_text(keys[CLIENT_ID], &mqtt->client_id);
}

void mqtt_section_read(struct loader *loader, const struct section *section)
{
    const struct entry *keys[KEY_COUNT] = {0};
    struct environment environment;

    keys_assign(section, &mqtt_section_keys, keys);
    if (loader->uses_machine) {
        apply_environment(loader, &environment, keys);
    }
    read_host(keys[HOST], &loader->config->mqtt);
    read_login(loader, keys);
    read_transport(loader, keys);
    read_session(loader, keys);
}
