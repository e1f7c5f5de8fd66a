#include "sim/framings/words.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

enum {
    MAX_DIGITS = 7 /* so that a number fits an int */
};

enum sim_scan sim_words_scan(const uint8_t *bytes, size_t size, uint8_t end, size_t *frame_size)
{
    const uint8_t *found = memchr(bytes, end, size < SIM_LINE_SIZE ? size : SIM_LINE_SIZE);

    if (found == NULL) {
        return size < SIM_LINE_SIZE ? SIM_INCOMPLETE : SIM_STRAY_BYTE;
    }
    *frame_size = (size_t)(found - bytes) + 1;
    return SIM_FRAME;
}

enum sim_scan sim_words_scan_addressed(const uint8_t *bytes, size_t size, uint8_t start,
                                       size_t *frame_size)
{
    if (bytes[0] != start || (size > 1 && !isdigit(bytes[1])) || (size > 2 && !isdigit(bytes[2]))) {
        return SIM_STRAY_BYTE;
    }
    return sim_words_scan(bytes, size, '\r', frame_size);
}

int sim_words_id(const uint8_t *frame)
{
    return (frame[1] - '0') * 10 + frame[2] - '0';
}

int sim_words_any_address(const struct sim_display *display, const uint8_t *frame)
{
    (void)frame;
    return display->id;
}

bool sim_words_line(struct sim_request *request, char line[SIM_LINE_SIZE])
{
    memset(line, 0, SIM_LINE_SIZE);
    for (size_t i = 0; i + 1 < request->size; i++) {
        if (!isprint(request->frame[i])) {
            sim_reject_malformed(request, "not text");
            return false;
        }
        line[i] = (char)request->frame[i];
    }
    return true;
}

static bool aim(const struct sim_display *display, const char *code, bool is_write,
                struct sim_request *request)
{
    for (int row = 0; row < sim_row_count(display); row++) {
        const struct sim_setting *setting = sim_row(display, row);
        const char *own = is_write ? setting->set_text : setting->get_text;

        if (own != NULL && strcmp(own, code) == 0) {
            const int present = is_write ? 1 : sim_record_present(display, row);

            sim_request_rows(request, is_write, row, present > 0 ? present : 1);
            return true;
        }
    }
    sim_reject_undefined(request, SIM_LACKING, "undefined command");
    return false;
}

bool sim_words_read(const struct sim_display *display, const char *code,
                    struct sim_request *request)
{
    return aim(display, code, false, request);
}

bool sim_words_write(const struct sim_display *display, const char *code,
                     struct sim_request *request)
{
    return aim(display, code, true, request);
}

static bool parse_word(const struct sim_setting *setting, const char *text, int *code)
{
    for (const struct sim_option *o = setting->options; o->name != NULL; o++) {
        if (strcasecmp(o->word, text) == 0) {
            *code = o->code;
            return true;
        }
    }
    return false;
}

static bool parse_digits(const char *text, int base, int *number)
{
    const char *digits = text + (*text == '-');
    const size_t size = strspn(digits, base == SIM_HEX ? "0123456789ABCDEF" : "0123456789");

    if (size == 0 || size > MAX_DIGITS || digits[size] != '\0') {
        return false;
    }
    *number = (int)strtol(text, NULL, base);
    return true;
}

void sim_words_take_value(const struct sim_display *display, const char *text, int choice_base,
                          struct sim_request *request)
{
    const struct sim_setting *setting = sim_row(display, request->first_row);
    const int base = setting->options != NULL ? choice_base : SIM_DECIMAL;
    const bool has_words = setting->options != NULL && setting->options->word != NULL;
    int *number = &request->values[0].number;

    if (!(has_words ? parse_word(setting, text, number) : parse_digits(text, base, number))) {
        sim_reject_undefined(request, SIM_REFUSED, "undefined value");
    }
}

void sim_words_put_value(struct sim_buffer *text, const struct sim_display *display, int row,
                         int choice_base, int digits)
{
    const struct sim_setting *setting = sim_row(display, row);
    const int number = sim_display_reported(display, row);
    const struct sim_option *option = sim_option_by_code(setting, number);
    const int width = setting->digits > digits ? setting->digits : digits;

    if (setting->type == SIM_TEXT) {
        sim_put_text(text, "%s", display->states[row].value.text);
    } else if (option != NULL && option->word != NULL) {
        sim_put_text(text, "%s", option->word);
    } else if (setting->type == SIM_CHOICE && choice_base == SIM_HEX) {
        sim_put_text(text, "%0*X", width, (unsigned)number);
    } else {
        sim_put_text(text, "%0*d", width, number);
    }
}

void sim_words_put_list(struct sim_buffer *text, const struct sim_display *display,
                        const struct sim_request *request, struct sim_answer answer,
                        int choice_base, const char *separator)
{
    const bool is_power = request->first_row == SIM_POWER;
    struct sim_buffer list = {0};

    /* Where power_state shares the code of power, it stands for both. */
    for (int i = is_power ? request->row_count - 1 : 0; i < request->row_count; i++) {
        sim_put_text(&list, "%s", list.size > 0 ? separator : "");
        sim_words_put_value(&list, display, request->first_row + i, choice_base, 0);
    }
    sim_cut(&list, answer.data_limit);
    sim_put(text, list.bytes, list.size);
}

void sim_words_pad(struct sim_buffer *text, const struct sim_display *display,
                   enum sim_padding usual)
{
    const enum sim_padding padding =
        display->traits.padding == SIM_USUAL_PADDING ? usual : display->traits.padding;

    if (padding == SIM_LINE_PADDING) {
        sim_put_text(text, "\r\n");
    } else if (padding != SIM_NO_PADDING) {
        sim_put_byte(text, padding == SIM_NUL_PADDING ? '\0' : ' ');
    }
}
