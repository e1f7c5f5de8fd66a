#include "codecs/framings/text_template.h"

#include <ctype.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum {
    WIDTH_MAX = 64,
    ID_DIGITS_MAX = 3,
    QUOTED_MAX = 24, /* of a wrong placeholder, in a message */
};

enum piece_kind {
    PIECE_BYTE,
    PIECE_PLACEHOLDER,
    PIECE_END, /* of the alternative */
    PIECE_BAD,
};

struct piece {
    enum piece_kind kind;
    enum placeholder placeholder;
    uint8_t byte; /* or what a placeholder is filled with */
    uint8_t width;
    bool fills_behind;
    bool in_hex;
};

static const char *const placeholder_names[] = {"id",  "code",     "value",
                                                "any", "username", "password"};

static const struct {
    const char *name;
    uint8_t byte;
} byte_names[] = {{"<NUL>", 0x00}, {"<SOH>", 0x01}, {"<STX>", 0x02}, {"<ETX>", 0x03},
                  {"<ACK>", 0x06}, {"<LF>", 0x0A},  {"<CR>", 0x0D},  {"<NAK>", 0x15},
                  {"<ESC>", 0x1B}, {"<SP>", 0x20}};

const char *template_read_byte(const char *at, uint8_t *byte)
{
    for (size_t i = 0; at[0] == '<' && i < sizeof(byte_names) / sizeof(byte_names[0]); i++) {
        if (strncasecmp(at, byte_names[i].name, strlen(byte_names[i].name)) == 0) {
            *byte = byte_names[i].byte;
            return at + strlen(byte_names[i].name);
        }
    }
    const int pair = strnlen(at, 4) == 4 && at[0] == '<' && at[3] == '>'
                         ? wire_hex_pair((const uint8_t *)at + 1)
                         : -1;

    *byte = (uint8_t)pair;
    return pair >= 0 ? at + 4 : NULL;
}

static const char *name_of(uint8_t byte)
{
    for (size_t i = 0; i < sizeof(byte_names) / sizeof(byte_names[0]); i++) {
        if (byte_names[i].byte == byte) {
            return byte_names[i].name;
        }
    }
    return NULL;
}

void template_spell(struct bytes bytes, char *text, size_t capacity)
{
    size_t used = 0;

    text[0] = '\0';
    for (size_t i = 0; i < bytes.size && used + sizeof("<NUL>") <= capacity; i++) {
        const uint8_t byte = bytes.at[i];
        const bool is_inside = i > 0 && i + 1 < bytes.size;
        const bool is_plain = isprint(byte) && !strchr("<{|", byte) && (byte != ' ' || is_inside);

        used += (size_t)(!is_plain && name_of(byte) != NULL
                             ? snprintf(text + used, capacity - used, "%s", name_of(byte))
                             : snprintf(text + used, capacity - used, is_plain ? "%c" : "<%02X>",
                                        byte));
    }
}

/* These two return what follows, or NULL. */
static const char *read_width(const char *at, struct piece *piece)
{
    char *end = NULL;

    piece->byte = *at == '0' ? '0' : ' ';
    piece->fills_behind = *at == '<';
    at += *at == '<' || *at == '>';
    const unsigned long width = isdigit((unsigned char)*at) ? strtoul(at, &end, 10) : 0;
    if (width == 0 || width > WIDTH_MAX) {
        return NULL;
    }
    piece->width = (uint8_t)width;
    piece->in_hex = toupper((unsigned char)*end) == 'X' && piece->placeholder == PLACEHOLDER_ID;
    return *end == '<' ? template_read_byte(end, &piece->byte) : end + piece->in_hex;
}

static const char *read_placeholder(const char *at, struct piece *piece)
{
    const size_t size = strcspn(++at, ":}");

    for (size_t i = 0; i < sizeof(placeholder_names) / sizeof(placeholder_names[0]); i++) {
        if (strlen(placeholder_names[i]) == size &&
            strncasecmp(at, placeholder_names[i], size) == 0) {
            piece->kind = PIECE_PLACEHOLDER;
            piece->placeholder = (enum placeholder)(1U << i);
            at = at[size] == ':' ? read_width(at + size + 1, piece) : at + size;
            return at != NULL && *at == '}' ? at + 1 : NULL;
        }
    }
    return NULL;
}

/* Does not move past the end of the alternative, or past a mistake. */
static struct piece take_piece(const char **cursor)
{
    const char *at = *cursor;
    const char behind_spaces = at[strspn(at, " ")];
    struct piece piece = {PIECE_BYTE, .byte = (uint8_t)*at};

    if (behind_spaces == '\0' || behind_spaces == '|') {
        return (struct piece){.kind = PIECE_END};
    }
    at = *at == '<'   ? template_read_byte(at, &piece.byte)
         : *at == '{' ? read_placeholder(at, &piece)
                      : at + 1;
    if (at == NULL) {
        return (struct piece){.kind = PIECE_BAD};
    }
    *cursor = at;
    return piece;
}

static bool is_part(struct piece piece)
{
    return piece.kind == PIECE_BYTE || piece.kind == PIECE_PLACEHOLDER;
}

static const char *next_alternative(const char *alternative)
{
    const char *bar = strchr(alternative, '|');

    return bar != NULL ? bar + 1 + strspn(bar + 1, " ") : NULL;
}

static unsigned placeholders_of(const char *alternative)
{
    unsigned placeholders = 0;

    for (struct piece piece; is_part(piece = take_piece(&alternative));) {
        placeholders |= piece.placeholder;
    }
    return placeholders;
}

static void explain_placeholder(const char *at, unsigned allowed,
                                char problem[TEMPLATE_PROBLEM_SIZE])
{
    const int size = (int)strcspn(at, "}") + 1;
    int used = snprintf(problem, TEMPLATE_PROBLEM_SIZE, "'%.*s' is no placeholder here; %s",
                        size < QUOTED_MAX ? size : QUOTED_MAX, at,
                        allowed != 0 ? "there are" : "a { is written <7B>");

    for (size_t i = 0; i < sizeof(placeholder_names) / sizeof(placeholder_names[0]); i++) {
        if (allowed & 1U << i) {
            used += snprintf(problem + used, TEMPLATE_PROBLEM_SIZE - (size_t)used, " {%s}",
                             placeholder_names[i]);
        }
    }
    if (allowed != 0) {
        snprintf(problem + used, TEMPLATE_PROBLEM_SIZE - (size_t)used,
                 ", and widths such as :02 or :<4");
    }
}

bool template_check(const char *template, unsigned allowed, char problem[TEMPLATE_PROBLEM_SIZE])
{
    for (const char *each = template; each != NULL; each = next_alternative(each)) {
        const char *cursor = each;
        const char *at = each;
        struct piece piece;

        while (is_part(piece = take_piece(&cursor)) && (piece.placeholder & ~allowed) == 0) {
            at = cursor;
        }
        if (piece.kind == PIECE_END && at != each) {
            continue;
        }
        if (piece.kind == PIECE_END) {
            snprintf(problem, TEMPLATE_PROBLEM_SIZE,
                     "an alternative is empty; a bar that is text is written <7C>");
        } else if (*at == '<') {
            snprintf(problem, TEMPLATE_PROBLEM_SIZE,
                     "'%.6s' names no byte, as <CR>, <STX> and <1B> do; a < is written <3C>", at);
        } else {
            explain_placeholder(at, allowed, problem);
        }
        return false;
    }
    return true;
}

bool template_has(const char *template, enum placeholder placeholder)
{
    for (const char *each = template; each != NULL; each = next_alternative(each)) {
        if (placeholders_of(each) & placeholder) {
            return true;
        }
    }
    return false;
}

static bool put_word(struct wire *wire, struct piece piece, const uint8_t *word, size_t size)
{
    size_t fill = piece.width > size ? piece.width - size : 0;
    size_t at = 0;

    if (piece.byte == '0' && size > 0 && word[0] == '-') {
        wire_put(wire, word[at++]);
    }
    for (; !piece.fills_behind && fill > 0; fill--) {
        wire_put(wire, piece.byte);
    }
    for (; at < size; at++) {
        wire_put(wire, word[at]);
    }
    for (; fill > 0; fill--) {
        wire_put(wire, piece.byte);
    }
    return piece.width == 0 || size <= piece.width;
}

static bool put_text(struct wire *wire, struct piece piece, const char *text)
{
    return put_word(wire, piece, (const uint8_t *)text, text != NULL ? strlen(text) : 0);
}

static bool put_piece(struct wire *wire, struct piece piece, const struct template_words *words)
{
    char id[ID_DIGITS_MAX + 1];

    if (piece.kind == PIECE_BYTE) {
        wire_put(wire, piece.byte);
        return true;
    }
    switch (piece.placeholder) {
    case PLACEHOLDER_ID:
        snprintf(id, sizeof(id), piece.in_hex ? "%X" : "%u", words->id);
        return put_text(wire, piece, id);
    case PLACEHOLDER_CODE:
        return put_word(wire, piece, words->code.at, words->code.size);
    case PLACEHOLDER_VALUE:
        return put_word(wire, piece, words->value.at, words->value.size);
    case PLACEHOLDER_USERNAME:
        return put_text(wire, piece, words->username);
    case PLACEHOLDER_PASSWORD:
        return put_text(wire, piece, words->password);
    default:
        return false;
    }
}

bool template_write(const char *template, const struct template_words *words, struct wire *wire)
{
    const unsigned missing = (words->username == NULL ? PLACEHOLDER_USERNAME : 0U) |
                             (words->password == NULL ? PLACEHOLDER_PASSWORD : 0U);
    bool fits = true;

    while ((placeholders_of(template) & missing) != 0 && next_alternative(template) != NULL) {
        template = next_alternative(template);
    }
    for (struct piece piece; is_part(piece = take_piece(&template));) {
        fits = put_piece(wire, piece, words) && fits;
    }
    return fits;
}

void template_envelope(const char *template, struct record *head, struct record *tail)
{
    struct record *part = head;

    head->size = tail->size = 0;
    for (struct piece piece; is_part(piece = take_piece(&template));) {
        if (piece.kind != PIECE_BYTE || !iscntrl(piece.byte)) {
            part = tail;
            tail->size = 0;
        } else if (part->size < RECORD_MAX) {
            part->at[part->size++] = piece.byte;
        }
    }
}

static bool take_id(struct piece piece, struct bytes text, size_t *at, int *id)
{
    const size_t start = *at;
    const size_t most = piece.width > 0 ? piece.width : ID_DIGITS_MAX;
    const int base = piece.in_hex ? 16 : 10;

    for (*id = 0; *at < text.size && *at - start < most && *id <= UINT8_MAX; ++*at) {
        const uint8_t byte = text.at[*at];
        const int digit = wire_hex_digit(byte);

        if (digit >= 0 && digit < base) {
            *id = *id * base + digit;
        } else if (piece.width == 0 || byte != piece.byte) {
            break;
        }
    }
    return *at > start && *at - start >= piece.width && *id <= UINT8_MAX;
}

/* Takes a piece whose size does not depend on what follows it. */
static bool take_fixed(struct piece piece, struct bytes code, struct bytes text, size_t *at,
                       struct template_match *match)
{
    const struct bytes word = piece.kind == PIECE_BYTE ? (struct bytes){&piece.byte, 1}
                              : piece.placeholder == PLACEHOLDER_CODE ? code
                                                                      : (struct bytes){NULL, 0};
    const size_t size = piece.width > word.size ? piece.width : word.size;

    if (piece.placeholder == PLACEHOLDER_ID) {
        return take_id(piece, text, at, &match->id);
    }
    if (size > text.size - *at) {
        return false;
    }
    const uint8_t *found = text.at + *at + (piece.fills_behind ? 0 : size - word.size);
    for (size_t i = 0; i < word.size; i++) {
        if (toupper(found[i]) != toupper(word.at[i])) {
            return false;
        }
    }
    if (piece.placeholder == PLACEHOLDER_CODE) {
        match->code = (struct bytes){found, word.size};
    } else if (piece.placeholder == PLACEHOLDER_VALUE) {
        match->value = (struct bytes){text.at + *at, piece.width};
    }
    *at += size;
    return true;
}

static bool is_elastic(struct piece piece, struct bytes code)
{
    const unsigned elastic =
        PLACEHOLDER_VALUE | PLACEHOLDER_ANY | (code.at == NULL ? PLACEHOLDER_CODE : 0U);

    return (piece.placeholder & elastic) != 0 && piece.width == 0;
}

/* As with a shell's *, only the latest elastic piece ever needs to grow. */
static bool fits_at(const char *cursor, struct bytes code, struct bytes text, bool to_the_end,
                    struct template_match *match)
{
    const char *behind_elastic = NULL;
    bool elastic_is_value = false;
    size_t elastic_end = 0;

    for (size_t at = match->start;;) {
        const struct piece piece = take_piece(&cursor);

        if (piece.kind == PIECE_END && (!to_the_end || at == text.size)) {
            match->end = at;
            return true;
        }
        if (is_elastic(piece, code)) {
            behind_elastic = cursor;
            elastic_end = at;
            elastic_is_value = piece.placeholder == PLACEHOLDER_VALUE;
            match->value = elastic_is_value ? (struct bytes){text.at + at, 0} : match->value;
        } else if (!is_part(piece) || !take_fixed(piece, code, text, &at, match)) {
            if (behind_elastic == NULL || elastic_end == text.size) {
                return false;
            }
            cursor = behind_elastic;
            at = ++elastic_end;
            match->value.size = (uint8_t)(match->value.size + elastic_is_value);
        }
    }
}

/* The earliest place wins, and there the first alternative. */
static bool search(const char *template, struct bytes code, struct bytes text, bool is_whole,
                   struct template_match *match)
{
    size_t earliest = text.size;

    for (const char *each = template; each != NULL; each = next_alternative(each)) {
        const char *cursor = each;
        const struct piece first = take_piece(&cursor);
        const bool is_bare = is_elastic(first, (struct bytes)ASCII(""));

        /* Behind noise, a bare value may have lost its first digit. */
        for (size_t start = 0; start < earliest && (start == 0 || !is_bare); start++) {
            const uint8_t byte = text.at[start];
            const bool is_inside_text = start > 0 && isprint(byte) && isprint(text.at[start - 1]);

            if ((is_whole && is_inside_text) ||
                (first.kind == PIECE_BYTE && toupper(byte) != toupper(first.byte))) {
                continue;
            }
            struct template_match found = {start, .value.at = text.at, .id = -1,
                                           .is_bare = is_bare};
            if (fits_at(each, code, text, is_whole, &found)) {
                *match = found;
                earliest = start;
            }
        }
    }
    return earliest < text.size;
}

bool template_match(const char *template, struct bytes code, struct bytes text,
                    struct template_match *match)
{
    return search(template, code, text, true, match);
}

bool template_find(const char *template, struct bytes text, struct template_match *match)
{
    return search(template, (struct bytes){NULL, 0}, text, false, match);
}
