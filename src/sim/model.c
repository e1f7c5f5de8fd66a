#include "sim/model.h"

#include <strings.h>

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

bool sim_is_writable(const struct sim_setting *setting)
{
    return setting->set != 0 || setting->set_text != NULL || setting->option_is_code;
}
