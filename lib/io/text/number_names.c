#include "io/text/number_names.h"

#include "base/memory.h"
#include "base/threads.h"
#include "io/text/digits.h"

enum { WORD_BOUND = 100000000, LONGEST_LINE = 18 };

static void name_slice(void *context, Slice slice) {
    const NumberNames names = *(const NumberNames *)context;
    for (size_t i = slice.lo; i < slice.hi; i++) {
        char text[8];
        names.sizes[i] = (uint8_t)(put_short_unsigned(text, (uint32_t)i) - text);
        names.words[i] = load_word(text);
    }
}

NumberNames number_names(Index bound) {
    if (bound > WORD_BOUND)
        return (NumberNames){0};
    NumberNames names = {NEW(uint64_t, bound), NEW(uint8_t, bound)};
    parallel_slices(bound, name_slice, &names);
    return names;
}

static HOT_INLINE char *put_name(char *out, NumberNames names, Index number, char end) {
    const size_t size = names.sizes[number];
    store_word(out, names.words[number]);
    out[size] = end;
    return out + size + 1;
}

void add_named_edges(Buffer *buffer, const NumberNames *names, const Edge *edges, size_t count) {
    const NumberNames own = *names;
    char *out = buffer_room(buffer, count * LONGEST_LINE);
    for (const Edge *edge = edges; edge < edges + count; edge++)
        out = put_name(put_name(out, own, edge->a, ' '), own, edge->b, '\n');
    buffer_end_at(buffer, out);
}
