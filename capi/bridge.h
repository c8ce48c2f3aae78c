/* What the C and Go halves of the library share. entry.c defines the public
 * functions, which pack their arguments and enter Go under host.c's guard. */
#ifndef UVGCD_BRIDGE_H
#define UVGCD_BRIDGE_H

#ifdef _WIN32
#define UVGCD_API __declspec(dllexport)
#endif
#include "../include/uvgcd.h"

/* The arguments of any public function; those that it lacks are zero. Handles and
 * user data travel as integers, since Go rejects pointers that point at nothing. */
typedef struct {
    uintptr_t solver;
    const uvgcd_options *options;
    size_t count;
    const double *const *polys;
    const size_t *counts;

    double *result; /* u, the distances, the LCM, the quotient, the polynomial part, the radii or the values */
    size_t *result_count;
    double *const *cofactors;
    size_t *cofactor_counts;
    uvgcd_info *info;
    double *roots, *residues;
    size_t *multiplicities, *root_count;
    double *distance, *condition;
    int in_z; /* an expansion is in powers of 1/z */
    int64_t basis; /* that a conversion leads to */
    double shift, scale;
    size_t states, outputs; /* of a model, whose arrays are the polys */

    const double *poles_in, *residues_in; /* an expansion to evaluate, with count poles; or roots, for their radii */
    const size_t *multiplicities_in;

    const size_t *q_counts; /* in a batch, where counts are those of the ps */
    uvgcd_status *statuses;

    uvgcd_error *error;
    uvgcd_warning *warning;
    uvgcd_progress_callback callback;
    uintptr_t user_data;
} arguments;

typedef uvgcd_status operation(arguments *);

extern operation goKernels, goCreate, goDestroy, goInterrupt, goError, goWarning, goSetProgress;
extern operation goGCD, goDistances, goLCM, goCancel, goRoots, goRadii, goPartialFractions, goEvaluate;
extern operation goConvert, goDivide, goBezout, goGCDBatch, goRootsBatch;
extern operation goDeconvolve, goCancelStateSpace, goStateSpaceRoots, goExpandStateSpace, goCancelZPK, goExpandZPK;

/* Runs a Go operation, if this process can, with the floating-point mode and the signal mask that Go needs. */
uvgcd_status uvgcdGuard(operation *run, arguments *args);

/* Lets the host's signals in, and calls it back in its own floating-point mode. The callback may be NULL. */
int uvgcdReport(uvgcd_progress_callback callback, uintptr_t user_data, size_t done, size_t total);

#endif
