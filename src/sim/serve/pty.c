/* A pseudo-terminal as the system makes it: setting it raw is the controller's job. */
#include "sim/serve/port.h"

#include "base/log.h"

#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <termios.h>
#include <unistd.h>

static void on_input(void *context)
{
    struct sim_port *port = context;
    uint8_t bytes[SIM_READ_SIZE];
    const ssize_t size = read(port->pty.master.fd, bytes, sizeof bytes);

    if (size > 0) {
        sim_port_receive(port, bytes, (size_t)size);
    }
}

/* Replaces a symlink left by an earlier run, but never a file. */
static bool make_symlink(const struct sim_pty *pty)
{
    struct stat status;

    if (pty->symlink == NULL) {
        return true;
    }
    if (lstat(pty->symlink, &status) == 0 && S_ISLNK(status.st_mode)) {
        unlink(pty->symlink);
    }
    return symlink(pty->device, pty->symlink) == 0;
}

static bool pty_connect(struct sim_port *port)
{
    struct sim_pty *pty = &port->pty;
    const int master = posix_openpt(O_RDWR | O_NOCTTY | O_NONBLOCK | O_CLOEXEC);

    if (master < 0) {
        return false;
    }
    /* With no slave open, the master would report a hang-up without end. */
    pty->slave = -1;
    if (grantpt(master) == 0 && unlockpt(master) == 0 &&
        ptsname_r(master, pty->device, sizeof pty->device) == 0) {
        pty->slave = open(pty->device, O_RDWR | O_NOCTTY | O_CLOEXEC);
    }
    if (pty->slave >= 0 && make_symlink(pty) &&
        sim_watch_open(&pty->master, master, on_input, port)) {
        return true;
    }
    const int cause = errno;
    if (pty->slave >= 0) {
        close(pty->slave);
    }
    close(master);
    errno = cause;
    return false;
}

static void pty_disconnect(struct sim_port *port)
{
    if (port->pty.symlink != NULL) {
        unlink(port->pty.symlink);
    }
    close(port->pty.slave);
    sim_watch_close(&port->pty.master);
}

static void pty_send(struct sim_port *port, const uint8_t *bytes, size_t size, bool last)
{
    struct termios mode;

    (void)last;
    /* An echoed reply of iiyama-basic is a request again, and would circle for ever. */
    if (tcgetattr(port->pty.slave, &mode) == 0 && (mode.c_lflag & ECHO) != 0) {
        log_warning("%s: no reply, as the port echoes; try: stty -F %s raw -echo", port->name,
                    port->pty.device);
    } else if (write(port->pty.master.fd, bytes, size) < 0) {
        log_warning("%s: reply lost: %s", port->name, strerror(errno));
    }
}

static void pty_describe(const struct sim_port *port, char *link, size_t capacity)
{
    snprintf(link, capacity, "%s",
             port->pty.symlink != NULL ? port->pty.symlink : port->pty.device);
}

static void pty_release(struct sim_port *port)
{
    free(port->pty.symlink);
}

const struct sim_transport sim_pty_transport = {
    .connect = pty_connect,
    .disconnect = pty_disconnect,
    .send = pty_send,
    .describe = pty_describe,
    .release = pty_release,
};
