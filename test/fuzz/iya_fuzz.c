#include "fuzz/fuzz.h"

/* The check byte stands before the CR, and leaves out the start byte. */
static void seal(uint8_t *bytes, size_t size)
{
    if (size > 3) {
        bytes[size - 2] = fuzz_xor(bytes + 1, size - 3);
    }
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    fuzz_decoder(&codec_iya, seal, data, size);
    return 0;
}
