/* Complete reads and writes. */
#include "io/descriptor.h"

#include <errno.h>
#include <poll.h>
#include <stdbool.h>
#include <unistd.h>

/* After a call that failed: whether to try again, having waited for `event` if need be. */
static bool can_retry(int descriptor, short event)
{
    if (errno != EAGAIN)
        return errno == EINTR;
    struct pollfd waiting = {.fd = descriptor, .events = event};
    return poll(&waiting, 1, -1) >= 0 || errno == EINTR;
}

int descriptor_read(int descriptor, char *bytes, size_t size, off_t offset, size_t *taken)
{
    for (*taken = 0; *taken < size;) {
        char *at = bytes + *taken;
        const ssize_t count = offset < 0
                                  ? read(descriptor, at, size - *taken)
                                  : pread(descriptor, at, size - *taken, offset + (off_t)*taken);
        if (count == 0)
            break;
        if (count > 0)
            *taken += (size_t)count;
        else if (!can_retry(descriptor, POLLIN))
            return errno;
    }
    return 0;
}

int descriptor_write(int descriptor, const char *bytes, size_t size)
{
    for (size_t done = 0; done < size;) {
        const ssize_t count = write(descriptor, bytes + done, size - done);
        if (count == 0)
            return ENOSPC;
        if (count > 0)
            done += (size_t)count;
        else if (!can_retry(descriptor, POLLOUT))
            return errno;
    }
    return 0;
}
