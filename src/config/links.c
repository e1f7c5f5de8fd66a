#include "config/links.h"

#include "base/memory.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

enum {
    BITS_A_BYTE = 10 /* 8N1 */
};

struct link_note {
    struct origin origin;
    bool mac_considered; /* a display gives its mac, or says that it has none */
};

static void check_device(struct link_builder *builder, const struct draft *draft, size_t link)
{
    char *device = realpath(draft->link.address, NULL);
    const size_t first =
        index_add(&builder->devices, device != NULL ? device : draft->link.address, link);

    if (first != link) {
        say_error(draft_origin(draft, KEY_LINK),
                  "%s is the same port as %s on line %u; write it the same way for a daisy chain",
                  draft->link.address, builder->loader->config->links[first].address,
                  builder->notes[first].origin.line);
    }
    free(device);
}

static void add_link(struct link_builder *builder, struct draft *draft)
{
    struct config *config = builder->loader->config;
    const size_t link = config->link_count++;

    if (draft->link.kind == LINK_SERIAL && builder->loader->uses_machine) {
        check_device(builder, draft, link);
    }
    config->links = memory_grow(config->links, link, sizeof(*config->links));
    config->links[link] = draft->link;
    draft->link = (struct link_settings){0};
    builder->notes = memory_grow(builder->notes, link, sizeof(*builder->notes));
    builder->notes[link] = (struct link_note){.origin = draft_origin(draft, KEY_LINK)};
}

static void check_line_settings(const struct link_settings *link, const struct draft *draft)
{
    const char *first = link->displays[0].name;

    if (draft->link.baud != link->baud) {
        say_error(draft_origin(draft, KEY_BAUD),
                  "one link has two baud rates: %" PRIu32 " for %s and %" PRIu32 " for %s",
                  link->baud, first, draft->link.baud, draft->settings.name);
    }
    if (draft->link.persistent != link->persistent) {
        say_error(draft_origin(draft, KEY_PERSISTENT),
                  "%s and %s share a link, so persistent must be the same for both", first,
                  draft->settings.name);
    }
}

static bool can_join(const struct link_settings *link, const struct draft *draft)
{
    const struct display_settings *first = &link->displays[0];
    const struct display_settings *joining = &draft->settings;

    check_line_settings(link, draft);
    if (joining->profile->codec != first->profile->codec) {
        say_error(draft_origin(draft, KEY_PROFILE),
                  "one link has two framings: %s is %s and %s is %s; give each a link of its own",
                  first->name, first->profile->name, joining->name, joining->profile->name);
        return false;
    }
    if (joining->profile->max_id == 0) {
        say_error(draft_origin(draft, KEY_LINK),
                  "%s has this link already, and %s has no monitor IDs for a daisy chain",
                  first->name, joining->profile->name);
        return false;
    }
    for (size_t i = 0; i < link->display_count; i++) {
        const struct display_settings *other = &link->displays[i];
        if (other->broadcast == joining->broadcast &&
            (other->broadcast || other->id == joining->id)) {
            say_error(draft_origin(draft, KEY_ID),
                      "%s has the same link and id as %s; each display on a link needs its own id",
                      joining->name, other->name);
            return false;
        }
    }
    return true;
}

void links_add(struct link_builder *builder, struct draft *draft)
{
    struct config *config = builder->loader->config;
    const size_t number = index_add(&builder->addresses, draft->link.address, config->link_count);

    if (number == config->link_count) {
        add_link(builder, draft);
    } else if (!can_join(&config->links[number], draft)) {
        return;
    }
    struct link_settings *link = &config->links[number];
    builder->notes[number].mac_considered |= entry_is_set(draft->keys[KEY_MAC]);
    draft->display.link = number;
    draft->display.place = link->display_count;

    link->displays = memory_grow(link->displays, link->display_count, sizeof(*link->displays));
    link->displays[link->display_count++] = draft->settings;
    draft->settings = (struct display_settings){0};

    config->displays = memory_grow(config->displays, config->display_count, sizeof(draft->display));
    config->displays[config->display_count++] = draft->display;
    draft->display = (struct display_config){0};
}

/* Takes a reply to be as long as its request. A chain is serial even behind a LAN port. */
static int64_t exchange_ms(const struct link_settings *link, const struct display_settings *display,
                           const struct command *command)
{
    const struct query query = {
        .command = command, .id = display->id, .start_byte = display->start_byte};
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

static void check_polling(const struct link_settings *link, struct origin origin)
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
        say_warning(origin,
                    "%s cannot keep its poll_interval: one round of polls takes about %.1fs; raise "
                    "poll_interval or shorten watch",
                    link->address, (double)round_ms / (double)SECOND_MS);
    }
}

static void check_waking(const struct link_settings *link, const struct link_note *note)
{
    const struct display_settings *first = &link->displays[0];

    if (link->kind == LINK_TCP && first->profile->tcp_port != 0 && !note->mac_considered) {
        say_warning(note->origin,
                    "%s might not wake without mac, if its LAN port closes in standby; set mac, or "
                    "mac = none if it needs none",
                    first->name);
    }
}

static void check_broadcast(const struct link_settings *link, struct origin origin)
{
    for (size_t i = 0; i < link->display_count; i++) {
        const struct display_settings *all = &link->displays[i];
        for (size_t k = 0; all->broadcast && k < link->display_count; k++) {
            if (link->displays[k].profile != all->profile) {
                say_warning(origin,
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
        check_polling(&config->links[i], builder->notes[i].origin);
        check_waking(&config->links[i], &builder->notes[i]);
        check_broadcast(&config->links[i], builder->notes[i].origin);
    }
    for (size_t i = 0; i < config->display_count; i++) {
        struct display_config *display = &config->displays[i];
        display->settings = &config->links[display->link].displays[display->place];
        index_add(&config->display_names, display->settings->name, i);
    }
    free(builder->notes);
    index_free(&builder->addresses);
    index_free(&builder->devices);
}
