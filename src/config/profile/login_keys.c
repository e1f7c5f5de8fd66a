#include "config/profile/login_keys.h"

#include "config/profile/pool.h"
#include "config/profile/text_keys.h"

#include <string.h>

#define KEY_OBJECT struct login_script
#define SEND(member) \
    KEY_TEMPLATE(member, PLACEHOLDER_ID | PLACEHOLDER_USERNAME | PLACEHOLDER_PASSWORD)
#define EXPECT(member) KEY_TEMPLATE(member, PLACEHOLDER_ANY)

/* codecs/login.h explains the members. */
const struct key login_keys[] = {
    {"send_1", SEND(steps[0].send)},
    {"expect_1", EXPECT(steps[0].expect)},
    {"send_2", SEND(steps[1].send)},
    {"expect_2", EXPECT(steps[1].expect)},
    {"send_3", SEND(steps[2].send)},
    {"expect_3", EXPECT(steps[2].expect)},
    {"send_4", SEND(steps[3].send)},
    {"expect_4", EXPECT(steps[3].expect)},
    {"denied", EXPECT(denied)},
    {"ends_silently", KEY_FLAG(may_end_silently)},
    {"gateway_send", KEY_TEMPLATE(gateway.send, PLACEHOLDER_ID)},
    {"gateway_expect", EXPECT(gateway.expect)},
    {0},
};

static bool is_given(struct login_step step)
{
    return step.send != NULL || step.expect != NULL;
}

void login_keys_read(struct draft *draft)
{
    const size_t faults = draft->stack->diagnostics->fault_count;
    struct login_script script;

    memset(&script, 0, sizeof(script));
    const struct layer *last =
        sections_apply(draft->stack, "login", login_keys, draft->dialect, &script);
    if (last == NULL || draft->stack->diagnostics->fault_count > faults) {
        return;
    }
    const struct location where = last->section->where;

    for (int i = 1; i < LOGIN_STEPS_MAX; i++) {
        if (is_given(script.steps[i]) && script.steps[i - 1].expect == NULL) {
            report_error(where, "[login] needs expect_%d, since a step follows it", i);
            return;
        }
    }
    if (draft->dialect->codec->login != LOGIN_NONE) {
        report_error(where, "the codec %s has a login of its own; remove [login]",
                     draft->dialect->name);
    } else if ((script.gateway.send == NULL) != (script.gateway.expect == NULL)) {
        report_error(where, "gateway_send and gateway_expect go together");
    } else if (is_given(script.steps[0])) {
        draft->profile.login = pool_keep(&script, sizeof(script));
    }
}
