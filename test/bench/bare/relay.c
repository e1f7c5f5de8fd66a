/*
 * For each message on displays/relay/set/input: a write to the display and a read of the input,
 * then a fixed state, result and event out at QoS 1. All of it happens in the library's callback.
 */
#include "bench/bare_client.h"
#include "bench/bare_link.h"

#include <err.h>
#include <stdlib.h>
#include <string.h>

struct relay {
    struct bare_client client;
    int link;
    const char *state;
    const char *result;
    const char *event;
};

static void on_command(void *context, const struct mosquitto_message *message)
{
    struct relay *relay = context;
    const uint8_t set_input[] = {0xAC, strcmp(message->payload, "hdmi1") == 0 ? 0x0D : 0x06, 0, 0,
                                 0};
    const uint8_t get_input[] = {0xAD};

    bare_link_send(relay->link, set_input, sizeof(set_input));
    bare_link_receive(relay->link);
    bare_link_send(relay->link, get_input, sizeof(get_input));
    bare_link_receive(relay->link);
    bare_client_publish(&relay->client, "displays/relay/state", relay->state, strlen(relay->state),
                        1, true);
    bare_client_publish(&relay->client, "displays/relay/result", relay->result,
                        strlen(relay->result), 1, false);
    bare_client_publish(&relay->client, "displays/relay/event", relay->event, strlen(relay->event),
                        1, false);
}

int main(int argc, char **argv)
{
    if (argc != 6) {
        errx(EXIT_FAILURE, "usage: relay BROKER_PORT DISPLAY_PORT STATE RESULT EVENT");
    }
    struct relay relay = {
        .link = bare_link_open((int)strtol(argv[2], NULL, 10)),
        .state = argv[3],
        .result = argv[4],
        .event = argv[5],
    };

    bare_client_open(&relay.client, (int)strtol(argv[1], NULL, 10), on_command, &relay);
    bare_client_subscribe(&relay.client, "displays/relay/set/input", 0);
    bare_ready();
    for (;;) {
        bare_client_step(&relay.client, -1);
    }
}
