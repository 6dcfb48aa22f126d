#include "numeric/francis.h"

#include "base/compare.h"
#include "base/scratch.h"
#include "base/wide.h"

#include <float.h>
#include <stddef.h>
#include <string.h>

enum {
    SWEEPS_FOR_AN_EIGENVALUE = 60, /* two or three are usual */
    SWEEPS_TO_A_STRAY_SHIFT = 10,  /* which breaks the symmetry that can stall the iteration */
    MOST_BALANCING_PASSES = 20,
};

typedef struct {
    double *entries;
    ptrdiff_t size;
} Square;

static double *at(Square square, int row, int column) {
    return square.entries + row * square.size + column;
}

/* A variable that feels no other, or that none feels, has its own eigenvalue. Taking those out is
 * exact, while iterating on a long chain would lose all digits. Returns the matrix of the rest. */
static Square isolate(Square square, double *pairs) {
    int size = (int)square.size;
    SCRATCH_OF(int, links,
               2 * size); /* of each row and then each column; negative once it is out */
    memset(links, 0, 2 * (size_t)size * sizeof(int));
    for (int row = 0; row < size; row++) {
        for (int column = 0; column < size; column++) {
            int is_link = row != column && *at(square, row, column) != 0;
            links[row] += is_link;
            links[size + column] += is_link;
        }
    }
    int left = size;
    for (int before = 0; before != left;) {
        before = left;
        for (int place = 0; place < size; place++) {
            if (links[place] < 0 || (links[place] && links[size + place])) {
                continue;
            }
            links[place] = -1;
            left--;
            pairs[2 * left] = *at(square, place, place);
            pairs[2 * left + 1] = 0;
            for (int other = 0; other < size; other++) {
                links[other] -= *at(square, other, place) != 0;
                links[size + other] -= *at(square, place, other) != 0;
            }
        }
    }
    double *next = square.entries;
    for (int cell = 0; left < size && cell < size * size; cell++) {
        if (links[cell / size] >= 0 && links[cell % size] >= 0) {
            *next++ = square.entries[cell];
        }
    }
    return (Square){square.entries, left};
}

/* Scales by powers of two until each row is about as large as its column (Parlett and Reinsch). */
static void balance(Square square) {
    bool changed = true;
    for (int pass = 0; changed && pass < MOST_BALANCING_PASSES; pass++) {
        changed = false;
        for (int place = 0; place < square.size; place++) {
            double across = 0;
            double down = 0;
            for (int other = 0; other < square.size; other++) {
                across += fabs(*at(square, place, other));
                down += fabs(*at(square, other, place));
            }
            double factor =
                across > 0 && down > 0 ? ldexp(1, (ilogb(across) - ilogb(down)) / 2) : 1;
            double share = 1 / factor;
            changed |= factor != 1;
            for (int other = 0; factor != 1 && other < square.size; other++) {
                *at(square, place, other) *= share;
                *at(square, other, place) *= factor;
            }
        }
    }
}

/* By Householder reflections I − v·vᵀ/half. Each row meets both sides of one in a single visit. */
WIDE_FUNCTION static void reduce_to_hessenberg(Square square) {
    int size = (int)square.size;
    SCRATCH(normal, size);
    SCRATCH(sums, size);
    for (int first = 1; first + 1 < size; first++) {
        int count = size - first;
        for (int row = 0; row < count; row++) {
            normal[row] = *at(square, first + row, first - 1);
            *at(square, first + row, first - 1) = sums[row] = 0;
        }
        double tail = wide_dot(normal + 1, normal + 1, count - 1);
        if (tail < DBL_MIN / DBL_EPSILON) {
            *at(square, first, first - 1) = normal[0];
            continue;
        }
        double length = copysign(sqrt(tail + normal[0] * normal[0]), normal[0]);
        *at(square, first, first - 1) = -length;
        normal[0] += length;
        double share = -1 / (length * normal[0]);
        for (int row = 0; row < count; row++) {
            wide_add_multiple(sums, share * normal[row], at(square, first + row, first), count);
        }
        for (int row = 0; row < size; row++) {
            double *own = at(square, row, first);
            if (row >= first) {
                wide_add_multiple(own, normal[row - first], sums, count);
            }
            wide_add_multiple(own, share * wide_dot(own, normal, count), normal, count);
        }
    }
}

/* I − pull·(1, tail)ᵀ, on three rows or columns. */
typedef struct {
    double pull[3];
    double tail[2];
} Reflection;

/* That which turns `bulge` into its first entry, which is updated. */
static inline Reflection reflect(double *bulge) {
    double length =
        copysign(sqrt(bulge[0] * bulge[0] + bulge[1] * bulge[1] + bulge[2] * bulge[2]), bulge[0]);
    if (length == 0) {
        return (Reflection){0};
    }
    double head = bulge[0] + length;
    bulge[0] = -length;
    Wide pull = (Wide){head, bulge[1], bulge[2], 0} / length;
    double share = 1 / head;
    return (Reflection){{pull[0], pull[1], pull[2]}, {bulge[1] * share, bulge[2] * share}};
}

/* With only two rows left, the third is the second again, and its parts of the reflection are 0. */
static inline __attribute__((always_inline)) void
reflect_rows(double *first, double *second, double *third, int count, Reflection by) {
    int place = 0;
    for (; place + WIDE_COUNT <= count; place += WIDE_COUNT) {
        Wide *rows[] = {(Wide *)(first + place), (Wide *)(second + place), (Wide *)(third + place)};
        Wide sum = *rows[0] + by.tail[0] * *rows[1] + by.tail[1] * *rows[2];
        *rows[0] -= by.pull[0] * sum;
        *rows[1] -= by.pull[1] * sum;
        *rows[2] -= by.pull[2] * sum;
    }
    for (; place < count; place++) {
        double sum = first[place] + by.tail[0] * second[place] + by.tail[1] * third[place];
        first[place] -= by.pull[0] * sum;
        second[place] -= by.pull[1] * sum;
        third[place] -= by.pull[2] * sum;
    }
}

/* `columns_left` is the room from `own` to the end of its row. */
static inline __attribute__((always_inline)) void
reflect_columns(double *own, ptrdiff_t stride, int count, int columns_left, Reflection by) {
    Wide pull = {by.pull[0], by.pull[1], by.pull[2], 0};
    if (columns_left >= WIDE_COUNT) {
#pragma GCC unroll 2
        for (int row = 0; row < count; row++, own += stride) {
            *(Wide *)own -= (own[0] + by.tail[0] * own[1] + by.tail[1] * own[2]) * pull;
        }
        return;
    }
    int third = columns_left > 2 ? 2 : 1;
    for (int row = 0; row < count; row++, own += stride) {
        double sum = own[0] + by.tail[0] * own[1] + by.tail[1] * own[third];
        own[0] -= by.pull[0] * sum;
        own[1] -= by.pull[1] * sum;
        own[third] -= by.pull[2] * sum;
    }
}

/* The eigenvalues of a 2×2 matrix with this diagonal, and this product of its other entries. */
typedef struct {
    double diagonal[2];
    double loop;
} Shifts;

/* Chases their bulge down the block from `low` to `high`. The differences are taken first, which
 * keeps the digits where many eigenvalues are equal. */
WIDE_FUNCTION static void sweep(Square square, int low, int high, Shifts shifts) {
    double first = *at(square, low, low) - shifts.diagonal[0];
    double second = *at(square, low, low) - shifts.diagonal[1];
    double below = *at(square, low + 1, low);
    double bulge[3] = {first * second - shifts.loop + *at(square, low, low + 1) * below,
                       below * (first + (*at(square, low + 1, low + 1) - shifts.diagonal[1])),
                       below * *at(square, low + 2, low + 1)};
    for (int top = low; top < high; top++) {
        int last = top + 2 > high ? high : top + 2;
        for (int row = top; top > low && row < top + 3; row++) {
            bulge[row - top] = row <= last ? *at(square, row, top - 1) : 0;
        }
        Reflection by = reflect(bulge);
        for (int row = top; top > low && row <= last; row++) {
            *at(square, row, top - 1) = row == top ? bulge[0] : 0;
        }
        reflect_rows(at(square, top, top), at(square, top + 1, top), at(square, last, top),
                     high - top + 1, by);
        reflect_columns(at(square, low, top), square.size,
                        (top + 3 > high ? high : top + 3) - low + 1, (int)square.size - top, by);
    }
}

static void eigenvalues_of_corner(Square square, int first, double *pairs) {
    double last = *at(square, first + 1, first + 1);
    double half_gap = (*at(square, first, first) - last) / 2;
    double loop = *at(square, first, first + 1) * *at(square, first + 1, first);
    double discriminant = half_gap * half_gap + loop;
    double root = sqrt(fabs(discriminant));
    double outer = half_gap + copysign(root, half_gap);
    bool is_real = discriminant >= 0;
    pairs[0] = last + (is_real ? outer : half_gap);
    pairs[1] = is_real ? 0 : root;
    pairs[2] = is_real && outer != 0 ? last - loop / outer : pairs[0];
    pairs[3] = is_real ? 0 : -root;
}

/* The top of the block that ends at `high`: the entry left of it is lost in rounding. */
static int find_block(Square square, int high, double norm) {
    int low = high;
    for (; low > 0; low--) {
        double beside = fabs(*at(square, low - 1, low - 1)) + fabs(*at(square, low, low));
        if (fabs(*at(square, low, low - 1)) <= DBL_EPSILON * larger(beside, norm / 16)) {
            *at(square, low, low - 1) = 0;
            break;
        }
    }
    return low;
}

static bool iterate(Square square, double *pairs) {
    double norm = longest(square.entries, (int)(square.size * square.size));
    int sweeps = 0;
    for (int high = (int)square.size - 1; high >= 0 && sweeps < SWEEPS_FOR_AN_EIGENVALUE;) {
        int low = find_block(square, high, norm);
        double last = *at(square, high, high);
        if (low == high) {
            pairs[2 * low] = last;
            pairs[2 * low + 1] = 0;
        } else if (low + 1 == high) {
            eigenvalues_of_corner(square, low, pairs + 2 * (ptrdiff_t)low);
        } else if (++sweeps % SWEEPS_TO_A_STRAY_SHIFT == 0) {
            double stray =
                fabs(*at(square, high, high - 1)) + fabs(*at(square, high - 1, high - 2));
            double beside = last + 0.75 * stray;
            sweep(square, low, high, (Shifts){{beside, beside}, -0.4375 * stray * stray});
        } else {
            double loop = *at(square, high, high - 1) * *at(square, high - 1, high);
            sweep(square, low, high, (Shifts){{*at(square, high - 1, high - 1), last}, loop});
        }
        sweeps = low + 1 >= high ? 0 : sweeps;
        high = low + 1 >= high ? low - 1 : high;
    }
    return sweeps == 0;
}

bool francis_eigenvalues(double *matrix, int size, double *pairs) {
    Square square = {.size = size};
    square.entries = matrix;
    square = isolate(square, pairs);
    int left = (int)square.size;
    balance(square);
    /* Near 1, no square of an entry that matters can overflow or underflow. */
    double unit = left ? ldexp(1, ilogb(larger(longest(matrix, left * left), DBL_MIN))) : 1;
    double share = 1 / unit;
    for (int cell = 0; cell < left * left; cell++) {
        matrix[cell] *= share;
    }
    reduce_to_hessenberg(square);
    bool found = iterate(square, pairs);
    for (int part = 0; found && part < 2 * left; part++) {
        pairs[part] *= unit;
    }
    return found;
}
