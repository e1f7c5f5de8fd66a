/* display2mqtt home-assistant: prints a package of TV tiles for the config's displays. */
#include "cli/options.h"
#include "config/load.h"
#include "mqtt/discovery/tv_tiles.h"

static const struct cli_syntax syntax = {
    .help = "Usage: display2mqtt home-assistant [-c FILE]\n\n"
            "Prints a Home Assistant package with a TV tile for each display of the config.\n"
            "Opens no link and does not connect to the broker.\n\n"
            "Options:\n"
            "  -c, --config FILE  The config file (" CONFIG_DEFAULT_PATH ")\n\n"
            "Example:\n"
            "  display2mqtt home-assistant > packages/tv_tiles.yaml\n",
    .takes_config = true,
};

int cli_home_assistant(int argc, char **argv)
{
    const struct cli_arguments arguments = options_parse(&syntax, argc, argv);
    struct config *config = config_load(arguments.config_path, output_diagnostic, NULL);

    if (config == NULL) {
        return EXIT_USAGE;
    }
    tv_tiles_print(stdout, config);
    config_free(config);
    return EXIT_DONE;
}
