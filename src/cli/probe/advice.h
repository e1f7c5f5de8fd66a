/* What probe says of an operand at which it found nothing. */
#ifndef CLI_PROBE_ADVICE_H
#define CLI_PROBE_ADVICE_H

#include "cli/probe/scan.h"

/* Prints on stderr. False if there was such an operand. */
bool advice_print(const struct places *places, struct id_range ids);

#endif
