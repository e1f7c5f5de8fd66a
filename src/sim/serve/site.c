#include "sim/serve/site.h"

#include "base/clock.h"
#include "base/memory.h"
#include "base/nearest.h"
#include "sim/model.h"
#include "sim/value.h"

#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#define NAME_ALPHABET "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789_-"

enum {
    MAX_BASE_NAME = 30, /* leaves room for the copy's number and the ID */
    MAX_COPIES = 20000,
    MAX_PORT = 65535,
};

/* One argument makes `count` ports, and is read once for each. */
struct copy {
    int number; /* from 1 */
    int count;
};

static bool add_display(struct sim_port *port, const struct sim_model *model, int id,
                        char error[SIM_ERROR_SIZE])
{
    struct sim_display *display = sim_bus_add(port->bus, model->profile, id);

    if (display == NULL) {
        return sim_fail(error, "%s:%d does not fit: a link has one framing, and each ID once",
                        model->profile, id);
    }
    port->displays = memory_grow(port->displays, port->display_count, sizeof *port->displays);
    port->displays[port->display_count++] = (struct sim_named_display){.display = display};
    return true;
}

/* PROFILE, PROFILE:ID or PROFILE:FIRST-LAST */
static bool add_displays(struct sim_port *port, char *text, char error[SIM_ERROR_SIZE])
{
    struct nearest profile = {.word = strsep(&text, ":")};
    const struct sim_model *model = sim_model_find(profile.word);
    const char *first_text = text == NULL ? "1" : strsep(&text, "-");
    int first = 0;
    int last = 0;

    if (model == NULL) {
        for (size_t i = 0; sim_profile_name(i) != NULL; i++) {
            nearest_offer(&profile, sim_profile_name(i));
        }
        return sim_fail(error, "no profile '%s'%s", profile.word, profile.hint);
    }
    const int min_id = model->has_id_0 ? 0 : 1;
    if (!sim_parse_int(first_text, min_id, model->max_id, &first) ||
        !sim_parse_int(text == NULL ? first_text : text, first, model->max_id, &last)) {
        return sim_fail(error, "%s takes an ID or a rising range within %d-%d", model->profile,
                        min_id, model->max_id);
    }
    for (int id = first; id <= last; id++) {
        if (id != 0 && id == model->broadcast_id) {
            return sim_fail(error, "%s keeps ID %d for broadcasts", model->profile, id);
        }
        if (!add_display(port, model, id, error)) {
            return false;
        }
    }
    return true;
}

static bool use_tcp(struct sim_port *port, bool ipv6, const char *number, struct copy copy,
                    char error[SIM_ERROR_SIZE])
{
    if (*number != '\0' && !sim_parse_int(number, 0, MAX_PORT - copy.number + 1, &port->tcp.port)) {
        return sim_fail(error, "'%s' is no port number; the address is always loopback", number);
    }
    port->tcp.ipv6 = ipv6;
    port->tcp.port += port->tcp.port == 0 ? 0 : copy.number - 1;
    return true;
}

/* The bridge runs in another folder, so it needs the whole path. */
static void use_pty(struct sim_port *port, const char *path, struct copy copy)
{
    char folder[PATH_MAX] = "";
    char whole[2 * PATH_MAX];
    char suffix[16] = "";

    port->transport = &sim_pty_transport;
    if (*path == '\0') {
        return;
    }
    const bool relative = *path != '/' && getcwd(folder, sizeof folder) != NULL;
    if (copy.number > 1) {
        snprintf(suffix, sizeof suffix, "_%d", copy.number);
    }
    snprintf(whole, sizeof whole, "%s%s%s%s", relative ? folder : "", relative ? "/" : "", path,
             suffix);
    free(port->pty.symlink);
    port->pty.symlink = memory_copy_text(whole);
}

static bool apply_key(struct sim_port *port, char *text, struct copy *copy,
                      char error[SIM_ERROR_SIZE])
{
    const char *key = strsep(&text, "=");
    const char *value = text == NULL ? "" : text;

    if (strcmp(key, "tcp") == 0 || strcmp(key, "tcp6") == 0) {
        return use_tcp(port, strcmp(key, "tcp6") == 0, value, *copy, error);
    }
    if (strcmp(key, "pty") == 0) {
        use_pty(port, value, *copy);
        return true;
    }
    if (strcmp(key, "copies") == 0) {
        return sim_parse_int(value, 1, MAX_COPIES, &copy->count) ||
               sim_fail(error, "copies takes 1 to %d", MAX_COPIES);
    }
    if (strcmp(key, "wake_ms") == 0) {
        return sim_parse_int(value, 1, INT_MAX, &port->wake.delay_ms) ||
               sim_fail(error, "wake_ms takes 1 or more");
    }
    for (size_t i = 0; i < port->display_count; i++) {
        if (!sim_apply_key(port, port->displays[i].display, key, value, error)) {
            return false;
        }
    }
    return true;
}

static bool give_names(struct sim_port *port, const char *name, struct copy copy,
                       char error[SIM_ERROR_SIZE])
{
    const size_t size = strlen(name);

    if (size == 0 || size > MAX_BASE_NAME || name[0] == '_' ||
        strspn(name, NAME_ALPHABET) != size) {
        return sim_fail(error, "a name is 1 to %d of A-Z a-z 0-9 _ -, and does not begin with _",
                        MAX_BASE_NAME);
    }
    if (copy.count > 1) {
        snprintf(port->name, sizeof port->name, "%s_%d", name, copy.number);
    } else {
        snprintf(port->name, sizeof port->name, "%s", name);
    }
    for (size_t i = 0; i < port->display_count; i++) {
        struct sim_named_display *named = &port->displays[i];

        if (port->display_count > 1) {
            snprintf(named->name, sizeof named->name, "%s-%d", port->name, sim_id(named->display));
        } else {
            memcpy(named->name, port->name, sizeof named->name);
        }
    }
    return true;
}

static bool fill_port(struct sim_port *port, char *keys, struct copy *copy,
                      char error[SIM_ERROR_SIZE])
{
    char *displays = strsep(&keys, ",");
    const char *name = strchr(displays, '=') != NULL ? strsep(&displays, "=") : NULL;

    do {
        if (!add_displays(port, strsep(&displays, "+"), error)) {
            return false;
        }
    } while (displays != NULL);
    sim_bus_advance_us(port->bus, clock_now_us());
    while (keys != NULL) {
        if (!apply_key(port, strsep(&keys, ","), copy, error)) {
            return false;
        }
    }
    if (port->transport != &sim_tcp_transport && port->wake.delay_ms != 0) {
        return sim_fail(error, "wake_ms needs a TCP port");
    }
    const char *profile = sim_profile(port->displays[0].display);
    if (port->transport != &sim_tcp_transport && sim_model_find(profile)->tcp_only) {
        return sim_fail(error, "%s has no serial form", profile);
    }
    return give_names(port, name != NULL ? name : profile, *copy, error);
}

bool sim_site_add(struct sim_site *site, const char *link, char error[SIM_ERROR_SIZE])
{
    bool filled = true;

    for (struct copy copy = {1, 1}; filled && copy.number <= copy.count; copy.number++) {
        struct sim_port *port = sim_port_new(&sim_tcp_transport);
        char *text = memory_copy_text(link);

        filled = fill_port(port, text, &copy, error);
        free(text);
        *(site->last == NULL ? &site->first : &site->last->next) = port;
        site->last = port;
        site->display_count += port->display_count;
    }
    return filled;
}

static int compare_names(const void *a, const void *b)
{
    return strcmp(*(const char *const *)a, *(const char *const *)b);
}

bool sim_site_check(const struct sim_site *site, char error[SIM_ERROR_SIZE])
{
    const char **names = memory_new(site->display_count, sizeof *names);
    size_t count = 0;
    bool distinct = true;

    for (const struct sim_port *port = site->first; port != NULL; port = port->next) {
        for (size_t i = 0; i < port->display_count; i++) {
            names[count++] = port->displays[i].name;
        }
    }
    qsort(names, count, sizeof *names, compare_names);
    for (size_t i = 1; distinct && i < count; i++) {
        distinct = strcmp(names[i - 1], names[i]) != 0 ||
                   sim_fail(error, "two displays are called %s; name each link, as in NAME=PROFILE",
                            names[i]);
    }
    free(names);
    return distinct;
}

bool sim_site_start(const struct sim_site *site)
{
    for (struct sim_port *port = site->first; port != NULL; port = port->next) {
        if ((port->wake.delay_ms != 0 && !sim_wake_open(port)) || !sim_port_start(port)) {
            return false;
        }
    }
    return true;
}

static void print_section(const struct sim_port *port, const struct sim_named_display *named)
{
    const uint8_t *mac = port->wake.mac;
    char link[PATH_MAX];

    port->transport->describe(port, link, sizeof link);
    printf("[display %s]\nprofile = %s\nlink = %s\n", named->name, sim_profile(named->display),
           link);
    if (port->display_count > 1 || sim_id(named->display) != 1) {
        printf("id = %d\n", sim_id(named->display));
    }
    if (sim_traits(named->display)->start_byte_01) {
        printf("start_byte = 01\n");
    }
    if (*sim_traits(named->display)->username != '\0') {
        printf("username = %s\n", sim_traits(named->display)->username);
    }
    if (*sim_traits(named->display)->password != '\0') {
        printf("password = %s\n", sim_traits(named->display)->password);
    }
    if (port->wake.delay_ms != 0) {
        printf("mac = %02x:%02x:%02x:%02x:%02x:%02x\n", mac[0], mac[1], mac[2], mac[3], mac[4],
               mac[5]);
        printf("wake_address = 127.0.0.1:%d\n", port->wake.port);
    }
    printf("\n");
}

void sim_site_print_config(const struct sim_site *site)
{
    for (const struct sim_port *port = site->first; port != NULL; port = port->next) {
        for (size_t i = 0; i < port->display_count; i++) {
            print_section(port, &port->displays[i]);
        }
    }
}

void sim_site_free(struct sim_site *site)
{
    while (site->first != NULL) {
        struct sim_port *port = site->first;

        site->first = port->next;
        sim_port_free(port);
    }
}
