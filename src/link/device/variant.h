/* Which variant of its model a display is, as far as its profile's checks have shown. */
#ifndef LINK_DEVICE_VARIANT_H
#define LINK_DEVICE_VARIANT_H

#include "config/settings.h"

/* Zeroed knows nothing. */
struct variant {
    check_set known;
    check_set passed;
    check_set refused;  /* when last read */
    check_set answered; /* at any time */
};

/* The row that holds for a property here. NULL if none does, or if *check must be read first. */
const struct property *variant_row(const struct variant *variant, const struct profile *profile,
                                   const struct property *property, const struct message **check);

/* Takes in the report to any read; an empty one stands for a refusal. */
void variant_learn(struct variant *variant, const struct display_settings *display,
                   const struct message *get, const struct record *report);

/* For a read that has had no answer in all its tries. Passes the checks that need no report, unless
 * the display has answered that read before. It fails none, since the display may be away. */
void variant_learn_silence(struct variant *variant, const struct display_settings *display,
                           const struct message *get);

/* Why no row holds for this property, if that is usual for the model; otherwise NULL. */
const char *variant_usual_failure(const struct variant *variant, const struct profile *profile,
                                  const struct property *property);

bool variant_was_refused(const struct variant *variant, const struct profile *profile,
                         const struct message *check);

/* A refusal can mean "not now", so a failed check is never failed for good. */
void variant_forget_failures(struct variant *variant);

#endif
