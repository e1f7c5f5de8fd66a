#include "config/sections/links.h"

#include "base/memory.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

struct link_note {
    struct location where;
    bool broadcast_has_default_hours;
    bool mac_considered; /* a display gives its mac, or says that it has none */
};

static void check_port_is_new(struct link_builder *builder, const struct display_section *section,
                              size_t link)
{
    char *port = realpath(section->link.address, NULL);
    const size_t first =
        index_add(&builder->ports, port != NULL ? port : section->link.address, link);

    if (first != link) {
        report_error(
            display_section_location(section, KEY_LINK),
            "%s is the same port as %s on line %u; write it the same way for a daisy chain",
            section->link.address, builder->loader->config->links[first].address,
            builder->notes[first].where.line);
    }
    free(port);
}

static void add_link(struct link_builder *builder, struct display_section *section)
{
    struct config *config = builder->loader->config;
    const size_t link = config->link_count++;

    if (section->link.kind == LINK_SERIAL && builder->loader->uses_machine) {
        check_port_is_new(builder, section, link);
    }
    config->links = memory_grow(config->links, link, sizeof(*config->links));
    config->links[link] = section->link;
    section->link = (struct link_settings){0};
    builder->notes = memory_grow(builder->notes, link, sizeof(*builder->notes));
    builder->notes[link] = (struct link_note){.where = display_section_location(section, KEY_LINK)};
}

static void check_line_settings(const struct link_settings *link,
                                const struct display_section *section)
{
    const char *first = link->displays[0].name;

    if (section->link.baud != link->baud) {
        report_error(display_section_location(section, KEY_BAUD),
                     "one link has two baud rates: %" PRIu32 " for %s and %" PRIu32 " for %s",
                     link->baud, first, section->link.baud, section->settings.name);
    }
    if (section->link.persistent != link->persistent) {
        report_error(display_section_location(section, KEY_PERSISTENT),
                     "%s and %s share a link, so persistent must be the same for both", first,
                     section->settings.name);
    }
}

static bool can_join(const struct link_settings *link, const struct display_section *section)
{
    const struct display_settings *first = &link->displays[0];
    const struct display_settings *joining = &section->settings;

    check_line_settings(link, section);
    if (joining->profile->codec != first->profile->codec) {
        report_error(
            display_section_location(section, KEY_PROFILE),
            "one link has two framings: %s is %s and %s is %s; give each a link of its own",
            first->name, first->profile->name, joining->name, joining->profile->name);
        return false;
    }
    if (joining->profile->max_id == 0) {
        report_error(display_section_location(section, KEY_LINK),
                     "%s has this link already, and %s has no monitor IDs for a daisy chain",
                     first->name, joining->profile->name);
        return false;
    }
    for (size_t i = 0; i < link->display_count; i++) {
        const struct display_settings *other = &link->displays[i];
        if (other->broadcast == joining->broadcast &&
            (other->broadcast || other->id == joining->id)) {
            report_error(
                display_section_location(section, KEY_ID),
                "%s has the same link and id as %s; each display on a link needs its own id",
                joining->name, other->name);
            return false;
        }
        if (other->password != NULL && joining->password != NULL &&
            strcmp(other->password, joining->password) != 0) {
            report_warning(display_section_location(section, KEY_LINK),
                           "the password of %s is ignored: a link has one, and %s has given it",
                           joining->name, other->name);
        }
    }
    return true;
}

void links_add(struct link_builder *builder, struct display_section *section)
{
    struct config *config = builder->loader->config;
    const size_t number = index_add(&builder->addresses, section->link.address, config->link_count);

    if (number == config->link_count) {
        add_link(builder, section);
    } else if (!can_join(&config->links[number], section)) {
        return;
    }
    struct link_settings *link = &config->links[number];
    builder->notes[number].mac_considered |= entry_is_set(section->keys[KEY_MAC]);
    builder->notes[number].broadcast_has_default_hours |= section->settings.broadcast &&
                                                          section->config.hours != NULL &&
                                                          section->keys[KEY_HOURS]->inherited;
    section->config.link = number;
    section->config.place = link->display_count;

    link->displays = memory_grow(link->displays, link->display_count, sizeof(*link->displays));
    link->displays[link->display_count++] = section->settings;
    section->settings = (struct display_settings){0};

    config->displays =
        memory_grow(config->displays, config->display_count, sizeof(section->config));
    config->displays[config->display_count++] = section->config;
    section->config = (struct display_config){0};
}

/* Takes a reply to be as long as its request. A chain is serial even behind a LAN port. */
static int64_t exchange_ms(const struct link_settings *link, const struct display_settings *display,
                           const struct message *message)
{
    const struct query query = {
        .message = message, .id = display->id, .start_byte = display->start_byte};
    uint8_t frame[FRAME_MAX];

    if (link->kind == LINK_TCP && link->display_count == 1) {
        return display->command_gap_ms;
    }
    const int64_t bytes = 2 * (int64_t)display->profile->codec->encode(&query, frame);
    return display->command_gap_ms + bytes * BITS_A_BYTE * SECOND_MS / link->baud;
}

/* Whether the read of an earlier watched property brings this one along. */
static bool shares_a_read(const struct display_settings *display, size_t property)
{
    const struct property *rows = display->profile->properties;

    for (size_t i = 0; i < property; i++) {
        if (property_set_has(&display->watch, i) && rows[i].get == rows[property].get &&
            rows[i].select == rows[property].select) {
            return true;
        }
    }
    return false;
}

static int64_t poll_ms(const struct link_settings *link, const struct display_settings *display)
{
    int64_t total_ms = 0;

    for (size_t i = 0; i < display->profile->property_count; i++) {
        const struct property *row = &display->profile->properties[i];
        if (property_set_has(&display->watch, i) && !shares_a_read(display, i)) {
            total_ms += exchange_ms(link, display, row->get) * (row->select != NULL ? 2 : 1);
        }
    }
    return total_ms;
}

static void check_polling(const struct link_settings *link, struct location where)
{
    int64_t round_ms = 0;
    double load = 0;

    for (size_t i = 0; i < link->display_count; i++) {
        const struct display_settings *display = &link->displays[i];
        if (display->poll_interval_ms > 0) {
            const int64_t ms = poll_ms(link, display);
            round_ms += ms;
            load += (double)ms / (double)display->poll_interval_ms;
        }
    }
    if (load > 1) {
        report_warning(
            where,
            "%s cannot keep its poll_interval: one round of polls takes about %.1fs; raise "
            "poll_interval or shorten watch",
            link->address, (double)round_ms / (double)SECOND_MS);
    }
}

static void check_waking(const struct link_settings *link, const struct link_note *note)
{
    const struct display_settings *first = &link->displays[0];

    if (link->kind == LINK_TCP && first->profile->tcp_port != 0 && !note->mac_considered) {
        report_warning(
            note->where,
            "%s might not wake without mac, if its LAN port closes in standby; set mac, or "
            "mac = none if it needs none",
            first->name);
    }
}

static void check_broadcast(const struct link_settings *link, struct location where)
{
    for (size_t i = 0; i < link->display_count; i++) {
        const struct display_settings *all = &link->displays[i];
        for (size_t k = 0; all->broadcast && k < link->display_count; k++) {
            if (strcmp(link->displays[k].profile->name, all->profile->name) != 0) {
                report_warning(where,
                               "the broadcast %s also reaches %s, where its codes may mean "
                               "something else",
                               all->name, link->displays[k].name);
                return;
            }
        }
    }
}

void links_finish(struct link_builder *builder)
{
    struct config *config = builder->loader->config;

    for (size_t i = 0; i < config->link_count; i++) {
        check_polling(&config->links[i], builder->notes[i].where);
        check_waking(&config->links[i], &builder->notes[i]);
        check_broadcast(&config->links[i], builder->notes[i].where);
    }
    for (size_t i = 0; i < config->display_count; i++) {
        struct display_config *display = &config->displays[i];
        display->settings = &config->links[display->link].displays[display->place];
        /* Its neighbours would get each edge twice, and some take a second OFF for ON. */
        if (display->settings->broadcast && config->links[display->link].display_count > 1 &&
            builder->notes[display->link].broadcast_has_default_hours) {
            display->hours = NULL;
        }
        index_add(&config->display_names, display->settings->name, i);
    }
    free(builder->notes);
    index_free(&builder->addresses);
    index_free(&builder->ports);
}
