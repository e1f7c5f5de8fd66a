/*
 * A login that is data: a profile's steps, each of which sends a text and expects another.
 *
 * It belongs to the display's own network port. Through a serial gateway no prompt comes, and a
 * hello would reach the display as a wrong command. So on another port a prompt is waited for only
 * briefly, and the profile's harmless test goes before a hello.
 */
#include "link/login/kind.h"

#include "base/clock.h"
#include "codecs/framings/text_template.h"

struct script {
    struct login login;
    const struct login_step *step;
    uint8_t output[FRAME_MAX];
};

static const struct login_script *script_of(const struct login *login)
{
    return login->display->profile->login;
}

static bool is_last(const struct login_script *script, const struct login_step *step)
{
    return step == &script->steps[LOGIN_STEPS_MAX - 1] ||
           (step[1].send == NULL && step[1].expect == NULL);
}

static bool may_be_silent(const struct login_script *script, const struct login_step *step)
{
    return step->expect == NULL ||
           (step != &script->gateway && script->may_end_silently && is_last(script, step));
}

static enum login_status enter(struct login *login, const struct login_step *step, int64_t now_ms)
{
    struct script *own = (struct script *)login;
    const struct display_settings *display = login->display;
    const struct template_words words = {
        .id = display->id, .username = display->username, .password = display->password};
    const bool is_glance = may_be_silent(script_of(login), step) ||
                           (login->demand == DEMAND_UNKNOWN && !login->on_own_port);
    struct wire wire = {own->output, login->line.bytes.size}; /* prompts may come all at once */

    if (step->send != NULL &&
        (!template_write(step->send, &words, &wire) || wire_finish(&wire) == 0)) {
        return kind_deny(login, "the username or password is longer than its login allows");
    }
    own->step = step;
    login->line.bytes = (struct bytes){own->output, (uint8_t)wire.size};
    login->is_secret |= display->password != NULL && template_has(step->send, PLACEHOLDER_PASSWORD);
    login->deadline_ms = now_ms + (is_glance ? GLANCE_MS : later(display->timeout_ms, GLANCE_MS));
    return LOGIN_WAITING;
}

static enum login_status begin(struct login *login, int64_t now_ms)
{
    const struct login_script *script = script_of(login);
    const struct login_step *first = script->steps;

    if (login->demand == DEMAND_NONE) {
        return kind_skip(login);
    }
    if (first->send == NULL) {
        return enter(login, first, now_ms);
    }
    if (login->demand == DEMAND_UNKNOWN && !login->on_own_port && script->gateway.send != NULL) {
        return enter(login, &script->gateway, now_ms);
    }
    login->demand = DEMAND_CERTAIN;
    return enter(login, first, now_ms);
}

static enum login_status deny(struct login *login)
{
    const struct display_settings *display = login->display;

    login->was_accepted = false;
    return kind_deny(login, display->password == NULL && display->username == NULL
                                ? "it wants a login; set password, and username if it has one"
                                : "it rejects the login; check username and password");
}

static enum login_status hear(struct login *login, int64_t now_ms)
{
    const struct login_script *script = script_of(login);
    const struct login_step *step = ((struct script *)login)->step;

    if (step != &script->gateway && kind_heard(login, script->denied)) {
        return deny(login);
    }
    if (!kind_heard(login, step->expect)) {
        return LOGIN_WAITING;
    }
    if (step == &script->gateway) {
        return kind_skip(login);
    }
    login->demand = DEMAND_CERTAIN;
    return is_last(script, step) ? LOGIN_READY : enter(login, step + 1, now_ms);
}

static enum login_status give_up(struct login *login, bool hung_up)
{
    const struct login_script *script = script_of(login);
    const struct login_step *step = ((struct script *)login)->step;

    if (step == &script->gateway) {
        login->demand = DEMAND_CERTAIN;
        return LOGIN_RECONNECT;
    }
    if (!hung_up && may_be_silent(script, step)) {
        return LOGIN_READY;
    }
    if (!hung_up && step == script->steps && step->send == NULL) {
        return kind_skip(login);
    }
    /* Some displays only hang up on a wrong password. */
    if (hung_up && step != script->steps && !login->was_accepted &&
        template_has(step->send, PLACEHOLDER_PASSWORD)) {
        return deny(login);
    }
    login->demand = DEMAND_UNKNOWN;
    return LOGIN_FAILED;
}

const struct login_functions script_login = {
    .size = sizeof(struct script),
    .begin = begin,
    .hear = hear,
    .give_up = give_up,
};
