#include "fuzz/fuzz.h"

#include "base/memory.h"
#include "codecs/framings/wire.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

void fuzz_fail(const char *condition, const char *file, int line)
{
    fprintf(stderr, "%s:%d: ERROR: this does not hold: %s\n", file, line, condition);
    abort();
}

char *fuzz_text(const uint8_t *data, size_t size)
{
    return memcpy(memory_new(size + 1, 1), data, size);
}

void fuzz_seal_with_xor(uint8_t *bytes, size_t size)
{
    if (size > 0) {
        bytes[size - 1] = wire_xor(bytes, size - 1);
    }
}

void fuzz_seal_before_cr(uint8_t *bytes, size_t size)
{
    if (size > 3) {
        bytes[size - 2] = wire_xor(bytes + 1, size - 3);
    }
}

void fuzz_limit_pool(void)
{
    static unsigned runs;

    if (++runs % 1000 == 0) {
        profiles_free();
    }
}
