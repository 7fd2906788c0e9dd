/* Which of Linux's own calls this build uses. Each has a portable path beside it, which
 * -DHANKEL_PORTABLE forces, so that Linux can test it. */
#ifndef HANKEL_IO_PLATFORM_H
#define HANKEL_IO_PLATFORM_H

#include <fcntl.h>
#include <stdio.h>
#include <sys/mman.h>

#if defined(__linux__) && !defined(HANKEL_PORTABLE)

#define PLATFORM_HAS_ACL_ATTRIBUTE /* else a replaced file keeps only its mode and owner */
#ifdef O_TMPFILE
#define PLATFORM_HAS_UNNAMED_FILES /* else an unfinished output has a hidden name */
#endif
#ifdef RENAME_EXCHANGE
#define PLATFORM_HAS_NAME_SWAP /* else a plain rename */
#endif
#ifdef F_SETPIPE_SZ
#define PLATFORM_HAS_PIPE_SIZE /* else a pipe stays as large as it was made */
#endif
#ifdef MFD_CLOEXEC
#define PLATFORM_HAS_MEMORY_FILES /* else tmpfile() */
#endif

#endif

#endif
