#include "fuzz/fuzz.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    fuzz_decoder(&codec_nec, fuzz_seal_before_cr, data, size);
    return 0;
}
