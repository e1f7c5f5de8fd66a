/* The registry: one line for each table in profiles/. `probe` tries them in this order, so the
 * models with a long command gap, whose chains take longest to search, do not come last. */
#include "codecs/profile.h"

#define EACH_PROFILE(DO) \
    DO(agneovo_va)       \
    DO(agneovo_qm)       \
    DO(agneovo_ifp)      \
    DO(agneovo_vw)       \
    DO(iiyama_basic)     \
    DO(iiyama_extended)  \
    DO(iiyama_prolite)   \
    DO(nec)              \
    DO(samsung_mdc)      \
    DO(lg_signage)       \
    DO(philips_sicp)     \
    DO(pjlink)

#define DECLARE(name) extern const struct profile profile_##name;
#define LIST(name) &profile_##name,

EACH_PROFILE(DECLARE)

const struct profile *const profiles[] = {EACH_PROFILE(LIST) NULL};
