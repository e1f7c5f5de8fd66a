/* The simulated displays' strictness, traits and faults. */
#include "base/array.h"
#include "base/text.h"
#include "sim/sim.h"
#include "support/frames.h"
#include "support/suite.h"

#include <stdio.h>
#include <string.h>

#define A6_GET_POWER "A6 01 00 00 00 03 01 19 BC"
#define A6_ON "21 01 00 00 04 01 19 02 3E"
#define A6_DONE "21 01 00 00 04 01 00 00 25"
#define A6_REFUSED "21 01 00 00 04 01 00 03 26"
#define A6_NOT_PARSED "21 01 00 00 04 01 00 04 21"

enum {
    LONGEST_WAIT_MS = 30000,
    TEXT_SIZE = 1024,
};

/* A read of power, the reply ON, and a set of power OFF, in each framing. */
static const struct {
    const char *profile;
    const char *get;
    const char *on;
    const char *set_off;
} framings[] = {
    {"agneovo-qm", A6_GET_POWER, A6_ON, "A6 01 00 00 00 04 01 18 01 BB"},
    {"agneovo-vw", "EA 07 01 67 AD 00 0D", "EA 07 01 20 AD 01 0D", "EA 07 01 73 AE 00 0D"},
    {"iiyama-basic", "31 30 34 38 76 50 0D", "31 30 34 38 76 50 31 0D", "31 30 34 38 22 0D"},
    {"iiyama-extended", "02 49 59 41 41 30 41 30 36 02 30 31 44 36 03 15 0D",
     "02 49 59 41 41 42 31 32 02 30 32 30 30 44 36 30 30 30 30 30 34 30 30 30 31 03 25 0D",
     "02 49 59 41 41 30 41 30 43 02 43 32 30 33 44 36 30 30 30 34 03 17 0D"},
};

static struct sim_bus *bus;
static struct sim_display *display;
static int64_t now_ms;
static int64_t pause_ms; /* before each request */
static uint8_t reply[TEXT_SIZE / 3];
static size_t reply_size;

static void set_up(void)
{
    bus = sim_bus_new();
    now_ms = 0;
    pause_ms = LONGEST_WAIT_MS;
}

static void tear_down(void)
{
    sim_bus_free(bus);
}

static void start(const char *profile)
{
    display = sim_bus_add(bus, profile, 1);
    ck_assert_ptr_nonnull(display);
}

static void fault(struct sim_fault wanted)
{
    ck_assert(sim_add_fault(display, wanted));
}

static void set(const char *name, const char *text)
{
    ck_assert(sim_set(display, name, text));
}

/* What has arrived by now, in hex. */
static const char *take(void)
{
    static char hex[TEXT_SIZE];

    reply_size = sim_bus_read(bus, reply, sizeof reply - 1, now_ms);
    reply[reply_size] = '\0';
    text_hex(hex, sizeof hex, reply, reply_size);
    return hex;
}

static void send_bytes(const void *bytes, size_t size)
{
    now_ms += pause_ms;
    sim_bus_write(bus, bytes, size, now_ms);
}

static const char *ask(const char *hex)
{
    uint8_t bytes[FRAME_CAPACITY];

    send_bytes(bytes, frames_parse_hex(hex, bytes, sizeof bytes));
    return take();
}

static uint8_t xor_of(const uint8_t *bytes, size_t size)
{
    uint8_t sum = 0;

    while (size > 0) {
        sum ^= bytes[--size];
    }
    return sum;
}

/* Frames a command and its data, and returns the reply's in hex. */
static const char *a6(uint8_t id, const char *hex)
{
    static char data[TEXT_SIZE];
    uint8_t frame[FRAME_CAPACITY] = {0xA6, id, 0, 0, 0, 0, 1};
    const size_t size = frames_parse_hex(hex, frame + 7, sizeof frame - 8);

    frame[5] = (uint8_t)(size + 2);
    frame[7 + size] = xor_of(frame, 7 + size);
    send_bytes(frame, 8 + size);
    take();
    ck_assert_uint_eq(xor_of(reply, reply_size), 0);
    text_hex(data, sizeof data, reply + 6, reply_size > 7 ? reply_size - 7 : 0);
    return data;
}

/* Frames a message, and returns the reply's. The head is ID, source and type: "A0C". */
static const char *iya(const char *head, const char *message)
{
    uint8_t frame[FRAME_CAPACITY];
    const size_t size = (size_t)snprintf((char *)frame, sizeof frame, "\2IYA%s%02zX\2%s\3", head,
                                         strlen(message) + 2, message);

    frame[size] = xor_of(frame + 1, size - 1);
    frame[size + 1] = '\r';
    send_bytes(frame, size + 2);
    if (*take() == '\0') {
        return "";
    }
    ck_assert_uint_eq(xor_of(reply + 1, reply_size - 2), 0);
    reply[reply_size - 3] = '\0';
    return strchr((char *)reply + 1, '\2') + 1;
}

static const char *basic(const char *text)
{
    send_bytes(text, strlen(text));
    take();
    return (const char *)reply;
}

static void expect_one_offence(enum sim_offence kind)
{
    ck_assert_msg(sim_bus_offences(bus) == 1 && sim_bus_offences_of(bus, kind) == 1, "%lu: %s",
                  sim_bus_offences(bus), sim_bus_last_offence(bus));
}

#define expect_no_offence() ck_assert_str_eq(sim_bus_last_offence(bus), "")

/* ---- Settings ---- */

START_TEST(every_setting_takes_its_own_text_back)
{
    const char *name = NULL;
    size_t count = 0;

    start(sim_profile_name((size_t)_i));
    for (; (name = sim_setting_name(display, count)) != NULL; count++) {
        char text[TEXT_SIZE];

        snprintf(text, sizeof text, "%s", sim_get(display, name));
        set(name, text);
        ck_assert_str_eq(sim_get(display, name), text);
        ck_assert_ptr_null(strstr(text, "unknown"));
    }
    ck_assert_uint_ge(count, 8);
}
END_TEST

START_TEST(bad_text_changes_nothing)
{
    static const char *const bad[][2] = {
        {"volume", ""},
        {"volume", "2x"},
        {"volume", "70000"},
        {"input", "hdmi9"},
        {"nothing", "1"},
        {"color_temperature_kelvin", "6550"},
        {"clock", "2026-02-30T08:00"},
        {"clock", "1999-01-01T00:00"},
        {"firmware", "1"},
        {"schedule_1", "enabled 06:30"},
        {"schedule_1", "enabled 25:00 - hdmi1 mon once"},
        {"schedule_1", "enabled - - hdmi1 someday once"},
        {"model", "0123456789012345678901234567890123456"},
        {"factory_reset", "1"},
        {"sensor", "9"},
    };

    start("iiyama-extended");
    for (size_t i = 0; i < ARRAY_SIZE(bad); i++) {
        ck_assert_msg(!sim_set(display, bad[i][0], bad[i][1]), "%s %s", bad[i][0], bad[i][1]);
    }
    ck_assert_str_eq(sim_get(display, "volume"), "25");
}
END_TEST

START_TEST(a_bus_has_one_framing_and_each_id_once)
{
    start("agneovo-qm");
    ck_assert_ptr_null(sim_bus_add(bus, "agneovo-qm", 1));
    ck_assert_ptr_null(sim_bus_add(bus, "agneovo-vw", 2));
    ck_assert_ptr_null(sim_bus_add(bus, "agneovo-qm", 256));
    ck_assert_ptr_null(sim_bus_add(bus, "television", 2));
    ck_assert_ptr_nonnull(sim_bus_add(bus, "agneovo-ifp", 2));

    ck_assert_str_eq(a6(1, "45"), "45 0C 16");
    ck_assert_str_eq(a6(2, "45"), "45 1A");
    ck_assert_str_eq(a6(3, "45"), "");
    ck_assert_uint_eq(sim_requests(display), 1);
    ck_assert_uint_eq(sim_bus_requests(bus), 3);
    expect_no_offence();
}
END_TEST

static void note_write(void *context, const struct sim_write *write)
{
    char *notes = context;

    snprintf(notes + strlen(notes), TEXT_SIZE - strlen(notes), "%d %s=%s%s;", (int)write->at_ms,
             write->name, write->text, write->changed ? "" : " as before");
}

START_TEST(the_observer_sees_each_field)
{
    char notes[TEXT_SIZE] = "";

    start("agneovo-qm");
    sim_bus_observe(bus, note_write, notes);
    a6(1, "44 05 16");
    ck_assert_str_eq(notes, "30000 volume=5;30000 audio_out_volume=22 as before;");
}
END_TEST

START_TEST(keys_are_counted_and_move_volume_and_mute)
{
    start("agneovo-ifp");
    ck_assert_str_eq(a6(1, "FD A3"), "FD 00");
    a6(1, "FD A3");
    a6(1, "FD A4");
    a6(1, "FD A5");
    ck_assert_int_eq(sim_writes(display, "key"), 4);
    ck_assert_int_eq(sim_writes(display, "key/volume_up"), 2);
    ck_assert_int_eq(sim_writes(display, "key/eject"), -1);
    ck_assert_str_eq(sim_get(display, "volume"), "26");
    ck_assert_str_eq(sim_get(display, "mute"), "ON");
}
END_TEST

START_TEST(a_reset_restores_its_own_menu)
{
    start("iiyama-extended");
    set("bass", "1");
    set("contrast", "1");
    iya("A0E", "02320001");
    ck_assert_str_eq(sim_get(display, "bass"), "58");
    ck_assert_str_eq(sim_get(display, "contrast"), "1");
    iya("A0E", "00040001");
    ck_assert_str_eq(sim_get(display, "contrast"), "62");
    expect_no_offence();
}
END_TEST

START_TEST(a_new_monitor_id_holds_after_the_reply)
{
    start("iiyama-extended");
    ck_assert_str_eq(iya("A0E", "023F0003"), "00023F00001A0003");
    ck_assert_int_eq(reply[4], 'A');
    ck_assert_str_eq(iya("A0C", "0062"), "");
    ck_assert_str_eq(iya("C0C", "0062"), "0000620000640019");
}
END_TEST

START_TEST(iiyama_reports_in_wire_units)
{
    start("iiyama-extended");
    set("temperature_2", "-25");
    ck_assert(sim_set_max(display, "volume", 20));
    ck_assert_str_eq(iya("A0C", "0062"), "0000620000140014");
    ck_assert_str_eq(iya("A0C", "000C"), "00000C00004A0027");
    ck_assert_str_eq(iya("A0C", "0280"), "0002800004D20011");
    ck_assert_str_eq(iya("A0C", "00C9"), "0000C900FFFF0102");
    ck_assert_str_eq(iya("A0E", "02790002"), "0002790000020002");
    ck_assert_str_eq(iya("A0C", "027A"), "00027A0000FFFFE7");
    ck_assert_str_eq(iya("A0A", "B1"), "A100");
    expect_no_offence();
}
END_TEST

START_TEST(a_short_asset_tag_leaves_the_old_tail)
{
    start("iiyama-extended");
    ck_assert_str_eq(iya("A0A", "C00E00Label"), "00C00E00Label");
    ck_assert_str_eq(iya("A0A", "C00B0020"), "C10BLabel 0042                      ");
}
END_TEST

/* ---- Offences ---- */

START_TEST(a6_refuses_what_its_manual_lacks)
{
    static const struct {
        const char *profile;
        const char *request;
        const char *reply;
        enum sim_offence offence;
    } cases[] = {
        {"agneovo-qm", "44 20 16", "00 01", SIM_UNDEFINED},
        {"agneovo-qm", "44 05", "00 04", SIM_MALFORMED},
        {"agneovo-qm", "34 05", "00 03", SIM_UNDEFINED},
        {"agneovo-qm", "A0", "00 03", SIM_UNDEFINED},
        {"agneovo-qm", "00 00", "00 03", SIM_UNDEFINED},
        {"agneovo-qm", "A1 01", "00 03", SIM_UNDEFINED},
        {"agneovo-qm", "5B 08", "00 03", SIM_UNDEFINED},
        {"agneovo-qm", "5A 01 06 1E 16 00 0D FE 00", "00 03", SIM_UNDEFINED},
        {"agneovo-qm", "5A 11 18 00 16 00 0D FE 00", "00 03", SIM_UNDEFINED},
        {"agneovo-qm", "5A 11 06 1E 16 00 0D FE 01", "00 03", SIM_UNDEFINED},
        {"agneovo-va", "C1 02", "00 03", SIM_UNDEFINED},
        {"agneovo-va", "32 32 37 64", "00 04", SIM_MALFORMED},
        {"agneovo-ifp", "18 02", "00 03", SIM_UNDEFINED},
        {"agneovo-ifp", "1C 03", "00 04", SIM_UNDEFINED},
        {"agneovo-ifp", "33", "00 03", SIM_UNDEFINED},
    };

    for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
        tear_down();
        set_up();
        start(cases[i].profile);
        ck_assert_str_eq(a6(1, cases[i].request), cases[i].reply);
        expect_one_offence(cases[i].offence);
    }
}
END_TEST

START_TEST(iiyama_refuses_what_its_manual_lacks)
{
    static const struct {
        const char *head;
        const char *request;
        const char *reply;
        enum sim_offence offence;
    } cases[] = {
        {"A0C", "0014", "0100140000000000", SIM_UNDEFINED},
        {"A0C", "001E", "01001E0000000000", SIM_UNDEFINED},
        {"A0E", "00600002", "0100600000120002", SIM_UNDEFINED},
        {"A0E", "00FC0004", "0100FC0000780004", SIM_UNDEFINED},
        {"A0E", "023E0002", "01023E00000A0002", SIM_UNDEFINED},
        {"A0E", "02780001", "0102780000000001", SIM_UNDEFINED},
        {"A0C", "008c", "BE", SIM_MALFORMED},
        {"A1C", "0010", "BE", SIM_MALFORMED},
        {"A0G", "0010", "BE", SIM_MALFORMED},
        {"A0A", "C299", "BE", SIM_UNDEFINED},
        {"A0A", "C203D60002", "01C203D60002", SIM_UNDEFINED},
        {"A0A", "C21218021E02173B00", "C3120118021E02173B00", SIM_UNDEFINED},
        {"A0A", "C21400061E1600037F06", "C3140100061E1600037F06", SIM_UNDEFINED},
        {"A0A", "C214000", "BE", SIM_MALFORMED},
        {"*0C", "0010", "", SIM_UNDEFINED},
    };

    for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
        tear_down();
        set_up();
        start("iiyama-extended");
        ck_assert_str_eq(iya(cases[i].head, cases[i].request), cases[i].reply);
        expect_one_offence(cases[i].offence);
    }
}
END_TEST

START_TEST(the_other_framings_refuse_by_silence)
{
    start("agneovo-vw");
    ck_assert_str_eq(ask("EA 07 01 67 60 00 0D"), "");
    ask("EA 07 01 73 50 02 0D");
    ask("EA 07 01 73 61 65 0D");
    ask("EA 07 FD 67 AD 00 0D");
    ck_assert_uint_eq(sim_bus_offences_of(bus, SIM_UNDEFINED), 4);
    ck_assert_str_eq(sim_get(display, "contrast"), "62");

    tear_down();
    set_up();
    start("iiyama-basic");
    ck_assert_str_eq(basic("1048_r4\r"), "");
    ck_assert_str_eq(basic("1048_b101\r"), "");
    ck_assert_str_eq(basic("1048_b50\r"), "");
    ck_assert_str_eq(basic("1048vl\r"), "");
    ck_assert_uint_eq(sim_bus_offences_of(bus, SIM_UNDEFINED), 4);
}
END_TEST

START_TEST(a_wrong_checksum_is_malformed)
{
    start("agneovo-qm");
    ck_assert_str_eq(ask("A6 01 00 00 00 03 01 19 BD"), A6_NOT_PARSED);
    ck_assert_str_eq(sim_bus_last_offence(bus),
                     "malformed: ID 1: wrong checksum: A6 01 00 00 00 03 01 19 BD");
}
END_TEST

START_TEST(a_record_may_carry_back_what_it_could_not_choose)
{
    start("agneovo-qm");
    set("sharpness", "80");
    set("gamma", "unknown_0x02");
    ck_assert_str_eq(a6(1, "32 10 33 3E 50 22 2D 02"), "00 00");
    expect_no_offence();
    ck_assert_str_eq(a6(1, "32 10 33 3E 51 22 2D 02"), "00 01");
}
END_TEST

START_TEST(stray_bytes_and_unfinished_frames_are_malformed)
{
    char hex[TEXT_SIZE];

    start(framings[_i].profile);
    snprintf(hex, sizeof hex, "00 FF %s", framings[_i].get);
    ck_assert_str_eq(ask(hex), framings[_i].on);
    expect_one_offence(SIM_MALFORMED);

    snprintf(hex, sizeof hex, "%.11s", framings[_i].get);
    ck_assert_str_eq(ask(hex), "");
    ck_assert_str_eq(ask(framings[_i].get), framings[_i].on);
    ck_assert_uint_eq(sim_bus_offences_of(bus, SIM_MALFORMED), 2);
}
END_TEST

START_TEST(a_request_may_come_byte_by_byte)
{
    uint8_t bytes[FRAME_CAPACITY];
    const size_t size = frames_parse_hex(framings[_i].get, bytes, sizeof bytes);

    start(framings[_i].profile);
    pause_ms = 1;
    for (size_t i = 0; i < size; i++) {
        send_bytes(bytes + i, 1);
    }
    ck_assert_str_eq(take(), framings[_i].on);
    expect_no_offence();
}
END_TEST

START_TEST(damaged_requests_never_stop_a_display)
{
    start(sim_profile_name((size_t)_i));
    for (size_t row = 0; row < frames_count(); row++) {
        for (size_t bit = 0; bit < frames_row(row)->size * 8; bit++) {
            struct frame_row frame = *frames_row(row);

            frame.bytes[bit / 8] ^= (uint8_t)(1U << bit % 8);
            send_bytes(frame.bytes, frame.size);
            take();
        }
    }
    ck_assert_uint_gt(sim_bus_offences(bus), frames_count());
    ck_assert_int_eq(sim_bus_next_ms(bus), SIM_NEVER);
}
END_TEST

START_TEST(standby_is_an_offence_only_once_it_was_reported)
{
    start("agneovo-qm");
    set("power", "OFF");
    ck_assert_str_eq(a6(1, "45"), "");
    fault((struct sim_fault){SIM_LOSE_REPLY, .times = 1});
    a6(1, "19");
    a6(1, "45");
    expect_no_offence();

    ck_assert_str_eq(a6(1, "19"), "19 01");
    ck_assert_str_eq(a6(1, "45"), "");
    expect_one_offence(SIM_IN_STANDBY);

    fault((struct sim_fault){SIM_LOSE_REQUEST, .times = 1});
    a6(1, "18 02");
    a6(1, "45");
    expect_one_offence(SIM_IN_STANDBY);
}
END_TEST

START_TEST(iiyama_tells_its_model_in_standby)
{
    start("iiyama-extended");
    iya("A0A", "C203D6000F");
    ck_assert_str_eq(iya("A0A", "01D6"), "0200D6000004000F");
    ck_assert_str_eq(sim_get(display, "power"), "OFF");
    ck_assert_str_eq(iya("A0A", "C217"), "C317LH5564S");
    expect_no_offence();
    ck_assert_str_eq(iya("A0C", "0062"), "");
    expect_one_offence(SIM_IN_STANDBY);
}
END_TEST

START_TEST(a_remote_key_in_standby_only_wakes)
{
    start("iiyama-basic");
    basic("1048\"\r");
    basic("1048r06\r");
    expect_one_offence(SIM_IN_STANDBY);
    ck_assert_str_eq(sim_get(display, "power"), "ON");
    ck_assert_int_eq(sim_writes(display, "key"), 0);
}
END_TEST

START_TEST(the_ifp_has_no_way_back_from_a_forced_off)
{
    start("agneovo-ifp");
    ck_assert_str_eq(a6(1, "18 01"), "18 00");
    ck_assert_str_eq(a6(1, "A8 01"), "");
    set("power", "ON");
    ck_assert_str_eq(a6(1, "A9"), "A9 01");
}
END_TEST

START_TEST(sending_before_the_reply_is_an_overlap)
{
    start("agneovo-qm");
    sim_traits(display)->reply_delay_ms = 20;
    pause_ms = 19;
    ck_assert_str_eq(ask(A6_GET_POWER), "");
    ask(A6_GET_POWER);
    expect_one_offence(SIM_OVERLAP);

    sim_bus_hang_up(bus);
    ask(A6_GET_POWER);
    expect_one_offence(SIM_OVERLAP);
}
END_TEST

START_TEST(the_gap_holds_for_the_whole_link)
{
    start("iiyama-extended");
    sim_bus_add(bus, "iiyama-extended", 2);
    pause_ms = 600;
    iya("A0A", "01D6");
    iya("Z0A", "01D6");
    expect_no_offence();
    pause_ms = 599;
    ck_assert_str_eq(iya("B0A", "01D6"), "0200D60000040001");
    expect_one_offence(SIM_TOO_EARLY);
}
END_TEST

static const struct {
    const char *head;
    const char *request;
    int wait_ms;
} waits[] = {
    {"A0A", "C203D60001", 14000}, {"*0A", "C203D60004", 14000}, {"A0A", "C203D6000F", 15000},
    {"A0E", "00600012", 5000},    {"A0A", "0C", 1800},          {"A0A", "0D", 1800},
    {"A0E", "001E0001", 6000},    {"A0E", "00040001", 30000},   {"A0E", "00060001", 30000},
};

START_TEST(a_wait_holds_for_its_display)
{
    start("iiyama-extended");
    sim_bus_line(bus)->gap_ms = 0;
    iya(waits[_i].head, waits[_i].request);
    pause_ms = waits[_i].wait_ms - 1;
    iya("B0A", "01D6");
    expect_no_offence();

    pause_ms = 0;
    iya("A0A", "01D6");
    expect_one_offence(SIM_TOO_EARLY);
    sim_bus_line(bus)->waive_waits = true;
    iya("A0A", "01D6");
    sim_bus_line(bus)->waive_waits = false;
    pause_ms = 1;
    iya("A0A", "01D6");
    expect_one_offence(SIM_TOO_EARLY);
}
END_TEST

START_TEST(a_broadcast_reaches_those_whose_manual_has_it)
{
    start("agneovo-qm");
    struct sim_display *second = sim_bus_add(bus, "agneovo-qm", 2);
    struct sim_display *va = sim_bus_add(bus, "agneovo-va", 3);

    ck_assert_str_eq(a6(0, "18 01"), "");
    ck_assert_str_eq(sim_get(display, "power"), "OFF");
    ck_assert_str_eq(sim_get(second, "power"), "OFF");
    ck_assert_str_eq(sim_get(va, "power"), "ON");
    expect_no_offence();
}
END_TEST

/* ---- Traits ---- */

START_TEST(a_booting_display_is_deaf)
{
    start("agneovo-qm");
    set("power", "OFF");
    sim_traits(display)->boot_ms = 30000;
    ck_assert_str_eq(a6(1, "18 02"), "00 00");
    pause_ms = 29999;
    ck_assert_str_eq(a6(1, "19"), "");
    pause_ms = 1;
    ck_assert_str_eq(a6(1, "19"), "19 02");
}
END_TEST

START_TEST(a_silent_display_still_wakes_and_a_dead_one_does_not)
{
    start("agneovo-qm");
    set("power", "OFF");
    *sim_traits(display) = (struct sim_traits){.silent_in_standby = true, .dead = true};
    ck_assert_str_eq(a6(1, "18 02"), "");
    sim_traits(display)->dead = false;
    ck_assert_str_eq(a6(1, "19"), "");
    ck_assert_str_eq(a6(1, "18 02"), "00 00");
    ck_assert_uint_eq(sim_requests(display), 3);
}
END_TEST

START_TEST(a_second_off_may_wake_it)
{
    start(framings[_i].profile);
    ask(framings[_i].set_off);
    ask(framings[_i].set_off);
    ck_assert_str_eq(sim_get(display, "power"), "OFF");
    sim_traits(display)->off_wakes = true;
    ask(framings[_i].set_off);
    ck_assert_str_eq(sim_get(display, "power"), "ON");
    expect_no_offence();
}
END_TEST

START_TEST(a_status_may_precede_a_report)
{
    start("agneovo-qm");
    sim_traits(display)->status_before_report = true;
    ck_assert_str_eq(ask(A6_GET_POWER), A6_DONE " " A6_ON);
}
END_TEST

START_TEST(iiyama_has_three_headers_and_two_start_bytes)
{
    start("iiyama-extended");
    sim_traits(display)->header = SIM_HEADER_ZERO_ID;
    iya("A0A", "0D");
    ck_assert_mem_eq(reply, "\2IYA0AB06\2", 10);
    sim_traits(display)->header = SIM_HEADER_ID_ZERO;
    iya("A0A", "0D");
    ck_assert_mem_eq(reply, "\2IYAA0B06\2", 10);

    *sim_traits(display) = (struct sim_traits){.start_byte_01 = true};
    ck_assert_str_eq(iya("A0A", "0D"), "");
    ck_assert_str_eq(ask("01 49 59 41 41 30 41 30 34 02 30 44 03 10 0D"),
                     "01 49 59 41 41 42 30 36 02 30 30 30 44 03 21 0D");
    expect_no_offence();
}
END_TEST

START_TEST(text_may_travel_as_hex_pairs)
{
    start("iiyama-extended");
    sim_traits(display)->hex_text = true;
    ck_assert_str_eq(iya("A0A", "C217"), "C3174C483535363453");
    iya("A0A", "C00E004C6162656C");
    ck_assert_str_eq(sim_get(display, "asset_tag"), "Label 0042");
    ck_assert_uint_eq(strlen(iya("A0A", "C00B0020")), 4 + 64);
}
END_TEST

START_TEST(a_page_2_write_hits_the_neighbour_in_the_low_layout)
{
    start("iiyama-extended");
    sim_traits(display)->low_page_2 = true;
    iya("A0E", "02780002");
    ck_assert_str_eq(iya("A0C", "0279"), "0002790000FF0029");
    expect_no_offence();
    iya("A0E", "02200005");
    expect_one_offence(SIM_UNDEFINED);
    ck_assert_str_eq(sim_get(display, "noise_reduction"), "5");
}
END_TEST

START_TEST(the_wire_takes_its_time)
{
    start("agneovo-qm");
    sim_bus_line(bus)->baud = 9600;
    pause_ms = 0;
    ck_assert_str_eq(ask(A6_GET_POWER), "");
    ck_assert_int_eq(sim_bus_next_us(bus), 18750); /* 18 bytes of 10 bits */
    now_ms = sim_bus_next_ms(bus);
    ck_assert_str_eq(take(), A6_ON);
}
END_TEST

/* ---- Faults ---- */

START_TEST(a_write_may_be_lost_ignored_or_unanswered)
{
    static const enum sim_fault_kind without_effect[] = {SIM_LOSE_REQUEST, SIM_PARSE_ERROR,
                                                         SIM_REFUSE, SIM_IGNORE_WRITE};

    start(framings[_i].profile);
    for (size_t i = 0; i < ARRAY_SIZE(without_effect); i++) {
        fault((struct sim_fault){without_effect[i], .times = 1});
        ask(framings[_i].set_off);
        ck_assert_str_eq(ask(framings[_i].get), framings[_i].on);
    }
    fault((struct sim_fault){.kind = SIM_LOSE_REPLY});
    ck_assert_str_eq(ask(framings[_i].set_off), "");
    ck_assert_int_eq(sim_writes(display, "power"), 1);
    expect_no_offence();
}
END_TEST

START_TEST(a_reply_may_be_damaged)
{
    static const enum sim_fault_kind kinds[] = {SIM_CORRUPT_REPLY, SIM_FLIP_BIT, SIM_WRONG_ID};

    start(framings[_i].profile);
    for (size_t i = 0; i < ARRAY_SIZE(kinds); i++) {
        fault((struct sim_fault){kinds[i], .times = 1});
        const char *damaged = ask(framings[_i].get);
        ck_assert_uint_eq(strlen(damaged), strlen(framings[_i].on));
        ck_assert_str_ne(damaged, framings[_i].on);
    }
    fault((struct sim_fault){SIM_SHORT_REPORT, .times = 1});
    ck_assert_uint_lt(strlen(ask(framings[_i].get)), strlen(framings[_i].on));
    ck_assert_uint_gt(reply_size, 0);
    ck_assert_str_eq(ask(framings[_i].get), framings[_i].on);
    ck_assert_uint_eq(sim_faults_struck(display), 4);
}
END_TEST

START_TEST(a_reply_may_have_company)
{
    const char *on = framings[_i].on;
    char expected[TEXT_SIZE];

    start(framings[_i].profile);
    fault((struct sim_fault){.kind = SIM_ECHO});
    fault((struct sim_fault){SIM_NOISE, .bytes = "21 00 00 00 ff"});
    fault((struct sim_fault){.kind = SIM_DOUBLE_REPLY});
    snprintf(expected, sizeof expected, "%s 21 00 00 00 FF %s %s", framings[_i].get, on, on);
    ck_assert_str_eq(ask(framings[_i].get), expected);
    sim_clear_faults(display);
    ck_assert_str_eq(ask(framings[_i].get), on);
}
END_TEST

START_TEST(a_late_reply_meets_the_next_and_is_no_overlap)
{
    start("agneovo-qm");
    set("audio_out_volume", "22");
    set("volume", "22");
    fault((struct sim_fault){SIM_LATE_REPLY, .times = 1, .amount = 700});
    pause_ms = 700;
    ck_assert_str_eq(a6(1, "45"), "");
    ck_assert_str_eq(ask(A6_GET_POWER), "21 01 00 00 05 01 45 16 16 61 " A6_ON);
    expect_no_offence();
}
END_TEST

START_TEST(a_reply_may_trickle)
{
    start("agneovo-qm");
    fault((struct sim_fault){SIM_TRICKLE, .amount = 5});
    ck_assert_str_eq(ask(A6_GET_POWER), "21");
    ck_assert_int_eq(sim_bus_next_ms(bus), now_ms + 5);
    now_ms += 10;
    ck_assert_str_eq(take(), "01 00");
}
END_TEST

START_TEST(a_fault_picks_its_exchanges)
{
    start("agneovo-qm");
    fault((struct sim_fault){SIM_REFUSE, .property = "bass", .access = SIM_READS, .skip = 1,
                             .times = 1});
    fault((struct sim_fault){SIM_REFUSE, .access = SIM_WRITES, .amount = 2});
    ck_assert_str_eq(a6(1, "43"), "43 0E 12");
    ck_assert_str_eq(a6(1, "19"), "19 02");
    ck_assert_str_eq(a6(1, "42 01 01"), "00 02");
    ck_assert_str_eq(ask("A6 01 00 00 00 03 01 43 E6"), A6_REFUSED);
    ck_assert_str_eq(a6(1, "43"), "43 0E 12");

    fault((struct sim_fault){SIM_REPLACE_REPLY, .bytes = "494E464F310D"});
    ck_assert_str_eq(ask(A6_GET_POWER), "49 4E 46 4F 31 0D");
    ck_assert(!sim_add_fault(display, (struct sim_fault){SIM_REFUSE, .property = "mute"}));
    ck_assert(!sim_add_fault(display, (struct sim_fault){SIM_NOISE, .bytes = "2"}));
}
END_TEST

START_TEST(after_a_short_report_a_write_has_as_many_fields)
{
    start("agneovo-qm");
    fault((struct sim_fault){SIM_SHORT_REPORT, .property = "volume", .amount = 1});
    set("volume", "50");
    ck_assert_str_eq(ask("A6 01 00 00 00 03 01 45 E0"), "21 01 00 00 04 01 45 32 52");
    ck_assert_str_eq(a6(1, "44 07"), "00 00");
    ck_assert_str_eq(sim_get(display, "volume"), "7");
    ck_assert_str_eq(sim_get(display, "audio_out_volume"), "22");
}
END_TEST

static uint64_t losses_under(uint64_t seed)
{
    uint64_t pattern = 0;

    sim_bus_seed(bus, seed);
    for (int i = 0; i < 64; i++) {
        pattern = pattern << 1 | (*ask(A6_GET_POWER) == '\0');
    }
    return pattern;
}

START_TEST(random_faults_follow_the_seed_and_the_rate)
{
    start("agneovo-qm");
    fault((struct sim_fault){SIM_LOSE_REPLY, .per_mille = 250});
    const uint64_t first = losses_under(7);
    ck_assert_uint_ne(losses_under(8), first);
    ck_assert_uint_eq(losses_under(7), first);
    ck_assert_uint_gt(sim_faults_struck(display), 3 * 64 / 8);
    ck_assert_uint_lt(sim_faults_struck(display), 3 * 64 * 3 / 8);
}
END_TEST

static TCase *bus_case(Suite *suite, const char *name)
{
    TCase *tcase = suite_case(suite, name);

    tcase_add_checked_fixture(tcase, set_up, tear_down);
    return tcase;
}

Suite *test_suite(void)
{
    Suite *suite = suite_create("sim");
    TCase *settings = bus_case(suite, "settings");
    TCase *offences = bus_case(suite, "offences");
    TCase *traits = bus_case(suite, "traits");
    TCase *faults = bus_case(suite, "faults");
    const int framing_count = ARRAY_SIZE(framings);
    int profile_count = 0;

    while (sim_profile_name((size_t)profile_count) != NULL) {
        profile_count++;
    }

    tcase_add_loop_test(settings, every_setting_takes_its_own_text_back, 0, profile_count);
    tcase_add_test(settings, bad_text_changes_nothing);
    tcase_add_test(settings, a_bus_has_one_framing_and_each_id_once);
    tcase_add_test(settings, the_observer_sees_each_field);
    tcase_add_test(settings, keys_are_counted_and_move_volume_and_mute);
    tcase_add_test(settings, a_reset_restores_its_own_menu);
    tcase_add_test(settings, a_new_monitor_id_holds_after_the_reply);
    tcase_add_test(settings, iiyama_reports_in_wire_units);
    tcase_add_test(settings, a_short_asset_tag_leaves_the_old_tail);

    tcase_add_test(offences, a6_refuses_what_its_manual_lacks);
    tcase_add_test(offences, iiyama_refuses_what_its_manual_lacks);
    tcase_add_test(offences, the_other_framings_refuse_by_silence);
    tcase_add_test(offences, a_wrong_checksum_is_malformed);
    tcase_add_test(offences, a_record_may_carry_back_what_it_could_not_choose);
    tcase_add_loop_test(offences, stray_bytes_and_unfinished_frames_are_malformed, 0,
                        framing_count);
    tcase_add_loop_test(offences, a_request_may_come_byte_by_byte, 0, framing_count);
    tcase_add_loop_test(offences, damaged_requests_never_stop_a_display, 0, profile_count);
    tcase_add_test(offences, standby_is_an_offence_only_once_it_was_reported);
    tcase_add_test(offences, iiyama_tells_its_model_in_standby);
    tcase_add_test(offences, a_remote_key_in_standby_only_wakes);
    tcase_add_test(offences, the_ifp_has_no_way_back_from_a_forced_off);
    tcase_add_test(offences, sending_before_the_reply_is_an_overlap);
    tcase_add_test(offences, the_gap_holds_for_the_whole_link);
    tcase_add_loop_test(offences, a_wait_holds_for_its_display, 0, ARRAY_SIZE(waits));
    tcase_add_test(offences, a_broadcast_reaches_those_whose_manual_has_it);

    tcase_add_test(traits, a_booting_display_is_deaf);
    tcase_add_test(traits, a_silent_display_still_wakes_and_a_dead_one_does_not);
    tcase_add_loop_test(traits, a_second_off_may_wake_it, 0, framing_count);
    tcase_add_test(traits, a_status_may_precede_a_report);
    tcase_add_test(traits, iiyama_has_three_headers_and_two_start_bytes);
    tcase_add_test(traits, text_may_travel_as_hex_pairs);
    tcase_add_test(traits, a_page_2_write_hits_the_neighbour_in_the_low_layout);
    tcase_add_test(traits, the_wire_takes_its_time);

    tcase_add_loop_test(faults, a_write_may_be_lost_ignored_or_unanswered, 0, framing_count);
    tcase_add_loop_test(faults, a_reply_may_be_damaged, 0, framing_count);
    tcase_add_loop_test(faults, a_reply_may_have_company, 0, framing_count);
    tcase_add_test(faults, a_late_reply_meets_the_next_and_is_no_overlap);
    tcase_add_test(faults, a_reply_may_trickle);
    tcase_add_test(faults, a_fault_picks_its_exchanges);
    tcase_add_test(faults, after_a_short_report_a_write_has_as_many_fields);
    tcase_add_test(faults, random_faults_follow_the_seed_and_the_rate);
    return suite;
}
