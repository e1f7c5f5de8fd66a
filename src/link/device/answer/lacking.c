/*
 * Reads that bring no value. A real display has only some of its profile's rows, and refuses or
 * ignores the others; but so does one that has just gone into standby, is starting, or has died.
 * So a row that fails is undecided until the next read of power shows which it was.
 * And any display fails a read now and then, so a row is lacking only after a second failure.
 */
#include "link/device/inside.h"

static enum read_failure failure_of(const struct job_read *read, const struct exchange *exchange)
{
    if (!exchange_was_answered(exchange)) {
        return FAILURE_IGNORED;
    }
    /* A parse error without a status is all that some displays say when they are not ready. */
    const bool unready =
        exchange_was_parse_error(exchange) && exchange->reply.code == NO_CODE && !read->of_power;
    return unready || exchange_was_busy(exchange) ? FAILURE_NOT_NOW : FAILURE_REFUSED;
}

static bool is_temporary(const struct device *device, enum read_failure failure)
{
    return failure == FAILURE_NOT_NOW && device->profile->busy_is_temporary;
}

/* Makes these rows null, and leaves them to the full poll. */
static void drop(struct device *device, const struct property_set *rows, enum read_failure failure,
                 int64_t now_ms)
{
    static const struct value unknown;
    const bool awake = power_is_awake(&device->power);
    const bool ignored = failure == FAILURE_IGNORED && awake;
    size_t newly_lacking = PROPERTY_MAX;

    for (size_t i = 0; i < device->profile->property_count; i++) {
        if (!property_set_has(rows, i)) {
            continue;
        }
        const bool known = device_value(device, i).known;

        device->polls.get_all_has_gap |= ignored && known;
        /* A value from before a restart outlasts a failure in standby. */
        if (known || awake) {
            reading_store(device, i, &unknown, false);
        }
        if (!is_temporary(device, failure) &&
            polls_mark_lacking(&device->polls, i, ignored, now_ms) &&
            newly_lacking == PROPERTY_MAX) {
            newly_lacking = i;
        }
        reading_mark_done(device, i, now_ms);
    }
    if (newly_lacking < PROPERTY_MAX && awake) {
        const bool is_spared =
            ignored && !property_set_has(&device->polls.had_value, newly_lacking);

        reporter_note(&device->reporter, LOG_LEVEL_WARNING, "%s %s; it will be asked %s",
                      ignored ? "does not answer a read of" : "refuses to report",
                      device->profile->properties[newly_lacking].name,
                      is_spared ? "ever more rarely" : "again at each full poll");
    }
}

/* Whether the failure counts at once, since a read of power could not explain it. */
static bool is_certain(const struct device *device, const struct job_read *read, size_t property,
                       enum read_failure failure, int64_t now_ms)
{
    if (property_set_has(&device->polls.lacking, property) || read->of_power) {
        return true;
    }
    if (power_expects_silence(&device->power, now_ms) || device_value(device, property).known) {
        return false;
    }
    return failure == FAILURE_REFUSED || (is_temporary(device, failure) &&
                                          property_set_has(&device->polls.failed_once, property));
}

static bool is_first_failure(const struct device *device, size_t property)
{
    return !property_set_has(&device->polls.failed_once, property) &&
           !property_set_has(&device->polls.lacking, property);
}

static void ask_again(struct device *device, size_t property)
{
    property_set_add(&device->polls.failed_once, property);
    polls_follow_up(&device->polls, property);
}

/* It keeps its value, and has until its next poll to get ready. */
static void pass_over(struct device *device, size_t property, int64_t now_ms)
{
    if (device_value(device, property).known) {
        property_set_add(&device->polls.get_all_unread, property);
    }
    reading_mark_done(device, property, now_ms);
}

void lacking_handle_failure(struct device *device, const struct job_read *read,
                            const struct exchange *exchange, int64_t now_ms)
{
    static const struct record empty;
    const enum read_failure failure = failure_of(read, exchange);
    struct property_set certain = {0};

    if (failure == FAILURE_REFUSED) {
        variant_learn(&device->variant, device->display, read->message, &empty);
    }
    for (size_t i = 0; i < device->profile->property_count; i++) {
        const struct property *row = NULL;

        if (!reading_serves(device, read, i, &row)) {
            continue;
        }
        if (failure == FAILURE_NOT_NOW && read->of_power) {
            pass_over(device, i, now_ms);
        } else if (!is_certain(device, read, i, failure, now_ms)) {
            property_set_add(&device->undecided, i);
            device->undecided_failure = failure;
            power_doubted(&device->power, now_ms);
        } else if (is_first_failure(device, i)) {
            ask_again(device, i);
        } else {
            property_set_add(&certain, i);
        }
    }
    drop(device, &certain, failure, now_ms);
}

/* Silence has had the job's retries, and more of it costs the whole link. So only a row that has a
 * value, or that the user watches, is worth another. */
static bool deserves_retry(const struct device *device, size_t property)
{
    return is_first_failure(device, property) &&
           (device->undecided_failure != FAILURE_IGNORED || device_value(device, property).known ||
            property_set_has(&device->display->watch, property));
}

void lacking_decide(struct device *device, int64_t now_ms)
{
    const struct property_set undecided = polls_allowed(&device->polls, &device->undecided);
    struct property_set lacked = {0};

    device->undecided = (struct property_set){0};
    if (property_set_is_empty(&undecided)) {
        return;
    }
    /* Until a display has started or stopped, its rows stay unread, and are asked for slowly. */
    if (!power_is_known(&device->power) || power_expects_silence(&device->power, now_ms)) {
        device_hold(device, now_ms + START_PROBE_MS);
        return;
    }
    for (size_t i = 0; i < device->profile->property_count; i++) {
        if (!property_set_has(&undecided, i)) {
            continue;
        }
        if (!deserves_retry(device, i)) {
            property_set_add(&lacked, i);
        } else if (device->undecided_failure == FAILURE_NOT_NOW && device_value(device, i).known) {
            property_set_add(&device->polls.failed_once, i);
            pass_over(device, i, now_ms);
        } else {
            ask_again(device, i);
        }
    }
    drop(device, &lacked, device->undecided_failure, now_ms);
}
