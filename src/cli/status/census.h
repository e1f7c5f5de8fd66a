/*
 * What the retained topics say of every bridge and display. A wildcard would lose most of them in
 * the broker's queue, so the census starts from the bridges' lists and asks for topics by name.
 * No I/O. All text in it is fit for a terminal.
 */
#ifndef CLI_STATUS_CENSUS_H
#define CLI_STATUS_CENSUS_H

#include "mqtt/connection.h"

enum {
    CENSUS_TEXT_SIZE = 41
};

struct census;

/* Texts that are not known are empty. */
struct census_state {
    char power[CENSUS_TEXT_SIZE];
    char input[CENSUS_TEXT_SIZE];
    bool has_temperature;
    int temperature;
    struct {
        char property[CENSUS_TEXT_SIZE];
        char status[CENSUS_TEXT_SIZE];
        char reason[CENSUS_TEXT_SIZE];
        char time[CENSUS_TEXT_SIZE];
        bool ok;
    } last_result;
};

struct census_row {
    const char *base;
    const char *name;
    const char *bridge;
    bool bridge_online;
    bool online; /* false too if its bridge is not */
    const struct census_state *state;
};

/* Good until the census changes. The caller frees rows, which are in the order of base and name. */
struct census_view {
    struct census_row *rows;
    size_t row_count;
    size_t bridge_count;
    size_t bridges_online;
};

/* Levels of base may be +. It must outlive the census. */
struct census *census_new(const char *base);
void census_free(struct census *census);

/* Hands out the next filters to subscribe to, which stay with the census. 0 if there are none. */
size_t census_next_filters(struct census *census, char *filters[CONNECTION_BATCH]);

void census_receive(struct census *census, const struct message *message);
struct census_view census_view(const struct census *census);

#endif
