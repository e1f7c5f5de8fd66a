/*
 * What the retained topics say of every bridge and display. A wildcard would lose most of them in
 * the broker's queue, so the fleet starts from the bridges' lists and asks for topics by name.
 * No I/O. All text in it is fit for a terminal.
 */
#ifndef CLI_STATUS_FLEET_H
#define CLI_STATUS_FLEET_H

#include "mqtt/connection.h"

enum {
    FLEET_TEXT_SIZE = 41
};

struct fleet;

/* Texts that are not known are empty. */
struct fleet_state {
    char power[FLEET_TEXT_SIZE];
    char input[FLEET_TEXT_SIZE];
    bool has_temperature;
    int temperature;
    struct {
        char property[FLEET_TEXT_SIZE];
        char status[FLEET_TEXT_SIZE];
        char reason[FLEET_TEXT_SIZE];
        char time[FLEET_TEXT_SIZE];
        bool ok;
    } last_result;
};

struct fleet_row {
    const char *base;
    const char *name;
    const char *bridge;
    bool bridge_online;
    bool online; /* false too if its bridge is not */
    const struct fleet_state *state;
};

/* Good until the fleet changes. The caller frees rows, which are in the order of base and name. */
struct fleet_view {
    struct fleet_row *rows;
    size_t row_count;
    size_t bridge_count;
    size_t bridges_online;
};

/* Levels of base may be +. It must outlive the fleet. */
struct fleet *fleet_new(const char *base);
void fleet_free(struct fleet *fleet);

/* Hands out the next filters to subscribe to, which stay the fleet's. 0 if there are none. */
size_t fleet_next_filters(struct fleet *fleet, char *filters[CONNECTION_BATCH]);

void fleet_receive(struct fleet *fleet, const struct message *message);
struct fleet_view fleet_view(const struct fleet *fleet);

#endif
