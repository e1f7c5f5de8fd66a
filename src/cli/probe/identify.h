/* Works out which member of a family a display is, from the rows that name it. */
#ifndef CLI_PROBE_IDENTIFY_H
#define CLI_PROBE_IDENTIFY_H

#include "cli/probe/scan.h"

/* It points into the scan. */
struct sighting {
    const struct link_settings *link;
    const struct display_settings *display;
    const struct display_state *state;
    bool is_guess;
    bool wants_password;
};

/* answerer is the candidate whose power read was answered. tcp_port is the link's, or 0. */
struct sighting identify(struct scan_session *scan, const struct family *family,
                         struct candidate answerer, uint16_t tcp_port);

#endif
