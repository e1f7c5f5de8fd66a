/* From a stack of files to a profile in the pool. */
#ifndef CONFIG_PROFILE_BUILD_H
#define CONFIG_PROFILE_BUILD_H

#include "codecs/profile.h"
#include "config/profile/stack.h"

/* NULL if any of the files has a mistake, which has been reported. */
const struct profile *profile_build(const struct stack *stack, const char *name, const char *path);

#endif
