/* The registry: one line for each table in profiles/. */
#include "codecs/profile.h"

#define EACH_PROFILE(DO) \
    DO(agneovo_va)       \
    DO(agneovo_qm)       \
    DO(agneovo_ifp)      \
    DO(agneovo_vw)       \
    DO(iiyama_basic)     \
    DO(iiyama_extended)  \
    DO(iiyama_prolite)   \
    DO(samsung_mdc)      \
    DO(lg_signage)       \
    DO(philips_sicp)     \
    DO(nec)              \
    DO(pjlink)

#define DECLARE(name) extern const struct profile profile_##name;
#define LIST(name) &profile_##name,

EACH_PROFILE(DECLARE)

const struct profile *const profiles[] = {EACH_PROFILE(LIST) NULL};
