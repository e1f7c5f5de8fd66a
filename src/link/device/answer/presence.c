/* What follows when a display is heard again, and what the log says when it is not. */
#include "link/device/inside.h"

void device_note_offline(struct device *device)
{
    const unsigned id = device->display->id;
    char seen[OBSERVATION_TEXT_SIZE];

    if (device->noted_offline || !power_is_offline(&device->power)) {
        return;
    }
    device->noted_offline = true;
    if (device->other_id != NO_ID && !profile_has_id(device->profile, (unsigned)device->other_id)) {
        reporter_note(&device->reporter, LOG_LEVEL_WARNING,
                      "offline: ID %u was asked, but the answer has ID %d, which is no display's; "
                      "some answer so in standby, and then need a link of their own",
                      id, device->other_id);
    } else if (device->other_id != NO_ID) {
        reporter_note(&device->reporter, LOG_LEVEL_WARNING,
                      "offline: ID %u was asked, but ID %d answered; check the monitor ID", id,
                      device->other_id);
    } else if (observation_describe(device->observation, seen)) {
        reporter_note(&device->reporter, LOG_LEVEL_WARNING, "offline: %s", seen);
    } else if (profile_needs_tcp(device->profile)) {
        reporter_note(&device->reporter, LOG_LEVEL_WARNING,
                      "offline: the port is open, but silent; check that %s is on in its menu",
                      device->profile->tcp_only ? "network control" : device->profile->codec->name);
    } else if (device->profile->max_id > 0) {
        reporter_note(
            &device->reporter, LOG_LEVEL_WARNING,
            "offline: no answer from ID %u; check the monitor ID, the cable, the baud rate "
            "and whether it answers in standby",
            id);
    } else {
        reporter_note(
            &device->reporter, LOG_LEVEL_WARNING,
            "offline: no answer; check the cable, the baud rate and whether it answers in "
            "standby");
    }
}

static void came_online(struct device *device, int64_t now_ms)
{
    if (device->noted_offline) {
        reporter_note(&device->reporter, LOG_LEVEL_INFO, "answers again");
    }
    device->noted_offline = device->denied = false;
    device->other_id = NO_ID;

    /* It may be another display by now. */
    device->variant = (struct variant){0};
    device->undecided = (struct property_set){0};
    device->summary_misses = 0;
    device->summary_works = false;
    input_reader_restart(device->input_reader);
    polls_start_over(&device->polls, now_ms);
}

void presence_handle_exchange(struct device *device, const struct exchange *exchange,
                              int64_t now_ms)
{
    struct display_stats *stats = &device->reporter.state.stats;

    if (exchange->outcome == OUTCOME_SILENT) {
        device->reply_overdue = true;
        device->silence_ms = now_ms;
        device->other_id = exchange->other_id != NO_ID ? exchange->other_id : device->other_id;
    } else if (exchange_was_answered(exchange)) {
        /* A refusal need not name its request. If it was the late one, ours is yet to come. */
        device->reply_overdue |=
            exchange->outcome == OUTCOME_REFUSED && now_ms < device->unsure_until_ms;
        if (power_presence(&device->power) != PRESENCE_ONLINE) {
            came_online(device, now_ms);
        }
        if (!exchange->query.strict) {
            device->good_checksums =
                exchange->reply.unchecked ? 0 : (uint8_t)(device->good_checksums + 1);
        }
        stats->seen = true;
        stats->last_seen_ms = now_ms;
        stats->reply_ms = now_ms - exchange->sent_ms;
    }
    power_exchanged(&device->power, exchange, now_ms);
}
