/* Fuzzes the text reader. The first two bytes choose the options. */
#include "target.h"

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size)
{
    static const char *const columns[] = {NULL, NULL, "1", "2", "3,1-2,1", "2-", "q", "I,1"};
    static const char delimiters[] = {0, 0, 0, ' ', '\t', ',', ';', '|'};
    if (size < 2)
        return 0;
    const read_options options = {
        .columns = columns[bytes[0] & 7],
        .delimiter = delimiters[bytes[0] >> 3 & 7],
        .decimal_comma = bytes[0] & 0x40,
        .row_is_vector = bytes[0] & 0x80,
        .skip_given = bytes[1] & 4,
        .skip_lines = bytes[1] & 4 ? bytes[1] & 3 : 0,
        .format = bytes[1] & 8 ? FORMAT_CSV : FORMAT_AUTO,
    };
    fuzz_read(bytes + 2, size - 2, options);
    return 0;
}
