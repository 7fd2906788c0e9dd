/* Fuzzes the npy reader, with and without a choice of columns. */
#include "target.h"

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size)
{
    fuzz_read(bytes, size, (read_options){.format = FORMAT_NPY, .row_is_vector = true});
    fuzz_read(bytes, size, (read_options){.format = FORMAT_NPY, .columns = "2-,1"});
    return 0;
}
