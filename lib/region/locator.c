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

typedef struct {
    Level low, high; /* the levels that are left to try */
    uint64_t key;    /* at the one between them */
} BlockSearch;

static HOT_INLINE void aim(const Locator *locator, BlockSearch *search, Point pixel) {
    const Level level = (search->low + search->high) / 2;
    search->key = key_at((uint32_t)pixel.x, (uint32_t)pixel.y, level);
    word_map_prefetch(&locator->levels[level], search->key);
}

/* The searches take turns, so that they wait for memory together. */
void locator_find(const Locator *locator, const Point *pixels, size_t count, uint64_t *values) {
    BlockSearch searches[LOCATOR_BATCH];
    for (size_t i = 0; i < count; i++) {
        values[i] = 0;
        searches[i] = (BlockSearch){0, locator->top, 0};
        aim(locator, &searches[i], pixels[i]);
    }
    for (int round = bit_length((uint64_t)locator->top + 1); round > 0; round--)
        for (size_t i = 0; i < count; i++) {
            BlockSearch *search = &searches[i];
            if (search->low > search->high)
                continue;
            const Level level = (search->low + search->high) / 2;
            const uint64_t value = word_map_get(&locator->levels[level], search->key);
            values[i] = value ? value & ~ON_THE_WAY : values[i];
            search->low = value ? search->low : level + 1;
            search->high = value ? level - 1 : search->high;
            aim(locator, search, pixels[i]);
        }
}

void locator_release(Locator *locator) {
    for (Level level = 0; level <= IMAGE_LEVELS; level++)
        word_map_release(&locator->levels[level]);
}

static void add_splits(Locator *locator, const Region *region, Block block, PixelSquare square,
                       Level lowest) {
    const Block *parts = region->quads[block].parts;
    uint64_t value = (uint64_t)block << BLOCK_SHIFT | (uint64_t)square.level << LEVEL_SHIFT;
    for (unsigned k = 0; k < 4; k++)
        value |= (uint64_t)(parts[k] == BLACK_BLOCK) << k;
    locator_add(locator, square, value);
    for (unsigned k = 0; k < 4; k++)
        if (parts[k] < BLACK_BLOCK && square.level > lowest)
            add_splits(locator, region, parts[k], square_part(square, k), lowest);
}

Locator region_locator(const Region *region, Level lowest) {
    Locator locator = {.top = region_root(region).level};
    add_splits(&locator, region, 0, region_root(region), lowest);
    return locator;
}
