/* MQTT packets, for what stands between a client and a broker. */
#ifndef SUPPORT_PACKET_H
#define SUPPORT_PACKET_H

#include <stddef.h>
#include <stdint.h>
#include <sys/queue.h>

enum {
    /* In the first byte. */
    PACKET_CONNECT = 0x10,
    PACKET_PUBLISH = 0x30,
    PACKET_PUBACK = 0x40,
    PACKET_SUBSCRIBE = 0x80,
    PACKET_SUBACK = 0x90,
    PACKET_PINGREQ = 0xC0,
    PACKET_PINGRESP = 0xD0,
    PACKET_RETAIN = 0x01,
    PACKET_QOS_1 = 0x02,

    /* In the body of a CONNECT. */
    PACKET_VERSION_AT = 6,
    PACKET_FLAGS_AT = 7,
    PACKET_WILL_QOS_1 = 0x08,
};

struct packet {
    STAILQ_ENTRY(packet) order;
    int64_t due_ms;
    int type;
    size_t size;
    size_t body_at;
    uint8_t bytes[];
};

/* Waits for a whole one, which the caller frees. NULL at the end of the stream. */
struct packet *packet_read(int peer);

#endif
