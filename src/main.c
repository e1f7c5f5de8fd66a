/* Picks the subcommand. */
#include "base/nearest.h"
#include "base/text.h"
#include "cli/commands.h"

#include <errno.h>
#include <signal.h>
#include <stdio.h>
#include <string.h>

struct subcommand {
    const char *name;
    int (*run)(int argc, char **argv);
    const char *summary;
};

static const struct subcommand subcommands[] = {
    {"run", cli_run, "Run the bridge"},
    {"check", cli_check, "Validate the config file and print the settings in force"},
    {"profiles", cli_profiles, "List the models, or the properties of one"},
    {"get", cli_get, "Read a display directly, with no broker"},
    {"set", cli_set, "Write to a display directly, with no broker"},
    {"probe", cli_probe, "Find the displays on a link and print their config"},
    {"status", cli_status, "Show every display on the broker"},
    {0},
};

static void print_help(FILE *to)
{
    fputs("Usage: display2mqtt COMMAND [OPTION...]\n\n"
          "Puts professional displays on MQTT, over RS-232 and TCP.\n\n"
          "Commands:\n",
          to);
    for (const struct subcommand *command = subcommands; command->name != NULL; command++) {
        fprintf(to, "  %-10s%s\n", command->name, command->summary);
    }
    fputs("\nOptions:\n"
          "  --help     Show this text, or after a command, that command's\n"
          "  --version  Show the version\n\n"
          "Example:\n"
          "  display2mqtt probe /dev/ttyUSB0 > site.ini\n"
          "  display2mqtt run -c site.ini\n",
          to);
}

static int dispatch(int argc, char **argv)
{
    struct nearest nearest = {.word = argv[0]};

    if (strcmp(argv[0], "--help") == 0 || strcmp(argv[0], "-h") == 0 ||
        strcmp(argv[0], "help") == 0) {
        print_help(stdout);
        return EXIT_DONE;
    }
    if (strcmp(argv[0], "--version") == 0) {
        puts("display2mqtt " VERSION);
        return EXIT_DONE;
    }
    for (const struct subcommand *command = subcommands; command->name != NULL; command++) {
        if (strcmp(argv[0], command->name) == 0) {
            return command->run(argc, argv);
        }
        nearest_offer(&nearest, command->name);
    }
    nearest_offer(&nearest, "--help");
    nearest_offer(&nearest, "--version");
    text_sanitise(argv[0]);
    fprintf(stderr, "display2mqtt: unknown command '%s'%s\nTry 'display2mqtt --help'.\n", argv[0],
            nearest.hint);
    return EXIT_USAGE;
}

int main(int argc, char **argv)
{
    /* A peer that hangs up is an error to handle, not a reason to die. */
    signal(SIGPIPE, SIG_IGN);

    if (argc < 2) {
        print_help(stderr);
        return EXIT_USAGE;
    }
    const int status = dispatch(argc - 1, argv + 1);

    /* A reader such as head may leave early; a full disk must not pass for success. */
    if ((fflush(stdout) != 0 || ferror(stdout)) && errno != EPIPE) {
        fprintf(stderr, "display2mqtt: cannot write the output: %s\n", strerror(errno));
        return EXIT_REFUSED;
    }
    return status;
}
