/*
 * replay BROKER_PORT FILE_OF_PORTS GAP_MS FRAMES MESSAGES FRAMES MESSAGES
 *
 * Plays two acts, the first at once and the second at a message on bare/go. In each, a thread for
 * each display sends it the frames, which are a line of hex each, with the gap between them. The
 * main thread publishes the messages at QoS 1. Their lines hold the number of the display whose
 * last reply they wait for (or 0), the retain flag, the payload's size and the topic. A broker does
 * not look into payloads, so they are all zeros.
 */
#include "base/array.h"
#include "bench/bare_client.h"
#include "bench/bare_link.h"
#include "bench/rows.h"

#include <err.h>
#include <netinet/in.h>
#include <netinet/tcp.h>
#include <poll.h>
#include <pthread.h>
#include <sched.h>
#include <semaphore.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/queue.h>
#include <unistd.h>

enum {
    IN_FLIGHT_MAX = 20, /* what a default mosquitto allows */
    PAYLOAD_MAX = 1 << 20,
    FRAMES_MAX = 256,
    LINE_SIZE = 256,
    STACK_SIZE = 128 * 1024,
    NICENESS = 10,
};

struct frame {
    uint8_t bytes[BARE_FRAME_MAX];
    size_t size;
};

struct publication {
    STAILQ_ENTRY(publication) order;
    bool retain;
    size_t size;
    char topic[];
};

STAILQ_HEAD(publications, publication);

struct act {
    struct frame frames[FRAMES_MAX];
    size_t frame_count;
    struct publications of_display[1 + MANY_DISPLAYS];
};

static struct act acts[2];
static int ports[MANY_DISPLAYS];
static int gap_ms;
static sem_t second_act;
static int finished[2]; /* a pipe, for the number of each display that is through an act */

static FILE *open_list(const char *path)
{
    FILE *file = fopen(path, "r");

    if (file == NULL) {
        err(EXIT_FAILURE, "%s", path);
    }
    return file;
}

static void read_frames(struct act *act, const char *path)
{
    FILE *file = open_list(path);

    for (char line[LINE_SIZE]; act->frame_count < FRAMES_MAX && fgets(line, sizeof(line), file);) {
        struct frame *frame = &act->frames[act->frame_count++];

        for (char *rest = line; *rest != '\n' && frame->size < sizeof(frame->bytes);) {
            frame->bytes[frame->size++] = (uint8_t)strtoul(rest, &rest, 16);
        }
    }
    fclose(file);
}

static void read_messages(struct act *act, const char *path)
{
    FILE *file = open_list(path);

    for (size_t i = 0; i < ARRAY_SIZE(act->of_display); i++) {
        STAILQ_INIT(&act->of_display[i]);
    }
    for (char line[LINE_SIZE], *rest; fgets(line, sizeof(line), file) != NULL;) {
        struct publication *message = calloc(1, sizeof(*message) + strlen(line));
        const size_t display = strtoul(line, &rest, 10);

        if (message == NULL) {
            err(EXIT_FAILURE, "%s", path);
        }
        message->retain = strtol(rest, &rest, 10) != 0;
        message->size = strtoul(rest, &rest, 10);
        if (display > MANY_DISPLAYS || message->size > PAYLOAD_MAX) {
            errx(EXIT_FAILURE, "too large: %s", line);
        }
        memcpy(message->topic, rest + 1, strcspn(rest + 1, "\n"));
        STAILQ_INSERT_TAIL(&act->of_display[display], message, order);
    }
    fclose(file);
}

static void play(const struct act *act, int link, size_t display)
{
    for (size_t i = 0; i < act->frame_count; i++) {
        if (i > 0) {
            poll(NULL, 0, gap_ms);
        }
        bare_link_send_frame(link, act->frames[i].bytes, act->frames[i].size);
        bare_link_receive(link);
    }
    if (write(finished[1], &display, sizeof(display)) < 0) {
        err(EXIT_FAILURE, "cannot tell the main thread");
    }
}

static void *work(void *context)
{
    const int *port = context;
    const size_t display = (size_t)(port - ports) + 1;

    /* As the bridge's workers do, or they would crowd out the main thread. */
    if (pthread_setschedparam(pthread_self(), SCHED_BATCH, &(struct sched_param){0}) != 0 ||
        nice(NICENESS) == -1) {
        errx(EXIT_FAILURE, "cannot lower a thread's priority");
    }
    const int link = bare_link_open(*port);

    play(&acts[0], link, display);
    sem_wait(&second_act);
    play(&acts[1], link, display);
    for (;;) {
        pause();
    }
    return NULL;
}

static void start_threads(size_t count)
{
    pthread_attr_t attributes;

    pthread_attr_init(&attributes);
    pthread_attr_setstacksize(&attributes, STACK_SIZE);
    for (size_t i = 0; i < count; i++) {
        pthread_t thread;

        if (pthread_create(&thread, &attributes, work, &ports[i]) != 0) {
            errx(EXIT_FAILURE, "cannot start a thread");
        }
    }
}

static void cork(const struct bare_client *client, int corked)
{
    setsockopt(mosquitto_socket(client->mosquitto), IPPROTO_TCP, TCP_CORK, &corked, sizeof(corked));
}

static void publish_what_fits(struct bare_client *client, struct publications *due)
{
    static char payload[PAYLOAD_MAX];

    cork(client, true);
    while (!STAILQ_EMPTY(due) && client->in_flight < IN_FLIGHT_MAX) {
        const struct publication *next = STAILQ_FIRST(due);

        bare_client_publish(client, next->topic, payload, next->size, 1, next->retain);
        STAILQ_REMOVE_HEAD(due, order);
    }
    cork(client, false);
}

/* Waits for displays to finish, makes their messages due, and returns how many they are. */
static size_t take_finished(struct act *act, struct publications *due)
{
    size_t displays[IN_FLIGHT_MAX];
    const ssize_t size = read(finished[0], displays, sizeof(displays));

    if (size <= 0) {
        err(EXIT_FAILURE, "cannot hear the threads");
    }
    const size_t count = (size_t)size / sizeof(displays[0]);

    for (size_t i = 0; i < count; i++) {
        STAILQ_CONCAT(due, &act->of_display[displays[i]]);
    }
    return count;
}

/* Returns once the broker has all of the act's messages. */
static void publish(struct bare_client *client, struct act *act, size_t displays)
{
    struct publications *due = &act->of_display[0];

    while (displays > 0 || !STAILQ_EMPTY(due) || client->in_flight > 0) {
        publish_what_fits(client, due);
        if (client->in_flight < IN_FLIGHT_MAX && displays > 0) {
            displays -= take_finished(act, due);
        } else {
            bare_client_step(client, -1);
        }
    }
}

static void on_go(void *context, const struct mosquitto_message *message)
{
    (void)message;
    *(bool *)context = true;
}

int main(int argc, char **argv)
{
    struct bare_client client;
    bool going = false;

    if (argc != 8 || pipe(finished) != 0) {
        errx(EXIT_FAILURE, "usage: replay BROKER_PORT FILE_OF_PORTS GAP_MS (FRAMES MESSAGES)x2");
    }
    const size_t count = bare_link_read_ports(argv[2], ports, ARRAY_SIZE(ports));

    bare_ready();
    gap_ms = (int)strtol(argv[3], NULL, 10);
    sem_init(&second_act, 0, 0);
    for (size_t i = 0; i < ARRAY_SIZE(acts); i++) {
        read_frames(&acts[i], argv[4 + 2 * i]);
        read_messages(&acts[i], argv[5 + 2 * i]);
    }
    bare_client_open(&client, (int)strtol(argv[1], NULL, 10), on_go, &going);
    bare_client_subscribe(&client, "bare/go", 0);
    start_threads(count);
    publish(&client, &acts[0], count);
    while (!going) {
        bare_client_step(&client, -1);
    }
    for (size_t i = 0; i < count; i++) {
        sem_post(&second_act);
    }
    publish(&client, &acts[1], count);
    for (;;) {
        bare_client_step(&client, -1);
    }
}
