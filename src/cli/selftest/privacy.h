/* What a capture must not hold. */
#ifndef CLI_SELFTEST_PRIVACY_H
#define CLI_SELFTEST_PRIVACY_H

#include "cli/selftest/unit.h"

/*
 * The rows whose frames may tell of one unit or its owner: a text that the catalogue does not call
 * anonymous, a text or number under a name of the user's own, and any that shares a read with
 * those.
 */
struct property_set privacy_rows(const struct profile *profile);

/* Whether the bytes spell a text that such a row has shown, as it is or in hex digits. */
bool privacy_is_breached(const struct unit *unit, const struct property_set *private_rows,
                         const uint8_t *bytes, size_t size);

#endif
