/* The part of `check` that is about opening hours. */
#ifndef CLI_CHECK_TIMETABLE_H
#define CLI_CHECK_TIMETABLE_H

#include "config/config.h"

/* Prints each [hours] section, with the time zone and its next edges as comments. */
void check_print_hours(const struct config *config);

#endif
