#include "bench/bare_client.h"

#include <err.h>
#include <netinet/in.h>
#include <netinet/tcp.h>
#include <poll.h>
#include <signal.h>
#include <stdlib.h>
#include <unistd.h>

enum {
    KEEPALIVE_S = 3600 /* longer than any row, so no ping is ever due */
};

static void check(int error)
{
    if (error != MOSQ_ERR_SUCCESS) {
        errx(EXIT_FAILURE, "MQTT: %s", mosquitto_strerror(error));
    }
}

static void on_connect(struct mosquitto *mosquitto, void *context, int code)
{
    (void)mosquitto;
    check(code == 0 ? MOSQ_ERR_SUCCESS : MOSQ_ERR_CONN_REFUSED);
    ((struct bare_client *)context)->answered = true;
}

static void on_subscribe(struct mosquitto *mosquitto, void *context, int id, int count,
                         const int *codes)
{
    (void)mosquitto, (void)id, (void)count, (void)codes;
    ((struct bare_client *)context)->answered = true;
}

static void on_publish(struct mosquitto *mosquitto, void *context, int id)
{
    (void)mosquitto, (void)id;
    ((struct bare_client *)context)->in_flight--;
}

static void on_message(struct mosquitto *mosquitto, void *context,
                       const struct mosquitto_message *message)
{
    const struct bare_client *client = context;

    (void)mosquitto;
    client->receive(client->context, message);
}

static void await_answer(struct bare_client *client)
{
    for (client->answered = false; !client->answered;) {
        bare_client_step(client, -1);
    }
}

void bare_client_open(struct bare_client *client, int port, bare_receiver *receive, void *context)
{
    mosquitto_lib_init();
    *client = (struct bare_client){
        .mosquitto = mosquitto_new(NULL, true, client), .receive = receive, .context = context};
    check(mosquitto_int_option(client->mosquitto, MOSQ_OPT_PROTOCOL_VERSION, MQTT_PROTOCOL_V5));
    check(mosquitto_int_option(client->mosquitto, MOSQ_OPT_TCP_NODELAY, 1));
    mosquitto_connect_callback_set(client->mosquitto, on_connect);
    mosquitto_subscribe_callback_set(client->mosquitto, on_subscribe);
    mosquitto_publish_callback_set(client->mosquitto, on_publish);
    mosquitto_message_callback_set(client->mosquitto, receive != NULL ? on_message : NULL);
    check(mosquitto_connect(client->mosquitto, "127.0.0.1", port, KEEPALIVE_S));
    await_answer(client);
}

void bare_client_subscribe(struct bare_client *client, const char *filter, int qos)
{
    check(mosquitto_subscribe_v5(client->mosquitto, NULL, filter, qos,
                                 MQTT_SUB_OPT_RETAIN_AS_PUBLISHED | MQTT_SUB_OPT_SEND_RETAIN_NEVER,
                                 NULL));
    await_answer(client);
}

void bare_client_publish(struct bare_client *client, const char *topic, const char *payload,
                         size_t size, int qos, bool retain)
{
    client->in_flight++;
    check(mosquitto_publish(client->mosquitto, NULL, topic, (int)size, payload, qos, retain));
}

bool bare_client_step(struct bare_client *client, int timeout_ms)
{
    const int on = 1;
    struct pollfd watch = {
        .fd = mosquitto_socket(client->mosquitto),
        .events = POLLIN | (mosquitto_want_write(client->mosquitto) ? POLLOUT : 0),
    };

    if (poll(&watch, 1, timeout_ms) <= 0) {
        return false;
    }
    check(mosquitto_loop_read(client->mosquitto, 1));
    if (mosquitto_want_write(client->mosquitto)) {
        check(mosquitto_loop_write(client->mosquitto, 1));
    }
    setsockopt(watch.fd, IPPROTO_TCP, TCP_QUICKACK, &on, sizeof(on));
    return true;
}

void bare_client_close(struct bare_client *client)
{
    mosquitto_destroy(client->mosquitto);
    mosquitto_lib_cleanup();
}

static void leave(int signal_number)
{
    (void)signal_number;
    _exit(EXIT_SUCCESS);
}

void bare_ready(void)
{
    signal(SIGTERM, leave);
    warnx("ready");
}
