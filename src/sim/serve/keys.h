/* The words that the command line and the control channel share. */
#ifndef SIM_SERVE_KEYS_H
#define SIM_SERVE_KEYS_H

#include "sim/serve/port.h"

enum {
    SIM_ERROR_SIZE = 320
};

/* Writes the cause and returns false. */
bool sim_fail(char error[SIM_ERROR_SIZE], const char *format, ...)
    __attribute__((format(printf, 2, 3)));

/* The key is a setting, max_SETTING, a trait or a key of the link. A flag's value may be "". */
bool sim_apply_key(struct sim_port *port, struct sim_display *display, const char *key,
                   const char *value, char error[SIM_ERROR_SIZE]);

/* Reads "late_reply amount=800 times=1". The fault points into the text, which is cut up. */
bool sim_parse_fault(char *text, struct sim_fault *fault, char error[SIM_ERROR_SIZE]);

/* Cuts the next word off, or returns "" at the end. */
char *sim_next_word(char **text);

#endif
