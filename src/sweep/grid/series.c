#include "sweep/grid/series.h"

#include "base/memory.h"

#include <math.h>

enum {
    LONGEST_TABULATED = 8192,
    EXACT_POWERS_OF_TEN = 22, /* 1e22 is the last that a double holds exactly */
    ROUND_DIGITS = 6,
};

static const double LARGEST_EXACT_WHOLE = 0x1p53;
static const double LOG_ROUNDING = 1e-14; /* bounds the relative error of a log point */

/* With whole ends, a point is one quotient of exact numbers, and so is correctly rounded. */
static void find_scale(ValueSeries *series) {
    double intervals = (double)(series->count - 1);
    double scale = 1;
    for (int digits = 0; digits <= EXACT_POWERS_OF_TEN; digits++) {
        double from = rint(series->from * scale);
        double to = rint(series->to * scale);
        bool are_exact = fmax(fabs(from), fabs(to)) * intervals < LARGEST_EXACT_WHOLE &&
                         fma(scale, intervals, -(scale * intervals)) == 0;
        if (are_exact && from / scale == series->from && to / scale == series->to) {
            series->scaled_from = from;
            series->scaled_to = to;
            series->scale = scale;
            return;
        }
        scale *= 10;
    }
}

static double linear_point(const ValueSeries *series, double before, double after) {
    if (series->scale != 0) {
        return (series->scaled_from * after + series->scaled_to * before) /
               (series->scale * (before + after));
    }
    long double total = before + after;
    return (double)(series->from * (after / total) + series->to * (before / total));
}

static double log_point(const ValueSeries *series, double before, double after) {
    double exponent = (series->log_from * after + series->log_to * before) / (before + after);
    double value = pow(10, exponent);
    double digits = ROUND_DIGITS - floor(exponent);
    if (fabs(digits) <= EXACT_POWERS_OF_TEN) {
        double scale = pow(10, fabs(digits));
        double round = digits > 0 ? rint(value * scale) / scale : rint(value / scale) * scale;
        value = fabs(round - value) <= LOG_ROUNDING * value ? round : value;
    }
    return copysign(value, series->from);
}

/* Also turns -0 into 0. */
static double within_ends(const ValueSeries *series, double value) {
    double least = series->from < series->to ? series->from : series->to;
    double greatest = series->from < series->to ? series->to : series->from;
    return value < least ? least : value > greatest ? greatest : value + 0.0;
}

double series_value(const ValueSeries *series, uint64_t point) {
    if (series->values) {
        return series->values[point];
    }
    if (point == 0 || point == series->count - 1) {
        return point ? series->to : series->from;
    }
    double before = (double)point;
    double after = (double)(series->count - 1 - point);
    return within_ends(series, series->logarithmic ? log_point(series, before, after)
                                                   : linear_point(series, before, after));
}

double series_draw(const ValueSeries *series, double share) {
    if (series->logarithmic) {
        double exponent = series->log_from * (1 - share) + series->log_to * share;
        return within_ends(series, copysign(pow(10, exponent), series->from));
    }
    return within_ends(series, series->from * (1 - share) + series->to * share);
}

ValueSeries series_range(double from, double to, uint64_t count, bool logarithmic) {
    ValueSeries series = {.logarithmic = logarithmic, .from = from, .to = to, .count = count};
    if (logarithmic) {
        series.log_from = log10(fabs(from));
        series.log_to = log10(fabs(to));
    } else if (count > 1) {
        find_scale(&series);
    }
    if (count && count <= LONGEST_TABULATED) {
        double *values = memory_allocate(count, sizeof(double));
        for (uint64_t point = 0; point < count; point++) {
            values[point] = series_value(&series, point);
        }
        series.values = values;
    }
    return series;
}

ValueSeries series_list(double *values, uint64_t count) {
    ValueSeries series = {.is_listed = true, .from = values[0], .to = values[0], .count = count};
    series.values = values;
    for (uint64_t point = 1; point < count; point++) {
        series.from = fmin(series.from, values[point]);
        series.to = fmax(series.to, values[point]);
    }
    return series;
}

bool series_has_zero(const ValueSeries *series) {
    if (fmin(series->from, series->to) > 0 || fmax(series->from, series->to) < 0) {
        return false;
    }
    uint64_t first = 0;
    uint64_t last = series->count - 1;
    if (!series->values && series->from != series->to) {
        double share = series->from / 2 / (series->from / 2 - series->to / 2);
        first = last = share >= 0 && share <= 1 ? (uint64_t)rint(share * (double)last) : 0;
    }
    for (uint64_t point = first; point <= last; point++) {
        if (series_value(series, point) == 0) {
            return true;
        }
    }
    return false;
}
