#include "fuzz/fuzz.h"

static void seal(uint8_t *bytes, size_t size)
{
    if (size > 0) {
        bytes[size - 1] = fuzz_xor(bytes, size - 1);
    }
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    fuzz_decoder(&codec_a6, seal, data, size);
    return 0;
}
