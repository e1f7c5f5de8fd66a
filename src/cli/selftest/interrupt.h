/* Turns the signals that would end the process into a wish to stop, so that it can clean up. */
#ifndef CLI_SELFTEST_INTERRUPT_H
#define CLI_SELFTEST_INTERRUPT_H

#include <stdbool.h>

/* From now on. SIGQUIT still ends the process. */
void interrupt_defer(void);

bool interrupt_is_pending(void);

#endif
