/* display2mqtt-sim itself, over real sockets and ptys. */
#include "base/array.h"
#include "base/clock.h"
#include "base/text.h"
#include "support/frames.h"
#include "support/simulator.h"

#include <errno.h>
#include <fcntl.h>
#include <netinet/in.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>
#include <termios.h>
#include <unistd.h>

#define SIM BUILD_DIR "/display2mqtt-sim"
#define GET_POWER "A6 01 00 00 00 03 01 19 BC"
#define SET_OFF "A6 01 00 00 00 04 01 18 01 BB"
#define ON "21 01 00 00 04 01 19 02 3E"
#define OFF "21 01 00 00 04 01 19 01 3D"
#define DONE "21 01 00 00 04 01 00 00 25"

static struct simulator *simulator;
static struct child *sim;

static void start(const char *arguments)
{
    simulator = simulator_start("%s", arguments);
    sim = simulator->child;
}

static const char *tell(const char *line)
{
    return simulator_ask(simulator, "%s", line);
}

/* The number that follows this text in a display's section. */
static uint16_t port_of(const char *name, const char *text)
{
    const char *section = simulator_section(simulator, name);

    assert_contains(section, text);
    return (uint16_t)strtol(strstr(section, text) + strlen(text), NULL, 10);
}

static uint16_t tcp_port_of(const char *name)
{
    return port_of(name, "tcp://127.0.0.1:");
}

static int open_socket(int type, uint16_t port)
{
    const struct sockaddr_in address = {
        .sin_family = AF_INET, .sin_port = htons(port), .sin_addr.s_addr = htonl(INADDR_LOOPBACK)};
    const int fd = socket(AF_INET, type | SOCK_CLOEXEC, 0);

    /* A reset can be so quick that connect reports it. */
    ck_assert(connect(fd, (const struct sockaddr *)&address, sizeof address) == 0 ||
              errno == ECONNRESET);
    return fd;
}

static int dial(const char *name)
{
    return open_socket(SOCK_STREAM, tcp_port_of(name));
}

static void send_hex(int fd, const char *hex)
{
    uint8_t bytes[FRAME_CAPACITY];
    const size_t size = frames_parse_hex(hex, bytes, sizeof bytes);

    ck_assert_int_eq(write(fd, bytes, size), (ssize_t)size);
}

static void expect_hex(int fd, const char *hex)
{
    uint8_t bytes[FRAME_CAPACITY];
    char received[3 * FRAME_CAPACITY];
    const size_t size = (strlen(hex) + 1) / 3;

    for (size_t i = 0; i < size; i++) {
        ck_assert_int_eq(read(fd, bytes + i, 1), 1);
    }
    text_hex(received, sizeof received, bytes, size);
    ck_assert_str_eq(received, hex);
}

static void exchange(int fd, const char *request, const char *reply)
{
    send_hex(fd, request);
    expect_hex(fd, reply);
}

static void expect_end(int fd)
{
    uint8_t byte = 0;

    ck_assert_int_le(read(fd, &byte, 1), 0);
    close(fd);
}

static int open_raw(const char *path)
{
    const int fd = open(path, O_RDWR | O_NOCTTY | O_CLOEXEC);
    struct termios mode;

    ck_assert_int_eq(tcgetattr(fd, &mode), 0);
    ck_assert_msg((mode.c_lflag & ICANON) != 0, "the pty was raw already");
    cfmakeraw(&mode);
    ck_assert_int_eq(tcsetattr(fd, TCSANOW, &mode), 0);
    return fd;
}

START_TEST(a_bare_profile_is_enough)
{
    start("agneovo-qm");
    ck_assert_str_eq(
        child_output(sim),
        textf("[display agneovo-qm]\nprofile = agneovo-qm\nlink = tcp://127.0.0.1:%d\n\n; ready\n",
              tcp_port_of("agneovo-qm")));
    const int fd = dial("agneovo-qm");
    exchange(fd, GET_POWER, ON);
    exchange(fd, "A6 01 00 00 00 03 01 19 00", "21 01 00 00 04 01 00 04 21");
    child_await_log(sim, "offence: malformed");
    exchange(fd, SET_OFF, DONE);
    child_await_log(sim, "agneovo-qm: power OFF");
    assert_contains(tell("offences *"), "1 agneovo-qm: malformed: ID 1: wrong checksum");
}
END_TEST

static const char *const wrong_usage[][2] = {
    {"", "name a profile"},
    {"--loud agneovo-qm", "--loud"},
    {"agneovo-gm", "did you mean 'agneovo-qm'"},
    {"agneovo-vw:128", "within 1-127"},
    {"agneovo-qm:3-2", "rising range"},
    {"agneovo-qm:1+agneovo-vw:2", "one framing"},
    {"agneovo-qm agneovo-qm", "two displays are called agneovo-qm"},
    {"a/b=agneovo-qm", "a name is"},
    {"agneovo-qm,tcp=localhost:5000", "always loopback"},
    {"agneovo-qm,volum=3", "did you mean 'volume'"},
    {"agneovo-qm,input=scart", "input cannot be 'scart'"},
    {"agneovo-qm,baud=fast", "whole number"},
    {"agneovo-qm,dead=maybe", "true or false"},
    {"agneovo-qm,copies=0", "copies takes"},
    {"agneovo-qm,pty,wake_ms=1", "needs a TCP port"},
    {"pjlink,pty", "no serial form"},
    {"nec:0", "within 1-100"},
    {"nec,lacks=lamp", "nec has no 'lamp'"},
    {"pjlink,password=123456789012345678901234567890123", "at most 32"},
    {"iiyama-extended,header=9", "not one of id zero_id id_zero"},
};

START_TEST(wrong_usage_names_its_cause)
{
    sim = child_start("sim", SIM " %s", wrong_usage[_i][0]);
    ck_assert_int_eq(child_wait(sim), 2);
    assert_contains(child_log(sim), wrong_usage[_i][1]);
    ck_assert_str_eq(child_output(sim), "");
}
END_TEST

START_TEST(it_has_help_and_a_version)
{
    sim = child_start("sim", SIM " --help");
    ck_assert_int_eq(child_wait(sim), 0);
    assert_contains(child_output(sim), "Examples:");
    sim = child_start("sim", SIM " --version");
    ck_assert_int_eq(child_wait(sim), 0);
    ck_assert_str_eq(child_output(sim), "display2mqtt-sim " VERSION "\n");
}
END_TEST

START_TEST(commands_inspect_and_disturb)
{
    start("mix=agneovo-qm:1+agneovo-va:2,max_volume=20");
    const int fd = dial("mix-1");

    ck_assert_str_eq(tell("get mix volume"), "12; 13");
    ck_assert_str_eq(tell("set mix-1 schedule_2 enabled 06:30 - usb mon,fri once\r"), "");
    assert_contains(tell("dump mix-1"), "; schedule_2=enabled 06:30 - usb mon,fri once; ");
    ck_assert_str_eq(tell("fault mix-1 noise times=1 bytes=00FF property=power access=reads"), "");
    exchange(fd, GET_POWER, "00 FF " ON);
    exchange(fd, "A6 01 00 00 00 05 01 44 1F 1F E7", "21 01 00 00 04 01 00 01 24");
    tell("fault * lose_request");
    tell("clear *");
    exchange(fd, SET_OFF, DONE);
    ck_assert_str_eq(tell("writes * power"), "1");
    ck_assert_str_eq(tell("reads mix-1 power"), "1");
    ck_assert_str_eq(tell("requests mix-?"), "3");
    ck_assert_str_eq(tell("struck mix"), "1");
}
END_TEST

START_TEST(a_wrong_command_gets_one_error)
{
    const char *const cases[][2] = {
        {"gte a power", "no command 'gte'"},
        {"get a", "usage: get NAME SETTING"},
        {"get b power", "no display 'b'"},
        {"writes a mute", "agneovo-qm has no 'mute'"},
        {"fault a explode", "'explode' is not one of lose_request"},
        {"fault a noise time=1", "a fault has no key 'time'; did you mean 'times'"},
        {"fault a noise bytes=xyz", "a property, other or value is unknown or missing"},
        {textf("get a %5000s", "power"), "a line has at most"},
    };

    start("a=agneovo-qm");
    for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
        dprintf(sim->input, "%s\n", cases[i][0]);
    }
    dprintf(sim->input, "get a power\n");
    AWAIT(strstr(child_output(sim), "\nok ON\n") != NULL);
    ck_assert_uint_eq(count_text(child_output(sim), "\nerror "), ARRAY_SIZE(cases));
    for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
        assert_contains(child_output(sim), textf("\nerror %s", cases[i][1]));
    }
}
END_TEST

static bool is_sleeping(void)
{
    char *status = file_read(textf("/proc/%d/status", sim->pid));
    const bool sleeping = strstr(status, "(sleeping)") != NULL;

    free(status);
    return sleeping;
}

START_TEST(the_end_of_a_pipe_neither_stops_nor_spins_it)
{
    start("a=agneovo-qm");
    dprintf(sim->input, "set a power OFF");
    dup2(open("/dev/null", O_WRONLY),
         sim->input); /* closes the pipe, and not the harness's number */
    AWAIT(strstr(child_output(sim), "ok\n") != NULL);
    exchange(dial("a"), GET_POWER, OFF);
    AWAIT(is_sleeping());
}
END_TEST

START_TEST(commands_may_come_from_a_file)
{
    start(textf("a=agneovo-qm <%s", temp_write("commands", "\nset a power OFF\n")));
    exchange(dial("a"), GET_POWER, OFF);
    assert_contains(child_output(sim), "; ready\nok\n");
}
END_TEST

START_TEST(a_pty_is_unplugged_and_comes_back_new)
{
    const char *path = temp_path("tty");

    start(textf("a=agneovo-qm,pty=%s", path));
    assert_contains(child_output(sim), textf("link = %s\n", path));
    const int fd = open_raw(path);
    exchange(fd, SET_OFF, DONE);

    tell("unplug a");
    expect_end(fd);
    ck_assert_int_ne(access(path, F_OK), 0);
    tell("plug a");
    exchange(open_raw(path), GET_POWER, OFF);

    child_stop(sim);
    ck_assert_int_ne(unlink(path), 0);
}
END_TEST

START_TEST(an_echoing_pty_gets_no_reply)
{
    const char *path = temp_path("tty");

    start(textf("a=iiyama-basic,pty=%s", path));
    send_hex(open(path, O_RDWR | O_NOCTTY), "31 30 34 38 21 0D");
    child_await_log(sim, "the port echoes");
    ck_assert_str_eq(tell("requests a"), "1");
}
END_TEST

START_TEST(a_symlink_never_replaces_a_file)
{
    const char *path = temp_write("notes", "keep me");

    sim = child_start("sim", SIM " agneovo-qm,pty=%s", path);
    ck_assert_int_eq(child_wait(sim), 1);
    assert_contains(child_log(sim), "File exists");
    ck_assert_str_eq(harness_defer(free, file_read(path)), "keep me");
}
END_TEST

START_TEST(one_client_resets_a_second_but_not_a_successor)
{
    start("a=agneovo-qm,one_client");
    int fd = dial("a");

    for (int i = 0; i < 20; i++) {
        exchange(fd, GET_POWER, ON);
        close(fd);
        fd = dial("a");
    }
    exchange(fd, GET_POWER, ON);
    ck_assert_str_eq(tell("connections a"), "total=21 open=1 most=1");
    expect_end(dial("a"));
    exchange(fd, GET_POWER, ON);
    ck_assert_str_eq(tell("connections a"), "total=22 open=1 most=2");
}
END_TEST

START_TEST(it_may_close_after_a_reply_or_when_idle)
{
    start("a=agneovo-qm,close_after_reply b=agneovo-qm,close_idle_ms=20");
    const int fd = dial("a");

    tell("fault a trickle");
    exchange(fd, GET_POWER, ON);
    expect_end(fd);
    expect_end(dial("b"));
}
END_TEST

static void send_magic_packet(uint16_t udp_port, uint16_t mac_end)
{
    const uint8_t mac[] = {2, 0, 0, 0, (uint8_t)(mac_end >> 8), (uint8_t)mac_end};
    uint8_t packet[17 * sizeof mac];

    for (size_t i = 0; i < sizeof packet; i++) {
        packet[i] = i < sizeof mac ? 0xFF : mac[i % sizeof mac];
    }
    ck_assert_int_eq(write(open_socket(SOCK_DGRAM, udp_port), packet, sizeof packet),
                     sizeof packet);
}

START_TEST(a_port_shut_in_standby_opens_for_its_magic_packet)
{
    start("a=agneovo-qm,wake_ms=10");
    const uint16_t port = tcp_port_of("a");
    const uint16_t udp_port = port_of("a", "wake_address = 127.0.0.1:");
    int fd = dial("a");

    assert_contains(child_output(sim),
                    textf("mac = 02:00:00:00:%02x:%02x\n", udp_port >> 8, udp_port & 0xFF));
    exchange(fd, SET_OFF, DONE);
    expect_end(fd);
    ck_assert(!port_accepts(port));

    send_magic_packet(udp_port, udp_port ^ 1U);
    send_magic_packet(udp_port, udp_port);
    AWAIT(port_accepts(port));
    ck_assert_str_eq(tell("wakes a"), "1");
    fd = dial("a");
    exchange(fd, GET_POWER, OFF);

    tell("set a power ON");
    tell("set a power OFF");
    expect_end(fd);
    tell("set a power ON");
    exchange(dial("a"), GET_POWER, ON);
}
END_TEST

/* Only the lower bound can be promised on a busy machine. */
START_TEST(each_of_many_links_keeps_its_own_time)
{
    enum {
        LINKS = 300
    };
    int fds[LINKS];
    int64_t due_us[LINKS];

    start(textf("--quiet a=agneovo-qm,baud=9600,copies=%d", LINKS));
    tell("set a_*7 reply_delay_ms 40");
    tell("set a_1? reply_delay_ms 20");
    for (int i = 0; i < LINKS; i++) {
        fds[i] = dial(textf("a_%d", i + 1));
    }
    for (int i = 0; i < LINKS; i++) {
        due_us[i] = clock_now_us() + 18750;
        send_hex(fds[i], GET_POWER);
    }
    for (int i = 0; i < LINKS; i++) {
        expect_hex(fds[i], ON);
        ck_assert_int_ge(clock_now_us(), due_us[i]);
    }
    ck_assert_str_eq(tell("requests *"), textf("%d", LINKS));
}
END_TEST

START_TEST(a_samsung_hears_only_its_newest_client)
{
    start("a=samsung-mdc:0");
    const int older = dial("a");
    exchange(older, "AA 84 00 00 84", "AA FF 00 03 41 84 00 C7");
    const int newer = dial("a");
    AWAIT(simulator_connections(simulator, "a", "open") == 2);

    /* The end of the stream is read after the write before it. */
    send_hex(older, "AA 84 00 01 01 86");
    shutdown(older, SHUT_WR);
    expect_end(older);
    exchange(newer, "AA 84 00 00 84", "AA FF 00 03 41 84 00 C7");
}
END_TEST

static void say(int fd, const char *text)
{
    ck_assert_int_eq(write(fd, text, strlen(text)), (ssize_t)strlen(text));
}

static void expect_text(int fd, const char *text)
{
    char hex[3 * FRAME_CAPACITY];

    text_hex(hex, sizeof hex, (const uint8_t *)text, strlen(text));
    expect_hex(fd, hex);
}

START_TEST(each_client_of_a_projector_logs_in_for_itself)
{
    start("a=pjlink,password=JBMIAProjectorLink,challenge=498e4a67");
    assert_contains(simulator_section(simulator, "a"), "password = JBMIAProjectorLink\n");
    const int right = dial("a");
    expect_text(right, "PJLINK 1 498e4a67\r");
    say(right, "5d8409bc1c3fa39749434aa3a5c38682%1POWR ?\r");
    expect_text(right, "%1POWR=1\r");

    const int wrong = dial("a");
    expect_text(wrong, "PJLINK 1 498e4a67\r");
    say(wrong, "%1POWR 0\r");
    expect_text(wrong, "PJLINK ERRA\r");

    tell("set a close_idle_ms 20");
    say(right, "%1POWR ?\r");
    expect_text(right, "%1POWR=1\r");
    expect_end(right);
}
END_TEST

START_TEST(it_speaks_unasked_and_hangs_up_by_itself)
{
    start("a=optoma,warm_ms=50,power=OFF,prompt=false b=sharp-pn,password=secret");
    const int projector = dial("a");
    dprintf(projector, "~00124 1\r");
    expect_text(projector, "OK0\r");
    tell("set a power_state warming");
    expect_text(projector, "INFO1\rINFO24\r");
    close(projector);

    const int monitor = dial("b");
    expect_text(monitor, "Login:");
    dprintf(monitor, "\rwrong\r");
    expect_text(monitor, "\r\nPassword:Login incorrect\r\n");
    expect_end(monitor);
    ck_assert_str_eq(tell("refused_logins *"), "1");
}
END_TEST

Suite *test_suite(void)
{
    Suite *suite = suite_create("sim program");
    TCase *usage = e2e_case(suite, "usage");
    TCase *links = e2e_case(suite, "links");

    tcase_add_test(usage, a_bare_profile_is_enough);
    tcase_add_loop_test(usage, wrong_usage_names_its_cause, 0, ARRAY_SIZE(wrong_usage));
    tcase_add_test(usage, it_has_help_and_a_version);
    tcase_add_test(usage, commands_inspect_and_disturb);
    tcase_add_test(usage, a_wrong_command_gets_one_error);
    tcase_add_test(usage, the_end_of_a_pipe_neither_stops_nor_spins_it);
    tcase_add_test(usage, commands_may_come_from_a_file);

    tcase_add_test(links, a_pty_is_unplugged_and_comes_back_new);
    tcase_add_test(links, an_echoing_pty_gets_no_reply);
    tcase_add_test(links, a_symlink_never_replaces_a_file);
    tcase_add_test(links, one_client_resets_a_second_but_not_a_successor);
    tcase_add_test(links, a_samsung_hears_only_its_newest_client);
    tcase_add_test(links, each_client_of_a_projector_logs_in_for_itself);
    tcase_add_test(links, it_speaks_unasked_and_hangs_up_by_itself);
    tcase_add_test(links, it_may_close_after_a_reply_or_when_idle);
    tcase_add_test(links, a_port_shut_in_standby_opens_for_its_magic_packet);
    tcase_add_test(links, each_of_many_links_keeps_its_own_time);
    return suite;
}
