/* One display in full, as text that ends in a line end. The caller frees it. */
#ifndef CLI_STATUS_DETAIL_H
#define CLI_STATUS_DETAIL_H

#include "cli/broker/retained_view.h"

/* What explains a black screen comes first. */
char *detail_text(const struct topic_owner *display);

/* One object on one line. */
char *detail_json(const struct topic_owner *display);

#endif
