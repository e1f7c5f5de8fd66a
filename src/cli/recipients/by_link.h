/* Commands for one display, straight over its link. */
#ifndef CLI_RECIPIENTS_BY_LINK_H
#define CLI_RECIPIENTS_BY_LINK_H

#include "cli/direct.h"
#include "cli/recipients/recipient.h"
#include "cli/target.h"

struct by_link {
    struct target target;
    struct recipient recipient;
    char *advice;
    struct direct *direct;
    cJSON *values;
};

/* NULL, with the cause printed, for wrong usage. */
struct by_link *by_link_new(const struct target_options *options,
                            const struct cli_arguments *arguments);

/* Every part of the command has been checked. */
void by_link_run(struct by_link *by_link, const cJSON *command,
                 const struct result_listener *listener);

/* Returns once the display may be spoken to again. */
void by_link_free(struct by_link *by_link);

#endif
