/* The subcommands. Each gets its own name as argv[0] and returns an exit status. */
#ifndef CLI_SUBCOMMANDS_H
#define CLI_SUBCOMMANDS_H

enum exit_status {
    EXIT_DONE = 0,
    EXIT_REFUSED = 1, /* a display or the broker refused or did not answer */
    EXIT_USAGE = 2,   /* wrong usage or config */
};

int cli_run(int argc, char **argv);
int cli_check(int argc, char **argv);
int cli_profiles(int argc, char **argv);
int cli_get(int argc, char **argv);
int cli_set(int argc, char **argv);
int cli_save(int argc, char **argv);
int cli_apply(int argc, char **argv);
int cli_diff(int argc, char **argv);
int cli_probe(int argc, char **argv);
int cli_selftest(int argc, char **argv);
int cli_status(int argc, char **argv);
int cli_home_assistant(int argc, char **argv);

#endif
