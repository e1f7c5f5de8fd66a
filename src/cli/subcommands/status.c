/* display2mqtt status: prints the fleet from the broker, once or whenever it changes. */
#include "base/clock.h"
#include "cli/broker/selection.h"
#include "cli/status/csv.h"
#include "cli/status/detail.h"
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
    "Usage: display2mqtt status [NAME] [-c FILE] [--base TOPIC] [--attention] [--watch]\n"
    "           [--json | --csv]\n\n"
    "Shows every display on the broker, a group's members, or one display in full. The broker is\n"
    "that of the config file, or localhost if the default file is missing.\n\n"
    "Options:\n"
    "  -c, --config FILE  The config file (" CONFIG_DEFAULT_PATH ")\n"
    "  --base TOPIC       Look under this base topic, where + stands for any one level\n"
    "  --attention        Show only the displays that need a look, and exit with 1 if there is\n"
    "                     one, or a bridge is gone\n"
    "  --watch            Show it again whenever it changes, until Ctrl-C\n"
    "  --json             Print JSON on one line\n"
    "  --csv              Print an asset list for a spreadsheet\n\n"
    "Example:\n"
    "  display2mqtt status room7\n"
    "  display2mqtt status --base 'displays/+' --attention\n";

struct status_run {
    const char *name; /* or NULL */
    bool csv;
    bool json;
    bool attention;
    bool needs_look; /* by the latest table */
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

static void on_received(void *context, const struct mqtt_message *message)
{
    struct status_run *run = context;

    retained_view_receive(&run->view, message);
    run->changed = true;
}

static struct table_style table_style(const struct status_run *run, size_t checked)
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
        .checked = checked,
    };
}

static void keep_those_that_need_a_look(struct fleet_table *table)
{
    size_t count = 0;

    for (size_t i = 0; i < table->row_count; i++) {
        if (report_needs_look(table->rows[i])) {
            table->rows[count++] = table->rows[i];
        }
    }
    table->row_count = count;
}

static char *render(struct status_run *run, struct fleet_table *table, bool is_group)
{
    const struct table_style style = table_style(run, run->attention ? table->row_count : 0);

    if (run->attention) {
        keep_those_that_need_a_look(table);
        /* Where no bridge is known, all is not well either. */
        run->needs_look = table->row_count > 0 || table->bridge_count == 0 ||
                          (run->name == NULL && table->bridges_online < table->bridge_count);
    }
    if (run->csv) {
        return csv_of(table);
    }
    if (!is_group && !run->attention && table->row_count == 1) {
        return (run->json ? detail_json : detail_text)(table->rows[0]);
    }
    return run->json ? report_json(table) : report_table(table, &style);
}

/* False if the output fails, which main() reports. */
static bool draw(struct status_run *run)
{
    struct fleet_table table = retained_view_table(&run->view);
    const bool is_group = run->name == NULL || selection_narrow(&table, run->name);
    char *text = render(run, &table, is_group);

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

static bool knows_name(const struct status_run *run)
{
    struct fleet_table table = retained_view_table(&run->view);
    const bool is_known = run->name == NULL || selection_check(&run->view, &table, run->name);

    free(table.rows);
    return is_known;
}

/* Goes on until Ctrl-C. After the first table, a lost broker is waited for. */
static int watch(struct status_run *run, int signals)
{
    struct signalfd_siginfo info;
    int64_t next_draw_ms = 0;
    int64_t expiry_ms = CLOCK_NEVER;

    for (;;) {
        if (clock_now_ms() >= expiry_ms) {
            expiry_ms = CLOCK_NEVER;
            run->changed = true;
        }
        const bool wants_draw = run->changed && broker_client_is_complete(run->view.client);

        if (wants_draw && !run->has_drawn && !knows_name(run)) {
            return EXIT_USAGE;
        }
        if (wants_draw && clock_now_ms() >= next_draw_ms) {
            expiry_ms = retained_view_expire(&run->view, clock_now_ms());
            if (!draw(run)) {
                return EXIT_DONE;
            }
            broker_client_keep_trying(run->view.client);
            next_draw_ms = clock_now_ms() + REDRAW_GAP_MS;
        } else if (!broker_client_wait(run->view.client, wants_draw ? next_draw_ms : expiry_ms,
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

/* Asks for the states of those displays alone that the name stands for. */
static int read_name(struct status_run *run)
{
    struct selection selection = {0};
    const int status = selection_read(&run->view, run->name, &selection);

    for (size_t i = 0; status == EXIT_DONE && i < selection.table.row_count; i++) {
        retained_view_ask(&run->view, selection.table.rows[i], WANT_STATE, false);
    }
    free(selection.table.rows);
    return status;
}

static void name_bridges_that_are_gone(const struct retained_view *view)
{
    const struct topic_owner *bridge = NULL;

    for (size_t cursor = 0; (bridge = table_next(&view->bridges, &cursor)) != NULL;) {
        if (bridge->info != NULL && !bridge->says_online) {
            output_error("the bridge %s under %s is %s", bridge->name, bridge->base,
                         bridge->has_availability ? "offline" : "gone, or hidden from this login");
        }
    }
}

static int show(struct status_run *run)
{
    const int status = run->name != NULL ? read_name(run) : EXIT_DONE;

    if (status != EXIT_DONE) {
        return status;
    }
    if (!broker_client_read(run->view.client)) {
        return EXIT_REFUSED;
    }
    draw(run);
    if (run->attention && run->name == NULL) {
        name_bridges_that_are_gone(&run->view);
    }
    return run->needs_look ? EXIT_REFUSED : EXIT_DONE;
}

int cli_status(int argc, char **argv)
{
    struct status_run run = {0};
    const char *base = NULL;
    const struct cli_option options[] = {
        {.name = "--base", .value = &base},
        {.name = "--attention", .flag = &run.attention},
        {.name = "--watch", .flag = &run.view.follows},
        {.name = "--json", .flag = &run.json},
        {.name = "--csv", .flag = &run.csv},
        {0},
    };
    const struct cli_syntax syntax = {
        .help = help, .options = options, .takes_config = true, .max_operands = 1};
    const struct cli_arguments arguments = options_parse(&syntax, argc, argv);
    const struct broker_client_listener listener = {&run, on_connected, on_received};
    const int signals = run.view.follows ? catch_signals() : -1;

    if (run.csv && (run.json || run.view.follows)) {
        return output_usage_error("--csv goes with neither --json nor --watch");
    }
    if (arguments.operand_count > 0 &&
        (run.name = selection_name_in(arguments.operands[0], &base)) == NULL) {
        return output_usage_error("'%s' is not the name of a display or group%s",
                                  arguments.operands[0],
                                  arguments.config_given ? "" : "; a config file goes after -c");
    }
    if (run.name == NULL || run.view.follows) {
        run.view.wanted = WANT_STATE | (run.csv || run.name != NULL ? WANT_INFO : 0);
    }
    run.view.client = broker_client_new(&arguments, base, &listener);
    if (run.view.client == NULL) {
        return EXIT_USAGE;
    }
    const int status = run.view.follows ? watch(&run, signals) : show(&run);

    retained_view_clear(&run.view);
    free(run.shown);
    return broker_client_finish(run.view.client, status);
}
