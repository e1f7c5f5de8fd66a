/* The links that probe's operands stand for. A host has one for each port that a manual names. */
#ifndef CLI_PROBE_PLACE_H
#define CLI_PROBE_PLACE_H

#include "base/index.h"
#include "cli/direct.h"

/* What the user named. */
enum place_origin {
    PLACE_OF_LINK,
    PLACE_OF_HOST,
    PLACE_OF_SUBNET,
};

struct place {
    struct link_settings link; /* without displays */
    enum place_origin origin;
    const char *operand;  /* without its NAME=; the places of one operand are adjacent */
    char name[NAME_SIZE]; /* for its first display; or empty */

    /* Of the search there. */
    int64_t begun_ms;
    size_t found;
    struct found_section *sections; /* one for each */
    bool is_done;
    bool is_locked_out;
    bool opened;
    char cause[DIRECT_CAUSE_SIZE]; /* why it did not open */
    struct observation seen;       /* the most telling thing that came in place of an answer */
};

/* Zeroed is empty. */
struct places {
    struct place *at;
    size_t count;
    struct index addresses;
};

/*
 * Adds those of "[NAME=]LINK" that are not there yet. only is the one profile whose port is tried,
 * or NULL. False, with the cause printed, for a wrong operand.
 */
bool places_add(struct places *places, const char *operand, const struct profile *only);

void places_free(struct places *places);

#endif
