/*
 * What each property name means, whichever profile has it. A profile's row says how to read and
 * write it; its entry says what it is for, and how it is shown. catalogue.ini has the entries.
 */
#ifndef CODECS_PROFILES_CATALOGUE_H
#define CODECS_PROFILES_CATALOGUE_H

#include "codecs/values/value.h"

enum property_use {
    USE_SETTING,
    USE_POWER,
    USE_UNIT,        /* a setting that belongs to one unit, so a group does not share it */
    USE_MOMENT,      /* a setting that holds only for the moment */
    USE_LINK,        /* a setting that can cut the link */
    USE_STATUS,      /* what the display is doing */
    USE_MEASUREMENT, /* changes by itself, so a change is no news */
    USE_FAULT,       /* reports a warning or a fault */
    USE_IDENTITY,
    USE_ACTION,
};

enum property_rank {
    RANK_SELDOM, /* starts disabled in Home Assistant */
    RANK_USUAL,
    RANK_MAIN, /* on a display's main card */
};

/* Settings written in rising order do not undo one another. */
enum write_order {
    ORDER_INPUT = -4,  /* displays keep picture settings for each input */
    ORDER_MODE,        /* and for each picture mode */
    ORDER_PRESET,      /* sets or locks several values */
    ORDER_WHITE_POINT, /* needs its preset, and moves the gains */
    ORDER_PLAIN,
    ORDER_DEPENDENT,     /* a plain value resets or bounds it, as volume does mute */
    ORDER_UNLESS_TILING, /* locked in a wall */
    ORDER_WALL_SIZE,
    ORDER_WALL_PLACE,
    ORDER_TILING,             /* puts those two into effect */
    ORDER_WHILE_TILING,       /* locked outside a wall */
    ORDER_PLACE_WHILE_TILING, /* the same, and bounded by a size that is set only there */
};

/* As files and the info topic spell them, in the order of their enums. Each ends with NULL. */
extern const char *const property_use_names[];
extern const char *const write_order_names[];

struct catalogue_entry {
    const char *name;
    const char *label;
    const char *icon; /* of Material Design Icons */
    enum property_type type;
    enum property_use use;
    enum property_rank rank;
    enum write_order order;
    bool counts_up;
    bool destructive;
    bool leave_alone; /* selftest does not move it: it may shut people out, or darken a screen */
    bool anonymous; /* a text that tells nothing of one unit or its owner, so a capture may hold it
                     */
    const char *device_class; /* Home Assistant's, for a switch that is only read */
    const char *blank;        /* the option that switches the picture off */
};

/* Whether it belongs in a file of saved settings. */
bool property_is_saved(const struct property *property);

bool property_is_fault(const struct property *property);

/* It never changes, so it is read once each time the display comes online. */
bool property_is_identity(const struct property *property);

/* Whether it is the value of a USE_FAULT property, and tells of a warning or a fault. */
bool value_is_problem(const struct property *property, const struct value *value);

/* Whether it has an option that switches the picture off, and whether the value is that one. */
bool property_can_blank(const struct property *property);
bool value_is_blank(const struct property *property, const struct value *value);

#endif
