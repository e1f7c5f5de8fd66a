/* One line for each table in models/. */
#include "sim/model.h"

#include "base/array.h"

#include <strings.h>

#define EACH_MODEL(DO)  \
    DO(agneovo_va)      \
    DO(agneovo_qm)      \
    DO(agneovo_ifp)     \
    DO(agneovo_vw)      \
    DO(iiyama_basic)    \
    DO(iiyama_extended) \
    DO(samsung_mdc)     \
    DO(lg_signage)      \
    DO(philips_sicp)    \
    DO(iiyama_prolite)  \
    DO(nec)             \
    DO(pjlink)          \
    DO(sony_bravia)     \
    DO(sharp_pn)        \
    DO(sharp_aquos)     \
    DO(viewsonic)       \
    DO(benq_projector)  \
    DO(epson)           \
    DO(optoma)

#define DECLARE(name) extern const struct sim_model sim_##name;
#define LIST(name) &sim_##name,

EACH_MODEL(DECLARE)

static const struct sim_model *const models[] = {EACH_MODEL(LIST)};

const char *sim_profile_name(size_t index)
{
    return index < ARRAY_SIZE(models) ? models[index]->profile : NULL;
}

const struct sim_model *sim_model_find(const char *profile)
{
    for (size_t i = 0; i < ARRAY_SIZE(models); i++) {
        if (strcasecmp(models[i]->profile, profile) == 0) {
            return models[i];
        }
    }
    return NULL;
}
