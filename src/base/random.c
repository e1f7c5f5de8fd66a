#include "base/random.h"

#include "base/clock.h"

#include <sys/random.h>
#include <unistd.h>

uint64_t random_number(void)
{
    uint64_t number = 0;

    if (getrandom(&number, sizeof(number), GRND_NONBLOCK) == sizeof(number)) {
        return number;
    }
    /* Early in a boot, the kernel has no randomness yet. */
    return (uint64_t)clock_now_us() ^ (uint64_t)getpid() << 24;
}
