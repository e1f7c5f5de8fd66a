#include "codecs/wording.h"

#include <ctype.h>
#include <stdbool.h>
#include <stddef.h>
#include <string.h>

#define DIGITS "0123456789"

/* A name's words part at each underscore, and between letters and digits. Sorted by first
 * character, and of two that begin alike the longer comes first. */
static const struct spelling {
    char words[16];
    const char *text;
} spellings[] = {
    {"16_10", "16:10"},
    {"16_9", "16:9"},
    {"21_9", "21:9"},
    {"2_2", "2.2"},
    {"2_4", "2.4"},
    {"4_3", "4:3"},
    {"4_43", "4.43"},
    {"av", "AV"},
    {"cc", "CC"},
    {"chinese", "Chinese"},
    {"cms", "CMS"},
    {"dicom", "DICOM"},
    {"displayport", "DisplayPort"},
    {"dvi", "DVI"},
    {"edid", "EDID"},
    {"google_cast", "Google Cast"},
    {"hdbaset", "HDBaseT"},
    {"hdmi", "HDMI"},
    {"ip", "IP"},
    {"lan", "LAN"},
    {"magicinfo", "MagicINFO"},
    {"ntsc", "NTSC"},
    {"ok", "OK"},
    {"ops", "OPS"},
    {"osd", "OSD"},
    {"pal", "PAL"},
    {"pc", "PC"},
    {"pdf", "PDF"},
    {"pip", "PIP"},
    {"portuguese", "Portuguese"},
    {"rgb", "RGB"},
    {"rgbhv", "RGBHV"},
    {"s_video", "S-Video"},
    {"sdi", "SDI"},
    {"secam", "SECAM"},
    {"srgb", "sRGB"},
    {"sve", "SVE"},
    {"tt", "TT"},
    {"tv", "TV"},
    {"url", "URL"},
    {"usb_c", "USB-C"},
    {"usb", "USB"},
    {"vga", "VGA"},
};

/* A size such as 1024x768 is one word. */
static size_t word_size(const char *word)
{
    const size_t digits = strspn(word, DIGITS);

    if (digits == 0) {
        return strcspn(word, "_" DIGITS);
    }
    const size_t height = word[digits] == 'x' ? strspn(word + digits + 1, DIGITS) : 0;

    return height > 0 ? digits + 1 + height : digits;
}

static bool ends_word(const char *at)
{
    return at[0] == '\0' || at[0] == '_' ||
           !isdigit((unsigned char)at[0]) != !isdigit((unsigned char)at[-1]);
}

static const struct spelling *spelling_at(const char *at)
{
    for (size_t i = 0; i < sizeof(spellings) / sizeof(spellings[0]) && spellings[i].words[0] <= *at;
         i++) {
        const char *words = spellings[i].words;

        if (*words == *at && strncmp(at, words, strlen(words)) == 0 &&
            ends_word(at + strlen(words))) {
            return &spellings[i];
        }
    }
    return NULL;
}

static void append(char text[WORDING_SIZE], const char *word, size_t size)
{
    size_t used = strlen(text);

    if (used > 0 && used < WORDING_SIZE - 1) {
        text[used++] = ' ';
    }
    size = size < WORDING_SIZE - 1 - used ? size : WORDING_SIZE - 1 - used;
    memcpy(text + used, word, size);
    text[used + size] = '\0';
}

char *wording_words(const char *name, char text[WORDING_SIZE])
{
    text[0] = '\0';
    for (const char *at = name; *(at += strspn(at, "_")) != '\0';) {
        const struct spelling *spelling = spelling_at(at);
        const size_t size = spelling != NULL ? strlen(spelling->words) : word_size(at);
        /* A lone letter is a capital, but for the units of "10 s" and "4 h". */
        const bool is_time =
            at > name && isdigit((unsigned char)at[-1]) && strchr("sh", *at) != NULL;

        if (spelling != NULL) {
            append(text, spelling->text, strlen(spelling->text));
        } else if (size == 1 && !is_time) {
            append(text, &(char){(char)toupper((unsigned char)*at)}, 1);
        } else {
            append(text, at, size);
        }
        at += size;
    }
    return text;
}

char *wording_label(const char *name, char text[WORDING_SIZE])
{
    wording_words(name, text);
    if (islower((unsigned char)text[0]) && spelling_at(name) == NULL) {
        text[0] = (char)toupper((unsigned char)text[0]);
    }
    return text;
}

char *wording_plain(const char *name, char text[WORDING_SIZE])
{
    text[0] = '\0';
    append(text, name, strlen(name));
    for (char *gap = text; (gap = strchr(gap, '_')) != NULL;) {
        *gap = ' ';
    }
    text[0] = (char)toupper((unsigned char)text[0]);
    return text;
}
