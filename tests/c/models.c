/* Models, and the other functions whose buffers the vectors do not hold to their sizes. */
#include "check.h"

static uvgcd_solver *solver;

static int says(const char *text) {
    uvgcd_error error = UVGCD_ERROR_INIT;
    return uvgcd_solver_error(solver, &error) == UVGCD_OK && strstr(error.message, text);
}

static double *reals(size_t count, const double *contents) { return guarded(count * sizeof(double), contents); }
static size_t *counts(size_t count) { return guarded(count * sizeof(size_t), NULL); }

#define HOLDS(array, ...) (memcmp(array, (double[]){__VA_ARGS__}, sizeof((double[]){__VA_ARGS__})) == 0)

static uvgcd_options real_arrays(void) {
    uvgcd_options options = UVGCD_OPTIONS_INIT;
    options.flags = UVGCD_FLAG_REAL_ARRAYS;
    return options;
}

/* The first state feeds the second, and the input does not reach the third. */
static void state_space(void) {
    const double *a = reals(9, (double[]){-1, 0, 7, 0.5, -2, 0, 0, 0, -3}), *b = reals(3, (double[]){1, 0, 0});
    const double *c = reals(6, (double[]){0, 1, 1, 1, 0, 0}), *d = reals(2, (double[]){0, 1});
    uvgcd_options options = real_arrays();
    double *nums = reals(8, NULL), *den = reals(4, NULL), *zeros = coefficients(3), *poles = coefficients(3), *gain = coefficients(1);
    size_t *found = counts(2), *multiplicities = counts(3), count, zero_count;
    CHECK(uvgcd_ss_cancel(solver, 3, 2, a, b, c, d, &options, nums, found, den, &count) == UVGCD_OK);
    CHECK(found[0] == 1 && found[1] == 3 && count == 3 && HOLDS(nums, 0.5, 0, 0, 0, 4, 4, 1, 0) && HOLDS(den, 2, 3, 1, 0));
    CHECK(uvgcd_ss_cancel(NULL, 3, 2, a, b, c, d, &options, NULL, NULL, NULL, NULL) == UVGCD_OK);
    CHECK(uvgcd_ss_roots(solver, 3, a, b, c + 3, d + 1, &options, zeros, &zero_count, poles, &count, gain) == UVGCD_OK);
    CHECK(zero_count == 1 && count == 1 && HOLDS(zeros, -2, 0) && HOLDS(poles, -1, 0) && HOLDS(gain, 1, 0));
    CHECK(uvgcd_ss_partial_fractions(solver, 3, a, b, c, d, &options, poles, multiplicities, &count, zeros) == UVGCD_OK);
    CHECK(count == 2 && multiplicities[1] == 1 && HOLDS(poles, -2, 0, -1, 0) && HOLDS(zeros, -0.5, 0, 0.5, 0));

    const double i[] = {0, 1};
    CHECK(uvgcd_ss_cancel(solver, 1, 1, i, i, i, i, NULL, nums, found, den, &count) == UVGCD_OK);
    CHECK(HOLDS(nums, 0, 0, 0, 1) && HOLDS(den, 0, -1, 1, 0));
    CHECK(uvgcd_ss_cancel(solver, 0, 1, NULL, NULL, NULL, i, NULL, nums, found, den, &count) == UVGCD_OK && count == 1 && HOLDS(nums, 0, 1));

    CHECK(uvgcd_ss_cancel(solver, 3, 2, a, NULL, c, d, &options, nums, found, den, &count) == UVGCD_ERROR_NULL && says("b is NULL"));
    CHECK(uvgcd_ss_cancel(solver, 3, 0, a, b, c, d, &options, nums, found, den, &count) == UVGCD_ERROR_EMPTY && says("no outputs"));
    CHECK(uvgcd_ss_cancel(solver, SIZE_MAX, 2, a, b, c, d, &options, nums, found, den, &count) == UVGCD_ERROR_TOO_LARGE && says("states"));
    CHECK(uvgcd_ss_cancel(solver, 3, SIZE_MAX, a, b, c, d, &options, nums, found, den, &count) == UVGCD_ERROR_TOO_LARGE && says("outputs"));
    CHECK(uvgcd_ss_cancel(solver, 3, 1, a, b, c, &(double){NAN}, &options, nums, found, den, &count) == UVGCD_ERROR_NOT_FINITE);
    CHECK(says("D[0] is NaN") && count == 1 && HOLDS(nums, 0, 1));
    options.tol = 1e-3;
    CHECK(uvgcd_ss_roots(solver, 3, a, b, c, d, &options, NULL, NULL, NULL, NULL, NULL) == UVGCD_ERROR_TOLERANCE);
    options.weights = guarded(0, NULL);
    CHECK(uvgcd_ss_cancel(solver, 3, 2, a, b, c, d, &options, nums, found, den, &count) == UVGCD_ERROR_WEIGHTS);
}

static void zeros_and_poles(void) {
    const double *zeros = reals(4, (double[]){-1, 0, 0, 2}), *poles = reals(2, (double[]){-1.0001, 0}), *gain = reals(2, (double[]){3, 0});
    uvgcd_options options = real_arrays();
    double *new_zeros = coefficients(2), *new_poles = coefficients(1), *residues = coefficients(1), *polynomial = reals(2, NULL);
    size_t zero_count, count, terms;
    CHECK(uvgcd_zpk_cancel(solver, zeros, 2, poles, 1, gain, NULL, new_zeros, &zero_count, new_poles, &count) == UVGCD_OK);
    CHECK(zero_count == 2 && count == 1);
    CHECK(uvgcd_zpk_partial_fractions(solver, zeros, 1, poles, 1, gain, &options, new_poles, NULL, &count, residues, polynomial, &terms) == UVGCD_OK);
    CHECK(count == 1 && terms == 1 && fabs(residues[0] + 3e-4) < 1e-15 && HOLDS(polynomial, 3, 0));
    CHECK(uvgcd_zpk_partial_fractions(solver, zeros, 2, poles, 1, gain, &options, NULL, NULL, NULL, NULL, NULL, NULL) == UVGCD_ERROR_OPTION);
    CHECK(says("no conjugate"));
    options.tol = 1e-3;
    CHECK(uvgcd_zpk_cancel(solver, zeros, 2, poles, 1, gain, &options, new_zeros, &zero_count, new_poles, &count) == UVGCD_OK);
    CHECK(zero_count == 1 && count == 0 && HOLDS(new_zeros, 0, 2));
    CHECK(uvgcd_zpk_cancel(solver, NULL, 0, NULL, 0, gain, NULL, NULL, NULL, NULL, NULL) == UVGCD_OK);
    CHECK(uvgcd_zpk_cancel(solver, zeros, 2, poles, 1, NULL, NULL, NULL, NULL, NULL, NULL) == UVGCD_ERROR_NULL && says("gain is NULL"));
    CHECK(uvgcd_zpk_cancel(solver, zeros, SIZE_MAX, poles, 1, gain, NULL, NULL, NULL, NULL, NULL) == UVGCD_ERROR_TOO_LARGE);
}

static void polynomials(void) {
    uvgcd_options options = real_arrays();
    const double *signal = reals(5, (double[]){0, 1, 3, 2, 0}), *divisor = reals(2, (double[]){1, 2});
    double *quotient = reals(4, NULL), *remainder = reals(5, NULL);
    CHECK(uvgcd_deconvolve(solver, signal, 5, divisor, 2, &options, quotient, remainder) == UVGCD_OK);
    CHECK(HOLDS(quotient, 0, 1, 1, 0) && HOLDS(remainder, 0, 0, 0, 0, 0));
    CHECK(uvgcd_deconvolve(solver, divisor, 2, signal, 5, &options, reals(0, NULL), remainder) == UVGCD_OK && HOLDS(remainder, 1, 2));

    const double *polys[] = {divisor, signal, (double[]){3, 7, 2}};
    double *reduced[] = {reals(2, NULL), reals(5, NULL), reals(3, NULL)};
    size_t *found = counts(3);
    CHECK(uvgcd_cancel_many(solver, 3, polys, (size_t[]){2, 5, 3}, &options, reduced, found) == UVGCD_OK);
    CHECK(found[1] == 3 && HOLDS(reduced[0], 1, 0) && HOLDS(reduced[1], 0, 1, 1, 0, 0) && HOLDS(reduced[2], 3, 1, 0));

    options.basis = UVGCD_BASIS_LEGENDRE; /* 2·P_2(1 + 2t) */
    CHECK(uvgcd_convert(solver, (double[]){0, 0, 2}, 3, &options, UVGCD_BASIS_POWER, 1, 2, reduced[2]) == UVGCD_OK && HOLDS(reduced[2], 2, 12, 12));
    CHECK(uvgcd_convert(solver, divisor, 2, &options, UVGCD_BASIS_BERNSTEIN, 0, 1, NULL) == UVGCD_ERROR_OPTION && says("no conversion"));
    CHECK(uvgcd_convert(solver, divisor, 2, &options, UVGCD_BASIS_POWER, NAN, 1, NULL) == UVGCD_ERROR_OPTION && says("finite"));
    CHECK(uvgcd_convert(solver, signal, 5, &options, UVGCD_BASIS_POWER, 0, 1e200, NULL) == UVGCD_ERROR_RANGE);
}

static void reports_and_warnings(void) {
    uvgcd_options options = real_arrays();
    uvgcd_report report = UVGCD_REPORT_INIT;
    uvgcd_warning warning = UVGCD_WARNING_INIT;
    report.removed = coefficients(2), options.report = &report;
    const double *num = reals(2, (double[]){-2, 1}), *den = reals(3, (double[]){-6, 1, 1});
    CHECK(uvgcd_cancel(solver, num, 2, den, 3, &options, NULL, NULL, NULL, NULL) == UVGCD_OK);
    CHECK(report.removed_count == 1 && HOLDS(report.removed, 2, 0) && report.distance == 0);
    CHECK(uvgcd_solver_warning(solver, &warning) == UVGCD_OK && !warning.count && !*warning.message && warning.item == -1);
    CHECK(uvgcd_roots(solver, den, 3, &options, NULL, NULL, NULL, NULL, NULL) == UVGCD_ERROR_OPTION && says("no report"));
    report.size = 0;
    CHECK(uvgcd_cancel(solver, num, 2, den, 3, &options, NULL, NULL, NULL, NULL) == UVGCD_ERROR_STRUCT_SIZE);

    const double ps[] = {1.5, 1, -0.037037, 0.333333, -1, 1, -0.037037, 0.333333, -1, 1};
    options = real_arrays();
    CHECK(uvgcd_roots_batch(solver, 3, ps, (size_t[]){2, 4, 4}, &options, NULL, NULL, NULL, NULL, NULL, NULL) == UVGCD_OK);
    CHECK(uvgcd_solver_warning(solver, &warning) == UVGCD_OK && warning.item == 1 && warning.count == 2 && warning.tol == 1e-5);
    CHECK(strstr(warning.message, "6 significant digits") != NULL);
    CHECK(uvgcd_solver_warning(solver, NULL) == UVGCD_ERROR_NULL && uvgcd_solver_warning(solver, &(uvgcd_warning){.size = 8}) == UVGCD_ERROR_STRUCT_SIZE);

    uvgcd_info info = UVGCD_INFO_INIT;
    options.precisions = guarded(2 * sizeof(int32_t), (int32_t[]){UVGCD_PRECISION_SINGLE, UVGCD_PRECISION_DOUBLE});
    CHECK(uvgcd_gcd((double[]){0.02f, 0.3f, 1}, 3, (double[]){1, 10}, 2, &options, NULL, NULL, NULL, &info) == UVGCD_OK && info.degree == 1);
    options.precisions = (int32_t[]){0, 7};
    CHECK(uvgcd_cancel(solver, num, 2, den, 3, &options, NULL, NULL, NULL, NULL) == UVGCD_ERROR_OPTION && says("precision 1 is 7"));
    options.size = offsetof(uvgcd_options, precisions); /* that of version 1.2 */
    CHECK(uvgcd_cancel(solver, num, 2, den, 3, guarded(options.size, &options), NULL, NULL, NULL, NULL) == UVGCD_OK);
}

int main(void) {
    if (uvgcd_solver_create(&solver) != UVGCD_OK) return 1;
    state_space();
    zeros_and_poles();
    polynomials();
    reports_and_warnings();
    return finish("models");
}
