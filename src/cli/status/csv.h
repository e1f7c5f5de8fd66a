/* The asset list, for a spreadsheet. */
#ifndef CLI_STATUS_CSV_H
#define CLI_STATUS_CSV_H

#include "cli/broker/retained_view.h"

/* A header and a line for each row. The caller frees the text. */
char *csv_of(const struct fleet_table *table);

#endif
