/* client BROKER_PORT: connects, subscribes, says that it is online, and waits. */
#include "bench/bare_client.h"

#include <err.h>
#include <stdlib.h>
#include <string.h>

int main(int argc, char **argv)
{
    struct bare_client client;

    if (argc != 2) {
        errx(EXIT_FAILURE, "usage: client BROKER_PORT");
    }
    bare_client_open(&client, (int)strtol(argv[1], NULL, 10), NULL, NULL);
    bare_client_publish(&client, "bare/availability", "online", strlen("online"), 1, true);
    bare_client_subscribe(&client, "bare/set/#", 0);
    bare_ready();
    for (;;) {
        bare_client_step(&client, -1);
    }
}
