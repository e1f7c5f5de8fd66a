/* The keys that name a row's codes, each a list such as "hdmi1: 90 A0, rgb{1..9}: 1{1..9}". */
#ifndef CONFIG_PROFILE_OPTION_KEYS_H
#define CONFIG_PROFILE_OPTION_KEYS_H

#include "config/profile/key.h"

/* A name alone keeps the codes that it had. {input} stands for that property's whole list. */
void option_keys_read_offered(const struct given *given);

/* The key's min is the phase of power that the codes tell. An empty list drops the older ones. */
void option_keys_read_reported(const struct given *given);

void option_keys_read_sent(const struct given *given);

#endif
