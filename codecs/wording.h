/* Names as a person would write them, for every place that shows one to people. */
#ifndef CODECS_WORDING_H
#define CODECS_WORDING_H

enum {
    WORDING_SIZE = 128
};

/* Each returns text. */

/* To stand alone: "usb_c2" is "USB-C 2", and "volume_up" is "Volume up". */
char *wording_label(const char *name, char text[WORDING_SIZE]);

/* To stand within a sentence: "USB-C 2", and "volume up". */
char *wording_words(const char *name, char text[WORDING_SIZE]);

/* What any reader can make of a name by itself: "Usb c2". */
char *wording_plain(const char *name, char text[WORDING_SIZE]);

#endif
