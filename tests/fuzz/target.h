/* What the fuzz targets share. */
#ifndef HANKEL_TESTS_FUZZ_TARGET_H
#define HANKEL_TESTS_FUZZ_TARGET_H

#include <stdint.h>

#include "io/read.h"

/* libFuzzer's entry point. */
int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size);

/* Reads `bytes` and aborts unless the outcome is sound: a refusal has a message, and a table is
 * finite, has lines that rise, and comes back unchanged from being printed and read again. */
void fuzz_read(const uint8_t *bytes, size_t size, read_options options);

#endif
