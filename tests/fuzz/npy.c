/* Fuzzes the npy reader, with and without a choice of columns, and the raw readers. */
#include "target.h"

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size)
{
    fuzz_read(bytes, size, (read_options){.format = FORMAT_NPY, .row_is_vector = true});
    fuzz_read(bytes, size, (read_options){.format = FORMAT_NPY, .columns = "2-,1"});
    fuzz_read(bytes, size,
              (read_options){
                  .format = FORMAT_NPY, .has_coordinate = true, .drop_nan = true, .sigma = "2"});
    fuzz_read(bytes, size, (read_options){.format = size % 8 ? FORMAT_F32 : FORMAT_F64});
    return 0;
}
