/* What tests/vectors.txt cannot say of exact input: its errors, its batches and its place in the options. */
#include "check.h"

static uvgcd_solver *solver;

static int says(const char *text) {
    uvgcd_error error = UVGCD_ERROR_INIT;
    return uvgcd_solver_error(solver, &error) == UVGCD_OK && strstr(error.message, text);
}

static int refused(const char *q, size_t count, uint32_t flags, uvgcd_status status, const char *message) {
    static const double untouchable[6] = {0};
    double *u = guarded(sizeof untouchable, untouchable);
    uvgcd_options options = UVGCD_OPTIONS_INIT;
    options.text = (const char *[]){NULL, q ? guarded(strlen(q) + 1, q) : NULL}, options.flags = flags;
    return uvgcd_solver_gcd(solver, SMALL_P, 3, NULL, count, &options, u, u, u, NULL) == status && says(message);
}

static void bad_text(void) {
    CHECK(refused("", 1, 0, UVGCD_ERROR_SYNTAX, "coefficient 0 of polynomial 1 is empty"));
    CHECK(refused("1, x", 2, 0, UVGCD_ERROR_SYNTAX, "coefficient 1 of polynomial 1 is \"x\""));
    CHECK(refused("1, 1/0", 2, 0, UVGCD_ERROR_NOT_FINITE, "divides by zero"));
    CHECK(refused("1, 1e999999999", 2, 0, UVGCD_ERROR_TOO_LARGE, "coefficient 1 of polynomial 1 is past the limit"));
    CHECK(refused("1, 2, 3", 2, 0, UVGCD_ERROR_SYNTAX, "has a count of 2, but its text has 3"));
    CHECK(refused("1", 0, 0, UVGCD_ERROR_SYNTAX, "has a count of 0"));
    CHECK(refused(NULL, 2, 0, UVGCD_ERROR_NULL, "polynomial 1 is NULL"));
    CHECK(refused("1, i", 2, UVGCD_FLAG_REAL_ARRAYS, UVGCD_ERROR_SYNTAX, "is complex"));
    CHECK(refused("1, 1e400", 2, UVGCD_FLAG_INEXACT, UVGCD_ERROR_RANGE, "coefficient 1 of polynomial 1 is out of the range"));
    CHECK(refused("1, 1", 2, UVGCD_FLAG_EXACT | UVGCD_FLAG_INEXACT, UVGCD_ERROR_OPTION, "both exact and inexact"));
    CHECK(refused("1, 1", 2, UVGCD_FLAG_EXACT | UVGCD_FLAG_AUTO_TOL, UVGCD_ERROR_TOLERANCE, "no other tolerance"));
}

static void flags_and_older_options(void) {
    const double neighbours[] = {0x1p52 - 1, 0, -0x1p27, 0, 1, 0};
    uvgcd_options options = UVGCD_OPTIONS_INIT;
    size_t count = 0, old_size = offsetof(uvgcd_options, text);
    options.size = old_size; /* as a program built for 1.1 has it */
    CHECK(uvgcd_roots(solver, neighbours, 3, guarded(old_size, &options), NULL, NULL, &count, NULL, NULL) == UVGCD_OK && count == 2);
    options.flags = UVGCD_FLAG_INEXACT;
    CHECK(uvgcd_roots(solver, neighbours, 3, &options, NULL, NULL, &count, NULL, NULL) == UVGCD_OK && count == 1);
}

static void batches(void) {
    const double nan = NAN, ps[] = {nan, nan, nan, nan, nan, nan, nan, nan, nan, nan, nan, nan, 2, 0, 2, 0};
    const size_t counts[] = {2, 2, 2, 2};
    uvgcd_options options = UVGCD_OPTIONS_INIT;
    options.text = (const char *[]){"1/3, 1", "1, 3", "i, 1", "-1, i", "1", "1, 1", NULL, "1/7, 1/7"};
    for (options.degree = UVGCD_ANY_DEGREE; options.degree <= 1; options.degree += 2) {
        double *us = coefficients(8);
        uvgcd_status statuses[4];
        CHECK(uvgcd_gcd_batch(solver, 4, ps, counts, NULL, counts, &options, us, NULL, NULL, NULL, NULL, NULL, statuses) == UVGCD_ERROR_BATCH);
        CHECK(says("item 2: polynomial 0 has a count of 2") && statuses[2] == UVGCD_ERROR_SYNTAX && !statuses[0] && !statuses[1] && !statuses[3]);
        CHECK(fabs(us[0] - 1.0 / 3) < 1e-15 && fabs(us[5] - 1) < 1e-15 && us[8] == 0 && fabs(us[12] - 1) < 1e-15);
    }
    double *values = coefficients(4);
    options.degree = UVGCD_ANY_DEGREE, options.text = (const char *[]){"1/3, 1", "1/0, 1", "i, 1", NULL};
    CHECK(uvgcd_roots_batch(solver, 4, ps, counts, &options, values, NULL, NULL, NULL, NULL, NULL) == UVGCD_ERROR_BATCH);
    CHECK(says("item 1: coefficient 0") && values[0] == -1.0 / 3 && values[5] == -1 && values[6] == -1);
}

static void radii(void) {
    const double values[] = {-1, 0, -1, 0, -1, 0};
    double *found = guarded(3 * sizeof *found, NULL);
    CHECK(uvgcd_radii(NULL, SMALL_P, 3, NULL, values, (size_t[]){1, 2, 3}, 3, found) == UVGCD_OK);
    CHECK(found[0] < 1e-20 && found[1] >= 1 && found[1] < 1 + 1e-14 && found[2] == INFINITY);
    CHECK(uvgcd_radii(solver, SMALL_P, 3, NULL, NULL, NULL, 0, NULL) == UVGCD_OK);
    CHECK(uvgcd_radii(solver, SMALL_P, 3, NULL, values, NULL, 1, found) == UVGCD_ERROR_NULL);
    CHECK(uvgcd_radii(solver, SMALL_P, 3, NULL, values, (size_t[]){1}, SIZE_MAX, found) == UVGCD_ERROR_TOO_LARGE);
    CHECK(uvgcd_radii(solver, SMALL_P, 3, NULL, values, (size_t[]){SIZE_MAX}, 1, found) == UVGCD_ERROR_DEGREE);
    CHECK(uvgcd_radii(solver, SMALL_P, 3, NULL, (double[]){NAN, 0}, (size_t[]){1}, 1, found) == UVGCD_ERROR_NOT_FINITE);
    CHECK(uvgcd_radii(solver, (double[]){0, 0}, 1, NULL, values, (size_t[]){1}, 1, found) == UVGCD_ERROR_ZERO);
}

int main(void) {
    if (uvgcd_solver_create(&solver) != UVGCD_OK) return 1;
    bad_text();
    flags_and_older_options();
    batches();
    radii();
    return finish("exact");
}
