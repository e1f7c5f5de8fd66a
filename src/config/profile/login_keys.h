/* The section [login]: what is sent and expected on a new TCP connection. */
#ifndef CONFIG_PROFILE_LOGIN_KEYS_H
#define CONFIG_PROFILE_LOGIN_KEYS_H

#include "config/profile/row_keys.h"

extern const struct key login_keys[];

/* Sets draft->profile.login, unless no file gives it a step. */
void login_keys_read(struct draft *draft);

#endif
