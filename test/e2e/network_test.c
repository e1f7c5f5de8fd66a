/* Links on a machine with two interfaces, or a silent name server: each in namespaces of its own.
 */
#include "base/array.h"
#include "base/memory.h"
#include "link/io/wake.h"
#include "support/e2e.h"
#include "support/namespace.h"
#include "support/wire.h"

#include <arpa/inet.h>
#include <poll.h>
#include <sys/mount.h>
#include <unistd.h>

static int udp_listener(in_addr_t host, uint16_t port)
{
    const struct sockaddr_in address = {AF_INET, htons(port), {htonl(host)}, {0}};
    const int listener = socket(AF_INET, SOCK_DGRAM | SOCK_CLOEXEC, 0);

    ck_assert_int_eq(bind(listener, (const struct sockaddr *)&address, sizeof(address)), 0);
    return listener;
}

static bool has_input(int descriptor)
{
    return poll(&(struct pollfd){.fd = descriptor, .events = POLLIN}, 1, 0) == 1;
}

static const struct {
    const char *display;
    const char *interface;
} routes[] = {
    {"198.51.100.77", "signage"},
    {"192.0.2.77", "office"},
    {"203.0.113.77", "office"}, /* on neither subnet */
};

START_TEST(wake_on_lan_leaves_by_the_displays_own_interface)
{
    namespace_enter(
        "link add office type veth\nlink add signage type veth\n"
        "address add 192.0.2.1/24 dev office\naddress add 198.51.100.1/25 dev signage\n"
        "link set veth0 up\nlink set veth1 up\nlink set office up\nlink set signage up\n"
        "route add default via 192.0.2.254\n");
    const char *interface = routes[_i].interface;
    const int listener = udp_listener(INADDR_ANY, 9);
    struct link_settings *link = link_of(textf("tcp://%s:5000", routes[_i].display), "agneovo-qm");

    /* A broadcast also comes back to this machine, on the interface that it left by. */
    ck_assert_int_eq(
        setsockopt(listener, SOL_SOCKET, SO_BINDTODEVICE, interface, (socklen_t)strlen(interface)),
        0);
    link->displays->wake = (struct wake_settings){memory_copy_text("255.255.255.255"), 9, {2}};
    wake_send(link, link->displays);
    AWAIT(has_input(listener));
}
END_TEST

/* Returns the socket on which the questions pile up. An unanswered one is waited for for minutes.
 */
static int silence_the_name_server(void)
{
    const char *resolver =
        temp_write("resolv.conf", "nameserver 127.0.0.1\noptions timeout:30 attempts:5\n");

    ck_assert_int_eq(mount(resolver, "/etc/resolv.conf", "none", MS_BIND, NULL), 0);
    ck_assert_int_eq(mount(temp_write("nsswitch.conf", "hosts: dns\n"), "/etc/nsswitch.conf",
                           "none", MS_BIND, NULL),
                     0);
    return udp_listener(INADDR_LOOPBACK, 53);
}

START_TEST(a_silent_name_server_delays_neither_an_expiry_nor_a_stop)
{
    namespace_enter("");
    const int name_server = silence_the_name_server();
    struct link_settings *link = link_of("tcp://lobby.example:5000", "agneovo-qm");
    struct outbox *outbox = outbox_new();
    struct snapshot *snapshot = snapshot_new(outbox, link->displays->profile, NULL);
    const struct request request = request_to_set(link, "power", "ON");

    for (int stops = 0; stops < 2; stops++) {
        link->displays->command_ttl_ms = stops ? 600000 : 200;
        struct worker *worker = worker_new(link, outbox, &snapshot);

        ck_assert(worker_start(worker, NULL, 0));
        worker_submit(worker, 0, &request, 1);
        AWAIT(has_input(name_server));
        if (stops) {
            worker_stop(worker);
        }
        ck_assert_int_eq(await_news(outbox).result.reason,
                         stops ? REASON_STOPPING : REASON_EXPIRED);
        worker_stop(worker);
        ck_assert_int_eq(await_news(outbox).kind, NEWS_ENDED);
        worker_free(worker);
    }
    snapshot_free(snapshot);
    outbox_free(outbox);
}
END_TEST

Suite *test_suite(void)
{
    Suite *suite = suite_create("network");
    TCase *tcase = e2e_case(suite, "network");

    tcase_add_loop_test(tcase, wake_on_lan_leaves_by_the_displays_own_interface, 0,
                        ARRAY_SIZE(routes));
    tcase_add_test(tcase, a_silent_name_server_delays_neither_an_expiry_nor_a_stop);
    return suite;
}
