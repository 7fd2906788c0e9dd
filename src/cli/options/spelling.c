/* Counts slips between two words: a letter left out, added or changed, or two that are swapped.
 * Letter case is no slip. */
#include "cli/options/spelling.h"

#include "numeric/memory.h"

#include <ctype.h>
#include <stdbool.h>
#include <string.h>

enum {
    LONGEST_WORD = 24, /* no task or option comes near it */
    LETTERS_A_SLIP = 3 /* with more slips than this allows, words are merely different */
};

static bool same_letter(char a, char b)
{
    return tolower((unsigned char)a) == tolower((unsigned char)b);
}

/* slips[i][j] is between the first i letters of `a` and the first j of `b`. */
static size_t count_slips(const char *a, size_t a_length, const char *b, size_t b_length)
{
    size_t slips[LONGEST_WORD + 1][LONGEST_WORD + 1] = {{0}};
    for (size_t i = 0; i <= a_length; i++)
        for (size_t j = 0; j <= b_length; j++) {
            if (i == 0 || j == 0) {
                slips[i][j] = i + j;
                continue;
            }
            size_t least = size_min(slips[i - 1][j], slips[i][j - 1]) + 1;
            least = size_min(least, slips[i - 1][j - 1] + !same_letter(a[i - 1], b[j - 1]));
            if (i > 1 && j > 1 && same_letter(a[i - 1], b[j - 2]) &&
                same_letter(a[i - 2], b[j - 1]))
                least = size_min(least, slips[i - 2][j - 2] + 1);
            slips[i][j] = least;
        }
    return slips[a_length][b_length];
}

spelling spelling_start(const char *word, size_t length)
{
    return (spelling){word, length, NULL, length / LETTERS_A_SLIP + 1};
}

void spelling_offer(spelling *search, const char *candidate)
{
    const size_t length = strlen(candidate);
    if (search->length > LONGEST_WORD || length > LONGEST_WORD)
        return;
    size_t slips = count_slips(search->word, search->length, candidate, length);
    /* A word cut short or spelt out, as "fourier" and "dimension" are, has one slip. */
    const size_t common = size_min(length, search->length);
    if (common >= LETTERS_A_SLIP && count_slips(search->word, common, candidate, common) == 0)
        slips = size_min(slips, 1);
    if (slips < search->slips) {
        search->slips = slips;
        search->nearest = candidate;
    }
}
