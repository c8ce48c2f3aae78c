/* Prints the header's numbers and layouts, for comparison with tests/abi.txt, and
 * compiles only while the functions keep their types. Both may grow, and never change. */
#include <stdio.h>

#include "../../include/uvgcd.h"

#define NUMBER(name) printf("number %s %ld\n", #name, (long)name)
#define FIELD(type, name) printf("field %s %s %zu %zu\n", #type, #name, offsetof(type, name), sizeof(((type *)0)->name))
#define TYPE(function, result, ...) _Static_assert(_Generic(&function, result(*)(__VA_ARGS__): 1, default: 0), #function)

#define POLY const double *, size_t
#define POLYS size_t, const double *const *, const size_t *
#define OPTIONS const uvgcd_options *
#define SOLVER uvgcd_solver *

TYPE(uvgcd_version, int32_t, void);
TYPE(uvgcd_kernels, const char *, void);
TYPE(uvgcd_strerror, const char *, int32_t);
TYPE(uvgcd_gcd, int32_t, POLY, POLY, OPTIONS, double *, double *, double *, uvgcd_info *);
TYPE(uvgcd_solver_create, int32_t, SOLVER *);
TYPE(uvgcd_solver_destroy, int32_t, SOLVER);
TYPE(uvgcd_solver_interrupt, int32_t, SOLVER);
TYPE(uvgcd_solver_error, int32_t, SOLVER, uvgcd_error *);
TYPE(uvgcd_solver_set_progress, int32_t, SOLVER, int (*)(const uvgcd_progress *), void *);
TYPE(uvgcd_solver_gcd, int32_t, SOLVER, POLY, POLY, OPTIONS, double *, double *, double *, uvgcd_info *);
TYPE(uvgcd_gcd_many, int32_t, SOLVER, POLYS, OPTIONS, double *, double *const *, size_t *, uvgcd_info *);
TYPE(uvgcd_distances, int32_t, SOLVER, POLYS, OPTIONS, double *, size_t *);
TYPE(uvgcd_lcm, int32_t, SOLVER, POLYS, OPTIONS, double *, size_t *);
TYPE(uvgcd_cancel, int32_t, SOLVER, POLY, POLY, OPTIONS, double *, size_t *, double *, size_t *);
TYPE(uvgcd_roots, int32_t, SOLVER, POLY, OPTIONS, double *, size_t *, size_t *, double *, double *);
TYPE(uvgcd_partial_fractions, int32_t, SOLVER, POLY, POLY, OPTIONS, double *, size_t *, size_t *, double *, double *, size_t *);
TYPE(uvgcd_gcd_batch, int32_t, SOLVER, size_t, const double *, const size_t *, const double *, const size_t *, OPTIONS,
     double *, double *, double *, size_t *, double *, double *, int32_t *);
TYPE(uvgcd_partial_fractions_z, int32_t, SOLVER, POLY, POLY, OPTIONS, double *, size_t *, size_t *, double *, double *, size_t *);
TYPE(uvgcd_evaluate, int32_t, SOLVER, const double *, const size_t *, size_t, const double *, POLY, POLY, double *);
TYPE(uvgcd_evaluate_z, int32_t, SOLVER, const double *, const size_t *, size_t, const double *, POLY, POLY, double *);
TYPE(uvgcd_divide, int32_t, SOLVER, POLY, POLY, OPTIONS, double *, size_t *, double *);
TYPE(uvgcd_bezout, int32_t, SOLVER, POLY, POLY, POLY, OPTIONS, double *, size_t *, double *, size_t *);
TYPE(uvgcd_roots_batch, int32_t, SOLVER, size_t, const double *, const size_t *, OPTIONS, double *, size_t *, size_t *,
     double *, double *, int32_t *);
TYPE(uvgcd_radii, int32_t, SOLVER, POLY, OPTIONS, const double *, const size_t *, size_t, double *);
TYPE(uvgcd_cancel_many, int32_t, SOLVER, size_t, const double *const *, const size_t *, OPTIONS, double *const *, size_t *);
TYPE(uvgcd_convert, int32_t, SOLVER, POLY, OPTIONS, int64_t, double, double, double *);
TYPE(uvgcd_solver_warning, int32_t, SOLVER, uvgcd_warning *);

int main(void) {
    NUMBER(UVGCD_VERSION_MAJOR);
    NUMBER(UVGCD_MAX_DEGREE);
    NUMBER(UVGCD_MAX_POLYNOMIALS);
    NUMBER(UVGCD_MAX_BATCH);
    NUMBER(UVGCD_ANY_DEGREE);
    NUMBER(UVGCD_OK);
    NUMBER(UVGCD_ERROR_NULL);
    NUMBER(UVGCD_ERROR_EMPTY);
    NUMBER(UVGCD_ERROR_NOT_FINITE);
    NUMBER(UVGCD_ERROR_ZERO);
    NUMBER(UVGCD_ERROR_TOLERANCE);
    NUMBER(UVGCD_ERROR_DEGREE);
    NUMBER(UVGCD_ERROR_WEIGHTS);
    NUMBER(UVGCD_ERROR_OPTION);
    NUMBER(UVGCD_ERROR_STRUCT_SIZE);
    NUMBER(UVGCD_ERROR_TOO_LARGE);
    NUMBER(UVGCD_ERROR_MEMORY);
    NUMBER(UVGCD_ERROR_RANGE);
    NUMBER(UVGCD_ERROR_HANDLE);
    NUMBER(UVGCD_ERROR_BUSY);
    NUMBER(UVGCD_ERROR_INTERRUPTED);
    NUMBER(UVGCD_ERROR_FORKED);
    NUMBER(UVGCD_ERROR_BATCH);
    NUMBER(UVGCD_ERROR_INTERNAL);
    NUMBER(UVGCD_NORM_ENVELOPE);
    NUMBER(UVGCD_NORM_RELATIVE);
    NUMBER(UVGCD_NORM_ABSOLUTE);
    NUMBER(UVGCD_FLAG_AUTO_TOL);
    NUMBER(UVGCD_FLAG_COMPLEX);
    FIELD(uvgcd_options, size);
    FIELD(uvgcd_options, tol);
    FIELD(uvgcd_options, norm);
    FIELD(uvgcd_options, flags);
    FIELD(uvgcd_options, degree);
    FIELD(uvgcd_options, weights);
    FIELD(uvgcd_options, memory_limit);
    FIELD(uvgcd_options, threads);
    FIELD(uvgcd_info, size);
    FIELD(uvgcd_info, degree);
    FIELD(uvgcd_info, distance);
    FIELD(uvgcd_info, condition);
    FIELD(uvgcd_info, v_count);
    FIELD(uvgcd_info, w_count);
    FIELD(uvgcd_error, size);
    FIELD(uvgcd_error, item);
    FIELD(uvgcd_error, polynomial);
    FIELD(uvgcd_error, index);
    FIELD(uvgcd_error, message);
    FIELD(uvgcd_error, reason);
    FIELD(uvgcd_progress, size);
    FIELD(uvgcd_progress, done);
    FIELD(uvgcd_progress, total);
    FIELD(uvgcd_progress, user_data);
    NUMBER(UVGCD_ERROR_NOT_DIVISIBLE);
    NUMBER(UVGCD_BASIS_POWER);
    NUMBER(UVGCD_BASIS_CHEBYSHEV);
    NUMBER(UVGCD_BASIS_BERNSTEIN);
    NUMBER(UVGCD_FLAG_LITERAL_TOL);
    NUMBER(UVGCD_FLAG_SINGLE);
    NUMBER(UVGCD_FLAG_REAL_ARRAYS);
    FIELD(uvgcd_options, interval);
    FIELD(uvgcd_options, verdicts);
    FIELD(uvgcd_options, basis);
    FIELD(uvgcd_info, verdict);
    FIELD(uvgcd_verdict, clear);
    FIELD(uvgcd_verdict, declined);
    FIELD(uvgcd_verdict, declined_distance);
    FIELD(uvgcd_verdict, lower_bound);
    NUMBER(UVGCD_MAX_DIGITS);
    NUMBER(UVGCD_MAX_TOTAL_DIGITS);
    NUMBER(UVGCD_ERROR_SYNTAX);
    NUMBER(UVGCD_FLAG_EXACT);
    NUMBER(UVGCD_FLAG_INEXACT);
    FIELD(uvgcd_options, text);
    NUMBER(UVGCD_BASIS_LEGENDRE);
    NUMBER(UVGCD_MERGE_MEAN);
    NUMBER(UVGCD_MERGE_MIN);
    NUMBER(UVGCD_MERGE_MAX);
    NUMBER(UVGCD_TIME_UNKNOWN);
    NUMBER(UVGCD_TIME_CONTINUOUS);
    NUMBER(UVGCD_TIME_SAMPLED);
    FIELD(uvgcd_options, merge_distance);
    FIELD(uvgcd_options, merge_to);
    FIELD(uvgcd_options, time);
    NUMBER(UVGCD_MAX_STATES);
    NUMBER(UVGCD_MAX_ROOTS);
    NUMBER(UVGCD_PRECISION_DOUBLE);
    NUMBER(UVGCD_PRECISION_SINGLE);
    NUMBER(UVGCD_PRECISION_LONG);
    FIELD(uvgcd_options, precisions);
    FIELD(uvgcd_options, report);
    FIELD(uvgcd_report, size);
    FIELD(uvgcd_report, removed);
    FIELD(uvgcd_report, removed_count);
    FIELD(uvgcd_report, distance);
    FIELD(uvgcd_warning, size);
    FIELD(uvgcd_warning, item);
    FIELD(uvgcd_warning, count);
    FIELD(uvgcd_warning, tol);
    FIELD(uvgcd_warning, message);
    return 0;
}
