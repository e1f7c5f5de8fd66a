/* The usual cast of a test about the MQTT side: displays, a broker, a bridge and an onlooker. */
#ifndef SUPPORT_CAST_H
#define SUPPORT_CAST_H

#include "support/e2e.h"

#define LOBBY "lobby=agneovo-qm" QUICK_SIM
#define LOBBY_AND_BAR LOBBY " bar=agneovo-ifp" QUICK_SIM
#define BRIDGE_AVAILABILITY "displays/_bridge/test/availability"
#define BRIDGE_INFO "displays/_bridge/test/info"
#define LOBBY_DISCOVERY "homeassistant/device/displays/lobby/config"

/* A sanitizer's own memory makes a cap or a measurement meaningless. */
#if defined(__SANITIZE_ADDRESS__) || defined(__SANITIZE_THREAD__)
#define SANITIZED true
#elif defined(__has_feature)
#define SANITIZED (__has_feature(address_sanitizer) || __has_feature(thread_sanitizer))
#else
#define SANITIZED false
#endif

struct cast {
    struct simulator *simulator;
    struct broker *broker;
    struct client *client; /* subscribed to everything */
    struct bridge_process *bridge;
};

/*
 * links is the simulator's arguments. The config is QUICK_DEFAULTS, then more, which may go on
 * with keys of [defaults], then every display. Returns once they are all online.
 */
struct cast cast_start(const char *links, const char *more);

/* Both wait until the reload is over. The text of the second follows QUICK_DEFAULTS. */
void cast_reload_all(const struct cast *cast, const char *format, ...) PRINTF_LIKE(2);
void cast_reload(const struct cast *cast, const char *format, ...) PRINTF_LIKE(2);

/* Sets lobby's volume, and checks the result and the display. */
void cast_assert_serving(const struct cast *cast, const char *volume);

/* Runs display2mqtt with these arguments and the bridge's config, and checks its exit status. */
const struct child *cast_run(const struct cast *cast, int status, const char *format, ...)
    PRINTF_LIKE(3);

/* Sends a command, and checks its result. */
#define assert_result(client, topic, payload, status, reason)                    \
    do {                                                                         \
        const struct received *checked = client_command(client, topic, payload); \
        assert_key(checked, "status", status);                                   \
        assert_key(checked, "reason", reason);                                   \
    } while (0)

#endif
