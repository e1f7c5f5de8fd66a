#include "bench/bare_link.h"

#include <err.h>
#include <netinet/in.h>
#include <netinet/tcp.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum {
    HEADER_SIZE = 7
};

static uint8_t checksum(const uint8_t *bytes, size_t size)
{
    uint8_t sum = 0;

    for (size_t i = 0; i < size; i++) {
        sum ^= bytes[i];
    }
    return sum;
}

int bare_link_open(int port)
{
    const int on = 1;
    const int link = socket(AF_INET, SOCK_STREAM, 0);
    const struct sockaddr_in address = {.sin_family = AF_INET,
                                        .sin_port = htons((uint16_t)port),
                                        .sin_addr.s_addr = htonl(INADDR_LOOPBACK)};

    if (setsockopt(link, IPPROTO_TCP, TCP_NODELAY, &on, sizeof(on)) != 0 ||
        connect(link, (const struct sockaddr *)&address, sizeof(address)) != 0) {
        err(EXIT_FAILURE, "cannot connect to port %d", port);
    }
    return link;
}

size_t bare_link_read_ports(const char *path, int ports[], size_t capacity)
{
    FILE *file = fopen(path, "r");
    size_t count = 0;

    if (file == NULL) {
        err(EXIT_FAILURE, "%s", path);
    }
    for (char line[16]; count < capacity && fgets(line, sizeof(line), file) != NULL; count++) {
        ports[count] = (int)strtol(line, NULL, 10);
    }
    fclose(file);
    return count;
}

void bare_link_send_frame(int link, const uint8_t *frame, size_t size)
{
    if (write(link, frame, size) < 0) {
        err(EXIT_FAILURE, "cannot write to a display");
    }
}

void bare_link_send(int link, const uint8_t *message, size_t size)
{
    uint8_t frame[BARE_FRAME_MAX] = {0xA6, 0x01, 0x00, 0x00, 0x00, (uint8_t)(size + 2), 0x01};

    memcpy(frame + HEADER_SIZE, message, size);
    frame[HEADER_SIZE + size] = checksum(frame, HEADER_SIZE + size);
    bare_link_send_frame(link, frame, HEADER_SIZE + size + 1);
}

void bare_link_receive(int link)
{
    uint8_t frame[BARE_FRAME_MAX];
    const ssize_t size = read(link, frame, sizeof(frame));

    if (size <= 0 || checksum(frame, (size_t)size) != 0) {
        errx(EXIT_FAILURE, "a display did not answer as it should");
    }
}
