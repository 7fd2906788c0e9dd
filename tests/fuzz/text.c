/* Fuzzes the text reader. The first three bytes choose the options. */
#include "target.h"

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size)
{
    static const char *const columns[] = {NULL, NULL, "1", "2", "3,1-2,1", "2-", "q", "I,1"};
    static const char delimiters[] = {0, 0, 0, ' ', '\t', ',', ';', '|'};
    static const char *const sigmas[] = {NULL, NULL, "3", "s"};
    static const size_t blocks[] = {0, 0, 0, 0, 1, 2, 3, READ_LAST_BLOCK};
    static const size_t lines[][2] = {{0, 0}, {0, 0}, {0, 0}, {0, 0},
                                      {1, 4}, {2, 0}, {3, 3}, {3, 9}};
    if (size < 3)
        return 0;
    const read_options options = {
        .columns = columns[bytes[0] & 7],
        .delimiter = delimiters[bytes[0] >> 3 & 7],
        .decimal_comma = bytes[0] & 0x40,
        .row_is_vector = bytes[0] & 0x80,
        .needs_all_rows = bytes[2] & 0x40,
        .skip_given = bytes[1] & 4,
        .skip_lines = bytes[1] & 4 ? bytes[1] & 3 : 0,
        .format = bytes[1] & 8 ? FORMAT_CSV : FORMAT_AUTO,
        .has_coordinate = bytes[1] & 0x10,
        .drop_nan = bytes[1] & 0x20,
        .sigma = sigmas[bytes[1] >> 6],
        .block = blocks[bytes[2] & 7],
        .first_line = lines[bytes[2] >> 3 & 7][0],
        .last_line = lines[bytes[2] >> 3 & 7][1],
    };
    fuzz_read(bytes + 3, size - 3, options);
    return 0;
}
