/* The families in which probe asks a link for displays. */
#ifndef CLI_PROBE_FAMILY_H
#define CLI_PROBE_FAMILY_H

#include "config/settings.h"
#include "link/scheduler/observation.h"

/* Empty if first is above last. */
struct id_range {
    uint32_t first;
    uint32_t last;
};

/* One protocol, with one of its start bytes and speeds, and the models that speak it. */
struct family {
    const struct profile **members;
    size_t member_count;
    size_t asker; /* the member that reads power with the codec's harmless read */
    uint8_t start_byte;
    uint32_t baud;  /* for a serial port whose speed is not given; or 0 for the link's */
    uint8_t max_id; /* 0 if there are no IDs */
};

/*
 * In the order in which to try them. only is the one profile to look for, and start_byte the one
 * to try where there is a choice; either may be NULL.
 */
struct family *families_new(const struct profile *only, const char *start_byte, size_t *count);
void families_free(struct family *families, size_t count);

bool family_has_port(const struct family *family, uint16_t tcp_port);

/* Those of the IDs that it has. ID 0 goes with ID 1, and without IDs there is one display. */
struct id_range family_ids(const struct family *family, struct id_range ids);

/* Whether the device always speaks first, which it does only over TCP. */
bool family_greets(const struct family *family);

/* Whether that is how its login begins. */
bool family_has_greeted(const struct family *family, const struct observation *seen);

/* Whether its answers are lines, which another protocol's refusal can pass for. */
bool family_speaks_lines(const struct family *family);

/* Whether an answer says which ID it is from, so that a chain can be told from one display. */
bool family_has_chains(const struct family *family);

/* Whether two members have this property and read it with the same bytes. */
bool family_reads_alike(const struct family *family, size_t a, size_t b, const char *property);

#endif
