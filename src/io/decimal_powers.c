/* Fills the table of powers of ten. 10^k has the bits of 5^k, so each comes from the one before by
 * a multiplication by 5, carried to 192 bits. The bits that are dropped on the way never reach the
 * leading 128: tests/io/test_decimal.c holds every entry to the exact power. */
#include "io/decimal_powers.h"

decimal_power decimal_powers[POWER_MOST - POWER_LEAST + 1];

/* Fills the entries of 10^first to 10^last. `leading` and `rest` are the first 128 bits of
 * 10^first, and the next 64. */
static void fill(int first, int last, decimal_power leading, uint64_t rest)
{
    for (int k = first; k <= last; k++) {
        decimal_powers[k - POWER_LEAST] = leading;
        const uint128 lowest = (uint128)rest * 5;
        const uint128 low = (uint128)leading.low * 5 + (lowest >> 64);
        const uint128 high = (uint128)leading.high * 5 + (low >> 64);
        /* The product is 2 or 3 bits longer. */
        const unsigned excess = high >> 66 ? 3 : 2;
        rest = (uint64_t)low << (64 - excess) | (uint64_t)lowest >> excess;
        leading.low = (uint64_t)high << (64 - excess) | (uint64_t)low >> excess;
        leading.high = (uint64_t)(high >> excess);
    }
}

/* It starts afresh at 10^0, so that the powers which fit 128 bits are exact. */
__attribute__((constructor)) static void fill_table(void)
{
    fill(POWER_LEAST, -1, (decimal_power){0x84A57695FE98746D, 0x014BB630F7604B57},
         0xDBC2075A8E0B504E);
    fill(0, POWER_MOST, (decimal_power){UINT64_C(1) << 63, 0}, 0);
}
