#include "io/text/powers.h"

#include "base/platform.h"

#include <math.h>
#include <pthread.h>

enum { LIMBS = 8 };

/* limbs[0].limbs[1]limbs[2]... * 2^exponent in base 2^32. Every step rounds down. */
typedef struct {
    uint32_t limbs[LIMBS];
    int exponent;
} BigNumber;

Power power_table[2 * MAX_POWER + 1];
atomic_bool power_table_ready;

static void multiply(BigNumber *value, uint32_t factor) {
    uint64_t carry = 0;
    for (int i = LIMBS - 1; i >= 0; i--, carry >>= 32) {
        carry += (uint64_t)value->limbs[i] * factor;
        value->limbs[i] = (uint32_t)carry;
    }
}

static void divide(BigNumber *value, uint32_t divisor) {
    uint64_t rest = 0;
    for (int i = 0; i < LIMBS; i++, rest %= divisor) {
        rest = rest << 32 | value->limbs[i];
        value->limbs[i] = (uint32_t)(rest / divisor);
    }
}

/* Brings a value of 1 or more below 2, and returns its leading bits. */
static Power normalize(BigNumber *value) {
    const int excess = bit_length(value->limbs[0] / 2);
    divide(value, 1U << excess);
    value->exponent += excess;
    const uint64_t high = (uint64_t)value->limbs[1] << 32 | value->limbs[2],
                   low = (uint64_t)value->limbs[3] << 32 | value->limbs[4];
    Power power = {(uint64_t)1 << 63 | high >> 1, high << 63 | low >> 1, value->exponent - 63, {0}};
    power.parts[0] = ldexp((double)(power.mantissa >> 11), power.exponent + 11);
    power.parts[1] = ldexp((double)(power.mantissa << 53 | power.tail >> 11), power.exponent - 53);
    return power;
}

static void fill(void) {
    BigNumber up = {{1}, 0}, down = up;
    for (int power = 0; power <= MAX_POWER; power++) {
        power_table[MAX_POWER + power] = normalize(&up);
        power_table[MAX_POWER - power] = normalize(&down);
        multiply(&up, 10);
        multiply(&down, 16);
        divide(&down, 10);
        down.exponent -= 4;
    }
    atomic_store_explicit(&power_table_ready, true, memory_order_release);
}

void fill_power_table(void) {
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    pthread_once(&once, fill);
}
