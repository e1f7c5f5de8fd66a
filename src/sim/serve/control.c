#include "sim/serve/control.h"

#include "sim/serve/command.h"

#include <ctype.h>
#include <errno.h>
#include <signal.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

enum {
    MAX_LINE = 1000
};

static struct {
    const struct sim_site *site;
    struct sim_watch watch;
    char line[MAX_LINE + 1];
    size_t size; /* more than MAX_LINE once the line is too long */
} control;

static void end_line(void)
{
    size_t size = control.size;

    control.size = 0;
    if (size > MAX_LINE) {
        printf("error a line has at most %d bytes\n", MAX_LINE);
        return;
    }
    while (size > 0 && isspace((unsigned char)control.line[size - 1])) {
        size--;
    }
    control.line[size] = '\0';
    if (size > 0) {
        sim_run_command(control.site, control.line);
    }
}

/* False at the end of input. */
static bool read_input(void)
{
    char bytes[SIM_READ_SIZE];
    const ssize_t size = read(STDIN_FILENO, bytes, sizeof bytes);
    const bool ended = size == 0 || (size < 0 && errno != EAGAIN);

    for (ssize_t i = 0; i < size; i++) {
        if (bytes[i] == '\n') {
            end_line();
        } else if (control.size <= MAX_LINE) {
            control.line[control.size++] = bytes[i];
        }
    }
    if (ended) {
        end_line();
    }
    fflush(stdout);
    return !ended;
}

static void on_input(void *context)
{
    (void)context;
    if (!read_input()) {
        sim_watch_close(&control.watch);
    }
}

void sim_control_start(const struct sim_site *site)
{
    control.site = site;

    /* In the background of a shell, reading the terminal then fails instead of stopping us. */
    signal(SIGTTIN, SIG_IGN);

    /* A file or /dev/null cannot be watched, and never blocks. */
    if (!sim_watch_open(&control.watch, STDIN_FILENO, on_input, NULL)) {
        while (read_input()) {
        }
    }
}
