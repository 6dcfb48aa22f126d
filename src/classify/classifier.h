/* Keeps the observations of one path, and hands them to the outcome tests. */
#ifndef ECOSWEEP_CLASSIFY_CLASSIFIER_H
#define ECOSWEEP_CLASSIFY_CLASSIFIER_H

#include "classify/verdict.h"
#include "dynamics/request.h"
#include "dynamics/segment.h"

typedef struct Classifier Classifier;

/* Its memory is the arena's, and all that it is given must outlive it. */
Classifier *classifier_create(const Dynamics *dynamics, const Stepping *stepping, Verdict *verdict,
                              RequestServer server, Arena *arena);

/* Silences every outcome test but those whose names occur in `names`, to try them alone. */
void classifier_keep_only(Classifier *classifier, const char *names);

/* For a new instance; and for a path that goes on afresh, with the tolerance that it had. */
void classifier_begin(Classifier *classifier);
void classifier_restart(Classifier *classifier);

/* Call when the path goes on in another lane. */
void classifier_change_lane(Classifier *classifier);

/* Each of these is true if a test has written the verdict. */

/* For a start whose rates are tiny. */
bool classifier_check_start(Classifier *classifier, const double *point, double time_scale);

/* For every segment. */
bool classifier_observe(Classifier *classifier, const Segment *segment);

/* For segments on the path, at growing gaps. */
bool classifier_check(Classifier *classifier, const Segment *segment);

/* For a path whose steps hardly move t, or that `is_stuck` for good. */
bool classifier_explain_stall(Classifier *classifier, const Segment *segment, bool is_stuck);

/* Writes the verdict `undecided`, with the reason that fits what has been seen. */
void classifier_give_up(Classifier *classifier, double time);

/* How many of the next segments need only their crossings kept. Each that is skimmed goes to the
 * second; and their summary to the third, before the next segment is observed. */
int classifier_segments_to_skim(const Classifier *classifier);
void classifier_skim(Classifier *classifier, const Segment *segment);
void classifier_add_skimmed(Classifier *classifier, const Summary *summary);

/* For a trial that cannot go on. */
void classifier_abandon_trial(Classifier *classifier, const Segment *segment);

/* Whether some variable has been reaching new heights up to this time. */
bool classifier_sees_growth(const Classifier *classifier, double time);

/* For an irregular path whose end time comes too soon to name it: the time up to which it need not
 * be watched. Else 0. */
double classifier_idle_until(const Classifier *classifier);

/* Whether the path has come back several times, and never to the same place. */
bool classifier_sees_no_repeat(const Classifier *classifier);

#endif
