#include "bridge/bridge.h"

#include "base/array.h"
#include "base/clock.h"
#include "base/notify.h"
#include "base/signals.h"
#include "bridge/reload.h"
#include "link/thread/worker.h"

#include <errno.h>
#include <inttypes.h>
#include <malloc.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>

enum {
    STOP_MS = 1500,
    MEND_MS = 5000,
    SETTLE_MS = 2000,
    SPARE_DESCRIPTORS = 24, /* standard streams, config files, name lookups, Wake-on-LAN */
    ARENAS = 2,
};

struct bridge {
    const char *path;
    bool trace;
    int signals;
    struct service service;
    struct reload reload;
    int64_t reload_by_ms; /* 0 while none is wanted */
    int64_t mend_at_ms;   /* 0 while every link has its worker */
    int64_t watchdog_ms;
    int64_t alive_at_ms;
};

/* Raises the limit on open files as far as it may go. False if that is too low for config. */
static bool make_room(const struct config *config)
{
    const uintmax_t needed =
        config->link_count * WORKER_DESCRIPTORS + CONNECTION_DESCRIPTORS + SPARE_DESCRIPTORS;
    struct rlimit limit = {0};

    getrlimit(RLIMIT_NOFILE, &limit);
    const struct rlimit raised = {limit.rlim_max, limit.rlim_max};
    if (setrlimit(RLIMIT_NOFILE, &raised) == 0) {
        limit = raised;
    }
    if (limit.rlim_cur < needed) {
        log_error("%s: %zu links need %ju open files, and the limit is %ju; raise it with "
                  "LimitNOFILE or ulimit -n",
                  config->path, config->link_count, needed, (uintmax_t)limit.rlim_cur);
    }
    return limit.rlim_cur >= needed;
}

static struct config *load(const struct bridge *bridge, config_complaint *complain)
{
    struct config *config = config_load(bridge->path, complain, NULL);

    if (config != NULL && !make_room(config)) {
        config_free(config);
        return NULL;
    }
    if (config != NULL && !bridge->trace) {
        log_set_level(config->log_level);
    }
    return config;
}

static void log_complaint(void *context, bool is_error, const char *text)
{
    (void)context;
    log_write(is_error ? LOG_LEVEL_ERROR : LOG_LEVEL_WARNING, "%s", text);
}

static void log_fleet(const char *event, const struct config *config)
{
    log_info("%s: %zu display%s on %zu link%s", event, config->display_count,
             config->display_count == 1 ? "" : "s", config->link_count,
             config->link_count == 1 ? "" : "s");
}

static void log_shortage(const struct fleet *fleet)
{
    log_error("cannot start a worker for every link: %s; check TasksMax, LimitNOFILE and memory",
              strerror(fleet->error));
}

static void end_reload(const struct bridge *bridge)
{
    if (bridge->reload.next == NULL) {
        log_fleet("reloaded", bridge->service.station.config);
        notify_ready();
    }
}

static void begin_reload(struct bridge *bridge)
{
    bridge->reload_by_ms = 0;
    notify_reloading();
    struct config *config = load(bridge, log_complaint);
    if (config == NULL) {
        log_error("not reloaded: the running config stays as it is");
        notify_ready();
        return;
    }
    reload_begin(&bridge->reload, &bridge->service, config);
    end_reload(bridge);
}

static void read_signals(struct bridge *bridge)
{
    const unsigned asked = signals_take();

    if ((asked & SIGNALS_STOP) && bridge->service.phase != PHASE_STOPPING) {
        log_info("stopping");
        notify_stopping();
        service_stop(&bridge->service);
    }
    if ((asked & SIGNALS_RELOAD) && bridge->reload_by_ms == 0) {
        bridge->reload_by_ms = clock_now_ms() + SETTLE_MS;
    }
}

/* The functions that tend something return when they next need to. */
static int64_t tend_reload(struct bridge *bridge, bool heard, int64_t now_ms)
{
    if (bridge->service.phase == PHASE_SERVING && bridge->reload_by_ms != 0) {
        if (now_ms < bridge->reload_by_ms && service_is_settling(&bridge->service)) {
            return bridge->reload_by_ms;
        }
        begin_reload(bridge);
        return 0;
    }
    if (bridge->service.phase != PHASE_LEAVING) {
        return CLOCK_NEVER;
    }
    if (!reload_advance(&bridge->reload, &bridge->service, heard)) {
        return bridge->reload.give_up_ms;
    }
    end_reload(bridge);
    return 0;
}

static int64_t tend_fleet(struct bridge *bridge, int64_t now_ms)
{
    struct fleet *fleet = &bridge->service.fleet;

    if (fleet->error == 0) {
        bridge->mend_at_ms = 0;
        return CLOCK_NEVER;
    }
    if (now_ms >= bridge->mend_at_ms) {
        if (bridge->mend_at_ms == 0) {
            log_shortage(fleet);
        }
        fleet_mend(fleet, bridge->service.station.config);
        bridge->mend_at_ms = now_ms + MEND_MS;
    }
    return bridge->mend_at_ms;
}

static int64_t tend_watchdog(struct bridge *bridge, int64_t now_ms)
{
    if (bridge->watchdog_ms == 0) {
        return CLOCK_NEVER;
    }
    if (now_ms >= bridge->alive_at_ms) {
        notify_alive();
        bridge->alive_at_ms = now_ms + bridge->watchdog_ms;
    }
    return bridge->alive_at_ms;
}

static void serve(struct bridge *bridge)
{
    enum {
        BROKER,
        NEWS,
        SIGNALS
    };
    struct service *service = &bridge->service;
    struct pollfd watches[] = {
        [NEWS] = {.fd = outbox_descriptor(service->fleet.outbox), .events = POLLIN},
        [SIGNALS] = {.fd = bridge->signals, .events = POLLIN},
    };

    for (;;) {
        const int64_t now_ms = clock_now_ms();
        int64_t due_ms = service_publish(service, now_ms);

        if (service->phase == PHASE_STOPPING && service->fleet.workers == 0 && due_ms > now_ms &&
            connection_is_drained(service->station.connection)) {
            return;
        }
        due_ms = earlier(due_ms, tend_reload(bridge, watches[BROKER].revents & POLLIN, now_ms));
        due_ms = earlier(due_ms, tend_fleet(bridge, now_ms));
        due_ms = earlier(due_ms, tend_watchdog(bridge, now_ms));
        due_ms = earlier(due_ms, connection_prepare(service->station.connection, &watches[BROKER]));
        if (poll(watches, ARRAY_SIZE(watches), clock_poll_timeout(due_ms)) < 0) {
            continue;
        }
        if (watches[SIGNALS].revents != 0) {
            read_signals(bridge);
        }
        if (watches[NEWS].revents != 0) {
            service_take_news(service);
        }
        connection_service(service->station.connection, watches[BROKER].revents);
    }
}

bool bridge_run(const char *path, config_complaint *complain_at_start, bool trace)
{
    struct bridge bridge = {path, trace, signals_catch(STOP_MS),
                            .watchdog_ms = notify_watchdog_interval_ms()};
    struct outbox *outbox = bridge.signals >= 0 ? outbox_new() : NULL;

    if (outbox == NULL) {
        log_error("cannot start: %s", strerror(errno));
        return false;
    }
#ifdef M_ARENA_MAX
    /* Each arena reserves 64 MiB of address space, and workers seldom allocate. */
    mallopt(M_ARENA_MAX, ARENAS);
#endif
    struct config *config = load(&bridge, complain_at_start);
    if (config == NULL) {
        outbox_free(outbox);
        return false;
    }
    service_init(&bridge.service, config, outbox);
    service_connect(&bridge.service);
    service_apply(&bridge.service);

    const bool started = bridge.service.fleet.error == 0;
    if (started) {
        log_fleet("display2mqtt " VERSION " started", config);
        notify_ready();
    } else {
        log_shortage(&bridge.service.fleet);
        service_stop(&bridge.service);
    }
    serve(&bridge);
    if (bridge.reload.next != NULL) {
        config_free(bridge.reload.next);
    }
    service_free(&bridge.service);
    outbox_free(outbox);
    return started;
}
