#include "bench/bare_polls.h"

#include "base/array.h"
#include "bench/bare_client.h"
#include "bench/bare_link.h"
#include "bench/rows.h"

#include <err.h>
#include <poll.h>
#include <pthread.h>
#include <stdlib.h>

enum {
    INTERVAL_MS = 5000,
    STRETCH_MS = 250,
    GAP_MS = 50,
    LINKS_PER_MS = 5,

    TELEMETRY_MS = 60000,
    TELEMETRY_SHARES = 20,
};

struct telemetry {
    struct bare_client client;
    size_t displays;
    size_t size;
};

static const uint8_t reads[] = {0x19, 0xAD, 0x45};

static struct polled *connect_all(const char *path, size_t *count)
{
    static struct polled displays[MANY_DISPLAYS];
    static int ports[MANY_DISPLAYS];

    *count = bare_link_read_ports(path, ports, ARRAY_SIZE(ports));
    for (size_t i = 0; i < *count; i++) {
        displays[i] = (struct polled){
            .link = bare_link_open(ports[i]),
            .start_ms = (int)i / LINKS_PER_MS,
            .rest_ms = INTERVAL_MS - 2 * GAP_MS + (int)(random() % STRETCH_MS),
        };
    }
    return displays;
}

static void *publish_telemetry(void *context)
{
    struct telemetry *telemetry = context;
    const char *payload = calloc(telemetry->size, 1);

    for (;;) {
        poll(NULL, 0, TELEMETRY_MS / TELEMETRY_SHARES);
        for (size_t i = 0; i < telemetry->displays / TELEMETRY_SHARES; i++) {
            bare_client_publish(&telemetry->client, "displays/bare/telemetry", payload,
                                telemetry->size, 0, false);
        }
    }
    return NULL;
}

struct polled *polled_start(int argc, char **argv, size_t *count)
{
    static struct telemetry telemetry;
    pthread_t thread;

    if (argc != 4) {
        errx(EXIT_FAILURE, "the arguments are FILE_OF_PORTS BROKER_PORT TELEMETRY_SIZE");
    }
    struct polled *displays = connect_all(argv[1], count);

    telemetry.displays = *count;
    telemetry.size = strtoul(argv[3], NULL, 10);
    bare_client_open(&telemetry.client, (int)strtol(argv[2], NULL, 10), NULL, NULL);
    if (pthread_create(&thread, NULL, publish_telemetry, &telemetry) != 0) {
        errx(EXIT_FAILURE, "cannot start a thread");
    }
    return displays;
}

void polled_send(const struct polled *display)
{
    bare_link_send(display->link, &reads[display->step], 1);
}

int polled_receive(struct polled *display)
{
    bare_link_receive(display->link);
    display->step = (display->step + 1) % ARRAY_SIZE(reads);
    return display->step > 0 ? GAP_MS : display->rest_ms;
}
