#include "mqtt/connection/dial.h"

#include "base/memory.h"
#include "mqtt/topic.h"

#include <errno.h>
#include <mqtt_protocol.h>
#include <pthread.h>
#include <signal.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/eventfd.h>
#include <unistd.h>

#define SYSTEM_CA_FOLDER "/etc/ssl/certs"

enum {
    STACK_SIZE = 1024 * 1024,
    HURRY_SIGNAL = SIGURG, /* ignored by default, so borrowing it changes nothing for others */
};

struct dial {
    struct mosquitto *client;
    mosquitto_property *properties;
    char *host;
    int port;
    int keepalive_s;

    pthread_t thread;
    int done;
    atomic_bool released; /* by the thread or by its starter: the second of them frees */
    int error;
    char cause[DIAL_CAUSE_SIZE];
};

static bool any_abandoned;

static void on_hurry(int signal_number)
{
    (void)signal_number;
}

static void set_up_process(void)
{
    /* Without SA_RESTART, the signal makes connect() fail. */
    const struct sigaction action = {.sa_handler = on_hurry};

    sigaction(HURRY_SIGNAL, &action, NULL);
    mosquitto_lib_init();
}

static void dial_free(struct dial *dial)
{
    mosquitto_destroy(dial->client);
    mosquitto_property_free_all(&dial->properties);
    if (dial->done >= 0) {
        close(dial->done);
    }
    free(dial->host);
    free(dial);
}

void dial_note_error(char cause[DIAL_CAUSE_SIZE], int level, const char *text)
{
    if (level == MOSQ_LOG_ERR && cause[0] == '\0') {
        snprintf(cause, DIAL_CAUSE_SIZE, "TLS failed: %s", text);
    }
}

static void on_log(struct mosquitto *client, void *context, int level, const char *text)
{
    struct dial *dial = context;

    (void)client;
    dial_note_error(dial->cause, level, text);
}

/* OpenSSL would otherwise ask at the terminal for an encrypted key's pass phrase. */
static int no_pass_phrase(char *buffer, int size, int writing, void *context)
{
    (void)size, (void)writing, (void)context;
    buffer[0] = '\0';
    return 0;
}

static int set_tls(struct mosquitto *client, const struct mqtt_config *broker)
{
    const char *folder = NULL;

    if (broker->ca_file == NULL) {
        /* The library takes a client certificate only beside a CA file or folder. */
        folder = getenv("SSL_CERT_DIR");
        folder = folder != NULL && folder[0] != '\0' ? folder : SYSTEM_CA_FOLDER;
        mosquitto_int_option(client, MOSQ_OPT_TLS_USE_OS_CERTS, 1);
    }
    return mosquitto_tls_set(client, broker->ca_file, folder, broker->cert_file, broker->key_file,
                             no_pass_phrase);
}

/* Returns what went wrong, or NULL. */
static const char *configure(struct dial *dial, const struct mqtt_config *broker,
                             const struct connection_options *options, bool version_5)
{
    struct mosquitto *client = dial->client;

    mosquitto_log_callback_set(client, on_log);
    mosquitto_int_option(client, MOSQ_OPT_TCP_NODELAY, 1);
    mosquitto_int_option(client, MOSQ_OPT_PROTOCOL_VERSION,
                         version_5 ? MQTT_PROTOCOL_V5 : MQTT_PROTOCOL_V311);
    if (version_5 && options->packet_max > 0) {
        mosquitto_property_add_int32(&dial->properties, MQTT_PROP_MAXIMUM_PACKET_SIZE,
                                     options->packet_max);
    }
    if (mosquitto_username_pw_set(client, broker->username, broker->password) != MOSQ_ERR_SUCCESS) {
        return "MQTT does not allow this username, or a password without one";
    }
    if (options->will_topic != NULL &&
        mosquitto_will_set(client, options->will_topic, (int)strlen(PAYLOAD_OFFLINE),
                           PAYLOAD_OFFLINE, 1, true) != MOSQ_ERR_SUCCESS) {
        return "MQTT does not allow this base_topic";
    }
    if (broker->tls && set_tls(client, broker) != MOSQ_ERR_SUCCESS) {
        return "cannot read ca_file, cert_file or key_file";
    }
    return NULL;
}

static void *run(void *context)
{
    struct dial *dial = context;

    dial->error = mosquitto_connect_bind_v5(dial->client, dial->host, dial->port, dial->keepalive_s,
                                            NULL, dial->properties);
    if (dial->error == MOSQ_ERR_ERRNO && errno == EINTR) {
        errno = ETIMEDOUT;
    }
    if (dial->error != MOSQ_ERR_SUCCESS && dial->cause[0] == '\0') {
        snprintf(dial->cause, DIAL_CAUSE_SIZE, "%s",
                 dial->error == MOSQ_ERR_EAI ? "its name does not resolve"
                                             : mosquitto_strerror(dial->error));
    }
    eventfd_write(dial->done, 1);
    if (atomic_exchange(&dial->released, true)) {
        dial_free(dial);
    }
    return NULL;
}

static const char *start_thread(struct dial *dial)
{
    pthread_attr_t attributes;

    pthread_attr_init(&attributes);
    pthread_attr_setstacksize(&attributes, STACK_SIZE);
    const int error = pthread_create(&dial->thread, &attributes, run, dial);
    pthread_attr_destroy(&attributes);
    return error != 0 ? strerror(error) : NULL;
}

struct dial *dial_start(const struct mqtt_config *broker, const struct connection_options *options,
                        bool version_5, char cause[DIAL_CAUSE_SIZE])
{
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    struct dial *dial = memory_new(1, sizeof(*dial));

    pthread_once(&once, set_up_process);
    dial->host = memory_copy_text(broker->host);
    dial->port = broker->port;
    dial->keepalive_s = broker->keepalive_s;
    dial->done = eventfd(0, EFD_CLOEXEC);
    dial->client = dial->done >= 0 ? mosquitto_new(options->client_id, true, dial) : NULL;

    const char *fault =
        dial->client == NULL ? strerror(errno) : configure(dial, broker, options, version_5);
    if (fault == NULL) {
        fault = start_thread(dial);
    }
    if (fault != NULL) {
        snprintf(cause, DIAL_CAUSE_SIZE, "%s", fault);
        dial_free(dial);
        return NULL;
    }
    return dial;
}

int dial_descriptor(const struct dial *dial)
{
    return dial->done;
}

void dial_hurry(struct dial *dial)
{
    pthread_kill(dial->thread, HURRY_SIGNAL);
}

struct mosquitto *dial_finish(struct dial *dial, char cause[DIAL_CAUSE_SIZE])
{
    struct mosquitto *client = NULL;

    pthread_join(dial->thread, NULL);
    if (dial->error == MOSQ_ERR_SUCCESS) {
        client = dial->client;
        dial->client = NULL;
        mosquitto_log_callback_set(client, NULL);
    }
    memcpy(cause, dial->cause, DIAL_CAUSE_SIZE);
    dial_free(dial);
    return client;
}

void dial_abandon(struct dial *dial)
{
    any_abandoned = true;
    dial_hurry(dial);
    pthread_detach(dial->thread);
    if (atomic_exchange(&dial->released, true)) {
        dial_free(dial);
    }
}

void connection_exit_safely(int status)
{
    if (any_abandoned) {
        fflush(NULL);
        _Exit(status);
    }
}
