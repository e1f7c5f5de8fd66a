#include "link/login/kind.h"

#include "codecs/framings/text_template.h"

bool kind_heard(struct login *login, const char *template)
{
    struct template_match match;
    const bool heard =
        template_find(template, (struct bytes){login->heard, login->heard_size}, &match);

    login->heard_size = heard ? 0 : login->heard_size;
    return heard;
}

enum login_status kind_skip(struct login *login)
{
    login->demand = DEMAND_NONE;
    login->may_yet_greet = true;
    return LOGIN_READY;
}

enum login_status kind_deny(struct login *login, const char *denial)
{
    login->denial = denial;
    return LOGIN_DENIED;
}
