/* The fleet as text that ends in a line end. The caller frees it. */
#ifndef CLI_STATUS_REPORT_H
#define CLI_STATUS_REPORT_H

#include "cli/broker/retained_view.h"

struct table_style {
    bool shows_base;
    bool has_colour;
    size_t height; /* lines on the screen, or 0 for any number */
};

/* Where not all rows fit, the offline ones come first. */
char *report_table(const struct fleet_table *table, const struct table_style *style);

/* An array on one line. */
char *report_json(const struct fleet_table *table);

/* What every display's object begins with: its name, its bridge, and whether they are online. */
cJSON *report_json_head(const struct topic_owner *row);

#endif
