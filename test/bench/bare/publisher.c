/*
 * At a message on bare/go, publishes at QoS 1 what a file lists, a line for each message: retain
 * flag, payload size and topic. A broker does not look into payloads, so they are all zeros.
 */
#include "bench/bare_client.h"

#include <err.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum {
    IN_FLIGHT_MAX = 20, /* what a default mosquitto allows */
    PAYLOAD_MAX = 1 << 20,
};

static void on_go(void *context, const struct mosquitto_message *message)
{
    (void)message;
    *(bool *)context = true;
}

static bool publish_next(struct bare_client *client, FILE *list)
{
    static char payload[PAYLOAD_MAX];
    char line[256];
    char *rest;

    if (fgets(line, sizeof(line), list) == NULL) {
        return false;
    }
    const bool retain = strtol(line, &rest, 10) != 0;
    const size_t size = strtoul(rest, &rest, 10);

    if (size > sizeof(payload)) {
        errx(EXIT_FAILURE, "too large: %s", line);
    }
    rest[strcspn(rest, "\n")] = '\0';
    bare_client_publish(client, rest + 1, payload, size, 1, retain);
    return true;
}

int main(int argc, char **argv)
{
    FILE *list = argc == 3 ? fopen(argv[2], "r") : NULL;
    struct bare_client client;
    bool going = false;

    if (list == NULL) {
        errx(EXIT_FAILURE, "usage: publisher BROKER_PORT FILE");
    }
    bare_client_open(&client, (int)strtol(argv[1], NULL, 10), on_go, &going);
    bare_client_subscribe(&client, "bare/go", 0);
    bare_ready();
    for (;;) {
        while (going && client.in_flight < IN_FLIGHT_MAX) {
            going = publish_next(&client, list);
        }
        bare_client_step(&client, -1);
    }
}
