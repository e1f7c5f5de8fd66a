/*
 * What the retained topics say of every bridge and display. A wildcard would lose most of them in
 * the broker's queue, so the view starts from the bridges' lists and asks for topics by name.
 */
#ifndef CLI_BROKER_RETAINED_VIEW_H
#define CLI_BROKER_RETAINED_VIEW_H

#include "cli/broker/broker_client.h"
#include "cli/broker/offered.h"
#include "link/state.h"
#include "mqtt/json.h"

/* Which of a display's topics to ask for. */
enum wanted {
    WANT_STATE = 1 << 0, /* with its availability */
    WANT_INFO = 1 << 1,
};

/* A bridge or a display. Its base and JSON are as the broker has them: not fit for a terminal. */
struct topic_owner {
    char *availability_topic;
    char *base;
    char name[NAME_SIZE];
    bool has_availability; /* its topic may also have expired, or be barred to this login */
    bool says_online;
    int64_t heard_ms;
    cJSON *info;  /* or NULL */
    cJSON *state; /* or NULL */

    /* Of a display. */
    const struct topic_owner *bridge;
    struct offer offer; /* in place of the properties of its info */
    size_t listings;    /* the bridges' lists that name it */
};

/* The caller sets the first three members, and zeroes the rest. */
struct retained_view {
    struct broker_client *client;
    unsigned wanted; /* the topics that are asked for of every display */
    bool follows;    /* the view is kept up to date */

    struct table bridges; /* both by availability topic */
    struct table displays;
    struct table offers;
    int64_t last_info_ms; /* when an info last came */
};

/* Valid until the view is cleared. The caller frees rows, which are sorted by base and name. */
struct fleet_table {
    struct topic_owner **rows;
    size_t row_count;
    size_t bridge_count;
    size_t bridges_online;
};

/* For each new session, since topics may have been cleared in the meantime. */
void retained_view_restart(struct retained_view *view);
void retained_view_clear(struct retained_view *view);

void retained_view_ask(const struct retained_view *view, const struct topic_owner *display,
                       unsigned wanted, bool follow);
void retained_view_receive(struct retained_view *view, const struct mqtt_message *message);
struct fleet_table retained_view_table(const struct retained_view *view);

/* For a view that follows: takes a bridge for offline that has stopped repeating its `online`.
 * Returns when to call again. */
int64_t retained_view_expire(struct retained_view *view, int64_t now_ms);

static inline bool state_shows_standby(const cJSON *state)
{
    return json_text_is(state, "power", "OFF");
}

/* Whether a readable property's value in this state is from before a restart, or before standby. */
bool state_only_remembers(const cJSON *state, const struct property *property);

/* The ID in its info is then the text "broadcast". */
static inline bool display_is_broadcast(const struct topic_owner *display)
{
    return cJSON_IsString(json_at(display->info, "id"));
}

/* PRESENCE_UNKNOWN where this login cannot read the topics that would tell. */
enum presence display_presence(const struct topic_owner *display);

static inline bool display_is_online(const struct topic_owner *display)
{
    return display_presence(display) == PRESENCE_ONLINE;
}

#endif
