/* The section [profile]: the codec, and what holds for the whole model. */
#ifndef CONFIG_PROFILE_PROFILE_KEYS_H
#define CONFIG_PROFILE_PROFILE_KEYS_H

#include "config/profile/row_keys.h"

extern const struct key profile_keys[];

/* Fills draft->profile but for its rows, and draft->dialect. False if there is no codec. */
bool profile_keys_read(struct draft *draft);

#endif
