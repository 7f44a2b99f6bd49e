#define _GNU_SOURCE
#include "io/text/pipes.h"

#include "base/platform.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#ifdef HAVE_LINUX
#include <sys/mman.h>
#include <sys/stat.h>
#include <sys/uio.h>
#endif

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

#ifdef HAVE_LINUX
enum { SPLICED_PAGE = 2 << 20, LEAST_SPLICED = 32 << 10 };

/* On the other end of a pipe, vmsplice would read. */
static bool is_pipe_to_write(int descriptor) {
    struct stat status;
    return fstat(descriptor, &status) == 0 && S_ISFIFO(status.st_mode) &&
           (fcntl(descriptor, F_GETFL) & O_ACCMODE) != O_RDONLY;
}

/* The pipe refers to the page, and its reader may splice it on to another, so nobody can tell when
 * it has been read. It is therefore never written twice. Only a huge page is cheap enough for that,
 * and it shows by being resident throughout after one touch. */
static bool take_new_page(Splicer *splicer) {
    if (splicer->page)
        munmap(splicer->page, SPLICED_PAGE);
    char *page =
        mmap(NULL, SPLICED_PAGE, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    *splicer = (Splicer){.page = page == MAP_FAILED ? NULL : page};
    if (!splicer->page || madvise(page, SPLICED_PAGE, MADV_HUGEPAGE) != 0)
        return false;
    unsigned char resident = 0;
    page[SPLICED_PAGE - 1] = 0;
    return mincore(page, 1, &resident) == 0 && resident & 1;
}

/* Returns how many bytes the pipe took. */
static size_t splice_all(int descriptor, char *bytes, size_t size) {
    size_t done = 0;
    for (ssize_t taken;
         done < size &&
         (taken = vmsplice(descriptor, &(struct iovec){bytes + done, size - done}, 1, 0)) > 0;)
        done += (size_t)taken;
    return done;
}

Text splice_text(Splicer *splicer, int descriptor, Text text) {
    while (text.size >= LEAST_SPLICED && !splicer->is_refused) {
        const bool has_room = splicer->page
                                  ? splicer->used < SPLICED_PAGE || take_new_page(splicer)
                                  : is_pipe_to_write(descriptor) && take_new_page(splicer);
        const size_t size = MIN(text.size, SPLICED_PAGE - splicer->used),
                     taken =
                         has_room
                             ? splice_all(descriptor,
                                          memcpy(splicer->page + splicer->used, text.bytes, size),
                                          size)
                             : 0;
        splicer->used += size;
        splicer->is_refused = taken < size;
        text = text_after(text, taken);
    }
    return text;
}

#else

Text splice_text(Splicer *splicer, int descriptor, Text text) {
    (void)splicer, (void)descriptor;
    return text;
}

#endif
