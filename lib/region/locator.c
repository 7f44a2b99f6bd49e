/* The search goes to smaller squares after a hit. So that it also gets past a compressed edge, the
 * levels that it tries on the way to a square have entries too, with the value of the square above:
 * they are the ends of the paper's primitive intervals. */
#include "region/locator.h"

/* Keeps such an entry from being 0 where there is no square above. */
#define ON_THE_WAY ((uint64_t)1 << 63)

static HOT_INLINE uint64_t key_at(uint64_t x, uint64_t y, Level level) {
    return x >> level << 32 | y >> level;
}

void locator_add(Locator *locator, PixelSquare square, uint64_t value) {
    while (locator->depth && !square_holds(locator->path[locator->depth - 1].square, square))
        locator->depth--;
    const Level above =
        locator->depth ? locator->path[locator->depth - 1].square.level : locator->top + 1;
    const uint64_t outer = locator->depth ? locator->path[locator->depth - 1].value : 0;
    for (Level low = 0, high = locator->top, level; (level = (low + high) / 2) != square.level;) {
        if (level > square.level && level < above)
            word_map_put(&locator->levels[level], key_at(square.x, square.y, level),
                         outer | ON_THE_WAY);
        if (level > square.level)
            high = level - 1;
        else
            low = level + 1;
    }
    word_map_put(&locator->levels[square.level], key_at(square.x, square.y, square.level), value);
    locator->path[locator->depth].square = square;
    locator->path[locator->depth++].value = value;
}

uint64_t locator_find(const Locator *locator, uint32_t x, uint32_t y) {
    uint64_t found = 0;
    for (Level low = 0, high = locator->top; low <= high;) {
        const Level level = (low + high) / 2;
        const uint64_t value = word_map_get(&locator->levels[level], key_at(x, y, level));
        found = value ? value : found;
        low = value ? low : level + 1;
        high = value ? level - 1 : high;
    }
    return found & ~ON_THE_WAY;
}

void locator_release(Locator *locator) {
    for (Level level = 0; level <= IMAGE_LEVELS; level++)
        word_map_release(&locator->levels[level]);
}
