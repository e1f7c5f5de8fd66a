/*
 * The frame of an end-to-end test: a folder, ports and child processes that last as long as the
 * test. Nothing needs freeing. Every wait fails the test after a time that only catches a hang,
 * and the logs of a failed test are printed. For one thread. support/e2e.h has an example.
 */
#ifndef SUPPORT_HARNESS_H
#define SUPPORT_HARNESS_H

#include "support/suite.h"

#include <netinet/in.h>
#include <stdarg.h>
#include <stdbool.h>
#include <stdint.h>

#define PRINTF_LIKE(format_at) __attribute__((format(printf, format_at, (format_at) + 1)))

/* Like suite_case(), with a harness around each test. */
TCase *e2e_case(Suite *suite, const char *name);

/* For a program that is not run by Check. There a failure exits with status 1. */
void harness_begin(void);
void harness_end(void);

_Noreturn void harness_fail(const char *format, ...) PRINTF_LIKE(1);

/* Calls undo(thing) when the test ends, last first. Returns thing. */
void *harness_defer(void (*undo)(void *), void *thing);

/* Formatted text that lasts until the test ends. */
char *textf(const char *format, ...) PRINTF_LIKE(1);

/* Declares `name` as the formatted text of the enclosing function's `format, ...`. */
#define FORMATTED(name, format)                      \
    va_list name##_arguments;                        \
    va_start(name##_arguments, format);              \
    char *(name) = vtextf(format, name##_arguments); \
    va_end(name##_arguments)
char *vtextf(const char *format, va_list arguments) __attribute__((format(printf, 1, 0)));

size_t count_text(const char *text, const char *part);

#define assert_contains(text, part) check_contains(text, part, true, __FILE__, __LINE__)
#define assert_lacks(text, part) check_contains(text, part, false, __FILE__, __LINE__)
void check_contains(const char *text, const char *part, bool wanted, const char *file, int line);

/* A path in the test's folder. temp_write() replaces the file in one step and returns its path. */
const char *temp_path(const char *name);
const char *temp_write(const char *name, const char *text);

/* The whole file, for the caller to free; empty if it is absent. */
char *file_read(const char *path);

/*
 * A TCP port on 127.0.0.1 that no other test can get. It refuses connections whenever no server
 * listens on it. A server needs SO_REUSEADDR.
 */
uint16_t port_reserve(void);
bool port_accepts(uint16_t port);
struct sockaddr_in loopback_address(uint16_t port);

/* Tries the condition every few milliseconds until it holds. */
#define AWAIT(condition)                                             \
    for (const int64_t until_ms = harness_deadline(); !(condition);) \
    harness_pause(until_ms, #condition)
int64_t harness_deadline(void);
void harness_pause(int64_t deadline_ms, const char *awaited);

#endif
