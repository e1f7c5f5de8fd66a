/* display2mqtt status: prints the fleet from the broker, once or whenever it changes. */
#include "base/clock.h"
#include "cli/status/report.h"

#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/signalfd.h>
#include <unistd.h>

#define CLEAR_SCREEN "\033[H\033[J"

enum {
    REDRAW_GAP_MS = 200
};

static const char help[] =
    "Usage: display2mqtt status [-c FILE] [--base TOPIC] [--watch] [--json]\n\n"
    "Shows every display on the broker, from all bridges. The broker is that of the config file,\n"
    "or localhost if the default file is missing.\n\n"
    "Options:\n"
    "  -c, --config FILE  The config file (" CONFIG_DEFAULT_PATH ")\n"
    "  --base TOPIC       Look under this base topic, where + stands for any one level\n"
    "  --watch            Show it again whenever it changes, until Ctrl-C\n"
    "  --json             Print a JSON array on one line\n\n"
    "Example:\n"
    "  display2mqtt status --base 'displays/+' --watch\n";

struct status_run {
    bool json;
    struct retained_view view;
    bool changed;
    char *shown; /* NULL at the start of a session */
    bool has_drawn;
};

static void on_connected(void *context)
{
    struct status_run *run = context;

    retained_view_restart(&run->view);
    run->changed = true;
    free(run->shown);
    run->shown = NULL;
}

static void on_received(void *context, const struct message *message)
{
    struct status_run *run = context;

    retained_view_receive(&run->view, message);
    run->changed = true;
}

static struct table_style table_style(const struct status_run *run)
{
    const bool is_screen = output_is_screen(STDOUT_FILENO);
    const char *no_colour = getenv("NO_COLOR");
    struct winsize window = {0};

    if (run->view.follows && is_screen) {
        ioctl(STDOUT_FILENO, TIOCGWINSZ, &window);
    }
    return (struct table_style){
        .shows_base = strchr(broker_client_base(run->view.client), '+') != NULL,
        .has_colour = is_screen && (no_colour == NULL || no_colour[0] == '\0'),
        .height = window.ws_row,
    };
}

/* False if the output fails, which main() reports. */
static bool draw(struct status_run *run)
{
    const struct fleet_table table = retained_view_table(&run->view);
    const struct table_style style = table_style(run);
    char *text = run->json ? report_json(&table) : report_table(&table, &style);

    if (run->shown == NULL || strcmp(text, run->shown) != 0) {
        if (run->view.follows && !run->json) {
            const char *gap = run->has_drawn ? "\n" : "";
            fputs(output_is_screen(STDOUT_FILENO) ? CLEAR_SCREEN : gap, stdout);
        }
        fputs(text, stdout);
    }
    const bool written = fflush(stdout) == 0;

    if (!run->has_drawn && table.bridge_count == 0) {
        output_error("no bridge is known under %s; see --base",
                     broker_client_base(run->view.client));
    }
    free(table.rows);
    free(run->shown);
    run->shown = text;
    run->changed = false;
    run->has_drawn = true;
    return written;
}

/* Before the connection starts a thread, which would otherwise get these signals. */
static int catch_signals(void)
{
    sigset_t signals;

    sigemptyset(&signals);
    sigaddset(&signals, SIGINT);
    sigaddset(&signals, SIGTERM);
    sigaddset(&signals, SIGWINCH);
    const int fd = signalfd(-1, &signals, SFD_CLOEXEC | SFD_NONBLOCK);
    if (fd >= 0) {
        sigprocmask(SIG_BLOCK, &signals, NULL);
    }
    return fd;
}

/* Goes on until Ctrl-C, and once it has begun it outlasts the broker. */
static int watch(struct status_run *run, int signals)
{
    struct signalfd_siginfo info;
    int64_t next_draw_ms = 0;

    for (;;) {
        const bool wants_draw = run->changed && broker_client_is_complete(run->view.client);

        if (wants_draw && clock_now_ms() >= next_draw_ms) {
            if (!draw(run)) {
                return EXIT_DONE;
            }
            broker_client_persist(run->view.client);
            next_draw_ms = clock_now_ms() + REDRAW_GAP_MS;
        } else if (!broker_client_wait(run->view.client, wants_draw ? next_draw_ms : CLOCK_NEVER,
                                       signals)) {
            return EXIT_REFUSED;
        } else if (read(signals, &info, sizeof(info)) == sizeof(info)) {
            if (info.ssi_signo != SIGWINCH) {
                return EXIT_DONE;
            }
            run->changed = true;
        }
    }
}

static int show(struct status_run *run)
{
    if (!broker_client_read(run->view.client)) {
        return EXIT_REFUSED;
    }
    draw(run);
    return EXIT_DONE;
}

int cli_status(int argc, char **argv)
{
    struct status_run run = {0};
    const char *base = NULL;
    const struct cli_option options[] = {
        {.name = "--base", .value = &base},
        {.name = "--watch", .flag = &run.view.follows},
        {.name = "--json", .flag = &run.json},
        {0},
    };
    const struct cli_syntax syntax = {.help = help, .options = options, .takes_config = true};
    const struct cli_arguments arguments = options_parse(&syntax, argc, argv);
    const struct broker_client_listener listener = {&run, on_connected, on_received};
    const int signals = run.view.follows ? catch_signals() : -1;

    run.view.client = broker_client_new(&arguments, base, &listener);
    if (run.view.client == NULL) {
        return EXIT_USAGE;
    }
    const int status = run.view.follows ? watch(&run, signals) : show(&run);

    retained_view_clear(&run.view);
    free(run.shown);
    return broker_client_finish(run.view.client, status);
}
