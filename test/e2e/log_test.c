/* The bridge goes on when its log does not. */
#include "support/e2e.h"
#include "support/wire.h"

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

static struct simulator *simulator;
static struct client *client;

/* Starts a bridge that traces as fast as it can poll, by a command line with this start and end. */
static struct child *start_tracing(const char *before, const char *after)
{
    struct broker *broker = broker_start(NULL);

    simulator = simulator_start("lobby=agneovo-qm" QUICK_SIM);
    client = client_connect(broker, "displays/#");
    const char *config =
        temp_write("bridge.ini", textf("[mqtt]\nhost = 127.0.0.1\nport = %u\n" QUICK_DEFAULTS
                                       "%spoll_interval = 1ms\n",
                                       broker->port, simulator->sections));
    struct child *bridge =
        child_start("bridge", "%s " PROGRAM " run --trace -c '%s' %s", before, config, after);
    client_await(client, "displays/lobby/availability", "online");
    return bridge;
}

static void assert_serving_after(long requests)
{
    AWAIT(simulator_count(simulator, "requests lobby") > requests);
    assert_key(client_command(client, "displays/lobby/set/volume", "7"), "status", "ACK");
}

static bool reads_the_count(int pipe)
{
    char text[8192] = "";

    return read(pipe, text, sizeof(text) - 1) > 0 && strstr(text, "log lines that stderr did not");
}

START_TEST(lines_for_a_pipe_that_nobody_reads_are_dropped_and_counted)
{
    const char *path = temp_path("pipe");

    ck_assert_int_eq(mkfifo(path, 0600), 0);
    const int pipe = open(path, O_RDWR | O_NONBLOCK | O_CLOEXEC);
    const int size = fcntl(pipe, F_SETPIPE_SZ, 4096);

    ck_assert_int_gt(size, 0);
    start_tracing("", textf("2>'%s'", path));
    assert_serving_after(size / 50); /* a request and its reply take over 100 bytes of trace */
    AWAIT(reads_the_count(pipe));
}
END_TEST

START_TEST(a_terminal_that_nobody_reads_holds_nothing_up)
{
    const struct pty terminal = pty_open();

    start_tracing("", textf("2>'%s'", terminal.path));
    assert_serving_after(400); /* a terminal holds less than the trace of these */
}
END_TEST

START_TEST(a_log_file_at_its_size_limit_ends_nothing)
{
    struct child *bridge = start_tracing("prlimit --fsize=2000", "");

    assert_serving_after(50);
    ck_assert_uint_eq(strlen(child_log(bridge)), 2000);
}
END_TEST

Suite *test_suite(void)
{
    Suite *suite = suite_create("log");
    TCase *tcase = e2e_case(suite, "log");

    tcase_add_test(tcase, lines_for_a_pipe_that_nobody_reads_are_dropped_and_counted);
    tcase_add_test(tcase, a_terminal_that_nobody_reads_holds_nothing_up);
    tcase_add_test(tcase, a_log_file_at_its_size_limit_ends_nothing);
    return suite;
}
