#include "bench/stopwatch.h"

#include "base/clock.h"
#include "base/memory.h"
#include "bench/bare_client.h"

#include <stdlib.h>
#include <string.h>

#define LANE_PREFIX "lan_"

struct lane {
    size_t displays;
    size_t awaited;
    int64_t sent_us;
    int64_t answered_us;
};

struct stopwatch {
    struct bare_client client;
    size_t awaited;
    struct lane lanes[];
};

const char *lane_name(size_t lane)
{
    return textf(LANE_PREFIX "%zu", lane + 1);
}

static void on_result(void *context, const struct mosquitto_message *message)
{
    struct stopwatch *stopwatch = context;
    const char *number = message->topic + strlen("displays/" LANE_PREFIX);
    struct lane *lane = &stopwatch->lanes[strtoul(number, NULL, 10) - 1];
    const char *result = message->payload;
    const bool is_ack = strstr(result, "\"status\":\"ACK\"") != NULL;
    const bool is_expected = lane->awaited > lane->displays
                                 ? is_ack || strstr(result, "\"status\":\"SUPERSEDED\"") != NULL
                                 : is_ack && strstr(result, "\"verified\":true") != NULL;

    if (lane->awaited == 0 || !is_expected) {
        harness_fail("did not expect %s", result);
    }
    lane->answered_us = clock_now_us();
    lane->awaited--;
    stopwatch->awaited--;
}

static void stopwatch_free(void *thing)
{
    struct stopwatch *stopwatch = thing;

    bare_client_close(&stopwatch->client);
    free(stopwatch);
}

struct stopwatch *stopwatch_new(const struct broker *broker, size_t lanes)
{
    struct stopwatch *stopwatch = memory_new(1, sizeof(*stopwatch) + lanes * sizeof(struct lane));

    bare_client_open(&stopwatch->client, broker->port, on_result, stopwatch);
    bare_client_subscribe(&stopwatch->client, "displays/+/result", 1);
    return harness_defer(stopwatch_free, stopwatch);
}

void stopwatch_send(struct stopwatch *stopwatch, size_t lane, const char *property,
                    const char *value, size_t displays)
{
    const char *topic = textf("displays/%s/set/%s", lane_name(lane), property);

    stopwatch->awaited += displays;
    stopwatch->lanes[lane].awaited += displays;
    stopwatch->lanes[lane].displays = displays;
    stopwatch->lanes[lane].sent_us = clock_now_us();
    bare_client_publish(&stopwatch->client, topic, value, strlen(value), 0, false);
}

void stopwatch_listen(struct stopwatch *stopwatch, int64_t duration_ms)
{
    for (const int64_t end_ms = clock_now_ms() + duration_ms; clock_now_ms() < end_ms;) {
        bare_client_step(&stopwatch->client, clock_poll_timeout(end_ms));
    }
}

void stopwatch_await(struct stopwatch *stopwatch)
{
    for (const int64_t deadline_ms = harness_deadline(); stopwatch->awaited > 0;) {
        if (!bare_client_step(&stopwatch->client, clock_poll_timeout(deadline_ms))) {
            harness_fail("%zu results are lost", stopwatch->awaited);
        }
    }
}

double stopwatch_ms(const struct stopwatch *stopwatch, size_t lane)
{
    return (double)(stopwatch->lanes[lane].answered_us - stopwatch->lanes[lane].sent_us) / 1000;
}
