#include "base/nearest.h"

#include <ctype.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>
#include <string.h>

enum {
    WORD_MAX = 48,
    PART_MIN = 3,
};

static bool same_letter(char a, char b)
{
    return tolower((unsigned char)a) == tolower((unsigned char)b);
}

static size_t least(size_t a, size_t b)
{
    return a < b ? a : b;
}

/* Counts insertions, deletions, replacements and swaps of neighbours. */
static size_t edit_distance(const char *a, size_t a_size, const char *b, size_t b_size)
{
    uint8_t cost[WORD_MAX + 1][WORD_MAX + 1];
    size_t best = 0;

    for (size_t i = 0; i <= a_size; i++) {
        for (size_t j = 0; j <= b_size; j++) {
            best = i + j;
            if (i > 0 && j > 0) {
                best = least(cost[i - 1][j], cost[i][j - 1]) + 1;
                best =
                    least(best, cost[i - 1][j - 1] + (same_letter(a[i - 1], b[j - 1]) ? 0U : 1U));
            }
            if (i > 1 && j > 1 && same_letter(a[i - 1], b[j - 2]) &&
                same_letter(a[i - 2], b[j - 1])) {
                best = least(best, cost[i - 2][j - 2] + 1U);
            }
            cost[i][j] = (uint8_t)best;
        }
    }
    return best;
}

void nearest_offer(struct nearest *nearest, const char *candidate)
{
    const size_t word_size = strlen(nearest->word);
    const size_t candidate_size = strlen(candidate);
    const size_t shorter = least(word_size, candidate_size);
    const size_t typos_max = (word_size + 2) / 3;

    if (word_size > WORD_MAX || candidate_size > WORD_MAX) {
        return;
    }
    const bool is_part = shorter >= PART_MIN && (strcasestr(candidate, nearest->word) != NULL ||
                                                 strcasestr(nearest->word, candidate) != NULL);
    if (!is_part && word_size + candidate_size - 2 * shorter > typos_max) {
        return;
    }
    const size_t distance = edit_distance(nearest->word, word_size, candidate, candidate_size);
    const bool is_typo = distance <= typos_max && distance < candidate_size;

    if ((is_typo || is_part) && (nearest->best == NULL || distance < nearest->distance)) {
        nearest->best = candidate;
        nearest->distance = distance;
        snprintf(nearest->hint, sizeof(nearest->hint), NEAREST_HINT, candidate);
    }
}
