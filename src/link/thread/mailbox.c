#include "link/thread/mailbox.h"

#include "base/memory.h"

#include <stdlib.h>
#include <sys/eventfd.h>
#include <unistd.h>

bool mailbox_init(struct mailbox *mailbox, size_t display_count)
{
    mailbox->wakeup.descriptor = eventfd(0, EFD_NONBLOCK | EFD_CLOEXEC);
    if (mailbox->wakeup.descriptor < 0) {
        return false;
    }
    atomic_init(&mailbox->wakeup.stopping, false);
    atomic_init(&mailbox->mail, 0);
    pthread_mutex_init(&mailbox->lock, NULL);
    mailbox->queues = memory_new(display_count, sizeof(*mailbox->queues));
    return true;
}

void mailbox_destroy(struct mailbox *mailbox)
{
    close(mailbox->wakeup.descriptor);
    pthread_mutex_destroy(&mailbox->lock);
    free(mailbox->queues);
}

size_t mailbox_put(struct mailbox *mailbox, size_t display, const struct request requests[],
                   size_t count, struct result **displaced)
{
    size_t owed = 0;

    *displaced = NULL;
    pthread_mutex_lock(&mailbox->lock);
    const bool refuses_all = count > 1 && queue_is_full(&mailbox->queues[display]);

    for (size_t i = 0; i < count; i++) {
        struct request request = requests[i];
        struct result result;
        bool is_owed = refuses_all;

        request.in_batch = count > 1;
        if (refuses_all) {
            result = queue_refusal(&request);
        } else {
            queue_push(&mailbox->queues[display], &request, &is_owed, &result);
        }
        if (is_owed) {
            *displaced = *displaced ? *displaced : memory_new(count - i, sizeof(result));
            (*displaced)[owed++] = result;
        }
    }
    pthread_mutex_unlock(&mailbox->lock);
    return owed;
}

void mailbox_announce(struct mailbox *mailbox, enum mail mail)
{
    if (atomic_fetch_or(&mailbox->mail, mail) == 0) {
        wakeup_signal(&mailbox->wakeup);
    }
}

unsigned mailbox_collect(struct mailbox *mailbox)
{
    return atomic_exchange(&mailbox->mail, 0);
}

struct queue mailbox_take(struct mailbox *mailbox, size_t display)
{
    pthread_mutex_lock(&mailbox->lock);
    const struct queue queue = mailbox->queues[display];
    mailbox->queues[display] = (struct queue){0};
    pthread_mutex_unlock(&mailbox->lock);
    return queue;
}
