#include "base/log.h"

#include "base/clock.h"
#include "base/text.h"

#include <errno.h>
#include <fcntl.h>
#include <inttypes.h>
#include <poll.h>
#include <pthread.h>
#include <signal.h>
#include <stdarg.h>
#include <stdatomic.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

enum {
    LINE_SIZE = 768
};

static _Atomic enum log_level threshold = LOG_LEVEL_INFO;
static atomic_bool may_drop;

/* The lock keeps two threads from counting on the same room in a pipe. */
static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
static uint64_t dropped; /* since the log last said so */

/* poll() calls a terminal writable while it has room for one byte, so a line could still block.
 * Opened anew, it can be non-blocking for this process alone. */
static void reopen_terminal(void)
{
    const int terminal = isatty(STDERR_FILENO)
                             ? open("/proc/self/fd/2", O_WRONLY | O_NONBLOCK | O_NOCTTY | O_CLOEXEC)
                             : -1;

    if (terminal >= 0) {
        dup2(terminal, STDERR_FILENO);
        close(terminal);
    }
}

void log_never_block(void)
{
    reopen_terminal();
    signal(SIGXFSZ, SIG_IGN); /* a file at its size limit then fails the write */
    may_drop = true;
}

void log_set_level(enum log_level level)
{
    threshold = level;
}

bool log_enabled(enum log_level level)
{
    return level <= threshold;
}

const char *log_level_name(enum log_level level)
{
    static const char *const names[] = {"error", "warning", "info", "debug"};

    return names[level];
}

/* O_NONBLOCK would also change stderr for every process that shares it, so this asks first. */
static bool put(const char *line, size_t size)
{
    struct pollfd output = {.fd = STDERR_FILENO, .events = POLLOUT};
    ssize_t written;

    if (may_drop && poll(&output, 1, 0) == 0) {
        return false;
    }
    do {
        written = write(STDERR_FILENO, line, size);
    } while (written < 0 && errno == EINTR);
    return written == (ssize_t)size;
}

static bool tell_of_dropped(const char *time)
{
    char line[CLOCK_TEXT_SIZE + 96];
    const int size = snprintf(
        line, sizeof(line), "%s warning: dropped %" PRIu64 " log lines that stderr did not take\n",
        time, dropped);

    if (!put(line, (size_t)size)) {
        return false;
    }
    dropped = 0;
    return true;
}

void log_write(enum log_level level, const char *format, ...)
{
    if (!log_enabled(level)) {
        return;
    }
    const int saved_errno = errno;
    char time[CLOCK_TEXT_SIZE];
    char line[LINE_SIZE];
    va_list arguments;

    clock_format(clock_wall_ms(), true, time);
    const size_t prefix =
        (size_t)snprintf(line, sizeof(line), "%s %s: ", time, log_level_name(level));
    va_start(arguments, format);
    vsnprintf(line + prefix, sizeof(line) - prefix, format, arguments);
    va_end(arguments);
    text_sanitise(line);

    const size_t size = strlen(line);
    line[size] = '\n';
    pthread_mutex_lock(&lock);
    if ((dropped > 0 && !tell_of_dropped(time)) || !put(line, size + 1)) {
        dropped++;
    }
    pthread_mutex_unlock(&lock);
    errno = saved_errno;
}
