/* A hash table from words to words other than 0, with linear probing. */
#ifndef BASE_WORD_MAP_H
#define BASE_WORD_MAP_H

#include "base/random.h"
#include "base/types.h"

/* A key has room for 32 bits of each coordinate. */
#if WIDTH == 2
typedef uint64_t WordKey;

static HOT_INLINE size_t key_hash(WordKey key) {
    return (size_t)scramble(key);
}
#else
typedef struct {
    AXES(uint32_t);
} WordKey;

static HOT_INLINE size_t key_hash(WordKey key) {
    uint64_t hash = 0;
    EACH_AXIS (k)
        hash = scramble(hash + AXIS(key, k));
    return (size_t)hash;
}
#endif

typedef struct {
    WordKey key;
    uint64_t value; /* 0 in a free slot */
} WordSlot;

/* Starts as {0}. */
typedef struct {
    WordSlot *slots;
    size_t size, count; /* the size is 0 or a power of two */
} WordMap;

/* The slot with a key, or else the free one where it would go. The map must have slots. */
static HOT_INLINE WordSlot *word_map_slot(const WordMap *map, WordKey key) {
    INVARIANT(map->size > map->count && !(map->size & (map->size - 1)));
    size_t place = key_hash(key) & (map->size - 1);
    while (map->slots[place].value && memcmp(&map->slots[place].key, &key, sizeof key) != 0)
        place = (place + 1) & (map->size - 1);
    return &map->slots[place];
}

/* 0 if the key is absent. */
static HOT_INLINE uint64_t word_map_get(const WordMap *map, WordKey key) {
    return map->count ? word_map_slot(map, key)->value : 0;
}

static HOT_INLINE void word_map_prefetch(const WordMap *map, WordKey key) {
    if (map->count)
        PREFETCH(&map->slots[key_hash(key) & (map->size - 1)]);
}

/* The value 0 removes the key. */
PER_WIDTH void word_map_put(WordMap *map, WordKey key, uint64_t value);
PER_WIDTH void word_map_release(WordMap *map);

#endif
