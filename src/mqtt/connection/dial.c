#include "mqtt/connection/dial.h"

#include "base/memory.h"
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
struct dialer {
    pthread_t thread;
    sem_t has_work;
    struct dial *dial;
};

struct dial {
    struct mosquitto *client;
    mosquitto_property *properties;
    char *host;
    int port;
    int keepalive_s;

    struct dialer *dialer;
    int done;
    atomic_bool released; /* by the thread or by its starter: the second of them frees */
    int error;
    char cause[DIAL_CAUSE_SIZE];
};

static struct dialer *idle_dialer;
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
    return NULL;
}

static void connect_to_broker(struct dial *dial)
{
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
}

static void *run(void *context)
{
    struct dialer *dialer = context;

    for (;;) {
        while (sem_wait(&dialer->has_work) != 0) {
        }
        struct dial *dial = dialer->dial;
        const int done = dial->done;

        connect_to_broker(dial);
        if (atomic_exchange(&dial->released, true)) {
            dial_free(dial);
            free(dialer);
            return NULL;
        }
        eventfd_write(done, 1);
    }
}

/* Leaves idle_dialer NULL, with errno, on failure. */
void dial_reserve_thread(void)
{
    pthread_attr_t attributes;

    if (idle_dialer != NULL) {
        return;
    }
    idle_dialer = memory_new(1, sizeof(*idle_dialer));
    sem_init(&idle_dialer->has_work, 0, 0);
    pthread_attr_init(&attributes);
    pthread_attr_setstacksize(&attributes, STACK_SIZE);
    pthread_attr_setdetachstate(&attributes, PTHREAD_CREATE_DETACHED);
    const int error = pthread_create(&idle_dialer->thread, &attributes, run, idle_dialer);
    pthread_attr_destroy(&attributes);
    if (error != 0) {
        free(idle_dialer);
        idle_dialer = NULL;
        errno = error;
    }
}

/* Returns what went wrong, or NULL. */
static const char *give_to_thread(struct dial *dial)
{
    dial_reserve_thread();
    if (idle_dialer == NULL) {
        return strerror(errno);
    }
    dial->dialer = idle_dialer;
    idle_dialer = NULL;
    dial->dialer->dial = dial;
    sem_post(&dial->dialer->has_work);
    return NULL;
}

/* For a dial that its thread has released. A process dials once at a time, so none is idle. */
static void take_from_thread(struct dial *dial)
{
    eventfd_t count = 0;

    eventfd_read(dial->done, &count);
    idle_dialer = dial->dialer;
}

struct dial *dial_start(const struct mqtt_config *broker, const struct connection_options *options,
                        const struct dialect *dialect, char cause[DIAL_CAUSE_SIZE])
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
        dial->client == NULL ? strerror(errno) : configure(dial, broker, options, dialect);
    if (fault == NULL) {
        fault = give_to_thread(dial);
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
    pthread_kill(dial->dialer->thread, HURRY_SIGNAL);
}

struct mosquitto *dial_finish(struct dial *dial, char cause[DIAL_CAUSE_SIZE])
{
    struct mosquitto *client = NULL;

    take_from_thread(dial);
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
    dial_hurry(dial);
    if (atomic_exchange(&dial->released, true)) {
        take_from_thread(dial);
        dial_free(dial);
    } else {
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
