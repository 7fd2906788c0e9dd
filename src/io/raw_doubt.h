/* Raw files do not say what they hold, but the wrong reading usually shows in the bits. */
#ifndef HANKEL_IO_RAW_DOUBT_H
#define HANKEL_IO_RAW_DOUBT_H

#include "io/source.h"

/* What `bytes` seem to be, if not numbers of `format`, and what to do about it; or NULL. */
const char *raw_doubt(source_bytes bytes, io_format format);

#endif
