/*
 * What the retained topics say of every bridge and display. A wildcard would lose most of them in
 * the broker's queue, so the view starts from the bridges' lists and asks for topics by name.
 * All text in it is fit for a terminal.
 */
#ifndef CLI_RETAINED_VIEW_H
#define CLI_RETAINED_VIEW_H

#include "cli/broker_client.h"

enum {
    SUMMARY_TEXT_SIZE = 41
};

struct retained_view;

/* Texts that are not known are empty. */
struct state_summary {
    char power[SUMMARY_TEXT_SIZE];
    char input[SUMMARY_TEXT_SIZE];
    bool has_temperature;
    int temperature;
    struct {
        char property[SUMMARY_TEXT_SIZE];
        char status[SUMMARY_TEXT_SIZE];
        char reason[SUMMARY_TEXT_SIZE];
        char time[SUMMARY_TEXT_SIZE];
        bool ok;
    } last_result;
};

struct fleet_row {
    const char *base;
    const char *name;
    const char *bridge;
    bool bridge_online;
    bool online; /* false too if its bridge is not */
    const struct state_summary *state;
};

/* Good until the view changes. The caller frees rows, which are in the order of base and name. */
struct fleet_table {
    struct fleet_row *rows;
    size_t row_count;
    size_t bridge_count;
    size_t bridges_online;
};

/* For a session that has just begun. A view that follows is kept up to date. */
struct retained_view *retained_view_new(struct broker_client *client, bool follows);
void retained_view_free(struct retained_view *view);

void retained_view_receive(struct retained_view *view, const struct message *message);
struct fleet_table retained_view_table(const struct retained_view *view);

#endif
