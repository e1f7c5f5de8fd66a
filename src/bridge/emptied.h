/*
 * The devices whose discovery config was emptied a moment ago. A busy Home Assistant answers that
 * with empty configs of its own, which erase a newer one, so each is announced again twice. Pure.
 */
#ifndef BRIDGE_EMPTIED_H
#define BRIDGE_EMPTIED_H

#include <stdint.h>
#include <sys/queue.h>

enum {
    EMPTIED_ROUNDS = 2
};

struct emptied {
    STAILQ_HEAD(, emptied_device) rounds[EMPTIED_ROUNDS];
};

void emptied_init(struct emptied *emptied);
void emptied_free(struct emptied *emptied);

/* For any retained topic that was cleared. */
void emptied_note(struct emptied *emptied, const char *topic, int64_t now_ms);

/* The name of a device that is due, for the caller to free; or NULL. */
char *emptied_take(struct emptied *emptied, int64_t now_ms);

/* Or CLOCK_NEVER. */
int64_t emptied_due_ms(const struct emptied *emptied);

#endif
