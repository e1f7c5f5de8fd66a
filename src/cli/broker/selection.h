/* The displays that a NAME stands for: the one of that name, or else a group's members. */
#ifndef CLI_BROKER_SELECTION_H
#define CLI_BROKER_SELECTION_H

#include "cli/broker/retained_view.h"

/* The name in an operand, or NULL if it is none. One that begins with its base, as in
 * displays/shop02/window, is cut in two, and replaces *base. */
const char *selection_name_in(char *operand, const char **base);

/* Keeps the rows for this name, going by the info that has been read. True if it is a group's. */
bool selection_narrow(struct fleet_table *table, const char *name);

/* The same, but if there is no such row, it says so and returns false. */
bool selection_check(const struct retained_view *view, struct fleet_table *table, const char *name);

struct selection {
    struct fleet_table table; /* the caller frees its rows */
    bool is_group;
    bool is_partial; /* some infos are missing, so the group may have more members */
};

/* Finds the rows and reads their infos. Returns an exit status, with any cause printed. */
int selection_read(struct retained_view *view, const char *name, struct selection *selection);

#endif
