/* The subscriptions of one session that are still unanswered, or were refused. Zeroed is empty. */
#ifndef MQTT_CONNECTION_FILTERS_H
#define MQTT_CONNECTION_FILTERS_H

#include <stddef.h>

struct filters {
    struct filter *at;
    size_t count;
};

void filters_clear(struct filters *filters);

/* request is the packet identifier of the SUBSCRIBE. */
void filters_asked(struct filters *filters, int request, char *const texts[], size_t count);

/* codes is the broker's answer for each filter. Returns how many it refused, and the first of
 * them, which lasts until the next call. */
size_t filters_answered(struct filters *filters, int request, const int codes[], size_t count,
                        const char **first_refused, int *first_code);

/* These are no longer wanted, whatever the broker answers. */
void filters_withdraw(struct filters *filters, char *const texts[], size_t count);

/* Hands over up to capacity refused filters, which the caller frees. */
size_t filters_take_refused(struct filters *filters, char *texts[], size_t capacity);

#endif
