/* What the libFuzzer targets share. Each NAME_fuzz.c is one program. */
#ifndef FUZZ_FUZZ_H
#define FUZZ_FUZZ_H

#include "codecs/codec.h"
#include "config/profile/profiles.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

/* Unlike assert(), it holds under any flags. */
#define REQUIRE(condition) ((condition) ? (void)0 : fuzz_fail(#condition, __FILE__, __LINE__))
_Noreturn void fuzz_fail(const char *condition, const char *file, int line);

/* A copy with a NUL behind it, for the caller to free. */
char *fuzz_text(const uint8_t *data, size_t size);

/* Makes the checksum of one whole frame right, which mutation alone would seldom do. */
typedef void fuzz_seal(uint8_t *bytes, size_t size);

/* The input is what a display sends, and then two bytes that pick the query. seal may be NULL. */
void fuzz_decoder(const struct codec *codec, fuzz_seal *seal, const uint8_t *data, size_t size);

/* The last byte is the XOR of all others. */
fuzz_seal fuzz_seal_with_xor;

/* The XOR stands before a CR, and leaves out the start byte. */
fuzz_seal fuzz_seal_before_cr;

/* For the end of a run that may have built profiles: now and then it frees them all. */
void fuzz_limit_pool(void);

#endif
