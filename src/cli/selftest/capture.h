/*
 * The file that an owner sends, which is a test once it lies in test/frames. It is one JSON object:
 *
 *   format     1. Later releases read it too
 *   version    of the program
 *   profile    a shipped one, or null for a file of the user's own
 *   hardware   see hardware.h
 *   complete   false if the test stopped early
 *   model, firmware, id, start_byte
 *   verdicts   for each row: property, verdict, and where they apply written, changes and astray
 *   frames     for each exchange:
 *     ms, took_ms         when it began, and how long it lasted
 *     get, set or select  the row, with variant if it is one that the profile gives as otherwise
 *     outcome             ok, refused, silent, or sent where nothing was to come back
 *     value               what was written, or what the answer was read as
 *     data                of a write, before it was framed
 *     sent, received      the bytes; cut says that some were left out
 *     strict              the answer's check byte had to be right
 *     withheld            in place of the value and all bytes; see recording.h
 *   Bytes that came unasked have only ms and received.
 *
 * Values are those of the profile without the config's inputs and max_.
 */
#ifndef CLI_SELFTEST_CAPTURE_H
#define CLI_SELFTEST_CAPTURE_H

#include "cli/selftest/recording.h"

enum {
    CAPTURE_FORMAT = 1
};

/* The caller frees the text. */
char *capture_format(const struct recording *recording, bool is_complete);

#endif
