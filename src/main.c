/* Picks the subcommand. */
#include "base/nearest.h"
#include "base/text.h"
#include "cli/subcommands.h"

#include <errno.h>
#include <signal.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

struct subcommand {
    const char *name;
    int (*run)(int argc, char **argv);
    const char *summary;
};

static const struct subcommand subcommands[] = {
    {"run", cli_run, "Run the bridge"},
    {"check", cli_check, "Validate the config file and print the settings in force"},
    {"profiles", cli_profiles, "List the models, or the properties of one"},
    {"get", cli_get, "Read a display or a group now"},
    {"set", cli_set, "Write to a display or a group, and wait for the results"},
    {"save", cli_save, "Print a display's settings as a file"},
    {"apply", cli_apply, "Write the settings of such a file that differ"},
    {"diff", cli_diff, "Show where displays differ from such a file"},
    {"probe", cli_probe, "Find the displays on a link and print their config"},
    {"selftest", cli_selftest, "Try every property on one display, and write a capture"},
    {"status", cli_status, "Show every display on the broker, or one in full"},
    {"home-assistant", cli_home_assistant, "Print a package of TV tiles for Home Assistant"},
    {0},
};

static void print_help(FILE *to)
{
    fputs("Usage: display2mqtt COMMAND [OPTION...]\n\n"
          "Puts professional displays on MQTT, over RS-232 and TCP.\n\n"
          "Commands:\n",
          to);
    for (const struct subcommand *command = subcommands; command->name != NULL; command++) {
        fprintf(to, "  %-16s%s\n", command->name, command->summary);
    }
    fputs("\nOptions:\n"
          "  --help     Show this text, or after a command, that command's\n"
          "  --version  Show the version\n\n"
          "Example:\n"
          "  display2mqtt probe /dev/ttyUSB0 > site.ini\n"
          "  display2mqtt run -c site.ini\n",
          to);
}

static const struct subcommand *find_subcommand(const char *name)
{
    for (const struct subcommand *command = subcommands; command->name != NULL; command++) {
        if (strcmp(name, command->name) == 0) {
            return command;
        }
    }
    return NULL;
}

static int refuse(char *word)
{
    struct nearest nearest = {.word = word};

    for (const struct subcommand *command = subcommands; command->name != NULL; command++) {
        nearest_offer(&nearest, command->name);
    }
    nearest_offer(&nearest, "--help");
    nearest_offer(&nearest, "--version");
    text_sanitise(word);
    if (word[0] == '-' && nearest.best == NULL) {
        fprintf(stderr, "display2mqtt: a command must come before '%s'\n", word);
    } else {
        fprintf(stderr, "display2mqtt: unknown command '%s'%s\n", word, nearest.hint);
    }
    fputs("Try 'display2mqtt --help'.\n", stderr);
    return EXIT_USAGE;
}

/* topic is the word after "help", or NULL. */
static int help(char *topic)
{
    const struct subcommand *command = topic != NULL ? find_subcommand(topic) : NULL;
    char option[] = "--help";

    if (command != NULL) {
        return command->run(2, (char *[]){topic, option, NULL});
    }
    print_help(stdout);
    return EXIT_DONE;
}

static int dispatch(int argc, char **argv)
{
    const struct subcommand *command = find_subcommand(argv[0]);

    if (command != NULL) {
        return command->run(argc, argv);
    }
    if (strcmp(argv[0], "--help") == 0 || strcmp(argv[0], "-h") == 0 ||
        strcmp(argv[0], "help") == 0) {
        return help(argv[1]);
    }
    if (strcmp(argv[0], "--version") == 0) {
        puts("display2mqtt " VERSION);
        return EXIT_DONE;
    }
    return refuse(argv[0]);
}

/* 0 if all was written. A stream does not keep the cause of a failure, so it is provoked again. */
static int output_failure_cause(void)
{
    if (fflush(stdout) != 0) {
        return errno;
    }
    if (!ferror(stdout)) {
        return 0;
    }
    return write(STDOUT_FILENO, "\n", 1) < 0 ? errno : EIO;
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

    const int error = output_failure_cause();

    /* A reader such as head may leave early; a full disk must not pass for success. */
    if (error != 0 && error != EPIPE) {
        fprintf(stderr, "display2mqtt: cannot write the output: %s\n", strerror(error));
        return EXIT_REFUSED;
    }
    return status;
}
