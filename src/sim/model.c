#include "sim/model.h"

#include "base/array.h"
#include "sim/sim.h"

#include <strings.h>

static const struct sim_model *const models[] = {
    &sim_agneovo_va, &sim_agneovo_qm,   &sim_agneovo_ifp,
    &sim_agneovo_vw, &sim_iiyama_basic, &sim_iiyama_extended,
};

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

const struct sim_option *sim_option_by_code(const struct sim_setting *setting, int code)
{
    for (const struct sim_option *o = setting->options; o != NULL && o->name != NULL; o++) {
        if (o->code == code) {
            return o;
        }
    }
    return NULL;
}

const struct sim_option *sim_option_by_name(const struct sim_setting *setting, const char *name)
{
    for (const struct sim_option *o = setting->options; o != NULL && o->name != NULL; o++) {
        if (strcasecmp(o->name, name) == 0) {
            return o;
        }
    }
    return NULL;
}
