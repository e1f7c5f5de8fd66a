/* A network and mounts of the test's own. */
#ifndef SUPPORT_NAMESPACE_H
#define SUPPORT_NAMESPACE_H

/*
 * Moves the test into new namespaces, with loopback up and what the lines for `ip -batch` add; or
 * skips it. Check runs each test in a process of its own, so nothing has to be undone.
 */
void namespace_enter(const char *ip_commands);

/* Runs more such lines there. */
void namespace_change(const char *ip_commands);

#endif
