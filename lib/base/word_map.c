#include "base/word_map.h"

#include "base/memory.h"

static void grow(WordMap *map) {
    const size_t size = MAX(2 * map->size, 16);
    const WordMap larger = {NEW_ZEROED(WordSlot, size), size, map->count};
    for (size_t i = 0; i < map->size; i++)
        if (map->slots[i].value)
            *word_map_slot(&larger, map->slots[i].key) = map->slots[i];
    release(map->slots);
    *map = larger;
}

/* Later entries move back into the hole, unless that would put them before their own place. */
static void vacate(WordMap *map, size_t hole) {
    const size_t mask = map->size - 1;
    for (size_t next = (hole + 1) & mask; map->slots[next].value; next = (next + 1) & mask)
        if (((next - key_hash(map->slots[next].key)) & mask) >= ((next - hole) & mask)) {
            map->slots[hole] = map->slots[next];
            hole = next;
        }
    map->slots[hole].value = 0;
    map->count--;
}

void word_map_put(WordMap *map, WordKey key, uint64_t value) {
    if (3 * map->count >= 2 * map->size)
        grow(map);
    WordSlot *slot = word_map_slot(map, key);
    if (value) {
        map->count += !slot->value;
        *slot = (WordSlot){key, value};
    } else if (slot->value) {
        vacate(map, (size_t)(slot - map->slots));
    }
}

void word_map_release(WordMap *map) {
    release(map->slots);
    *map = (WordMap){0};
}
