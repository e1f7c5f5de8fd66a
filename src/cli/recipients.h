/* The displays that get, set, save, apply and diff talk to, through bridges or over a link. */
#ifndef CLI_RECIPIENTS_H
#define CLI_RECIPIENTS_H

#include "cli/recipients/by_bridge.h"
#include "cli/recipients/by_link.h"
#include "mqtt/payload.h"

#define RECIPIENTS_HELP                                                                        \
    "NAME is a display or a group of a running bridge:\n"                                      \
    "  -c, --config FILE    Names the broker (" CONFIG_DEFAULT_PATH ")\n"                      \
    "  --base TOPIC         Look under this base topic, where + stands for any level\n"        \
    "  --timeout TIME       The longest wait for the next result\n" TARGET_HELP "\nOptions:\n" \
    "  --trace              Log each frame in hex, where there is no bridge\n"

/* It must not be moved. */
struct recipients {
    struct cli_arguments arguments; /* NAME is not among the operands */
    bool json;

    struct recipient *list;
    size_t count;
    bool is_group; /* so the output names each display */

    /* Of the results, by recipients_judge(). */
    size_t ok;
    size_t failed;
    size_t skipped;

    struct target_options target;
    bool allow_destructive;
    bool allow_raw;
    const char *base;
    struct by_link *by_link; /* NULL for NAME */
    struct by_bridge by_bridge;
};

/* Ends the process after --help and on wrong usage. The counts are of operands beside NAME. */
struct recipients_syntax {
    const char *help;
    size_t max_operands;
    const char *if_no_operand;        /* the complaint, or NULL if none is needed */
    const struct cli_option *options; /* its own, or NULL */
};
void recipients_parse(struct recipients *recipients, const struct recipients_syntax *syntax,
                      int argc, char **argv);

/*
 * Finds the displays, and calls work() if there are any. Returns the exit status: that of work(),
 * but 1 where it is 0 although something has failed.
 */
int recipients_work(struct recipients *recipients, int (*work)(struct recipients *, void *),
                    void *context);

/*
 * Whether some recipient takes this set or get, given as for batch_add(). If so, request is filled
 * in for the first that does. Otherwise the refusal is printed.
 */
bool recipients_accept(const struct recipients *recipients, const char *property,
                       const struct payload *value, struct request *request);

/*
 * Sends the command to every recipient. With NULL, each is sent its own command, which is then
 * deleted. Returns when the listener has had every result that will come.
 */
void recipients_run(struct recipients *recipients, const cJSON *command,
                    const struct result_listener *listener);

/* The name that begins a recipient's lines of output, or NULL if it is the only one. */
const char *recipients_label(const struct recipients *recipients,
                             const struct recipient *recipient);

enum judgement {
    JUDGED_OK,
    JUDGED_FAILED,
    JUDGED_SKIPPED, /* a group's member lacks the property */
};

/* Counts a result, and prints it unless it is ok. */
enum judgement recipients_judge(struct recipients *recipients, const struct recipient *recipient,
                                const cJSON *result);

/* Prints those counts, for a group. */
void recipients_print_totals(const struct recipients *recipients);

/* Counts the result of a set, and prints it, or adds it to results if given. */
void recipients_report_write(struct recipients *recipients, const struct recipient *recipient,
                             const cJSON *result, cJSON *results);

/* Runs sets as recipients_run(), and reports each result so. */
void recipients_write(struct recipients *recipients, const cJSON *command, cJSON *results);

#endif
