#include "bench/site.h"

/* The broker keeps all for a watcher that is busy with another site. */
struct site site_start(const struct profile *profile, size_t displays, const char *defaults)
{
    struct site site = {.broker = broker_start("max_queued_messages 0"),
                        .simulator = stage_lan(profile, displays)};

    site.watcher = watcher_of_all(site.broker, profile, displays);
    site.bridge =
        stage_bridge(site.broker, "bench", textf(PATIENT "%s", defaults), site.simulator->sections)
            ->child;
    watcher_await(site.watcher, &site.watcher->ready, displays);
    return site;
}

void site_stop(const struct site *site)
{
    child_stop(site->bridge);
    child_stop(site->simulator->child);
    broker_down(site->broker);
}
