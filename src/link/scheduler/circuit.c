#include "link/scheduler/circuit.h"

#include "base/clock.h"

enum {
    FIRST_RETRY_MS = 1000,
    LONGEST_SERIAL_RETRY_MS = 4000,
    LONGEST_TCP_RETRY_MS = 30000,
    HURRIED_RETRY_MS = 100,
};

struct circuit circuit_new(const struct link_settings *link, int64_t start_ms)
{
    const int64_t longest_ms =
        link->kind == LINK_SERIAL ? LONGEST_SERIAL_RETRY_MS : LONGEST_TCP_RETRY_MS;

    return (struct circuit){
        .open_at_ms = start_ms,
        .retries = backoff_new(FIRST_RETRY_MS, longest_ms, link->address),
    };
}

void circuit_opened(struct circuit *circuit)
{
    if (circuit->state == CIRCUIT_DOWN) {
        backoff_reset(&circuit->retries);
    }
    circuit->state = CIRCUIT_OPEN;
    circuit->open_at_ms = CLOCK_NEVER;
    circuit->must_close = false;
}

void circuit_open_failed(struct circuit *circuit, bool awaited, int64_t now_ms)
{
    if (circuit->state != CIRCUIT_DOWN || awaited) {
        backoff_reset(&circuit->retries);
    }
    circuit->state = CIRCUIT_DOWN;
    circuit->failed_ms = now_ms;
    circuit->open_at_ms = now_ms + backoff_take(&circuit->retries);
}

/* Many displays close idle connections, so only a failure to open again makes the link down. */
void circuit_lost(struct circuit *circuit, int64_t now_ms)
{
    circuit->state = CIRCUIT_CLOSED;
    circuit->open_at_ms = now_ms + backoff_take(&circuit->retries);
}

void circuit_closed(struct circuit *circuit)
{
    circuit->state = CIRCUIT_CLOSED;
}

void circuit_hurry(struct circuit *circuit)
{
    if (circuit->state == CIRCUIT_DOWN) {
        circuit->open_at_ms = earlier(circuit->open_at_ms, circuit->failed_ms + HURRIED_RETRY_MS);
    }
}
