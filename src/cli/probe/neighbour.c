#include "cli/probe/neighbour.h"

#include <net/if_arp.h>
#include <netdb.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum {
    LINE_SIZE = 256
};

static bool resolve(const char *host, char address[INET_ADDRSTRLEN])
{
    const struct addrinfo hints = {.ai_family = AF_INET, .ai_socktype = SOCK_STREAM};
    struct addrinfo *found;

    if (getaddrinfo(host, NULL, &hints, &found) != 0) {
        return false;
    }
    const int error = getnameinfo(found->ai_addr, found->ai_addrlen, address, INET_ADDRSTRLEN, NULL,
                                  0, NI_NUMERICHOST);
    freeaddrinfo(found);
    return error == 0;
}

/* A line has the address, the kind of hardware, flags and the MAC address. */
static bool read_line(const char *line, const char *address, char mac[MAC_TEXT_SIZE])
{
    char listed[INET_ADDRSTRLEN];
    char flags[sizeof("0x00")];

    return sscanf(line, "%15s 0x1 %4s %17s", listed, flags, mac) == 3 &&
           strcmp(listed, address) == 0 && (strtoul(flags, NULL, 0) & ATF_COM);
}

bool neighbour_find_mac(const char *host, char mac[MAC_TEXT_SIZE])
{
    char address[INET_ADDRSTRLEN];
    char line[LINE_SIZE];
    FILE *table = resolve(host, address) ? fopen("/proc/net/arp", "re") : NULL;
    bool found = false;

    if (!table) {
        return false;
    }
    while (!found && fgets(line, sizeof(line), table)) {
        found = read_line(line, address, mac);
    }
    fclose(table);
    return found;
}
