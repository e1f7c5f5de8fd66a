/*
 * Simulated displays: bytes and time in, bytes out. No I/O, no clock, and nothing from codecs/,
 * so that one misreading of a manual cannot pass on both sides. docs/simulator.md has the details.
 *
 * A bus is one link and owns its displays. Use each bus from one thread at a time.
 *
 *     struct sim_bus *bus = sim_bus_new();
 *     struct sim_display *lobby = sim_bus_add(bus, "agneovo-qm", 1);
 *     sim_add_fault(lobby, (struct sim_fault){.kind = SIM_LOSE_REPLY, .times = 1});
 *     sim_bus_write(bus, request, size, now_ms);
 *     size = sim_bus_read(bus, reply, sizeof reply, sim_bus_next_ms(bus));
 */
#ifndef SIM_SIM_H
#define SIM_SIM_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#define SIM_NEVER INT64_MAX

enum {
    SIM_SHOWN_SIZE = 80 /* of a value's text */
};

struct sim_bus;
struct sim_display;

/* ---- The link ---- */

struct sim_line {
    int baud;   /* requests and replies take their time on the wire; 0 for none */
    int gap_ms; /* the least silence between exchanges; the first display sets its own */
    bool gap_only_on_lan;
    bool waive_waits; /* no offence for ignoring the waits after power, input, saves and resets */

    /* Over TCP, for whoever owns the sockets. The first display sets its own. */
    bool one_client;    /* a second one is reset */
    bool newest_client; /* earlier ones stay open, and are never heard again */
    int close_idle_ms;  /* 0 for never */
};

/* NULL past the last. */
const char *sim_profile_name(size_t index);

struct sim_bus *sim_bus_new(void);
void sim_bus_free(struct sim_bus *bus);

/* NULL for an unknown profile, another framing than the bus has, or an ID taken or out of range. */
struct sim_display *sim_bus_add(struct sim_bus *bus, const char *profile, int id);

/* May be changed at any time after the first display is added. */
struct sim_line *sim_bus_line(struct sim_bus *bus);

/* Decides the faults that strike at random, and their noise. */
void sim_bus_seed(struct sim_bus *bus, uint64_t seed);

/* Takes what the controller sent. Time never goes back. */
void sim_bus_write(struct sim_bus *bus, const uint8_t *bytes, size_t size, int64_t now_ms);

/* Hands over the bytes that are due, and returns their number. */
size_t sim_bus_read(struct sim_bus *bus, uint8_t *buffer, size_t capacity, int64_t now_ms);

/* When the next byte is due, or a change that may be announced; maybe past, or SIM_NEVER. */
int64_t sim_bus_next_ms(const struct sim_bus *bus);

/* The same in microseconds, as a byte at 9600 baud takes 1.04 ms. */
void sim_bus_write_us(struct sim_bus *bus, const uint8_t *bytes, size_t size, int64_t now_us);
size_t sim_bus_read_us(struct sim_bus *bus, uint8_t *buffer, size_t capacity, int64_t now_us);
int64_t sim_bus_next_us(const struct sim_bus *bus);

/* Time passes without traffic: a projector warms up all the same, and a late write lands. */
void sim_bus_advance_us(struct sim_bus *bus, int64_t now_us);

/* A TCP connection begins. The display may greet it, start TLS, and want its password anew. */
void sim_bus_connect(struct sim_bus *bus, int64_t now_ms);

/* The connection is gone: forgets a half-received request and all unread replies. */
void sim_bus_hang_up(struct sim_bus *bus);

/* The display has said its last words on this connection, and closes it. */
bool sim_bus_hangs_up(const struct sim_bus *bus);

/* Wrong passwords and PINs so far, and right ones that a blocked display turned away. */
unsigned long sim_bus_refused_logins(const struct sim_bus *bus);

/* Whole requests so far, those to an ID that nobody has included. */
unsigned long sim_bus_requests(const struct sim_bus *bus);

/* ---- Offences: what a controller that follows the manuals never does ---- */

enum sim_offence {
    SIM_MALFORMED,  /* stray bytes, or a wrong checksum, length or fixed byte */
    SIM_UNDEFINED,  /* a code or value that the manual lacks, or a read by broadcast */
    SIM_IN_STANDBY, /* forbidden in standby, and the display had clearly said that it is off */
    SIM_OVERLAP,    /* sent before the last reply was read, unless a fault held that back */
    SIM_TOO_EARLY,  /* within the link's gap or the display's wait; it is served all the same */
    SIM_OFFENCE_KINDS,
};

unsigned long sim_bus_offences(const struct sim_bus *bus);
unsigned long sim_bus_offences_of(const struct sim_bus *bus, enum sim_offence kind);

/* Kind, cause and frame; "" while there is none. */
const char *sim_bus_last_offence(const struct sim_bus *bus);

/* ---- Settings, by the bridge's names and as text ---- */

const char *sim_profile(const struct sim_display *display);
int sim_id(const struct sim_display *display);

/*
 * "20", "hdmi2", "ON", "unknown_0x1f", "2026-03-01T08:00". Numbers are in the user's unit.
 * A schedule is "enabled 06:30 22:00 hdmi1 mon,tue weekly" or "disabled - - usb - once tag3":
 * `-` stands for none, the repeat is once, daily or weekly, and tag 0 is left out.
 * "null" is the FF that a Samsung reports for what it does not have.
 * The text lasts until the next sim_get of that setting. NULL for an action or an unknown name.
 */
const char *sim_get(struct sim_display *display, const char *name);

/* Someone changed it at the display. Numbers may lie outside the range. False if not understood. */
bool sim_set(struct sim_display *display, const char *name, const char *text);

/* Moves the upper end of a number, which iiyama-extended and nec report. */
bool sim_set_max(struct sim_display *display, const char *name, int max);

/* This unit does not have the setting or action; nor, in a record, those after it. */
bool sim_lack(struct sim_display *display, const char *name);
bool sim_lacks(const struct sim_display *display, const char *name);

/* All that sim_get knows, with a record's unexplained bytes (video_byte_2); NULL past the last. */
const char *sim_setting_name(const struct sim_display *display, size_t index);

/*
 * How often a setting was written (a record counts for each of its fields), an action run or a key
 * pressed: "volume", "auto_adjust", "key", "key/menu". -1 for an unknown name.
 */
long sim_writes(const struct sim_display *display, const char *name);

/* How often a setting was reported. -1 for an unknown name. */
long sim_reads(const struct sim_display *display, const char *name);

/* Requests to its ID or by broadcast, heard or not. */
unsigned long sim_requests(const struct sim_display *display);

struct sim_write {
    struct sim_display *display;
    const char *name;
    const char *text; /* as sim_get; the key's name, or "" for another action */
    bool changed;     /* false if the setting had this value already */
    int64_t at_ms;
};

typedef void sim_observer(void *context, const struct sim_write *write);

/* Calls the observer for each write that sim_writes counts. */
void sim_bus_observe(struct sim_bus *bus, sim_observer *observer, void *context);

/* ---- History: what a display truly had, whatever it reported ---- */

enum sim_author {
    SIM_BY_WRITE,       /* the controller wrote this setting */
    SIM_BY_SIDE_EFFECT, /* it wrote another, pressed a key or ran an action */
    SIM_BY_HAND,        /* sim_set, and what follows from it */
    SIM_BY_ITSELF,      /* as when it has warmed up; also the value at which the history begins */
};

struct sim_change {
    const char *name;
    char text[SIM_SHOWN_SIZE]; /* as sim_get */
    enum sim_author author;
    int64_t at_ms; /* for sim_set, the time that the bus was last told */
};

/* Begins the history with every setting's present value. It grows until the bus is freed. */
void sim_keep_history(struct sim_display *display);

/* Oldest first; NULL past the last. Like the next, it lasts until the display changes again. */
const struct sim_change *sim_history(const struct sim_display *display, size_t index);

/* The change that gave a setting the value that it had at the end of that millisecond, or NULL. */
const struct sim_change *sim_change_at(const struct sim_display *display, const char *name,
                                       int64_t at_ms);

/* Whether it had this value at any moment from the one time to the other, both included. */
bool sim_had(const struct sim_display *display, const char *name, const char *text, int64_t from_ms,
             int64_t to_ms);

/* ---- Traits: how one display differs from the next. A model has its own defaults. ---- */

enum sim_header {
    SIM_HEADER_ID,      /* eight bytes, as the manual draws replies */
    SIM_HEADER_ZERO_ID, /* nine bytes: "0", then the ID */
    SIM_HEADER_ID_ZERO, /* nine bytes: the ID, then "0" */
};

/* What follows a long ViewSonic value, or a reply from a BenQ's LAN port or an Optoma. */
enum sim_padding {
    SIM_USUAL_PADDING,
    SIM_NO_PADDING,
    SIM_NUL_PADDING,
    SIM_SPACE_PADDING,
    SIM_LINE_PADDING,
};

enum {
    SIM_SECRET_SIZE = 33
};

struct sim_traits {
    bool dead;              /* hears nothing */
    bool silent_in_standby; /* hears nothing there but power ON */
    bool off_wakes;         /* takes power OFF in standby for ON */
    int boot_ms;            /* hears nothing for this long after it is switched on */
    int reply_delay_ms;

    bool sparse;          /* lacks about a third of its profile's rows */
    bool ignores_lacking; /* is silent where it would refuse what it lacks, or lacks in standby */
    bool mode_locks;      /* refuses rows that its present mode rules out, as tiling does aspect */
    bool answers_broadcast; /* reads, too */
    bool pc_mode;           /* Samsung, LG: reports an input under its PC code */
    bool other_case;        /* LG: upper-case hex; PJLink: %1powr; BenQ: Block Item; Optoma: Ok */
    bool on_ends_session;   /* after power ON it hears only a new TCP connection */
    int switching_ms;       /* hears nothing for this long after an input was written */
    int work_ms;            /* takes this long to answer a change of a slow row, such as an input */
    bool reads_in_standby;  /* serves every read there; a Samsung then reports its lamp as failed */

    int mute_lock_ms; /* Samsung: refuses mute for this long after a volume write */
    bool no_status;   /* Samsung: lacks the command that reports five settings at once */
    bool secured;     /* Samsung: wants TLS and the PIN 0000; a `password` does so with that PIN */
    bool old_tls;     /* Samsung: speaks only TLS 1.0 */
    bool wall_needs_tiling; /* Samsung: refuses even to report a wall while tiling is off */
    bool id_0_in_standby;   /* LG: answers under ID 00 there */
    bool long_id;           /* LG: answers with an ID of three digits */

    int reply_group;         /* Philips: the group byte of its replies */
    bool nack_for_lacking;   /* Philips: NACK and NAV change places, as in the examples of 2.03 */
    bool untagged_schedules; /* Philips: a schedule has seven bytes */

    int busy_ms;        /* NEC: answers a read of power with NULL for this long after power ON */
    bool old_key_reply; /* NEC: repeats a key's whole command */
    bool no_minutes;    /* NEC: counts its time only in half hours, up to 32,767 h */

    char password[SIM_SECRET_SIZE];
    char username[SIM_SECRET_SIZE]; /* Sharp */
    bool blocked;                   /* Samsung, Epson: refuses even the right password */
    int warm_ms; /* projectors, Sony and ViewSonic: refuse most requests after power ON */
    int cool_ms;

    char challenge[SIM_SECRET_SIZE]; /* this and the next five: PJLink. 8 or 32 fixed hex digits */
    bool erra_as_value;              /* answers a wrong password with %1POWR=ERRA */
    bool loose_texts;                /* spells 1280 x 800, and ends each text with a space */
    bool md5_only;
    bool sha256_only;
    bool class_1_inputs; /* though of class 2, it lacks %2INPT and %2INST */

    bool gateway; /* its TCP port is a serial gateway's: no greeting or login, but any echo */
    bool chatty;  /* Sony, ViewSonic, Epson, Optoma: an unasked line precedes each reply */
    enum sim_padding padding;

    int reply_id;          /* Sharp PN: the ID that it adds to replies on a serial line */
    bool av_inputs;        /* Sharp PN: its HDMI sockets have their other codes */
    bool prompt_ends_line; /* Sharp: a CR follows Login: and Password: */

    bool second_off; /* this and the next six: BenQ. Switches off only when told twice */
    bool steps_only; /* takes no number for the volume */
    bool mx613st;    /* refuses to mute when it is muted */
    bool w700;       /* sends its name bare */
    bool w1100;      /* no # after hours and levels, no * or # in refusals; echoes bri twice */
    bool w1110;      /* leaves out * in standby */
    bool x3000i;     /* echoes an empty line */

    bool prompt; /* this and the next two: Optoma on its LAN port. Optoma_PJ> before replies */
    bool telnet; /* greets with Telnet's negotiation */
    bool ignores_id_0;

    bool status_before_report; /* 0xA6: status 00 precedes each report; Optoma: P does */
    bool generic_ack;          /* agneovo-ifp: acknowledges with command 00, not the set code */

    enum sim_header header; /* this and the rest: iiyama-extended */
    bool start_byte_01;     /* and it ignores frames that start with 02 */
    bool low_page_2;        /* page 02 codes are one below appendix A's, as in section 6.2 */
    bool hex_text;          /* model, serial and asset tag travel as hex pairs */
    bool x4071; /* departs from the manual as the client mvillion/iiyama_x4071 describes */
};

/* May be changed at any time. */
struct sim_traits *sim_traits(struct sim_display *display);

/* For tests on a real clock: the display is never slow, and its bus demands no gap or wait. */
void sim_make_quick(struct sim_display *display);

/* ---- Faults ---- */

enum sim_fault_kind {
    SIM_LOSE_REQUEST,
    SIM_PARSE_ERROR,  /* not carried out: status 04, the NULL message, or else silence */
    SIM_REFUSE,       /* not carried out: the protocol's refusal, with code `amount` */
    SIM_IGNORE_WRITE, /* acknowledged, but not carried out */
    SIM_APPLY_LATE,   /* acknowledged at once, and carried out `amount` ms later (500) */
    SIM_ROUND,        /* a written number goes to the nearest multiple of `amount` (5) */
    SIM_CLAMP,        /* a written number stops at `amount` (half its range) */
    SIM_SUBSTITUTE,   /* a write of `property` leaves `value` there */
    SIM_DISTURB,      /* a write also moves the setting `other`, to `value` (its next one) */
    SIM_OTHER_CODE, /* a choice, if it is `value` (any), reads as code `amount` (an unlisted one) */
    SIM_SHORT_REPORT,  /* only the first `amount` data bytes, in a well-formed frame */
    SIM_WRONG_ID,      /* answers as ID `amount` (the next one up) */
    SIM_LOSE_REPLY,    /* carried out all the same, as with all that follow */
    SIM_REPLACE_REPLY, /* `bytes` in its place */
    SIM_CORRUPT_REPLY, /* a bit flips in the check byte, or where there is none in the CR */
    SIM_FLIP_BIT,      /* a bit flips anywhere: without a checksum that may pass unseen */
    SIM_LATE_REPLY,    /* by `amount` ms (1000) */
    SIM_DOUBLE_REPLY,  /* once more, `amount` ms later (0) */
    SIM_TRICKLE,       /* byte by byte, `amount` ms apart (1) */
    SIM_NOISE,         /* `bytes`, or `amount` random ones (4), before the reply */
    SIM_ECHO,          /* the request comes back first, also where no reply follows */
    SIM_FAULT_KINDS,
};

enum sim_access {
    SIM_ANY_ACCESS,
    SIM_READS,
    SIM_WRITES,
};

struct sim_fault {
    enum sim_fault_kind kind;
    int times;            /* how often it strikes; 0 for ever */
    int skip;             /* spares this many exchanges first */
    int per_mille;        /* the chance for each exchange; 0 for certain */
    const char *property; /* only exchanges that carry it; NULL for any */
    enum sim_access access;
    int amount;        /* 0 for the default in brackets above */
    const char *bytes; /* in hex: "21 00 00 00 FF" */
    const char *other; /* a setting's name */
    const char *value; /* as sim_set takes it */
};

/* Faults add up; the texts are copied. False for a wrong or missing name, value or hex. */
bool sim_add_fault(struct sim_display *display, struct sim_fault fault);
void sim_clear_faults(struct sim_display *display);

/* Whether a fault of this kind has yet to strike, or may strike again. */
bool sim_has_fault(const struct sim_display *display, enum sim_fault_kind kind);

/* How often faults have struck. */
unsigned long sim_faults_struck(const struct sim_display *display);

#endif
