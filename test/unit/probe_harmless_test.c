/* What probe sends a display before it knows which: no read of one protocol is another's write. */
#include "cli/probe/family.h"
#include "codecs/framings/text_template.h"
#include "codecs/profiles/catalogue.h"
#include "codecs/values/field.h"
#include "sim/sim.h"
#include "support/each_profile.h"

#include <stdio.h>
#include <string.h>

/* The display under test, which has the ID 1. */
struct listener {
    struct sim_bus *bus;
    int64_t now_ms;
    int64_t pause_ms; /* a short one lets frames run together */
    char written[64];
};

static void on_write(void *context, const struct sim_write *write)
{
    struct listener *listener = context;

    snprintf(listener->written, sizeof(listener->written), "%s", write->name);
}

static void send_bytes(struct listener *listener, const uint8_t *bytes, size_t size)
{
    uint8_t answer[1024];

    sim_bus_write(listener->bus, bytes, size, listener->now_ms);
    listener->now_ms += listener->pause_ms;
    while (sim_bus_read(listener->bus, answer, sizeof(answer), listener->now_ms) > 0) {
    }
}

static void send_query(struct listener *listener, const struct profile *profile, struct query query)
{
    uint8_t frame[FRAME_MAX];

    for (size_t i = 0; i == 0 || i < profile->start_bytes.size; i++) {
        query.start_byte = profile->start_bytes.size > 0 ? profile->start_bytes.at[i] : 0;
        send_bytes(listener, frame, profile->codec->encode(&query, frame));
    }
}

static void send_login(struct listener *listener, const struct login_step *step)
{
    uint8_t frame[FRAME_MAX];
    struct wire wire = wire_begin(frame);

    if (step->send != NULL && template_write(step->send, &(struct template_words){0}, &wire)) {
        send_bytes(listener, frame, wire.size);
    }
}

/* Of a relative, which shares the framing, probe sends only power and what names the model. */
static void send_reads(struct listener *listener, const struct profile *profile, bool is_relative)
{
    for (unsigned id = 0; id <= profile->max_id; id++) {
        send_query(listener, profile,
                   (struct query){profile_power(profile)->get, .id = (uint8_t)id});
    }
    for (size_t i = 0; i < profile->property_count; i++) {
        const struct property *row = &profile->properties[i];

        if (row->get != NULL && (property_is_identity(row) || !is_relative)) {
            send_query(listener, profile, (struct query){row->get, .id = 1});
        }
    }
    for (size_t i = 0; profile->login != NULL && i <= LOGIN_STEPS_MAX; i++) {
        send_login(listener, i == 0 ? &profile->login->gateway : &profile->login->steps[i - 1]);
    }
}

static bool are_relatives(const struct profile *a, const struct profile *b)
{
    size_t count = 0;
    struct family *families = families_new(a, NULL, &count);
    bool found = false;

    for (size_t i = 0; i < families->member_count; i++) {
        found |= families->members[i] == b;
    }
    families_free(families, count);
    return found;
}

static void begin(struct listener *listener, const struct profile *profile, const char *power)
{
    listener->bus = sim_bus_new();
    struct sim_display *display = sim_bus_add(listener->bus, profile->name, 1);

    ck_assert(sim_set(display, "power", power));
    sim_traits(display)->gateway = !profile_needs_tcp(profile);
    if (profile_needs_tcp(profile)) {
        sim_bus_connect(listener->bus, 0);
    }
    sim_bus_observe(listener->bus, on_write, listener);
}

START_TEST(no_read_of_another_protocol_writes_anything)
{
    const struct profile *own = profiles[_i];

    for (int kind = 0; kind < 4; kind++) {
        struct listener listener = {.now_ms = 1000000, .pause_ms = kind % 2 ? 600 : 50};

        begin(&listener, own, kind < 2 ? "ON" : "OFF");
        for (const struct profile *const *other = profiles; *other != NULL; other++) {
            send_reads(&listener, *other, are_relatives(own, *other));
            ck_assert_msg(listener.written[0] == '\0', "a read of %s writes %s on %s",
                          (*other)->name, listener.written, own->name);
        }
        sim_bus_free(listener.bus);
    }
}
END_TEST

START_TEST(a_write_would_be_seen)
{
    const struct property *power = profile_power(profiles[_i]);
    struct listener listener = {.now_ms = 1000000, .pause_ms = 600};
    struct query query = {power->set, .id = 1};
    struct intent off;

    begin(&listener, profiles[_i], "ON");
    ck_assert_int_eq(value_parse(power, "OFF", &off), VALUE_OK);
    ck_assert(field_write(power, &off.value, &query.data));
    send_query(&listener, profiles[_i], query);
    ck_assert_str_eq(listener.written, "power");
    sim_bus_free(listener.bus);
}
END_TEST

Suite *test_suite(void)
{
    Suite *suite = suite_create("probe is harmless");
    TCase *tcase = suite_case(suite, "pairs");

    tcase_add_profile_test(tcase, no_read_of_another_protocol_writes_anything, NULL);
    tcase_add_profile_test(tcase, a_write_would_be_seen, NULL);
    return suite;
}
