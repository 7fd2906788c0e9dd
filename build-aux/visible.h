/* Comes before every source file on macOS, where all else is hidden: the library exports what
 * hankel.h declares. */
#pragma GCC visibility push(default)
#include "hankel.h"
#pragma GCC visibility pop
