/* What compilers and systems offer beyond C11, each with a portable stand-in.
 * Defining QUADREL_PORTABLE forces the stand-ins. */
#ifndef BASE_PLATFORM_H
#define BASE_PLATFORM_H

#include <float.h>
#include <stdbool.h>
#include <stdint.h>
#include <string.h>

_Static_assert(FLT_EVAL_METHOD == 0 || FLT_EVAL_METHOD == 16,
               "the predicates need doubles rounded as doubles: on x86 use -msse2 -mfpmath=sse");
#ifdef __FAST_MATH__
#error "the predicates are wrong under -ffast-math"
#endif

#if defined(__linux__) && !defined(QUADREL_PORTABLE)
#define HAVE_LINUX 1
#endif
#if defined(__GNUC__) && !defined(QUADREL_PORTABLE)
#define HAVE_BUILTINS 1
#endif
#if defined(__SSE2__) && !defined(QUADREL_PORTABLE)
#define HAVE_SSE2 1
#endif

/* A function WITH_AVX2 may be called only if has_avx2(), which asks the processor. */
#if defined(__x86_64__) && defined(HAVE_BUILTINS)
#define HAVE_AVX2 1
#define WITH_AVX2 __attribute__((target("avx2,bmi,bmi2,fma,lzcnt,popcnt")))

static inline bool has_avx2(void) {
    return __builtin_cpu_supports("avx2") && __builtin_cpu_supports("bmi2") &&
           __builtin_cpu_supports("fma");
}
#endif

#ifdef __GNUC__
#define PRINTF_LIKE(format_at, values_at) __attribute__((format(printf, format_at, values_at)))
#else
#define PRINTF_LIKE(format_at, values_at)
#endif

#ifdef HAVE_BUILTINS
#define HOT_INLINE inline __attribute__((always_inline))
#define LIKELY(condition) __builtin_expect(!!(condition), 1)
#define PREFETCH(address) __builtin_prefetch(address)
#define PREFETCH_NEXT_LINE(address) __builtin_prefetch((const char *)(address) + 64, 1)
#define UNROLLED _Pragma("GCC unroll 4")
#else
#define HOT_INLINE inline
#define LIKELY(condition) (condition)
#define PREFETCH(address) ((void)(address))
#define PREFETCH_NEXT_LINE(address) ((void)(address))
#define UNROLLED
#endif

/* How many items ahead a loop over random places asks for its memory. */
enum { PREFETCH_DISTANCE = 16 };

/* The number of bits up to the highest that is set; 0 for 0. */
static inline int bit_length(uint64_t word) {
#ifdef HAVE_BUILTINS
    return word ? 64 - __builtin_clzll(word) : 0;
#else
    int length = 0;
    for (int step = 32; step; step /= 2)
        if (word >> step) {
            word >>= step;
            length += step;
        }
    return length + (int)word;
#endif
}

/* The place of the lowest set bit of a word that is not 0. */
static inline int lowest_bit(uint64_t word) {
#ifdef HAVE_BUILTINS
    return __builtin_ctzll(word);
#else
    return bit_length((word & (~word + 1)) - 1);
#endif
}

/* The upper half of the 128-bit product. */
static inline uint64_t multiply_high(uint64_t a, uint64_t b) {
#if defined(HAVE_BUILTINS) && defined(__SIZEOF_INT128__)
    __extension__ typedef unsigned __int128 Wide;
    return (uint64_t)((Wide)a * b >> 64);
#else
    const uint64_t a0 = a & UINT32_MAX, a1 = a >> 32, b0 = b & UINT32_MAX, b1 = b >> 32;
    const uint64_t middle = a1 * b0 + (a0 * b0 >> 32);
    return a1 * b1 + (middle >> 32) + ((a0 * b1 + (middle & UINT32_MAX)) >> 32);
#endif
}

/* The top bit of the lowest byte that has a value, and perhaps of higher bytes; 0 if none has it.
 */
static inline uint64_t bytes_equal_to(uint64_t word, char value) {
    const uint64_t ones = 0x0101010101010101U, differing = word ^ ones * (unsigned char)value;
    return (differing - ones) & ~differing & ones << 7;
}

/* Eight bytes as a word, the first in the lowest place. */
static inline uint64_t load_word(const char *bytes) {
    uint64_t word = 0;
#if defined(HAVE_BUILTINS) && __BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__
    memcpy(&word, bytes, sizeof word);
#else
    for (int i = 0; i < 8; i++)
        word |= (uint64_t)(unsigned char)bytes[i] << 8 * i;
#endif
    return word;
}

static inline void store_word(char *bytes, uint64_t word) {
#if defined(HAVE_BUILTINS) && __BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__
    memcpy(bytes, &word, sizeof word);
#else
    for (int i = 0; i < 8; i++)
        bytes[i] = (char)(word >> 8 * i & 0xff);
#endif
}

static inline uint64_t bits_of(double value) {
    uint64_t bits;
    memcpy(&bits, &value, sizeof bits);
    return bits;
}

static inline double double_of(uint64_t bits) {
    double value;
    memcpy(&value, &bits, sizeof value);
    return value;
}

/* `when ? chosen : otherwise`, for a condition that is too even a bet for a branch. */
static HOT_INLINE uint32_t select_without_branch(bool when, uint32_t chosen, uint32_t otherwise) {
    return otherwise ^ ((chosen ^ otherwise) & (0U - when));
}

#endif
