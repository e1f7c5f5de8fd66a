#ifndef BASE_RANDOM_H
#define BASE_RANDOM_H

#include <stdint.h>

/* For a name that no other process has. It never blocks, and is not fit for a secret. */
uint64_t random_number(void);

#endif
