/* The fleet as text that ends in a line end. The caller frees it. */
#ifndef CLI_STATUS_REPORT_H
#define CLI_STATUS_REPORT_H

#include "cli/broker/retained_view.h"

struct table_style {
    bool shows_base;
    bool has_colour;
    size_t height;  /* lines on the screen, or 0 for any number */
    size_t checked; /* where the rows are those that need a look: of how many; otherwise 0 */
};

/* Where not all rows fit, those that need a look come first. */
char *report_table(const struct fleet_table *table, const struct table_style *style);

/* An array on one line. */
char *report_json(const struct fleet_table *table);

/* What every display's object begins with: its name, its bridge, whether they are online, and its
 * attention. */
cJSON *report_json_head(const struct topic_owner *row);

/* "online", "offline" or "unknown". */
const char *report_presence(const struct topic_owner *row);

/* Its bridge's list of reasons for a look, for the caller to delete; JSON null if there is none. */
cJSON *report_attention(const struct topic_owner *row);

/* That list is not empty, or nothing is known of the display. */
bool report_needs_look(const struct topic_owner *row);

#endif
