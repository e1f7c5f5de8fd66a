/* Asks a display which inputs it has and what it calls them, where its profile has a way to. */
#ifndef LINK_DEVICE_NEXT_INPUT_READER_H
#define LINK_DEVICE_NEXT_INPUT_READER_H

#include "link/device/variant.h"
#include "link/input_list.h"
#include "link/request.h"
#include "link/scheduler/exchange.h"

struct input_reader;

/* NULL for a display that is not asked. The other functions accept NULL; nothing is due. */
struct input_reader *input_reader_new(const struct display_settings *display);
void input_reader_free(struct input_reader *reader);

/* The display has come online, and may be another one by now. */
void input_reader_restart(struct input_reader *reader);

/* When the next query is due, or CLOCK_NEVER. */
int64_t input_reader_due(const struct input_reader *reader, const struct variant *variant,
                         bool awake);
struct query input_reader_query(struct input_reader *reader, const struct variant *variant);

/* Returns the list if this exchange has completed it. That is valid until the next one. */
const struct input_list *input_reader_handle_exchange(struct input_reader *reader,
                                                      const struct exchange *exchange, bool awake,
                                                      int64_t now_ms);

/* False, with the refusal, for a set of an input that the display has left out of its list. */
bool input_reader_allows(const struct input_reader *reader, const struct request *request,
                         struct result *refusal);

#endif
