#include "base/log.h"

#include "base/clock.h"
#include "base/text.h"

#include <errno.h>
#include <stdarg.h>
#include <stdatomic.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

enum {
    LINE_SIZE = 768
};

static _Atomic enum log_level threshold = LOG_LEVEL_INFO;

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

    /* One write keeps the lines of different threads whole. */
    const size_t size = strlen(line);
    line[size] = '\n';
    while (write(STDERR_FILENO, line, size + 1) < 0 && errno == EINTR) {
    }
    errno = saved_errno;
}
