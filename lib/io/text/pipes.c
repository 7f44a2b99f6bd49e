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

void widen_pipe(int descriptor, uint64_t before, size_t more) {
#ifdef HAVE_LINUX
    enum { WIDE_PIPE = 1 << 20 };
    if (before < WIDE_PIPE && before + more >= WIDE_PIPE)
        fcntl(descriptor, F_SETPIPE_SZ, WIDE_PIPE);
#else
    (void)descriptor, (void)before, (void)more;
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
    const size_t size = 2 * (size_t)SPLICED_PAGE; /* so that an aligned page lies in it */
    if (splicer->mapping)
        munmap(splicer->mapping, size);
    char *mapping = mmap(NULL, size, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    *splicer = (Splicer){0};
    if (mapping == MAP_FAILED)
        return false;
    splicer->mapping = mapping;
    if (madvise(mapping, size, MADV_HUGEPAGE) != 0)
        return false;
    unsigned char resident = 0;
    splicer->next = mapping + (0 - (uintptr_t)mapping) % SPLICED_PAGE;
    splicer->room = SPLICED_PAGE;
    splicer->next[SPLICED_PAGE - 1] = 0;
    return mincore(splicer->next, 1, &resident) == 0 && resident & 1;
}

static bool make_room(Splicer *splicer, int descriptor) {
    return splicer->room ||
           ((splicer->mapping || is_pipe_to_write(descriptor)) && take_new_page(splicer));
}

/* Moves what fits the page from the text into the pipe. False if the pipe did not take it all. */
static bool splice_part(Splicer *splicer, int descriptor, Text *text) {
    size_t left = MIN(text->size, splicer->room);
    memcpy(splicer->next, text->bytes, left);
    for (ssize_t taken; left; left -= (size_t)taken) {
        taken = vmsplice(descriptor, &(struct iovec){splicer->next, left}, 1, 0);
        if (taken <= 0)
            return false;
        splicer->next += taken;
        splicer->room -= (size_t)taken;
        *text = text_after(*text, (size_t)taken);
    }
    return true;
}

Text splice_text(Splicer *splicer, int descriptor, Text text) {
    while (text.size >= LEAST_SPLICED && !splicer->is_refused)
        if (!make_room(splicer, descriptor) || !splice_part(splicer, descriptor, &text))
            splicer->is_refused = true;
    return text;
}

#else

Text splice_text(Splicer *splicer, int descriptor, Text text) {
    (void)splicer, (void)descriptor;
    return text;
}

#endif
