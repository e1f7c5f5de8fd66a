#include "cli/selftest/interrupt.h"

#include <errno.h>
#include <signal.h>
#include <unistd.h>

static volatile sig_atomic_t is_pending;

static void on_signal(int number)
{
    static const char note[] = "\nStopping once the settings are back. Ctrl-\\ ends it at once.\n";
    const int saved_errno = errno;

    (void)number;
    is_pending = true;
    (void)!write(STDERR_FILENO, note, sizeof(note) - 1);
    errno = saved_errno;
}

void interrupt_defer(void)
{
    const struct sigaction action = {.sa_handler = on_signal, .sa_flags = SA_RESTART};
    struct sigaction hang_up;

    sigaction(SIGINT, &action, NULL);
    sigaction(SIGTERM, &action, NULL);

    /* Under nohup the test is meant to go on. */
    if (sigaction(SIGHUP, NULL, &hang_up) == 0 && hang_up.sa_handler != SIG_IGN) {
        sigaction(SIGHUP, &action, NULL);
    }
}

bool interrupt_is_pending(void)
{
    return is_pending;
}
