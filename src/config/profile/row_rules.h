/* What a row must be like. The rest of the program relies on all of it, and checks none again. */
#ifndef CONFIG_PROFILE_ROW_RULES_H
#define CONFIG_PROFILE_ROW_RULES_H

#include "config/profile/row.h"

/* Each takes a finished row, and reports the first thing that is wrong with it. */
void row_rules_check_property(const struct row *row);

/* For a [check] or a [report], which is only a read. */
void row_rules_check_read(const struct row *row);

/* The highest number that the row's place in a message can hold. */
int32_t row_rules_highest_number(const struct property *row);

#endif
