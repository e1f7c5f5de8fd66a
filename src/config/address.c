#include "config/address.h"

#include "base/memory.h"
#include "base/text.h"
#include "config/parse.h"

#include <arpa/inet.h>
#include <ctype.h>
#include <stdio.h>
#include <string.h>

static const char bad_host[] = "the host is not a valid name or IP address";

static bool normalise_ipv6(char host[HOST_SIZE])
{
    char address[HOST_SIZE];
    char zone[HOST_SIZE];
    struct in6_addr binary;
    const int size = (int)strcspn(host, "%");

    snprintf(address, sizeof(address), "%.*s", size, host);
    snprintf(zone, sizeof(zone), "%s", host + size);
    if (zone[0] != '\0' &&
        (zone[1] == '\0' || zone[1 + strspn(zone + 1, NAME_LETTERS ".")] != '\0')) {
        return false;
    }
    return inet_pton(AF_INET6, address, &binary) == 1 &&
           inet_ntop(AF_INET6, &binary, address, sizeof(address)) != NULL &&
           snprintf(host, HOST_SIZE, "%s%s", address, zone) < HOST_SIZE;
}

/* Display menus show 192.168.000.010, which the resolver would read as octal. */
static bool normalise_ipv4(char host[HOST_SIZE])
{
    uint32_t parts[4];
    char *rest = host;

    for (size_t i = 0; i < 4; i++) {
        if (rest == NULL || !parse_decimal(strsep(&rest, "."), 0, UINT8_MAX, &parts[i])) {
            return false;
        }
    }
    snprintf(host, HOST_SIZE, "%u.%u.%u.%u", parts[0], parts[1], parts[2], parts[3]);
    return rest == NULL;
}

static bool normalise_host(char host[HOST_SIZE])
{
    if (strchr(host, ':') != NULL) {
        return normalise_ipv6(host);
    }
    if (host[strspn(host, "0123456789.")] == '\0') {
        return normalise_ipv4(host);
    }
    text_lower(host);
    return isalnum((unsigned char)host[0]) && host[strspn(host, NAME_LETTERS ".")] == '\0' &&
           strstr(host, "..") == NULL;
}

const char *endpoint_parse(const char *text, struct endpoint *endpoint)
{
    const bool bracketed = text[0] == '[';
    const bool bare_ipv6 = strchr(text, ':') != strrchr(text, ':');
    const char *host = text + bracketed;
    const size_t size = strcspn(host, bracketed ? "]" : bare_ipv6 ? "" : ":");
    uint32_t port = 0;

    if (size >= HOST_SIZE || (bracketed && host[size] != ']')) {
        return bad_host;
    }
    snprintf(endpoint->host, HOST_SIZE, "%.*s", (int)size, host);
    if (!normalise_host(endpoint->host)) {
        return bad_host;
    }
    const char *rest = host + size + bracketed;
    if (rest[0] != '\0' && (rest[0] != ':' || !parse_decimal(rest + 1, 1, UINT16_MAX, &port))) {
        return "the port is not a number from 1 to 65535";
    }
    endpoint->port = (uint16_t)port;
    return NULL;
}

static bool starts_with(const char *text, const char *start)
{
    return strncasecmp(text, start, strlen(start)) == 0;
}

/* COM3 and ttyUSB0 would pass for host names, and then never connect. */
static bool is_serial_name(const char *text)
{
    uint32_t number = 0;

    return (starts_with(text, "com") && parse_decimal(text + 3, 0, UINT8_MAX, &number)) ||
           (starts_with(text, "tty") && strpbrk(text, ".:") == NULL) || starts_with(text, "dev/");
}

static const char *parse_tcp(const char *text, uint16_t default_port, struct link_settings *link)
{
    char authority[2 * HOST_SIZE];
    struct endpoint endpoint;
    const size_t size = strlen(text);

    if (size >= sizeof(authority)) {
        return bad_host;
    }
    snprintf(authority, sizeof(authority), "%.*s", (int)size - (size > 0 && text[size - 1] == '/'),
             text);
    const char *problem = endpoint_parse(authority, &endpoint);
    if (problem != NULL) {
        return problem;
    }
    link->port = endpoint.port != 0 ? endpoint.port : default_port;
    if (link->port == 0) {
        return "the port is missing, and the manual names none; write tcp://HOST:PORT";
    }
    link->kind = LINK_TCP;
    link->host = memory_copy_text(endpoint.host);
    link->address = memory_format(strchr(link->host, ':') != NULL ? "tcp://[%s]:%u" : "tcp://%s:%u",
                                  link->host, link->port);
    return NULL;
}

const char *address_parse_link(const char *text, uint16_t default_port, struct link_settings *link)
{
    static const char scheme[] = "tcp://";

    link->baud = DEFAULT_BAUD;
    link->persistent = true;
    if (text[0] == '/' || starts_with(text, "./") || starts_with(text, "../")) {
        link->kind = LINK_SERIAL;
        link->address = memory_copy_text(text);
        link->host = NULL;
        link->port = 0;
        return NULL;
    }
    if (starts_with(text, scheme)) {
        return parse_tcp(text + strlen(scheme), default_port, link);
    }
    if (is_serial_name(text)) {
        return "a serial port is named by its whole path, such as /dev/ttyUSB0";
    }
    if (text[0] == '\0' || strchr(text, '/') != NULL) {
        return "a link is tcp://HOST:PORT, or a path such as /dev/ttyUSB0";
    }
    return parse_tcp(text, default_port, link);
}
