#include "bridge/main_loop.h"

#include "base/array.h"
#include "base/clock.h"
#include "base/file_limit.h"
#include "base/notify.h"
#include "base/signals.h"
#include "bridge/incoming.h"
#include "bridge/outgoing.h"
#include "bridge/reload.h"
#include "config/load.h"
#include "link/thread/worker.h"

#include <errno.h>
#include <malloc.h>
#include <string.h>

enum {
    STOP_MS = 1500,
    WORKER_RETRY_MS = 5000,
    RELOAD_DELAY_MAX_MS = 2000, /* see bridge_is_announcing() */
    SPARE_DESCRIPTORS = 24,     /* standard streams, config files, name lookups, Wake-on-LAN */
    ARENAS = 2,
};

struct main_loop {
    const char *path;
    bool trace;
    int signals;
    struct bridge bridge;
    struct reload reload;
    int64_t reload_by_ms; /* 0 while none is wanted */
    int64_t retry_at_ms;  /* 0 while every link has its worker */
    int64_t watchdog_ms;
    int64_t alive_at_ms;
    bool heap_is_trimmed;
};

/* Raises the limit on open files as far as it may go. False if that is too low for config. */
static bool raise_file_limit(const struct config *config)
{
    const uintmax_t needed =
        config->link_count * WORKER_DESCRIPTORS + CONNECTION_DESCRIPTORS + SPARE_DESCRIPTORS;
    const uintmax_t limit = file_limit_raise();

    if (limit < needed) {
        log_error("%s: %zu links need %ju open files, and the limit is %ju; raise it with "
                  "LimitNOFILE or ulimit -n",
                  config->path, config->link_count, needed, limit);
    }
    return limit >= needed;
}

static struct config *load(const struct main_loop *loop, diagnostic_handler *handler)
{
    struct config *config = config_load_to_run(loop->path, handler, NULL);

    if (config != NULL && !raise_file_limit(config)) {
        config_free(config);
        return NULL;
    }
    if (config != NULL && !loop->trace) {
        log_set_level(config->log_level);
    }
    return config;
}

static void log_diagnostic(void *user, bool is_error, const char *text)
{
    (void)user;
    log_write(is_error ? LOG_LEVEL_ERROR : LOG_LEVEL_WARNING, "%s", text);
}

static void log_fleet(const char *event, const struct config *config)
{
    log_info("%s: %zu display%s on %zu link%s", event, config->display_count,
             config->display_count == 1 ? "" : "s", config->link_count,
             config->link_count == 1 ? "" : "s");
}

static void log_shortage(const struct link_slots *links)
{
    log_error("cannot start a worker for every link: %s; check TasksMax, LimitNOFILE and memory",
              strerror(links->error));
}

static void end_reload(const struct main_loop *loop)
{
    if (loop->reload.next == NULL) {
        log_fleet("reloaded", loop->bridge.context.config);
        notify_ready();
    }
}

static void begin_reload(struct main_loop *loop)
{
    loop->reload_by_ms = 0;
    notify_reloading();
    struct config *config = load(loop, log_diagnostic);
    if (config == NULL) {
        log_error("not reloaded: the running config stays as it is");
        notify_ready();
        return;
    }
    reload_begin(&loop->reload, &loop->bridge, config);
    end_reload(loop);
}

static void read_signals(struct main_loop *loop)
{
    const unsigned asked = signals_take();

    if ((asked & SIGNALS_STOP) && loop->bridge.stage != BRIDGE_STOPPING) {
        log_info("stopping");
        notify_stopping();
        bridge_stop(&loop->bridge);
    }
    if ((asked & SIGNALS_RELOAD) && loop->reload_by_ms == 0) {
        loop->reload_by_ms = clock_now_ms() + RELOAD_DELAY_MAX_MS;
    }
}

/* Each tend_ function returns the time at which it is due again. */
static int64_t tend_reload(struct main_loop *loop, bool heard, int64_t now_ms)
{
    if (loop->bridge.stage == BRIDGE_SERVING && loop->reload_by_ms != 0) {
        if (now_ms < loop->reload_by_ms && bridge_is_announcing(&loop->bridge)) {
            return loop->reload_by_ms;
        }
        begin_reload(loop);
        return 0;
    }
    if (loop->bridge.stage != BRIDGE_LEAVING) {
        return CLOCK_NEVER;
    }
    if (!reload_advance(&loop->reload, &loop->bridge, heard)) {
        return loop->reload.give_up_ms;
    }
    end_reload(loop);
    return 0;
}

static int64_t tend_workers(struct main_loop *loop, int64_t now_ms)
{
    struct link_slots *links = &loop->bridge.fleet.links;

    if (links->error == 0) {
        loop->retry_at_ms = 0;
        return CLOCK_NEVER;
    }
    if (now_ms >= loop->retry_at_ms) {
        if (loop->retry_at_ms == 0) {
            log_shortage(links);
        }
        link_slots_start_workers(links, loop->bridge.context.config);
        loop->retry_at_ms = now_ms + WORKER_RETRY_MS;
    }
    return loop->retry_at_ms;
}

static int64_t tend_watchdog(struct main_loop *loop, int64_t now_ms)
{
    if (loop->watchdog_ms == 0) {
        return CLOCK_NEVER;
    }
    if (now_ms >= loop->alive_at_ms) {
        notify_alive();
        loop->alive_at_ms = now_ms + loop->watchdog_ms;
    }
    return loop->alive_at_ms;
}

/* A start needs far more memory than what follows: for the profiles' files, for what is read back
 * from the broker, and for the announcements. */
static void trim_heap_after_start(struct main_loop *loop)
{
    const struct bridge *bridge = &loop->bridge;

    if (!loop->heap_is_trimmed && bridge->subscribed && !bridge->recall.pending &&
        !bridge_is_announcing(bridge) && TAILQ_EMPTY(&bridge->publisher.due[KIND_DELAYED]) &&
        TAILQ_EMPTY(&bridge->publisher.due[KIND_DISCOVERY])) {
        loop->heap_is_trimmed = true;
#ifdef __GLIBC__
        malloc_trim(0);
#endif
    }
}

static void serve(struct main_loop *loop)
{
    enum {
        BROKER,
        NEWS,
        SIGNALS
    };
    struct bridge *bridge = &loop->bridge;
    struct pollfd watches[] = {
        [NEWS] = {.fd = outbox_descriptor(bridge->fleet.links.outbox), .events = POLLIN},
        [SIGNALS] = {.fd = loop->signals, .events = POLLIN},
    };

    for (;;) {
        const int64_t now_ms = clock_now_ms();
        const int64_t plans_due_ms =
            bridge->stage != BRIDGE_STOPPING ? planner_tend(&bridge->planner, now_ms) : CLOCK_NEVER;
        int64_t due_ms = outgoing_publish(bridge, now_ms);

        if (bridge->stage == BRIDGE_STOPPING && bridge->fleet.links.workers == 0 &&
            due_ms > now_ms && bridge->history.unlogged.count == 0 &&
            connection_is_drained(bridge->context.connection)) {
            return;
        }
        due_ms = earlier(due_ms, plans_due_ms);
        due_ms = earlier(due_ms, tend_reload(loop, watches[BROKER].revents & POLLIN, now_ms));
        due_ms = earlier(due_ms, tend_workers(loop, now_ms));
        due_ms = earlier(due_ms, tend_watchdog(loop, now_ms));
        due_ms = earlier(due_ms, connection_prepare(bridge->context.connection, &watches[BROKER]));
        /* The results are on the wire by now, so they do not wait for the log. */
        due_ms = history_log(&bridge->history) ? now_ms : due_ms;
        trim_heap_after_start(loop);
        if (poll(watches, ARRAY_SIZE(watches), clock_poll_timeout(due_ms)) < 0) {
            continue;
        }
        if (watches[SIGNALS].revents != 0) {
            read_signals(loop);
        }
        if (watches[NEWS].revents != 0) {
            incoming_news(bridge);
        }
        connection_service(bridge->context.connection, watches[BROKER].revents);
    }
}

enum run_end main_loop_run(const char *path, diagnostic_handler *handler_at_start, bool trace)
{
    struct main_loop loop = {path, trace, signals_catch(STOP_MS),
                             .watchdog_ms = notify_watchdog_interval_ms()};
    struct outbox *outbox = loop.signals >= 0 ? outbox_new() : NULL;

    if (outbox == NULL) {
        log_error("cannot start: %s", strerror(errno));
        return RUN_LACKS_RESOURCES;
    }
#ifdef M_ARENA_MAX
    /* Each arena reserves 64 MiB of address space, and workers seldom allocate. */
    mallopt(M_ARENA_MAX, ARENAS);
#endif
    struct config *config = load(&loop, handler_at_start);
    if (config == NULL) {
        outbox_free(outbox);
        return RUN_HAS_WRONG_CONFIG;
    }
    clock_reload_zone(); /* or the first worker to log would load it, beside this thread */
    bridge_init(&loop.bridge, config, outbox);
    bridge_connect(&loop.bridge);
    bridge_apply(&loop.bridge);

    const bool started = loop.bridge.fleet.links.error == 0;
    if (started) {
        log_fleet("display2mqtt " VERSION " started", config);
        notify_ready();
    } else {
        log_shortage(&loop.bridge.fleet.links);
        bridge_stop(&loop.bridge);
    }
    serve(&loop);
    if (loop.reload.next != NULL) {
        config_free(loop.reload.next);
    }
    bridge_free(&loop.bridge);
    outbox_free(outbox);
    return started ? RUN_STOPPED : RUN_LACKS_RESOURCES;
}
