/* display2mqtt run: runs the bridge. */
#include "bridge/main_loop.h"
#include "cli/options.h"
#include "mqtt/connection.h"

static const struct cli_syntax syntax = {
    .help = "Usage: display2mqtt run [-c FILE] [--trace]\n\n"
            "Runs the bridge in the foreground and logs to stderr. SIGHUP reloads the config;\n"
            "SIGTERM and SIGINT stop it.\n\n"
            "Options:\n"
            "  -c, --config FILE  The config file (" CONFIG_DEFAULT_PATH ")\n"
            "  --trace            Log each frame in hex\n\n"
            "Example:\n"
            "  display2mqtt run -c site.ini\n",
    .takes_config = true,
};

/* The systemd unit starts the bridge again after any failure but EXIT_USAGE. */
static const int statuses[] = {
    [RUN_STOPPED] = EXIT_DONE,
    [RUN_HAS_WRONG_CONFIG] = EXIT_USAGE,
    [RUN_LACKS_RESOURCES] = EXIT_REFUSED,
};

int cli_run(int argc, char **argv)
{
    const struct cli_arguments arguments = options_parse(&syntax, argc, argv);

    log_never_block();
    const int status =
        statuses[main_loop_run(arguments.config_path, output_diagnostic, arguments.trace)];

    connection_exit_safely(status);
    return status;
}
