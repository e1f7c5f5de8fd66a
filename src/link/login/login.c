#include "link/login/kind.h"

#include "base/memory.h"

#include <stdlib.h>
#include <string.h>

static const struct login_functions *const kinds[] = {
    [LOGIN_PJLINK] = &pjlink_login,
    [LOGIN_SECURED_MDC] = &secured_mdc_login,
    [LOGIN_SCRIPT] = &script_login,
};

/* The first display of a chain holds the network port, wherever it stands in the config. */
static const struct display_settings *password_holder(const struct link_settings *link)
{
    for (size_t i = 0; i < link->display_count; i++) {
        if (link->displays[i].password != NULL || link->displays[i].username != NULL) {
            return &link->displays[i];
        }
    }
    return &link->displays[0];
}

struct login *login_new(const struct link_settings *link)
{
    const struct display_settings *display = password_holder(link);
    const struct login_functions *kind = kinds[profile_login(display->profile)];

    if (kind == NULL || link->kind != LINK_TCP) {
        return NULL;
    }
    struct login *login = memory_new(1, kind->size);

    login->kind = kind;
    login->display = display;
    login->on_own_port = link->port == display->profile->tcp_port;
    return login;
}

void login_free(struct login *login)
{
    free(login);
}

const char *login_greeting(const struct profile *profile)
{
    const struct login_functions *kind = kinds[profile_login(profile)];

    if (profile->login != NULL) {
        return profile->login->steps[0].send == NULL ? profile->login->steps[0].expect : NULL;
    }
    return kind != NULL ? kind->greeting : NULL;
}

bool login_is_brief(const struct login *login)
{
    return login->kind->is_brief;
}

/* A denied login stays secret, since more of its echo may follow. */
static enum login_status conclude(struct login *login, enum login_status status)
{
    login->is_secret = login->is_secret && status != LOGIN_READY;
    return status;
}

enum login_status login_begin(struct login *login, int64_t now_ms)
{
    login->may_yet_greet = false;
    login->is_secret = false;
    login->line = (struct login_line){0};
    login->heard_size = 0;
    return login->kind->begin(login, now_ms);
}

static void keep(struct login *login, uint8_t byte)
{
    if (login->heard_size == HEARD_SIZE) {
        memmove(login->heard, login->heard + 1, --login->heard_size);
    }
    login->heard[login->heard_size++] = byte;
}

enum login_status login_receive(struct login *login, const uint8_t *bytes, size_t size,
                                int64_t now_ms)
{
    enum login_status status = LOGIN_WAITING;

    for (size_t i = 0; i < size && status == LOGIN_WAITING; i++) {
        keep(login, bytes[i]);
        status = login->kind->hear(login, now_ms);
    }
    return conclude(login, status);
}

struct login_line login_take_line(struct login *login)
{
    const struct login_line line = login->line;

    login->line = (struct login_line){0};
    return line;
}

int64_t login_deadline(const struct login *login)
{
    return login->deadline_ms;
}

enum login_status login_give_up(struct login *login, bool hung_up)
{
    return conclude(login, login->kind->give_up(login, hung_up));
}

enum login_status login_overhear(struct login *login, const uint8_t *bytes, size_t size)
{
    for (size_t i = 0; i < size && login->may_yet_greet; i++) {
        keep(login, bytes[i]);
        if (kind_heard(login, login_greeting(login->display->profile))) {
            login->may_yet_greet = false;
            login->demand = DEMAND_CERTAIN;
            return LOGIN_RECONNECT;
        }
    }
    return LOGIN_WAITING;
}

const uint8_t *login_sign(struct login *login, const uint8_t *frame, size_t *size)
{
    return login->kind->sign != NULL ? login->kind->sign(login, frame, size) : frame;
}

void login_accepted(struct login *login)
{
    login->was_accepted = login->demand != DEMAND_NONE;
    login->may_yet_greet = false;
}

enum login_status login_rejected(struct login *login)
{
    return login->kind->rejected(login);
}

const char *login_denial(const struct login *login)
{
    return login->denial;
}

bool login_conceal(const struct login *login, uint8_t *bytes, size_t size)
{
    if (login->kind->conceal != NULL && login->display->password != NULL) {
        login->kind->conceal(bytes, size);
    }
    return !login->is_secret;
}
