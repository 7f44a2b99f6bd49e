/* damage ROUNDS FILE...: exercises each file as it is, and then cut and damaged in seeded ways. */
#include "base/random.h"
#include "base/types.h"
#include "exercise.h"

#include <stdio.h>
#include <stdlib.h>

enum { MOST_BYTES = 1 << 16 };

/* Returns the new size. A changed digit usually leaves a stream well-formed, so it gets far. */
static size_t damage(uint8_t *bytes, size_t size, Random *random) {
    static const char likely[] = "0123456789 \n\t-+.,;\"e[{(#\\\xff";
    size_t place = (size_t)random_below(random, size);
    const size_t length = (size_t)random_below(random, MIN(12, size - place));
    switch (random_below(random, 8)) {
    case 0:
        return place;
    case 1:
        memmove(bytes + place, bytes + place + length, size - place - length);
        return size - length;
    case 2:
        memmove(bytes + place + length, bytes + place, size - place);
        return size + length;
    case 3:
        bytes[place] = (uint8_t)likely[random_below(random, sizeof likely)];
        return size;
    default:
        while (place + 1 < size && (bytes[place] < '0' || bytes[place] > '9'))
            place++;
        bytes[place] = (uint8_t)('0' + random_below(random, 10));
        return size;
    }
}

int main(int argc, char **argv) {
    static uint8_t original[MOST_BYTES], copy[2 * MOST_BYTES];
    for (int i = 2; i < argc; i++) {
        FILE *file = fopen(argv[i], "rb");
        const size_t size = file ? fread(original, 1, sizeof original, file) : 0;
        if (!size || fclose(file))
            return EXIT_FAILURE;
        printf("%s\n", argv[i]);
        fflush(stdout);
        for (uint64_t round = 0; round <= strtoul(argv[1], NULL, 10); round++) {
            Random random = {round};
            size_t damaged = size;
            memcpy(copy, original, size);
            for (uint64_t blows = round ? 1 + round % 3 : 0; blows && damaged; blows--)
                damaged = damage(copy, damaged, &random);
            LLVMFuzzerTestOneInput(copy, damaged);
        }
    }
    return argc > 2 ? EXIT_SUCCESS : EXIT_FAILURE;
}
