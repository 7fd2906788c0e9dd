/* The raw formats: f64, f32 and c128. */
#ifndef HANKEL_IO_RAW_H
#define HANKEL_IO_RAW_H

#include "io/source.h"
#include "io/table.h"

/* Reads one of the raw formats. `guessed`: only the extension says that it is raw. */
bool raw_read(source *in, io_format format, bool guessed, table *result);

#endif
