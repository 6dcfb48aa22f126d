#include "classify/course.h"

#include "classify/instance.h"

#include <string.h>

/* Below these, rounding is as large as the error of a step. */
static const double tightest_for_evidence = 1e-11;
static const double tightest_for_amplitude = 1e-13;

void course_allocate(Course *course, int count, Arena *arena) {
    course->place.point = arena_allocate(arena, 2 * (size_t)count, sizeof(double));
    course->place.debts = arena_allocate(arena, count, sizeof(int));
    course->left_at.debts = arena_allocate(arena, count, sizeof(int));
    course->left_at.point = arena_allocate(arena, 2 * (size_t)count, sizeof(double));
}

static void clear_tangent(const Instance *instance, Place *place) {
    memset(place->point + instance->count, 0, instance->count * sizeof(double));
}

void course_begin(Instance *instance) {
    Course *course = &instance->course;
    *course = (Course){.place = {.point = course->place.point, .debts = course->place.debts},
                       .tolerance = instance->solver->tolerance,
                       .tightening = 1,
                       .ceiling = INFINITY,
                       .left_at = course->left_at};
    memset(course->place.debts, 0, instance->count * sizeof(int));
    clear_tangent(instance, &course->place);
}

void course_mark(Instance *instance, const Burst *burst, int row) {
    Place *place = &instance->course.place;
    place->time = burst_time(burst, row);
    place->step = *lane_at(burst->lane, LANE_STEP);
    burst_point(burst, instance, row, place->point);
    /* The lane's own tangent is the record's last, rescaled. */
    for (int index = instance->count; index < 2 * instance->count; index++) {
        place->point[index] = !burst->has_tangent  ? 0
                              : row == BURST_STEPS ? *lane_at(burst->lane, LANE_STATE + index)
                                                   : lane_value(burst->lane, row, index);
    }
}

static void swap_places(Course *course) {
    Place held = course->place;
    course->place = course->left_at;
    course->left_at = held;
    course->moved = true;
}

void course_detour(Instance *instance, const Burst *burst, Detour detour, const double *point,
                   double steps) {
    Course *course = &instance->course;
    if (course->detour == DETOUR_NONE) {
        course_mark(instance, burst, BURST_STEPS);
        swap_places(course);
        course->detour_time = instance->section.crossed_at;
        course->detour_step = instance->section.crossing_step;
    }
    memcpy(course->place.debts, course->left_at.debts, instance->count * sizeof(int));
    course->place.time = course->detour_time;
    course->place.step = course->detour_step;
    memcpy(course->place.point, point, instance->count * sizeof(double));
    clear_tangent(instance, &course->place);
    course->place.has_tangent = detour == DETOUR_SHOT;
    course->moved = true;
    course->detour = detour;
    course->detour_steps_left = steps + 4 * BURST_STEPS;
    section_start_lap(instance, course->place.time, point);
}

void course_resume(Instance *instance) {
    swap_places(&instance->course);
    instance->course.detour = DETOUR_NONE;
    section_abandon_lap(instance);
    returns_forget(instance);
}

void course_set_tolerance(Instance *instance, double amplitude) {
    double usual = instance->solver->tolerance * instance->course.tightening;
    instance->course.tolerance =
        smaller(usual, larger(usual * larger(10 * amplitude, 1e-4), tightest_for_amplitude));
}

bool course_tighten(Instance *instance, double factor) {
    Course *course = &instance->course;
    double usual = instance->solver->tolerance * course->tightening;
    if (instance->solver->step > 0 || usual <= 1.01 * tightest_for_evidence) {
        return false;
    }
    double change = larger(1 / factor, tightest_for_evidence / usual);
    course->tightening *= change;
    course_set_tolerance(instance, instance->returns.amplitude);
    return true;
}
