/*
 * The path that real ports take. libserialport refuses ptys, so this program stands in for the few
 * libc calls by which it could tell: the port's entry in sysfs, and its modem lines.
 */
#include "link/io/serial.h"
#include "support/e2e.h"
#include "support/wire.h"

#include <errno.h>
#include <fcntl.h>
#include <stdatomic.h>
#include <stdio.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/syscall.h>
#include <termios.h>
#include <unistd.h>

/* The labels keep libc's headers from renaming these. Which lstat the library imports depends on
 * the libc that it was built against. */
int shim_lxstat(int version, const char *path, void *status) __asm__("__lxstat");
int shim_lstat(const char *path, void *status) __asm__("lstat");
int shim_lstat64(const char *path, void *status) __asm__("lstat64");
ssize_t shim_readlink(const char *path, char *target, size_t capacity) __asm__("readlink");
int shim_ioctl(int descriptor, unsigned long request, ...) __asm__("ioctl");

static atomic_int modem_lines;
static atomic_int modem_reads;

static bool is_pty_entry(const char *path)
{
    static const char folder[] = "/sys/class/tty/pts/";

    return strncmp(path, folder, strlen(folder)) == 0;
}

/* Nothing else here calls it, and the library only asks whether the entry is there. */
int shim_lstat(const char *path, void *status)
{
    (void)status;
    errno = ENOENT;
    return is_pty_entry(path) ? 0 : -1;
}

int shim_lstat64(const char *path, void *status)
{
    return shim_lstat(path, status);
}

int shim_lxstat(int version, const char *path, void *status)
{
    (void)version;
    return shim_lstat(path, status);
}

ssize_t shim_readlink(const char *path, char *target, size_t capacity)
{
    if (is_pty_entry(path)) {
        return snprintf(target, capacity, "../../devices/platform/serial8250/tty/ttyS9");
    }
    return readlinkat(AT_FDCWD, path, target, capacity);
}

int shim_ioctl(int descriptor, unsigned long request, ...)
{
    va_list arguments;

    va_start(arguments, request);
    int *argument = va_arg(arguments, int *);
    va_end(arguments);

    switch (request) {
    case TIOCMGET:
        modem_reads++;
        *argument = modem_lines;
        return 0;
    case TIOCMBIS:
        modem_lines |= *argument;
        return 0;
    case TIOCMBIC:
        modem_lines &= ~*argument;
        return 0;
    default:
        return (int)syscall(SYS_ioctl, descriptor, request, argument);
    }
}

static bool is_exclusive(int descriptor)
{
    int exclusive = 0;

    ck_assert_int_eq(ioctl(descriptor, TIOCGEXCL, &exclusive), 0);
    return exclusive != 0;
}

START_TEST(a_port_is_raw_locked_and_released)
{
    const struct pty pty = pty_open();
    const int observer = open(pty.path, O_RDWR | O_NOCTTY);
    struct link_settings *link = link_of(temp_path("by-id"), "agneovo-qm");
    struct wakeup wakeup = {.descriptor = -1};
    struct transport transport = {.descriptor = -1};
    struct transport rival = {.descriptor = -1};
    struct link_failure failure;
    struct termios settings;

    ck_assert_int_eq(symlink(pty.path, link->address), 0);
    link->baud = 19200;
    ck_assert_msg(open_to_the_end(&transport, link, &failure), "%s", failure.cause);
    ck_assert_ptr_nonnull(transport.port->library_port);
    ck_assert(fcntl(transport.descriptor, F_GETFD) & FD_CLOEXEC);
    ck_assert(is_exclusive(observer));
    ck_assert_int_eq(modem_lines, TIOCM_DTR | TIOCM_RTS);

    link->baud = 1200;
    ck_assert(!open_to_the_end(&rival, link, &failure));
    ck_assert_int_eq(failure.error, EBUSY);

    assert_passes_every_byte(&transport, pty.master);
    ck_assert_int_eq(tcgetattr(pty.master, &settings), 0);
    ck_assert_uint_eq(cfgetospeed(&settings), B19200);

    transport_close(&transport);
    ck_assert(!is_exclusive(observer));
    ck_assert(open_to_the_end(&rival, link, &failure));

    uint8_t byte;
    bool ending;
    close(pty.master);
    ck_assert_int_eq(transport_receive(&rival, &wakeup, harness_deadline(), &byte, 1, &ending),
                     TRANSPORT_LOST);
    transport_close(&rival);
}
END_TEST

START_TEST(a_worker_drives_a_display)
{
    struct simulator *simulator = simulator_start("lobby=agneovo-qm,pty=%s", temp_path("by-id"));
    const struct link_settings *link = link_of(temp_path("by-id"), "agneovo-qm");
    struct outbox *outbox = outbox_new();
    struct snapshot *snapshot = snapshot_new(outbox, link->displays->profile, NULL);
    struct worker *worker = worker_new(link, outbox, &snapshot);
    /* XON and XOFF, which the read before each later write brings back. */
    const struct request requests[] = {
        request_to_set(link, "volume", "17"),
        request_to_set(link, "audio_out_volume", "19"),
        request_to_set(link, "volume", "up"),
    };

    ck_assert(worker_start(worker, NULL, 0));
    for (size_t i = 0; i < 3; i++) {
        worker_submit(worker, 0, &requests[i], 1);
        ck_assert_int_eq(await_news(outbox).result.status, STATUS_ACK);
    }
    ck_assert_str_eq(simulator_ask(simulator, "get lobby volume"), "18");
    ck_assert_str_eq(simulator_ask(simulator, "get lobby audio_out_volume"), "19");
    ck_assert_int_gt(modem_reads, 0);
    assert_no_offences(simulator);

    worker_stop(worker);
    ck_assert_int_eq(await_news(outbox).kind, NEWS_ENDED);
    worker_free(worker);
    snapshot_free(snapshot);
    outbox_free(outbox);
}
END_TEST

Suite *test_suite(void)
{
    Suite *suite = suite_create("libserialport");
    TCase *tcase = e2e_case(suite, "ports");

    tcase_add_test(tcase, a_port_is_raw_locked_and_released);
    tcase_add_test(tcase, a_worker_drives_a_display);
    return suite;
}
