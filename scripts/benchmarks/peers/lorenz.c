/* The ceiling: RK4 for the Lorenz system alone, written by hand on DEPTH interleaved vectors, with
 * no checks. The two parameters are rho and sigma. */
#include "job.h"

#include <math.h>

#ifndef DEPTH
#define DEPTH 2
#endif

#if defined(__AVX512F__)
#define WIDTH 8
#elif defined(__AVX__)
#define WIDTH 4
#else
#define WIDTH 2
#endif

/* The vectors of a block stay in the first-level cache, and DEPTH of them step at once. */
enum {
    BLOCK = 12
};

#define UNROLLED _Pragma("GCC unroll 8")

typedef double Vector __attribute__((vector_size(WIDTH * sizeof(double))));

typedef struct {
    Vector x, y, z;
} Point;

static inline Point slope_at(Point p, Vector rho, Vector sigma) {
    return (Point){sigma * (p.y - p.x), p.x * (rho - p.z) - p.y, p.x * p.y - 8.0 / 3 * p.z};
}

static inline Point moved(Point p, double h, Point slope) {
    return (Point){p.x + h * slope.x, p.y + h * slope.y, p.z + h * slope.z};
}

/* Each stage is taken for every vector before the next, so that their latencies overlap. */
static inline void step(Point *points, const Vector *rho, const Vector *sigma, double h) {
    const double reach[] = {h / 2, h / 2, h, 0};
    const double weight[] = {h / 6, h / 3, h / 3, h / 6};
    Point probe[DEPTH];
    Point origin[DEPTH];
    UNROLLED for (int v = 0; v < DEPTH; v++) {
        probe[v] = origin[v] = points[v];
    }
    UNROLLED for (int stage = 0; stage < 4; stage++) {
        UNROLLED for (int v = 0; v < DEPTH; v++) {
            Point slope = slope_at(probe[v], rho[v], sigma[v]);
            points[v] = moved(points[v], weight[stage], slope);
            probe[v] = moved(origin[v], reach[stage], slope);
        }
    }
}

static void integrate_block(const Job *job, long first, long count) {
    Point points[BLOCK] = {0};
    Vector rho[BLOCK] = {0};
    Vector sigma[BLOCK] = {0};
    for (long i = 0; i < count; i++) {
        rho[i / WIDTH][i % WIDTH] = job->parameters[2 * (first + i)];
        sigma[i / WIDTH][i % WIDTH] = job->parameters[2 * (first + i) + 1];
        points[i / WIDTH].x[i % WIDTH] = job->start[0];
        points[i / WIDTH].y[i % WIDTH] = job->start[1];
        points[i / WIDTH].z[i % WIDTH] = job->start[2];
    }
    double h = job->settings.step;
    for (long left = lround(job->settings.end / h); left > 0; left--) {
#pragma GCC unroll 1
        for (int v = 0; v < BLOCK; v += DEPTH) {
            step(points + v, rho + v, sigma + v, h);
        }
    }
    for (long i = 0; i < count; i++) {
        Point p = points[i / WIDTH];
        double state[] = {p.x[i % WIDTH], p.y[i % WIDTH], p.z[i % WIDTH]};
        range_start(job->ranges + 6 * (first + i), state, 3);
    }
}

static void integrate(const Job *job) {
    long total = (long)job->settings.count;
    long lanes = (long)BLOCK * WIDTH;
    for (long first = 0; first < total; first += lanes) {
        integrate_block(job, first, total - first < lanes ? total - first : lanes);
    }
}

int main(int count, char **words) {
    return job_main(count, words, integrate);
}
