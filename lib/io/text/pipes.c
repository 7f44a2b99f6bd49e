#define _GNU_SOURCE
#include "io/text/pipes.h"

#include "base/platform.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>

void widen_pipe(int descriptor) {
#ifdef HAVE_LINUX
    fcntl(descriptor, F_SETPIPE_SZ, 1 << 20);
#else
    (void)descriptor;
#endif
}

bool can_retry(int descriptor, bool writing) {
    if (errno != EAGAIN)
        return errno == EINTR;
    struct pollfd awaited = {.fd = descriptor, .events = writing ? POLLOUT : POLLIN};
    return poll(&awaited, 1, -1) >= 0 || errno == EINTR;
}
