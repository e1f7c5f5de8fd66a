/* A value that is a list with commas, such as "hdmi1: Apple TV, vga". */
#ifndef CONFIG_LIST_H
#define CONFIG_LIST_H

#include "config/ini.h"

struct list {
    char *item; /* trimmed and not empty; the caller may change it */
    char *rest;
    char *copy;
};

/* It is empty if the entry is NULL or malformed. Walk it to its end, which frees it. */
struct list list_of(const struct entry *entry);
bool list_next(struct list *list);

struct list_pair {
    char *name;
    const char *value; /* NULL if the item is only a name */
};

/* Splits an item such as "hdmi1: Apple TV" at its first : or =, in place, and trims both parts. */
struct list_pair list_split(char *item);

#endif
