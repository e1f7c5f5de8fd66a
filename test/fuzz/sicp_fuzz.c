#include "fuzz/fuzz.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    fuzz_decoder(&codec_sicp, fuzz_seal_with_xor, data, size);
    return 0;
}
