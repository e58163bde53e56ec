/* Sorting and searching. */
#pragma once

#include <stddef.h>
#include <stdint.h>

/* -1, 0 or 1, as qsort() wants it. Each operand is evaluated twice. */
#define SBC_COMPARE(a, b) (((a) > (b)) - ((a) < (b)))

/* A binary search: how many of `count` items come first and satisfy `is_before`, an expression in
 * the index `i`. That is also the index of the first one that does not. */
#define SBC_BISECT(i, count, is_before)                                                            \
    __extension__({                                                                                \
        size_t low_ = 0;                                                                           \
        for (size_t high_ = (count); low_ < high_;) {                                              \
            size_t i = low_ + (high_ - low_) / 2;                                                  \
            if (is_before)                                                                         \
                low_ = (i) + 1;                                                                    \
            else                                                                                   \
                high_ = i;                                                                         \
        }                                                                                          \
        low_;                                                                                      \
    })

/* These also sort structures by their first member. */
static inline int sbc_compare_uint32(const void *a, const void *b)
{
    return SBC_COMPARE(*(const uint32_t *)a, *(const uint32_t *)b);
}

static inline int sbc_compare_uint64(const void *a, const void *b)
{
    return SBC_COMPARE(*(const uint64_t *)a, *(const uint64_t *)b);
}
