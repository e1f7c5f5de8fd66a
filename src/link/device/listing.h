/* Asks a display which inputs it has and what it calls them, where its profile has a way to. */
#ifndef LINK_DEVICE_LISTING_H
#define LINK_DEVICE_LISTING_H

#include "link/device/variant.h"
#include "link/input_list.h"
#include "link/request.h"
#include "link/scheduler/exchange.h"

struct listing;

/* NULL for a display that is not asked. The other functions take that too; nothing is due then. */
struct listing *listing_new(const struct display_settings *display);
void listing_free(struct listing *listing);

/* The display has come online, and may be another one by now. */
void listing_restart(struct listing *listing);

/* When the next query is due, or CLOCK_NEVER. */
int64_t listing_due(const struct listing *listing, const struct variant *variant, bool awake);
struct query listing_query(struct listing *listing, const struct variant *variant);

/* Returns the list if this exchange has completed it. That is valid until the next one. */
const struct input_list *listing_take(struct listing *listing, const struct exchange *exchange,
                                      bool awake, int64_t now_ms);

/* False, with the refusal, for a set of an input that the display has left out of its list. */
bool listing_allows(const struct listing *listing, const struct request *request,
                    struct result *refusal);

#endif
