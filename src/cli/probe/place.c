#include "cli/probe/place.h"

#include "base/memory.h"
#include "base/text.h"
#include "cli/target.h"
#include "config/address.h"
#include "config/parse.h"

#include <arpa/inet.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum {
    ADDRESS_BITS = 32,
    WIDEST_PREFIX = 22, /* 1,024 addresses */
};

/* Takes over the link. Two searches on one link would take each other's replies. */
static void add(struct places *places, struct place *place)
{
    if (index_add(&places->addresses, place->link.address, places->count) == places->count) {
        places->at = memory_grow(places->at, places->count, sizeof(*places->at));
        places->at[places->count++] = *place;
    } else {
        link_settings_free(&place->link);
    }
}

static void add_ports(struct places *places, struct place place, const char *host,
                      const struct profile *only)
{
    const struct profile *const alone[] = {only, NULL};

    for (const struct profile *const *profile = only ? alone : profiles_shipped(); *profile;
         profile++) {
        place.link = (struct link_settings){0};
        if ((*profile)->tcp_port != 0 &&
            !address_parse_link(host, (*profile)->tcp_port, &place.link)) {
            add(places, &place);
        }
    }
}

static bool looks_like_subnet(const char *text)
{
    return strspn(text, DIGITS) > 0 && text[strspn(text, DIGITS ".")] == '/';
}

static bool parse_subnet(const char *text, uint32_t *first, uint32_t *size)
{
    const char *slash = strchr(text, '/');
    char *host = memory_format("%.*s", (int)(slash - text), text);
    struct in_addr address;
    uint32_t prefix;
    const bool is_valid = inet_pton(AF_INET, host, &address) == 1 &&
                          parse_decimal(slash + 1, WIDEST_PREFIX, ADDRESS_BITS, &prefix);

    free(host);
    if (is_valid) {
        *size = UINT32_C(1) << (ADDRESS_BITS - prefix);
        *first = ntohl(address.s_addr) & ~(*size - 1);
    }
    return is_valid;
}

static bool add_subnet(struct places *places, const struct place *subnet,
                       const struct profile *only)
{
    uint32_t first;
    uint32_t size;

    if (!parse_subnet(subnet->operand, &first, &size)) {
        output_error("wrong subnet '%s': write it as A.B.C.0/24, from /%d (1,024 addresses) to /%d",
                     subnet->operand, WIDEST_PREFIX, ADDRESS_BITS);
        return false;
    }
    /* The two ends are the network's own address and its broadcast. */
    const uint32_t ends = size > 2;

    for (uint32_t offset = ends; offset < size - ends; offset++) {
        const struct in_addr address = {htonl(first + offset)};
        struct place place = *subnet;
        char host[INET_ADDRSTRLEN];

        if (subnet->name[0] != '\0') {
            const uint32_t number = size > UINT8_MAX ? offset : (first + offset) & UINT8_MAX;
            snprintf(place.name, sizeof(place.name), "%.35s-%u", subnet->name, number);
        }
        add_ports(places, place, inet_ntop(AF_INET, &address, host, sizeof(host)), only);
    }
    return true;
}

/* A path may hold a '=' too, but only behind a '/'. */
static bool split_name(const char *operand, struct place *place)
{
    const size_t length = strcspn(operand, "=/");

    place->operand = operand;
    if (operand[length] != '=') {
        return true;
    }
    char *name = memory_format("%.*s", (int)length, operand);
    const bool is_valid = name_is_valid(name);

    if (is_valid) {
        text_copy(place->name, sizeof(place->name), name);
        place->operand += length + 1;
    } else {
        output_error("wrong name '%s': it takes " NAME_RULE, name);
    }
    free(name);
    return is_valid;
}

static bool is_bare_host(const char *text)
{
    struct link_settings link = {0};
    const bool is_bare = address_parse_link(text, 0, &link) && !address_parse_link(text, 1, &link);

    link_settings_free(&link);
    return is_bare;
}

bool places_add(struct places *places, const char *operand, const struct profile *only)
{
    struct place place = {0};

    if (!split_name(operand, &place)) {
        return false;
    }
    const bool is_subnet = looks_like_subnet(place.operand);

    if (!is_subnet && !is_bare_host(place.operand)) {
        if (!target_parse_link(place.operand, 1, &place.link)) {
            return false;
        }
        place.link.baud = only ? profile_baud(only) : DEFAULT_BAUD;
        add(places, &place);
        return true;
    }
    if (only && only->tcp_port == 0) {
        output_error("%s has no TCP port of its own; name the gateway's, as HOST:PORT", only->name);
        return false;
    }
    place.origin = is_subnet ? PLACE_OF_SUBNET : PLACE_OF_HOST;
    if (is_subnet) {
        return add_subnet(places, &place, only);
    }
    add_ports(places, place, place.operand, only);
    return true;
}

void places_free(struct places *places)
{
    for (size_t i = 0; i < places->count; i++) {
        link_settings_free(&places->at[i].link);
    }
    free(places->at);
    index_free(&places->addresses);
}
