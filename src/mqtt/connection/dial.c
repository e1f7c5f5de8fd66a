#include "mqtt/connection/dial.h"

#include "base/memory.h"
#include "base/text.h"
#include "mqtt/topic.h"

#include <errno.h>
#include <pthread.h>
#include <semaphore.h>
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
    HURRY_SIGNAL = SIGURG, /* ignored by default, so a handler for it changes nothing else */
};

/* A thread that makes one attempt after another. It ends only if one is abandoned. */
struct dial {
    pthread_t thread;
    sem_t has_work;
    int done;
    atomic_bool released; /* the attempt, by the thread or by its starter: the second ends it */

    struct mosquitto *client;
    mosquitto_property *properties;
    char *host;
    int port;
    int keepalive_s;
    char cause[DIAL_CAUSE_SIZE];
};

static struct dial *current;
static bool any_abandoned;

static void on_hurry(int signal_number)
{
    (void)signal_number;
}

static void dial_free(struct dial *dial)
{
    if (dial->done >= 0) {
        close(dial->done);
    }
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

/* Returns what went wrong, or an empty text. */
static const char *configure(struct dial *dial, const struct mqtt_config *broker,
                             const struct connection_options *options,
                             const struct dialect *dialect)
{
    struct mosquitto *client = dial->client;

    mosquitto_log_callback_set(client, on_log);
    mosquitto_int_option(client, MOSQ_OPT_TCP_NODELAY, 1);
    mosquitto_int_option(client, MOSQ_OPT_PROTOCOL_VERSION,
                         dialect->version_5 ? MQTT_PROTOCOL_V5 : MQTT_PROTOCOL_V311);
    if (dialect->version_5 && options->packet_max > 0) {
        mosquitto_property_add_int32(&dial->properties, MQTT_PROP_MAXIMUM_PACKET_SIZE,
                                     options->packet_max);
    }
    if (mosquitto_username_pw_set(client, broker->username, broker->password) != MOSQ_ERR_SUCCESS) {
        return "MQTT does not allow this username, or a password without one";
    }
    if (options->will_topic != NULL &&
        mosquitto_will_set(client, options->will_topic, (int)strlen(PAYLOAD_OFFLINE),
                           PAYLOAD_OFFLINE, dialect->qos_1, dialect->retain) != MOSQ_ERR_SUCCESS) {
        return "MQTT does not allow this base_topic";
    }
    if (broker->tls && set_tls(client, broker) != MOSQ_ERR_SUCCESS) {
        return "cannot read ca_file, cert_file or key_file";
    }
    return "";
}

/* Leaves no client on failure. One that could not be configured has its cause already. */
static void connect_to_broker(struct dial *dial)
{
    const int error = dial->cause[0] != '\0'
                          ? MOSQ_ERR_INVAL
                          : mosquitto_connect_bind_v5(dial->client, dial->host, dial->port,
                                                      dial->keepalive_s, NULL, dial->properties);

    if (error == MOSQ_ERR_ERRNO && errno == EINTR) {
        errno = ETIMEDOUT;
    }
    if (error != MOSQ_ERR_SUCCESS && dial->cause[0] == '\0') {
        text_copy(dial->cause, DIAL_CAUSE_SIZE,
                  error == MOSQ_ERR_EAI ? "its name does not resolve" : mosquitto_strerror(error));
    }
    if (error != MOSQ_ERR_SUCCESS) {
        mosquitto_destroy(dial->client);
        dial->client = NULL;
    }
    mosquitto_property_free_all(&dial->properties);
    free(dial->host);
}

static void *run(void *context)
{
    struct dial *dial = context;

    for (;;) {
        while (sem_wait(&dial->has_work) != 0) {
        }
        connect_to_broker(dial);
        if (atomic_exchange(&dial->released, true)) {
            mosquitto_destroy(dial->client);
            dial_free(dial);
            return NULL;
        }
        eventfd_write(dial->done, 1);
    }
}

/* Leaves current NULL, with errno, on failure. */
void dial_reserve_thread(void)
{
    pthread_attr_t attributes;

    if (current != NULL) {
        return;
    }
    /* Without SA_RESTART, the signal makes connect() fail. */
    sigaction(HURRY_SIGNAL, &(struct sigaction){.sa_handler = on_hurry}, NULL);
    mosquitto_lib_init();
    current = memory_new(1, sizeof(*current));
    sem_init(&current->has_work, 0, 0);
    pthread_attr_init(&attributes);
    pthread_attr_setstacksize(&attributes, STACK_SIZE);
    pthread_attr_setdetachstate(&attributes, PTHREAD_CREATE_DETACHED);
    current->done = eventfd(0, EFD_CLOEXEC);
    const int error =
        current->done < 0 ? errno : pthread_create(&current->thread, &attributes, run, current);
    pthread_attr_destroy(&attributes);
    if (error != 0) {
        dial_free(current);
        current = NULL;
        errno = error;
    }
}

struct dial *dial_start(const struct mqtt_config *broker, const struct connection_options *options,
                        const struct dialect *dialect, char cause[DIAL_CAUSE_SIZE])
{
    dial_reserve_thread();
    struct dial *dial = current;

    if (dial == NULL) {
        text_copy(cause, DIAL_CAUSE_SIZE, strerror(errno));
        return NULL;
    }
    dial->host = memory_copy_text(broker->host);
    dial->port = broker->port;
    dial->keepalive_s = broker->keepalive_s;
    dial->released = false;
    dial->client = mosquitto_new(options->client_id, true, dial);
    text_copy(dial->cause, DIAL_CAUSE_SIZE,
              dial->client == NULL ? strerror(errno) : configure(dial, broker, options, dialect));
    sem_post(&dial->has_work);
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
    eventfd_t count = 0;

    eventfd_read(dial->done, &count);
    memcpy(cause, dial->cause, DIAL_CAUSE_SIZE);
    return dial->client;
}

void dial_abandon(struct dial *dial)
{
    char cause[DIAL_CAUSE_SIZE];

    dial_hurry(dial);
    if (atomic_exchange(&dial->released, true)) {
        mosquitto_destroy(dial_finish(dial, cause));
    } else {
        current = NULL;
        any_abandoned = true;
    }
}

void connection_exit_safely(int status)
{
    if (any_abandoned) {
        fflush(NULL);
        _Exit(status);
    }
}
