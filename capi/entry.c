/* The public functions. */
#include "bridge.h"

int32_t uvgcd_version(void) { return UVGCD_VERSION; }

const char *uvgcd_kernels(void) {
    static const char *const names[] = {"portable", "avx2", "avx512", "neon"};
    arguments args = {.count = 0};
    return uvgcdGuard(goKernels, &args) == UVGCD_OK ? names[args.count] : "unknown";
}

const char *uvgcd_strerror(uvgcd_status status) {
    static const char *const messages[] = {
        [UVGCD_OK] = "success",
        [UVGCD_ERROR_NULL] = "a required pointer is NULL",
        [UVGCD_ERROR_EMPTY] = "a polynomial has no coefficients, or there are too few polynomials",
        [UVGCD_ERROR_NOT_FINITE] = "a coefficient is NaN or infinite",
        [UVGCD_ERROR_ZERO] = "the zero polynomial is not allowed here",
        [UVGCD_ERROR_TOLERANCE] = "the tolerance is negative, not finite, or not usable here",
        [UVGCD_ERROR_DEGREE] = "the degree is out of range, out of reach, or not usable here",
        [UVGCD_ERROR_WEIGHTS] = "a weight is not positive, or weights are not usable here",
        [UVGCD_ERROR_OPTION] = "the norm, the basis, the interval or a flag is invalid, or not usable here",
        [UVGCD_ERROR_STRUCT_SIZE] = "a struct's size field is wrong; set it with the struct's _INIT macro",
        [UVGCD_ERROR_TOO_LARGE] = "a count or a number of digits is past the library's limits",
        [UVGCD_ERROR_MEMORY] = "the problem is past the memory limit, or ulimit -v or -d left too little for the library to start",
        [UVGCD_ERROR_RANGE] = "the numbers span a wider range than double precision can hold",
        [UVGCD_ERROR_HANDLE] = "the solver was destroyed, or never created",
        [UVGCD_ERROR_BUSY] = "the solver is in use by another call",
        [UVGCD_ERROR_INTERRUPTED] = "the call was interrupted",
        [UVGCD_ERROR_FORKED] = "the library cannot run in a process that was forked after loading it",
        [UVGCD_ERROR_BATCH] = "some problems of the batch failed; see their statuses",
        [UVGCD_ERROR_INTERNAL] = "internal error, which is a bug in uvgcd",
        [UVGCD_ERROR_NOT_DIVISIBLE] = "the GCD of p and q does not divide c",
        [UVGCD_ERROR_SYNTAX] = "a polynomial's text is not as many numbers as its count",
    };
    int known = status >= 0 && (size_t)status < sizeof messages / sizeof *messages && messages[status];
    return known ? messages[status] : "unknown status";
}

uvgcd_status uvgcd_solver_create(uvgcd_solver **solver) {
    if (!solver) return UVGCD_ERROR_NULL;
    arguments args = {.solver = 0};
    uvgcd_status status = uvgcdGuard(goCreate, &args);
    *solver = (uvgcd_solver *)args.solver;
    return status;
}

uvgcd_status uvgcd_solver_destroy(uvgcd_solver *solver) {
    return solver ? uvgcdGuard(goDestroy, &(arguments){.solver = (uintptr_t)solver}) : UVGCD_OK;
}

uvgcd_status uvgcd_solver_interrupt(uvgcd_solver *solver) {
    if (!solver) return UVGCD_ERROR_NULL;
    return uvgcdGuard(goInterrupt, &(arguments){.solver = (uintptr_t)solver});
}

uvgcd_status uvgcd_solver_error(uvgcd_solver *solver, uvgcd_error *error) {
    if (!solver || !error) return UVGCD_ERROR_NULL;
    return uvgcdGuard(goError, &(arguments){.solver = (uintptr_t)solver, .error = error});
}

uvgcd_status uvgcd_solver_warning(uvgcd_solver *solver, uvgcd_warning *warning) {
    if (!solver || !warning) return UVGCD_ERROR_NULL;
    return uvgcdGuard(goWarning, &(arguments){.solver = (uintptr_t)solver, .warning = warning});
}

uvgcd_status uvgcd_solver_set_progress(uvgcd_solver *solver, uvgcd_progress_callback callback, void *user_data) {
    if (!solver) return UVGCD_ERROR_NULL;
    arguments args = {.solver = (uintptr_t)solver, .callback = callback, .user_data = (uintptr_t)user_data};
    return uvgcdGuard(goSetProgress, &args);
}

/* The fields that every operation has. */
#define PROBLEM(count_, polys_, counts_) \
    .solver = (uintptr_t)solver, .options = options, .count = (count_), .polys = (polys_), .counts = (counts_)

uvgcd_status uvgcd_gcd(const double *p, size_t p_count, const double *q, size_t q_count,
                       const uvgcd_options *options, double *u, double *v, double *w, uvgcd_info *info) {
    return uvgcd_solver_gcd(NULL, p, p_count, q, q_count, options, u, v, w, info);
}

uvgcd_status uvgcd_solver_gcd(uvgcd_solver *solver, const double *p, size_t p_count, const double *q,
                              size_t q_count, const uvgcd_options *options, double *u, double *v, double *w,
                              uvgcd_info *info) {
    const double *polys[] = {p, q};
    size_t counts[] = {p_count, q_count};
    double *cofactors[] = {v, w};
    return uvgcd_gcd_many(solver, 2, polys, counts, options, u, cofactors, NULL, info);
}

uvgcd_status uvgcd_gcd_many(uvgcd_solver *solver, size_t count, const double *const *polys, const size_t *counts,
                            const uvgcd_options *options, double *u, double *const *cofactors,
                            size_t *cofactor_counts, uvgcd_info *info) {
    arguments args = {PROBLEM(count, polys, counts), .result = u, .cofactors = cofactors,
                      .cofactor_counts = cofactor_counts, .info = info};
    return uvgcdGuard(goGCD, &args);
}

uvgcd_status uvgcd_distances(uvgcd_solver *solver, size_t count, const double *const *polys, const size_t *counts,
                             const uvgcd_options *options, double *distances, size_t *distance_count) {
    arguments args = {PROBLEM(count, polys, counts), .result = distances, .result_count = distance_count};
    return uvgcdGuard(goDistances, &args);
}

uvgcd_status uvgcd_lcm(uvgcd_solver *solver, size_t count, const double *const *polys, const size_t *counts,
                       const uvgcd_options *options, double *lcm, size_t *lcm_count) {
    arguments args = {PROBLEM(count, polys, counts), .result = lcm, .result_count = lcm_count};
    return uvgcdGuard(goLCM, &args);
}

/* Runs an operation whose results are two polynomials. */
static uvgcd_status for_two(operation *run, arguments args, double *f, size_t *f_count, double *g, size_t *g_count) {
    double *results[] = {f, g};
    size_t counts[2];
    args.cofactors = results, args.cofactor_counts = counts;
    uvgcd_status status = uvgcdGuard(run, &args);
    if (status == UVGCD_OK && f_count) *f_count = counts[0];
    if (status == UVGCD_OK && g_count) *g_count = counts[1];
    return status;
}

uvgcd_status uvgcd_cancel(uvgcd_solver *solver, const double *num, size_t num_count, const double *den,
                          size_t den_count, const uvgcd_options *options, double *new_num, size_t *new_num_count,
                          double *new_den, size_t *new_den_count) {
    const double *polys[] = {num, den};
    size_t counts[] = {num_count, den_count};
    return for_two(goCancel, (arguments){PROBLEM(2, polys, counts)}, new_num, new_num_count, new_den, new_den_count);
}

uvgcd_status uvgcd_cancel_many(uvgcd_solver *solver, size_t count, const double *const *polys, const size_t *counts,
                               const uvgcd_options *options, double *const *reduced, size_t *reduced_counts) {
    arguments args = {PROBLEM(count, polys, counts), .cofactors = reduced, .cofactor_counts = reduced_counts};
    return uvgcdGuard(goCancel, &args);
}

uvgcd_status uvgcd_convert(uvgcd_solver *solver, const double *p, size_t p_count, const uvgcd_options *options,
                           int64_t basis, double shift, double scale, double *converted) {
    arguments args = {PROBLEM(1, &p, &p_count), .basis = basis, .shift = shift, .scale = scale, .result = converted};
    return uvgcdGuard(goConvert, &args);
}

uvgcd_status uvgcd_bezout(uvgcd_solver *solver, const double *p, size_t p_count, const double *q, size_t q_count,
                          const double *c, size_t c_count, const uvgcd_options *options, double *x, size_t *x_count,
                          double *y, size_t *y_count) {
    const double *polys[] = {p, q, c};
    size_t counts[] = {p_count, q_count, c_count};
    return for_two(goBezout, (arguments){PROBLEM(c || c_count ? 3 : 2, polys, counts)}, x, x_count, y, y_count);
}

uvgcd_status uvgcd_divide(uvgcd_solver *solver, const double *p, size_t p_count, const double *u, size_t u_count,
                          const uvgcd_options *options, double *quotient, size_t *quotient_count, double *distance) {
    const double *polys[] = {p, u};
    size_t counts[] = {p_count, u_count};
    arguments args = {PROBLEM(2, polys, counts), .result = quotient, .result_count = quotient_count,
                      .distance = distance};
    return uvgcdGuard(goDivide, &args);
}

uvgcd_status uvgcd_deconvolve(uvgcd_solver *solver, const double *signal, size_t signal_count, const double *divisor,
                              size_t divisor_count, const uvgcd_options *options, double *quotient, double *remainder) {
    const double *polys[] = {signal, divisor};
    size_t counts[] = {signal_count, divisor_count};
    double *results[] = {quotient, remainder};
    return uvgcdGuard(goDeconvolve, &(arguments){PROBLEM(2, polys, counts), .cofactors = results});
}

uvgcd_status uvgcd_roots(uvgcd_solver *solver, const double *p, size_t p_count, const uvgcd_options *options,
                         double *values, size_t *multiplicities, size_t *root_count, double *distance,
                         double *condition) {
    arguments args = {PROBLEM(1, &p, &p_count), .roots = values, .multiplicities = multiplicities,
                      .root_count = root_count, .distance = distance, .condition = condition};
    return uvgcdGuard(goRoots, &args);
}

uvgcd_status uvgcd_radii(uvgcd_solver *solver, const double *p, size_t p_count, const uvgcd_options *options,
                         const double *values, const size_t *multiplicities, size_t root_count, double *radii) {
    arguments args = {PROBLEM(1, &p, &p_count), .poles_in = values, .multiplicities_in = multiplicities,
                      .root_count = &root_count, .result = radii};
    return uvgcdGuard(goRadii, &args);
}

static uvgcd_status expand(int in_z, uvgcd_solver *solver, const double *num, size_t num_count, const double *den,
                           size_t den_count, const uvgcd_options *options, double *poles, size_t *multiplicities,
                           size_t *pole_count, double *residues, double *polynomial, size_t *polynomial_count) {
    const double *polys[] = {num, den};
    size_t counts[] = {num_count, den_count};
    arguments args = {PROBLEM(2, polys, counts), .in_z = in_z, .roots = poles, .multiplicities = multiplicities,
                      .root_count = pole_count, .residues = residues, .result = polynomial,
                      .result_count = polynomial_count};
    return uvgcdGuard(goPartialFractions, &args);
}

uvgcd_status uvgcd_partial_fractions(uvgcd_solver *solver, const double *num, size_t num_count, const double *den,
                                     size_t den_count, const uvgcd_options *options, double *poles,
                                     size_t *multiplicities, size_t *pole_count, double *residues,
                                     double *polynomial, size_t *polynomial_count) {
    return expand(0, solver, num, num_count, den, den_count, options, poles, multiplicities, pole_count, residues,
                  polynomial, polynomial_count);
}

uvgcd_status uvgcd_partial_fractions_z(uvgcd_solver *solver, const double *b, size_t b_count, const double *a,
                                       size_t a_count, const uvgcd_options *options, double *poles,
                                       size_t *multiplicities, size_t *pole_count, double *residues, double *direct,
                                       size_t *direct_count) {
    return expand(1, solver, b, b_count, a, a_count, options, poles, multiplicities, pole_count, residues, direct,
                  direct_count);
}

static uvgcd_status evaluate(int in_z, uvgcd_solver *solver, const double *poles, const size_t *multiplicities,
                             size_t pole_count, const double *residues, const double *polynomial,
                             size_t polynomial_count, const double *points, size_t count, double *values) {
    const double *arrays[] = {polynomial, points};
    size_t counts[] = {polynomial_count, count};
    const uvgcd_options *options = NULL;
    arguments args = {PROBLEM(pole_count, arrays, counts), .in_z = in_z, .poles_in = poles,
                      .multiplicities_in = multiplicities, .residues_in = residues, .result = values};
    return uvgcdGuard(goEvaluate, &args);
}

uvgcd_status uvgcd_evaluate(uvgcd_solver *solver, const double *poles, const size_t *multiplicities,
                            size_t pole_count, const double *residues, const double *polynomial,
                            size_t polynomial_count, const double *points, size_t count, double *values) {
    return evaluate(0, solver, poles, multiplicities, pole_count, residues, polynomial, polynomial_count, points,
                    count, values);
}

uvgcd_status uvgcd_evaluate_z(uvgcd_solver *solver, const double *poles, const size_t *multiplicities,
                              size_t pole_count, const double *residues, const double *direct, size_t direct_count,
                              const double *points, size_t count, double *values) {
    return evaluate(1, solver, poles, multiplicities, pole_count, residues, direct, direct_count, points, count,
                    values);
}

/* Go checks the states and outputs before it reads these counts, which may have wrapped round. */
#define STATE_SPACE(outputs_)                                                                          \
    PROBLEM(4, ((const double *[]){a, b, c, d}), ((size_t[]){states * states, states, (outputs_) * states, (outputs_)})), \
        .states = states, .outputs = (outputs_)

uvgcd_status uvgcd_ss_cancel(uvgcd_solver *solver, size_t states, size_t outputs, const double *a, const double *b,
                             const double *c, const double *d, const uvgcd_options *options, double *nums,
                             size_t *num_counts, double *den, size_t *den_count) {
    arguments args = {STATE_SPACE(outputs), .cofactors = &nums, .cofactor_counts = num_counts, .result = den,
                      .result_count = den_count};
    return uvgcdGuard(goCancelStateSpace, &args);
}

uvgcd_status uvgcd_ss_roots(uvgcd_solver *solver, size_t states, const double *a, const double *b, const double *c,
                            const double *d, const uvgcd_options *options, double *zeros, size_t *zero_count,
                            double *poles, size_t *pole_count, double *gain) {
    return for_two(goStateSpaceRoots, (arguments){STATE_SPACE(1), .result = gain}, zeros, zero_count, poles, pole_count);
}

uvgcd_status uvgcd_ss_partial_fractions(uvgcd_solver *solver, size_t states, const double *a, const double *b,
                                        const double *c, const double *d, const uvgcd_options *options, double *poles,
                                        size_t *multiplicities, size_t *pole_count, double *residues) {
    arguments args = {STATE_SPACE(1), .roots = poles, .multiplicities = multiplicities, .root_count = pole_count,
                      .residues = residues};
    return uvgcdGuard(goExpandStateSpace, &args);
}

#define ZPK PROBLEM(3, ((const double *[]){zeros, poles, gain}), ((size_t[]){zero_count, pole_count, 1}))

uvgcd_status uvgcd_zpk_cancel(uvgcd_solver *solver, const double *zeros, size_t zero_count, const double *poles,
                              size_t pole_count, const double *gain, const uvgcd_options *options, double *new_zeros,
                              size_t *new_zero_count, double *new_poles, size_t *new_pole_count) {
    return for_two(goCancelZPK, (arguments){ZPK}, new_zeros, new_zero_count, new_poles, new_pole_count);
}

uvgcd_status uvgcd_zpk_partial_fractions(uvgcd_solver *solver, const double *zeros, size_t zero_count,
                                         const double *poles, size_t pole_count, const double *gain,
                                         const uvgcd_options *options, double *distinct_poles, size_t *multiplicities,
                                         size_t *distinct_count, double *residues, double *polynomial,
                                         size_t *polynomial_count) {
    arguments args = {ZPK, .roots = distinct_poles, .multiplicities = multiplicities, .root_count = distinct_count,
                      .residues = residues, .result = polynomial, .result_count = polynomial_count};
    return uvgcdGuard(goExpandZPK, &args);
}

uvgcd_status uvgcd_gcd_batch(uvgcd_solver *solver, size_t count, const double *ps, const size_t *p_counts,
                             const double *qs, const size_t *q_counts, const uvgcd_options *options, double *us,
                             double *vs, double *ws, size_t *result_counts, double *distances, double *conditions,
                             uvgcd_status *statuses) {
    const double *polys[] = {ps, qs};
    double *cofactors[] = {vs, ws};
    arguments args = {PROBLEM(count, polys, p_counts), .q_counts = q_counts, .result = us, .cofactors = cofactors,
                      .result_count = result_counts, .distance = distances, .condition = conditions,
                      .statuses = statuses};
    return uvgcdGuard(goGCDBatch, &args);
}

uvgcd_status uvgcd_roots_batch(uvgcd_solver *solver, size_t count, const double *ps, const size_t *p_counts,
                               const uvgcd_options *options, double *values, size_t *multiplicities,
                               size_t *root_counts, double *distances, double *conditions, uvgcd_status *statuses) {
    arguments args = {PROBLEM(count, &ps, p_counts), .result = values, .multiplicities = multiplicities,
                      .result_count = root_counts, .distance = distances, .condition = conditions,
                      .statuses = statuses};
    return uvgcdGuard(goRootsBatch, &args);
}
