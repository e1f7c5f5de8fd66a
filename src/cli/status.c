/* Reads the fleet from the broker and prints it, once or whenever it changes. */
#include "base/clock.h"
#include "base/text.h"
#include "cli/options.h"
#include "cli/status/report.h"
#include "mqtt/topic.h"

#include <errno.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/signalfd.h>
#include <unistd.h>

#define CLEAR_SCREEN "\033[H\033[J"

enum {
    PATIENCE_MS = 15000, /* for the broker's next answer */
    REDRAW_GAP_MS = 200,
    BASE_SIZE_MAX = 200,
    RUNNING = -1,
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

struct survey {
    const struct mqtt_config *broker;
    const char *base;
    bool watch;
    bool json;

    struct connection *connection;
    struct census *census;
    int status; /* RUNNING, or the exit status */
    int64_t give_up_ms;

    bool changed;
    bool lost;
    int64_t next_draw_ms;
    char *shown;
};

static void on_connected(void *context)
{
    struct survey *survey = context;

    /* Topics may have been cleared in the meantime. */
    census_free(survey->census);
    survey->census = census_new(survey->base);
    survey->changed = true;
}

static void on_received(void *context, const struct message *message)
{
    struct survey *survey = context;

    census_receive(survey->census, message);
    survey->changed = true;
    if (message->retained) {
        survey->give_up_ms = clock_now_ms() + PATIENCE_MS;
    }
}

/* A watch that has begun outlasts the broker. */
static void on_failed(void *context, const char *cause)
{
    struct survey *survey = context;

    if (survey->shown == NULL) {
        options_error("cannot read from the broker at %s:%u: %s", survey->broker->host,
                      survey->broker->port, cause);
        survey->status = EXIT_REFUSED;
    } else if (!survey->lost) {
        options_error("lost the broker: %s; trying again", cause);
    }
    survey->lost = true;
}

/* One batch at a time keeps the replay within the broker's queue. False once all is read. */
static bool ask(struct survey *survey)
{
    char *filters[CONNECTION_BATCH];
    const size_t count = census_next_filters(survey->census, filters);

    if (count == 0) {
        return false;
    }
    connection_subscribe(survey->connection, filters, count);

    /* The answer to an unsubscribe marks the end of the replay. A watch keeps its filters. */
    char *unused = topic_bridge(survey->base, "+", TOPIC_TELEMETRY);
    connection_unsubscribe(survey->connection, survey->watch ? &unused : filters,
                           survey->watch ? 1 : count);
    free(unused);
    survey->give_up_ms = clock_now_ms() + PATIENCE_MS;
    return true;
}

static bool is_screen(void)
{
    const char *terminal = getenv("TERM");

    return isatty(STDOUT_FILENO) && (terminal == NULL || strcmp(terminal, "dumb") != 0);
}

static struct table_style table_style(const struct survey *survey)
{
    const char *no_colour = getenv("NO_COLOR");
    struct winsize window = {0};

    if (survey->watch && is_screen()) {
        ioctl(STDOUT_FILENO, TIOCGWINSZ, &window);
    }
    return (struct table_style){
        .shows_base = strchr(survey->base, '+') != NULL,
        .has_colour = is_screen() && (no_colour == NULL || no_colour[0] == '\0'),
        .height = window.ws_row,
    };
}

static void draw(struct survey *survey)
{
    const struct census_view view = census_view(survey->census);
    const struct table_style style = table_style(survey);
    const bool is_first = survey->shown == NULL;
    char *text = survey->json ? report_json(&view) : report_table(&view, &style);

    if (is_first || survey->lost || strcmp(text, survey->shown) != 0) {
        if (survey->watch && !survey->json) {
            fputs(is_screen() ? CLEAR_SCREEN : is_first ? "" : "\n", stdout);
        }
        fputs(text, stdout);
    }
    if (fflush(stdout) != 0 || !survey->watch) {
        survey->status = EXIT_DONE; /* main() reports an output that fails */
    }
    if (is_first && view.bridge_count == 0) {
        options_error("no bridge is known under %s; see --base", survey->base);
    }
    free(view.rows);
    free(survey->shown);
    survey->shown = text;
    survey->changed = false;
    survey->lost = false;
    survey->next_draw_ms = clock_now_ms() + REDRAW_GAP_MS;
}

/* Returns when it is due again. */
static int64_t advance(struct survey *survey)
{
    if (connection_refusals(survey->connection) > 0) {
        options_error("the broker does not let this user read %s/#", survey->base);
        survey->status = EXIT_REFUSED;
    } else if (!connection_is_answered(survey->connection) || ask(survey)) {
        if (survey->shown == NULL && clock_now_ms() >= survey->give_up_ms) {
            on_failed(survey, "it does not answer");
        }
        return survey->shown == NULL ? survey->give_up_ms : CLOCK_NEVER;
    } else if (survey->changed && clock_now_ms() >= survey->next_draw_ms) {
        draw(survey);
    }
    return survey->changed ? survey->next_draw_ms : CLOCK_NEVER;
}

/* Before the connection starts a thread, which would otherwise get these signals. */
static int watch_signals(void)
{
    sigset_t signals;

    sigemptyset(&signals);
    sigaddset(&signals, SIGINT);
    sigaddset(&signals, SIGTERM);
    sigaddset(&signals, SIGWINCH);
    const int fd = signalfd(-1, &signals, SFD_CLOEXEC);
    if (fd >= 0) {
        sigprocmask(SIG_BLOCK, &signals, NULL);
    }
    return fd;
}

static void take_signal(struct survey *survey, int fd)
{
    struct signalfd_siginfo info;

    if (read(fd, &info, sizeof(info)) == sizeof(info) && info.ssi_signo == SIGWINCH) {
        survey->changed = true;
    } else {
        survey->status = EXIT_DONE;
    }
}

static int run_survey(struct survey *survey)
{
    const struct connection_listener listener = {
        .context = survey, .connected = on_connected, .received = on_received, .failed = on_failed};
    struct pollfd watches[] = {{0}, {.fd = survey->watch ? watch_signals() : -1, .events = POLLIN}};
    int64_t own_ms = CLOCK_NEVER;

    survey->census = census_new(survey->base);
    survey->connection = connection_new(survey->broker, &(struct connection_options){0}, &listener);
    survey->give_up_ms = clock_now_ms() + PATIENCE_MS;
    while (survey->status == RUNNING) {
        const int64_t due_ms = connection_prepare(survey->connection, &watches[0]);
        poll(watches, 2, clock_poll_timeout(due_ms < own_ms ? due_ms : own_ms));
        connection_service(survey->connection, watches[0].revents);
        if (watches[1].revents != 0) {
            take_signal(survey, watches[1].fd);
        }
        if (survey->status == RUNNING) {
            own_ms = advance(survey);
        }
    }
    if (watches[1].fd >= 0) {
        close(watches[1].fd);
    }
    connection_free(survey->connection);
    census_free(survey->census);
    free(survey->shown);
    connection_exit_safely(survey->status);
    return survey->status;
}

static bool is_valid_base(const char *base)
{
    for (const char *level = base;; level++) {
        const size_t size = strcspn(level, "/");
        if (size == 0 || (size > 1 && memchr(level, '+', size) != NULL)) {
            return false;
        }
        level += size;
        if (*level == '\0') {
            return strchr(base, '#') == NULL && level - base <= BASE_SIZE_MAX &&
                   text_is_plain(base);
        }
    }
}

static struct config *load_config(const struct cli_arguments *arguments)
{
    if (!arguments->config_given && access(arguments->config_path, F_OK) != 0 && errno == ENOENT) {
        return config_without_file(options_print_error, NULL);
    }
    return config_load(arguments->config_path, options_print_error, NULL);
}

int cli_status(int argc, char **argv)
{
    struct survey survey = {.status = RUNNING};
    const struct cli_option options[] = {
        {.name = "--base", .value = &survey.base},
        {.name = "--watch", .flag = &survey.watch},
        {.name = "--json", .flag = &survey.json},
        {0},
    };
    const struct cli_syntax syntax = {.help = help, .options = options, .takes_config = true};
    const struct cli_arguments arguments = options_parse(&syntax, argc, argv);

    if (survey.base != NULL && !is_valid_base(survey.base)) {
        return options_usage_error("--base takes a topic such as displays or displays/+, not '%s'",
                                   survey.base);
    }
    struct config *config = load_config(&arguments);
    if (config == NULL) {
        return EXIT_USAGE;
    }
    survey.broker = &config->mqtt;
    if (survey.base == NULL) {
        survey.base = config->mqtt.base_topic;
    }
    const int status = run_survey(&survey);
    config_free(config);
    return status;
}
