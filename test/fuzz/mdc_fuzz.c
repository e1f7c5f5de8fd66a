#include "fuzz/fuzz.h"

/* The sum leaves out the start byte. */
static void seal(uint8_t *bytes, size_t size)
{
    unsigned sum = 0;

    for (size_t i = 1; i + 1 < size; i++) {
        sum += bytes[i];
    }
    if (size > 0) {
        bytes[size - 1] = (uint8_t)sum;
    }
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    fuzz_decoder(&codec_mdc, seal, data, size);
    return 0;
}
