#include "link/io/serial.h"

#include "base/array.h"
#include "base/log.h"
#include "base/memory.h"

#include <errno.h>
#include <fcntl.h>
#include <libserialport.h>
#include <stdlib.h>
#include <string.h>
#include <sys/file.h>
#include <sys/ioctl.h>
#include <unistd.h>

static bool explain(struct link_failure *failure, int error)
{
    switch (error) {
    case EACCES:
        return link_fail(failure, error, "permission denied",
                         "add this user to the port's group, usually dialout "
                         "(sudo usermod -aG dialout USER), and log in again");
    case EBUSY:
    case EWOULDBLOCK:
        return link_fail(failure, EBUSY, "the port is in use",
                         "a running bridge or another program holds it");
    case ENOENT:
    case ENODEV:
    case ENXIO:
        return link_fail(failure, ENOENT, "no such port",
                         "check that the adapter is plugged in (ls /dev/serial/by-id)");
    case ENOTTY:
    case EISDIR:
        return link_fail(failure, error, "not a serial port", "check the path");
    case EINVAL:
        return link_fail(failure, error, "the port refuses these settings", "check the baud rate");
    default:
        return link_fail(failure, error, strerror(error), NULL);
    }
}

/* The functions from here to serial_open() return 0 or an errno. */

static int lock(int descriptor)
{
    return flock(descriptor, LOCK_EX | LOCK_NB) == 0 ? 0 : errno;
}

static speed_t speed_of(uint32_t baud)
{
    static const struct {
        uint32_t baud;
        speed_t speed;
    } speeds[] = {
        {1200, B1200},   {2400, B2400},   {4800, B4800},   {9600, B9600},
        {19200, B19200}, {38400, B38400}, {57600, B57600}, {115200, B115200},
    };

    for (size_t i = 0; i < ARRAY_SIZE(speeds); i++) {
        if (speeds[i].baud == baud) {
            return speeds[i].speed;
        }
    }
    return B0;
}

static int configure_terminal(int descriptor, uint32_t baud)
{
    struct termios settings;

    if (tcgetattr(descriptor, &settings) != 0) {
        return errno;
    }
    if (speed_of(baud) == B0) {
        return EINVAL;
    }
    cfmakeraw(&settings);
    settings.c_iflag &= ~(tcflag_t)(IXON | IXOFF | IXANY);
    settings.c_cflag &= ~(tcflag_t)(CSTOPB | CRTSCTS);
    settings.c_cflag |= CLOCAL | CREAD;
    cfsetspeed(&settings, speed_of(baud));
    return tcsetattr(descriptor, TCSANOW, &settings) == 0 ? 0 : errno;
}

static int error_of(enum sp_return code)
{
    if (code == SP_OK) {
        return 0;
    }
    return code == SP_ERR_FAIL ? sp_last_error_code() : EINVAL;
}

static int configure_port(struct sp_port *port, uint32_t baud)
{
    struct sp_port_config *settings;

    if (sp_new_config(&settings) != SP_OK) {
        return ENOMEM;
    }
    sp_set_config_baudrate(settings, (int)baud);
    sp_set_config_bits(settings, 8);
    sp_set_config_parity(settings, SP_PARITY_NONE);
    sp_set_config_stopbits(settings, 1);
    /* A fresh port has XON/XOFF on, which swallows the bytes 11 and 13. */
    sp_set_config_flowcontrol(settings, SP_FLOWCONTROL_NONE);
    sp_set_config_xon_xoff(settings, SP_XONXOFF_DISABLED);
    /* Some level shifters draw their power from these two lines. */
    sp_set_config_rts(settings, SP_RTS_ON);
    sp_set_config_dtr(settings, SP_DTR_ON);
    const int error = error_of(sp_set_config(port, settings));
    sp_free_config(settings);
    return error;
}

/* Frees the port if it cannot be opened. */
static int open_port(struct sp_port *port, uint32_t baud, struct serial_port *opened)
{
    int descriptor = -1;
    int error = error_of(sp_open(port, SP_MODE_READ_WRITE));

    if (error == 0) {
        sp_get_port_handle(port, &descriptor);
        fcntl(descriptor, F_SETFD, FD_CLOEXEC);
        error = lock(descriptor);
    }
    if (error == 0) {
        error = configure_port(port, baud);
    }
    if (error != 0) {
        sp_close(port);
        sp_free_port(port);
        return error;
    }
    /* This stops programs that ignore flock(). A pty does not get it, since there it would
     * outlive a killed process, and lock out the next one. */
    ioctl(descriptor, TIOCEXCL);
    opened->library_port = port;
    opened->descriptor = descriptor;
    return 0;
}

static int open_path(const char *path, uint32_t baud, struct serial_port *opened)
{
    /* sp_open() rewrites the settings at once, so first check that nobody else holds the port. */
    const int own = open(path, O_RDWR | O_NOCTTY | O_NONBLOCK | O_CLOEXEC);
    if (own < 0) {
        return errno;
    }
    struct sp_port *port;
    int error = isatty(own) ? lock(own) : ENOTTY;

    if (error == 0 && sp_get_port_by_name(path, &port) == SP_OK) {
        /* From 0.1.2 on sp_open() takes the lock itself, and would fail on ours. */
        flock(own, LOCK_UN);
        error = open_port(port, baud, opened);
    } else if (error == 0) {
        /* libserialport knows only what sysfs lists, and that leaves out ptys. */
        error = configure_terminal(own, baud);
        if (error == 0) {
            opened->descriptor = own;
            return 0;
        }
    }
    close(own);
    return error;
}

struct serial_port *serial_open(const struct link_settings *link, struct link_failure *failure)
{
    struct serial_port *port = memory_new(1, sizeof(*port));
    /* libserialport follows no symlink, and the target may change with each replug. */
    char *path = realpath(link->address, NULL);
    const int error = path ? open_path(path, link->baud, port) : errno;

    free(path);
    if (error != 0) {
        explain(failure, error);
        free(port);
        return NULL;
    }
    port->address = link->address;
    tcgetattr(port->descriptor, &port->settings);
    tcflush(port->descriptor, TCIFLUSH);
    return port;
}

/* The speed is part of c_cflag. */
static bool same_settings(const struct termios *a, const struct termios *b)
{
    return a->c_iflag == b->c_iflag && a->c_oflag == b->c_oflag && a->c_cflag == b->c_cflag &&
           a->c_lflag == b->c_lflag && a->c_cc[VMIN] == b->c_cc[VMIN];
}

/* No lock keeps out root, or a program that had the port open before. */
static void restore_settings(struct serial_port *port)
{
    struct termios found;

    if (tcgetattr(port->descriptor, &found) != 0 || same_settings(&found, &port->settings)) {
        return;
    }
    log_write(port->was_changed ? LOG_LEVEL_DEBUG : LOG_LEVEL_WARNING,
              "%s: another program changed the port's settings; setting it up again",
              port->address);
    port->was_changed = true;
    tcsetattr(port->descriptor, TCSANOW, &port->settings);
    tcflush(port->descriptor, TCIFLUSH);
}

bool serial_send(struct serial_port *port, const uint8_t *frame, size_t size)
{
    restore_settings(port);
    const ssize_t written = write(port->descriptor, frame, size);

    if (written < 0 && errno != EAGAIN) {
        return false;
    }
    if (written != (ssize_t)size) {
        /* Nothing drains the port. The request will time out; it must not go out long after. */
        tcflush(port->descriptor, TCOFLUSH);
    }
    return true;
}

void serial_close(struct serial_port *port)
{
    if (port->library_port) {
        ioctl(port->descriptor, TIOCNXCL);
        sp_close(port->library_port);
        sp_free_port(port->library_port);
    } else {
        close(port->descriptor);
    }
    free(port);
}
