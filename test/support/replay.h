/* Holds a capture of selftest against the codec and profile; see src/cli/selftest/capture.h. */
#ifndef SUPPORT_REPLAY_H
#define SUPPORT_REPLAY_H

#include <stddef.h>

struct replay {
    size_t exchanges;  /* that were checked */
    char problem[300]; /* the first, or empty */
};

/* A capture NAME.json that names no profile takes the file NAME.ini beside it. */
struct replay replay_capture(const char *path);

#endif
