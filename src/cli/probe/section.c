#include "cli/probe/section.h"

#include "base/memory.h"
#include "base/text.h"
#include "cli/probe/neighbour.h"
#include "config/ini.h"
#include "config/parse.h"
#include "config/textfile.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static bool is_own_port(const struct link_settings *link, const struct profile *profile)
{
    return link->kind == LINK_TCP && link->port == profile->tcp_port;
}

/* After the link, so that the sections from several runs can share a file. The caller frees it. */
static char *name_after_link(const struct link_settings *link,
                             const struct display_settings *display)
{
    char port[sizeof("-65535")] = "";

    if (link->kind == LINK_TCP && !is_own_port(link, display->profile)) {
        snprintf(port, sizeof(port), "-%u", link->port);
    }
    char *text = memory_format(
        "%s%s-%u", link->kind == LINK_TCP ? link->host : strrchr(link->address, '/') + 1, port,
        display->id);
    char *name = name_from(text);

    free(text);
    return name;
}

static void choose_name(struct sections *sections, const struct place *place,
                        const struct display_settings *display, char name[NAME_SIZE])
{
    char *wanted = place->name[0] == '\0' ? name_after_link(&place->link, display)
                   : place->found == 0    ? memory_copy_text(place->name)
                                          : memory_format("%.36s-%u", place->name, display->id);

    text_copy(name, NAME_SIZE, wanted);
    for (unsigned count = 2; index_find(&sections->names, name, NULL); count++) {
        snprintf(name, NAME_SIZE, "%.34s_%u", wanted, count);
    }
    index_add(&sections->names, name, 0);
    free(wanted);
}

static void print_comments(const struct finding *finding)
{
    const struct profile *profile = finding->display->profile;
    const struct value *values = finding->state->values;

    if (finding->is_guess) {
        puts("; The profile is a guess: the display did not name a known model.");
        puts(values_show_standby(profile, values)
                 ? "; It is in standby. Switch it on and probe again."
                 : "; Compare its label with 'display2mqtt profiles' first: on another model,\n"
                   "; the same codes can mean other settings.");
    }
    for (size_t i = 0; i < profile->property_count; i++) {
        if (profile->properties[i].identity && values[i].known) {
            char text[VALUE_TEXT_SIZE];

            value_format(&profile->properties[i], &values[i], text);
            text_sanitise(text);
            printf("; %s: %s\n", profile->properties[i].name, text);
        }
    }
}

static void warn(const struct link_settings *link, const char *text)
{
    fprintf(stderr, "%s: %s\n", link->address, text);
    printf("; Warning: %s.\n", text);
}

/* Many displays speak PJLink beside their maker's protocol. */
static void print_other_port(struct sections *sections, const struct link_settings *link)
{
    const size_t first_port = index_add(&sections->hosts, link->host, link->port);

    if (first_port != link->port) {
        printf("; This host answers on port %zu too. If it is one display, keep one section.\n",
               first_port);
    }
}

/* In a config file a relative path would start from that file's folder. */
static void print_path(const char *key, const char *path)
{
    char *whole = path[0] == '/' ? memory_copy_text(path) : textfile_absolute(path);
    const char *quote = ini_needs_quotes(whole) ? "\"" : "";

    printf("%s = %s%s%s\n", key, quote, whole, quote);
    free(whole);
}

static void print_keys(const struct link_settings *link, const struct display_settings *display)
{
    const struct profile *profile = display->profile;

    printf("profile = %s\n", profile->name);
    if (link->kind == LINK_SERIAL) {
        print_path("link", link->address);
    } else {
        printf("link = %s\n", link->address);
    }
    if (profile->max_id > 0) {
        printf("id = %u\n", display->id);
    }
    if (link->baud != DEFAULT_BAUD) {
        printf("baud = %u\n", link->baud);
    }
    if (profile->start_bytes.size > 0 && display->start_byte != profile->start_bytes.at[0]) {
        printf("start_byte = %02X\n", display->start_byte);
    }
}

void sections_print(struct sections *sections, const struct place *place,
                    const struct finding *finding)
{
    const struct link_settings *link = &place->link;
    const struct profile *profile = finding->display->profile;
    char name[NAME_SIZE];
    char mac[MAC_TEXT_SIZE];

    /* The MAC address is the first display's. Any others are chained behind that one. */
    const bool has_mac =
        is_own_port(link, profile) && place->found == 0 && neighbour_find_mac(link->host, mac);

    pthread_mutex_lock(&sections->lock);
    fprintf(stderr, "%s: found %s%s\n", link->address, profile->name,
            finding->is_guess ? " or a similar model; see the comment in its section" : "");
    choose_name(sections, place, finding->display, name);

    /* The blank line comes first, as the file that this is added to may lack its last line end. */
    printf("\n[display %s]\n", name);
    print_comments(finding);
    if (finding->wants_password) {
        warn(link, sections->password_file ? "it refuses this password"
                                           : "it wants a password; give it with --password-file");
    }
    if (place->seen.telnet) {
        warn(link, TELNET_ADVICE);
    }
    if (is_own_port(link, profile)) {
        print_other_port(sections, link);
    }
    print_keys(link, finding->display);
    if (finding->wants_password) {
        puts("; password_file = FILE");
    } else if (finding->display->password) {
        print_path("password_file", sections->password_file);
    }
    if (has_mac) {
        printf("mac = %s\n", mac);
    }
    fflush(stdout);
    pthread_mutex_unlock(&sections->lock);
}

size_t sections_count(struct sections *sections)
{
    pthread_mutex_lock(&sections->lock);
    const size_t count = index_count(&sections->names);
    pthread_mutex_unlock(&sections->lock);
    return count;
}

void sections_free(struct sections *sections)
{
    index_free(&sections->names);
    index_free(&sections->hosts);
}
