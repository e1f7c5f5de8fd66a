/* The limit on a process's open files. */
#ifndef BASE_FILE_LIMIT_H
#define BASE_FILE_LIMIT_H

#include <stdint.h>

/* Raises it as far as it may go, and returns it. */
uintmax_t file_limit_raise(void);

#endif
