/* A hash table from words to words other than 0, with linear probing. */
#ifndef BASE_WORD_MAP_H
#define BASE_WORD_MAP_H

#include "base/random.h"
#include "base/types.h"

typedef struct {
    uint64_t key, value; /* a free slot has the value 0 */
} WordSlot;

/* Starts as {0}. */
typedef struct {
    WordSlot *slots;
    size_t size, count; /* the size is 0 or a power of two */
} WordMap;

/* The slot with a key, or else the free one where it would go. The map must have slots. */
static HOT_INLINE WordSlot *word_map_slot(const WordMap *map, uint64_t key) {
    INVARIANT(map->size > map->count && !(map->size & (map->size - 1)));
    size_t place = (size_t)scramble(key) & (map->size - 1);
    while (map->slots[place].value && map->slots[place].key != key)
        place = (place + 1) & (map->size - 1);
    return &map->slots[place];
}

/* 0 if the key is absent. */
static HOT_INLINE uint64_t word_map_get(const WordMap *map, uint64_t key) {
    return map->count ? word_map_slot(map, key)->value : 0;
}

static HOT_INLINE void word_map_prefetch(const WordMap *map, uint64_t key) {
    if (map->count)
        PREFETCH(&map->slots[(size_t)scramble(key) & (map->size - 1)]);
}

/* The value 0 removes the key. */
void word_map_put(WordMap *map, uint64_t key, uint64_t value);
void word_map_release(WordMap *map);

#endif
