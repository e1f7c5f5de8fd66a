/* What a model needs and data cannot say, as functions that a profile's file names. */
#ifndef CODECS_PROFILES_FUNCTIONS_H
#define CODECS_PROFILES_FUNCTIONS_H

#include "codecs/profile.h"

/* Each is named by the key of the same word. */
enum function_kind {
    FUNCTION_READ,
    FUNCTION_TEXT,
    FUNCTION_MEND,
    FUNCTION_TEST,
    FUNCTION_LIST,
};

struct model_function {
    const char *name;
    enum function_kind kind;
    bool reads_codes; /* a file writes its options as the display does, and read() numbers them */
    union {
        bool (*read)(const struct record *report, int32_t *code);
        const struct text_format *text;
        void (*mend)(struct record *record);
        bool (*test)(const struct record *report, uint8_t id);
        bool (*list)(const struct record *report, size_t place, int32_t *code);
    };
};

/* Ends with a NULL name. */
extern const struct model_function model_functions[];

#endif
