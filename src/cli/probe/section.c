#include "cli/probe/section.h"

#include "base/memory.h"
#include "base/text.h"
#include "base/text_stream.h"
#include "cli/probe/neighbour.h"
#include "codecs/profiles/catalogue.h"
#include "config/ini.h"
#include "config/parse.h"
#include "config/textfile.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

struct found_section {
    char *name; /* unless an earlier section has it */
    char *comments;
    char *keys;
    bool is_own_port;
};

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

/* The caller frees it. */
static char *wanted_name(const struct place *place, const struct display_settings *display)
{
    return place->name[0] == '\0' ? name_after_link(&place->link, display)
           : place->found == 0    ? memory_copy_text(place->name)
                                  : memory_format("%.36s-%u", place->name, display->id);
}

static void warn(FILE *out, const struct link_settings *link, const char *text)
{
    fprintf(stderr, "%s: %s\n", link->address, text);
    fprintf(out, "; Warning: %s.\n", text);
}

static const char *password_advice(const struct sighting *sighting)
{
    if (sighting->display->password) {
        return "it refuses this password";
    }
    return profile_login(sighting->display->profile) == LOGIN_PJLINK
               ? "it wants a password; give it with --password-file"
               : "it wants a password; probe again with --profile and --password-file";
}

static char *comments_of(const struct place *place, const struct sighting *sighting)
{
    const struct profile *profile = sighting->display->profile;
    const struct value *values = sighting->state->values;
    struct text_stream stream;
    FILE *out = text_stream_open(&stream);

    if (sighting->is_guess) {
        fputs("; The profile is a guess: the display did not name a known model.\n", out);
        fputs(values_show_standby(profile, values)
                  ? "; It is in standby. Switch it on and probe again.\n"
                  : "; Compare its label with 'display2mqtt profiles' first: on another model,\n"
                    "; the same codes can mean other settings.\n",
              out);
    }
    for (size_t i = 0; i < profile->property_count; i++) {
        if (property_is_identity(&profile->properties[i]) && values[i].known) {
            char text[VALUE_TEXT_SIZE];

            value_format(&profile->properties[i], &values[i], text);
            text_sanitise(text);
            fprintf(out, "; %s: %s\n", profile->properties[i].name, text);
        }
    }
    if (sighting->wants_password) {
        warn(out, &place->link, password_advice(sighting));
    }
    if (place->seen.telnet && !profile->codec->is_text) {
        warn(out, &place->link, TELNET_ADVICE);
    }
    return text_stream_close(&stream);
}

/* In a config file a relative path would start from that file's folder. */
static void put_path(FILE *out, const char *key, const char *path)
{
    char *whole = path[0] == '/' ? memory_copy_text(path) : textfile_absolute(path);

    ini_print_key(out, key, whole);
    free(whole);
}

static void put_address(FILE *out, const struct link_settings *link,
                        const struct display_settings *display)
{
    const struct profile *profile = display->profile;

    if (link->kind == LINK_SERIAL) {
        put_path(out, "link", link->address);
    } else {
        fprintf(out, "link = %s\n", link->address);
    }
    if (profile->max_id > 0) {
        fprintf(out, "id = %u\n", display->id);
    }
    if (link->kind == LINK_SERIAL && link->baud != profile_baud(profile)) {
        fprintf(out, "baud = %u\n", link->baud);
    }
    if (profile->start_bytes.size > 0 && display->start_byte != profile->start_bytes.at[0]) {
        fprintf(out, "start_byte = %02X\n", display->start_byte);
    }
}

static char *keys_of(const struct sections *sections, const struct place *place,
                     const struct sighting *sighting)
{
    const struct display_settings *display = sighting->display;
    struct text_stream stream;
    FILE *out = text_stream_open(&stream);
    char mac[MAC_TEXT_SIZE];

    ini_print_key(out, "profile", profile_reference(display->profile));
    put_address(out, sighting->link, display);
    ini_print_key(out, "username", display->username);
    if (sighting->wants_password) {
        fputs("; password_file = FILE\n", out);
    } else if (display->password) {
        put_path(out, "password_file", sections->password_file);
    }
    /* The MAC address is the first display's. Any others are chained behind that one. */
    if (is_own_port(&place->link, display->profile) && place->found == 0 &&
        neighbour_find_mac(place->link.host, mac)) {
        fprintf(out, "mac = %s\n", mac);
    }
    return text_stream_close(&stream);
}

static void print_section(struct sections *sections, const struct link_settings *link,
                          const struct found_section *section)
{
    char name[NAME_SIZE];

    text_copy(name, NAME_SIZE, section->name);
    for (unsigned count = 2; index_find(&sections->names, name, NULL); count++) {
        snprintf(name, NAME_SIZE, "%.34s_%u", section->name, count);
    }
    index_add(&sections->names, name, 0);

    /* The blank line comes first, as the file that this is added to may lack its last line end. */
    printf("\n[display %s]\n%s", name, section->comments);

    /* Many displays speak PJLink beside their maker's protocol. */
    const size_t first_port =
        section->is_own_port ? index_add(&sections->hosts, link->host, link->port) : link->port;
    if (first_port != link->port) {
        printf("; This host answers on port %zu too. If it is one display, keep one section.\n",
               first_port);
    }
    fputs(section->keys, stdout);
    fflush(stdout);
}

static void print_what_is_due(struct sections *sections)
{
    for (; sections->place < sections->places->count; sections->place++, sections->printed = 0) {
        const struct place *place = &sections->places->at[sections->place];

        for (; sections->printed < place->found; sections->printed++) {
            print_section(sections, &place->link, &place->sections[sections->printed]);
        }
        if (!place->is_done) {
            break;
        }
    }
}

void sections_add(struct sections *sections, struct place *place, const struct sighting *sighting)
{
    const struct profile *profile = sighting->display->profile;

    fprintf(stderr, "%s: found %s%s\n", place->link.address, profile->name,
            sighting->is_guess ? " or a similar model; see the comment in its section" : "");
    const struct found_section section = {
        wanted_name(place, sighting->display), comments_of(place, sighting),
        keys_of(sections, place, sighting), is_own_port(&place->link, profile)};

    pthread_mutex_lock(&sections->lock);
    place->sections = memory_grow(place->sections, place->found, sizeof(section));
    place->sections[place->found++] = section;
    sections->found++;
    print_what_is_due(sections);
    pthread_mutex_unlock(&sections->lock);
}

void sections_end_place(struct sections *sections, struct place *place)
{
    pthread_mutex_lock(&sections->lock);
    place->is_done = true;
    print_what_is_due(sections);
    pthread_mutex_unlock(&sections->lock);
}

size_t sections_count(struct sections *sections)
{
    pthread_mutex_lock(&sections->lock);
    const size_t count = sections->found;
    pthread_mutex_unlock(&sections->lock);
    return count;
}

void sections_free(struct sections *sections)
{
    for (size_t i = 0; i < sections->places->count; i++) {
        const struct place *place = &sections->places->at[i];

        for (size_t each = 0; each < place->found; each++) {
            free(place->sections[each].name);
            free(place->sections[each].comments);
            free(place->sections[each].keys);
        }
        free(place->sections);
    }
    index_free(&sections->names);
    index_free(&sections->hosts);
}
