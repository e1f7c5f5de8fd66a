/* One run of unit/soak_test: what its sender, its site and its judges share. */
#ifndef SUPPORT_SOAK_H
#define SUPPORT_SOAK_H

#include "support/rig.h"

enum {
    COMMANDS_A_RUN = 500,
    CHAIN_MAX = 3,
    TEXT_SIZE = 80,
    RECENT_MS = 60000,
    CLAMP = 20,
    TARGETS_MAX = 8,
};

#define RECODED "hdmi2" /* the input that a misleading display reports under an unlisted code */

struct sent {
    size_t display;
    const struct property *property;
    bool is_set;
    bool ended;
};

struct target {
    int32_t number;
    int64_t until_ms; /* it may be credited until shortly after a write was verified */
};

/* What has lately happened to one property of one display. */
struct trail {
    int64_t set_ms; /* the last result of a set */
    int64_t hand_ms;
    int32_t by_hand;
    bool has_lost_write;
    bool is_verified;
    bool was_refused;
    int64_t event_ms;
    struct target targets[TARGETS_MAX];
    size_t target_count;
};

struct soak {
    int seed;
    uint64_t random;
    struct rig *rig;
    size_t length; /* of the chain; a broadcast address comes after it */
    bool misleads;
    bool answers_very_late; /* so that a refusal can pass for that of a write which was taken */
    int64_t next_slip_ms;
    bool is_healed;                       /* which changes what a recoded input reads as */
    struct sent sent[COMMANDS_A_RUN + 1]; /* by ticket */
    unsigned pending[CHAIN_MAX + 1][PROPERTY_MAX];
    long writes_before[CHAIN_MAX][PROPERTY_MAX];
    struct trail trails[CHAIN_MAX + 1][PROPERTY_MAX];
    unsigned outages_before_off[CHAIN_MAX + 1]; /* one that is unverified; or UINT_MAX */

    /* What a display has held since the last result for that property, as "|a|b|". */
    char held[CHAIN_MAX][PROPERTY_MAX][4 * TEXT_SIZE];

    char kept_input[TEXT_SIZE]; /* of the first display; empty if it keeps none */
    bool seems_off[CHAIN_MAX + 1];
    unsigned ended;
    unsigned successes;
    unsigned verified;
};

#define expect(soak, condition, format, ...)                                  \
    do {                                                                      \
        if (!(condition)) {                                                   \
            ck_abort_msg("SOAK_SEED=%d: " format, (soak)->seed, __VA_ARGS__); \
        }                                                                     \
    } while (0)

/* The run's next random number below count. */
int soak_pick(struct soak *soak, size_t count);

size_t soak_index_of(const struct soak *soak, size_t display, const struct property *property);
void soak_remember_held(struct soak *soak, size_t display, const struct property *property);
bool soak_is_kept(const struct soak *soak, size_t display, const struct property *property);

/* By a command that has no result yet, or as a kept setting. */
bool soak_is_asked_for(const struct soak *soak, size_t display, const struct property *property);

/* soak_site.c */
void soak_set_up(struct soak *soak);
void soak_disturb(struct soak *soak, size_t display);

/* soak_sender.c */
void soak_send_command(struct soak *soak, size_t display);
void soak_send_broadcast(struct soak *soak);
void soak_pause_sender(struct soak *soak);

/* soak_results.c and soak_events.c. context is the soak. */
void soak_judge_write(void *context, const struct sim_write *write);
void soak_judge_result(void *context, const struct rig_result *entry);
void soak_judge_event(void *context, size_t display, const struct event *event);

/* Notes the result of a set, for the events that follow. */
void soak_leave_trail(struct soak *soak, const struct rig_result *entry);

#endif
