#include "support/packet.h"

#include "base/memory.h"

#include <stdbool.h>
#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>

enum {
    HEADER_MAX = 5
};

static bool receive(int peer, uint8_t *bytes, size_t size)
{
    return size == 0 || recv(peer, bytes, size, MSG_WAITALL) == (ssize_t)size;
}

struct packet *packet_read(int peer)
{
    uint8_t header[HEADER_MAX];
    size_t count = 1;
    size_t size = 0;

    if (!receive(peer, header, 1)) {
        return NULL;
    }
    do {
        if (count == HEADER_MAX || !receive(peer, &header[count], 1)) {
            return NULL;
        }
        size |= (size_t)(header[count] & 0x7F) << 7 * (count - 1);
    } while (header[count++] & 0x80);

    struct packet *packet = memory_new(1, sizeof(*packet) + count + size);
    packet->type = header[0] & 0xF0;
    packet->size = count + size;
    packet->body_at = count;
    memcpy(packet->bytes, header, count);
    if (!receive(peer, packet->bytes + count, size)) {
        free(packet);
        return NULL;
    }
    return packet;
}
