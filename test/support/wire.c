#include "support/wire.h"

#include "base/clock.h"
#include "base/memory.h"
#include "base/text.h"
#include "config/address.h"
#include "config/config.h"

#include <fcntl.h>
#include <netinet/in.h>
#include <poll.h>
#include <stdlib.h>
#include <sys/socket.h>
#include <unistd.h>

enum {
    BYTE_VALUES = 256
};

struct pty pty_open(void)
{
    const int master = posix_openpt(O_RDWR | O_NOCTTY | O_CLOEXEC);

    ck_assert(master >= 0 && grantpt(master) == 0 && unlockpt(master) == 0);
    return (struct pty){master, textf("%s", ptsname(master))};
}

int listener_open(uint16_t port, int backlog)
{
    const int listener = socket(AF_INET, SOCK_STREAM | SOCK_CLOEXEC, 0);
    const int on = 1;
    const struct sockaddr_in address = loopback_address(port);

    ck_assert_int_eq(setsockopt(listener, SOL_SOCKET, SO_REUSEADDR, &on, sizeof(on)), 0);
    ck_assert_int_eq(bind(listener, (const struct sockaddr *)&address, sizeof(address)), 0);
    ck_assert_int_eq(listen(listener, backlog), 0);
    return listener;
}

/* The kernel ignores a SYN while the backlog is full. */
uint16_t port_that_hangs(void)
{
    const uint16_t port = port_reserve();
    struct pollfd listener = {.fd = listener_open(port, 0), .events = POLLIN};

    ck_assert(port_accepts(port));
    ck_assert_int_eq(poll(&listener, 1, clock_poll_timeout(harness_deadline())), 1);
    return port;
}

static void free_link(void *link)
{
    link_settings_free(link);
    free(link);
}

struct link_settings *link_of(const char *address, const char *profile)
{
    struct link_settings *link = harness_defer(free_link, memory_new(1, sizeof(*link)));

    ck_assert_pstr_eq(address_parse_link(address, 0, link), NULL);
    link->display_count = 1;
    link->displays = memory_new(1, sizeof(*link->displays));
    *link->displays = display_settings_default(profile_find(profile));
    link->displays->on_demand = true;
    text_copy(link->displays->name, NAME_SIZE, "lobby");
    return link;
}

bool open_to_the_end(struct transport *transport, const struct link_settings *link,
                     struct link_failure *failure)
{
    struct wakeup none = {.descriptor = -1};

    while (!transport_open(transport, link, &none, CLOCK_NEVER, failure)) {
    }
    return transport_is_open(transport);
}

void assert_passes_every_byte(struct transport *transport, int far_end)
{
    const int64_t deadline_ms = harness_deadline();
    struct wakeup wakeup = {.descriptor = -1};
    uint8_t all[BYTE_VALUES];
    uint8_t there[BYTE_VALUES];
    uint8_t back[BYTE_VALUES];

    for (size_t i = 0; i < BYTE_VALUES; i++) {
        all[i] = (uint8_t)i;
    }
    ck_assert_int_eq(write(far_end, all, BYTE_VALUES), BYTE_VALUES);
    for (size_t size = 0; size < BYTE_VALUES;) {
        bool ending;
        const ssize_t got = transport_receive(transport, &wakeup, deadline_ms, back + size,
                                              BYTE_VALUES - size, &ending);
        ck_assert_msg(got >= 0 && clock_now_ms() < deadline_ms, "only %zu bytes came", size);
        size += (size_t)got;
    }
    ck_assert_mem_eq(back, all, BYTE_VALUES);

    ck_assert(transport_send(transport, all, BYTE_VALUES));
    for (size_t size = 0; size < BYTE_VALUES;) {
        const ssize_t got = read(far_end, there + size, BYTE_VALUES - size);
        ck_assert_int_gt(got, 0);
        size += (size_t)got;
    }
    ck_assert_mem_eq(there, all, BYTE_VALUES);
}

struct request request_to_set(const struct link_settings *link, const char *property,
                              const char *value)
{
    struct request request = {.kind = REQUEST_SET, .arrived_ms = clock_now_ms()};
    struct result refusal;

    ck_assert(request_address(&request, link->displays, property, &refusal));
    ck_assert(request_parse(&request, link->displays, value, &refusal));
    return request;
}

struct news await_news(struct outbox *outbox)
{
    const int64_t deadline_ms = harness_deadline();
    struct pollfd watched = {.fd = outbox_descriptor(outbox), .events = POLLIN};
    struct news news = {.kind = NEWS_CHANGED};

    while (news.kind == NEWS_CHANGED) {
        if (!outbox_take(outbox, &news)) {
            ck_assert_msg(poll(&watched, 1, clock_poll_timeout(deadline_ms)) == 1, "no news came");
        }
    }
    return news;
}
