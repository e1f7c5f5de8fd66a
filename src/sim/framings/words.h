/* What protocols of short lines have in common: a code finds a row, and a value is text. */
#ifndef SIM_FRAMINGS_WORDS_H
#define SIM_FRAMINGS_WORDS_H

#include "sim/framing.h"

enum {
    SIM_LINE_SIZE = 64,         /* of the longest request, with its end */
    SIM_LINE_TIMEOUT_MS = 1000, /* no manual gives one */
    SIM_DECIMAL = 10,
    SIM_HEX = 16,
};

enum sim_scan sim_words_scan(const uint8_t *bytes, size_t size, uint8_t end, size_t *frame_size);

/* For lines that begin with this byte and an ID of two digits, and end with CR. */
enum sim_scan sim_words_scan_addressed(const uint8_t *bytes, size_t size, uint8_t start,
                                       size_t *frame_size);
int sim_words_id(const uint8_t *frame);

/* For a protocol without IDs. */
int sim_words_any_address(const struct sim_display *display, const uint8_t *frame);

/* The request without its end. Rejects it, and returns false, unless all of that is printable. */
bool sim_words_line(struct sim_request *request, char line[SIM_LINE_SIZE]);

/* Each aims the request at the row with this code, or rejects it and returns false. */
bool sim_words_read(const struct sim_display *display, const char *code,
                    struct sim_request *request);
bool sim_words_write(const struct sim_display *display, const char *code,
                     struct sim_request *request);

/* Takes the value of that write: a word of its row, a choice in this base, or a decimal number. */
void sim_words_take_value(const struct sim_display *display, const char *text, int choice_base,
                          struct sim_request *request);

/* The reverse, with at least so many digits. */
void sim_words_put_value(struct sim_buffer *text, const struct sim_display *display, int row,
                         int choice_base, int digits);

/* The values of a read's rows with a separator between them, as far as the answer's limit lets. */
void sim_words_put_list(struct sim_buffer *text, const struct sim_display *display,
                        const struct sim_request *request, struct sim_answer answer,
                        int choice_base, const char *separator);

/* Once, as the trait says. */
void sim_words_pad(struct sim_buffer *text, const struct sim_display *display,
                   enum sim_padding usual);

#endif
