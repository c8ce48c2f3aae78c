/* A batch gives the bits of single calls, survives bad pairs, reports and can be stopped. */
#include "check.h"

#include <pthread.h>

enum { COUNT = 300, BAD = 41, EMPTY = 200 };

typedef struct {
    pthread_t thread;
    size_t done, total;
    int stop;
} listener;

static int listen(const uvgcd_progress *progress) {
    listener *l = progress->user_data;
    CHECK(pthread_equal(l->thread, pthread_self()) && progress->done >= l->done && progress->size == sizeof *progress);
    l->done = progress->done, l->total = progress->total;
    return l->stop;
}

static void mixed_batch(uvgcd_solver *solver, listener *l) {
    size_t p_counts[COUNT], q_counts[COUNT], p_total = 0, q_total = 0, u_total = 0;
    for (size_t i = 0; i < COUNT; i++) {
        p_total += p_counts[i] = 2 + i % 5;
        q_total += q_counts[i] = i == EMPTY ? 0 : 2 + i % 7;
        u_total += p_counts[i] > q_counts[i] ? p_counts[i] : q_counts[i];
    }
    double *ps = scattered(p_total, 1), *qs = scattered(q_total, 2);
    for (size_t i = 0, at = 0; i < COUNT; at += 2 * p_counts[i++]) ps[at + 1] = i == BAD ? NAN : i % 3 ? 0 : 0.5;
    double *us = coefficients(u_total), *vs = coefficients(p_total), *ws = coefficients(q_total);
    double *distances = guarded(COUNT * sizeof *distances, NULL), *conditions = guarded(COUNT * sizeof *conditions, NULL);
    size_t *counts = guarded(3 * COUNT * sizeof *counts, NULL);
    uvgcd_status *statuses = guarded(COUNT * sizeof *statuses, NULL);
    uvgcd_options options = UVGCD_OPTIONS_INIT;
    options.tol = 0.05;
    uvgcd_verdict *verdicts = options.verdicts = guarded(COUNT * sizeof *verdicts, NULL);
    CHECK(uvgcd_gcd_batch(solver, COUNT, guarded(16 * p_total, ps), p_counts, guarded(16 * q_total, qs), q_counts, &options,
                          us, vs, ws, counts, distances, conditions, statuses) == UVGCD_ERROR_BATCH);
    uvgcd_error error = UVGCD_ERROR_INIT;
    CHECK(uvgcd_solver_error(solver, &error) == UVGCD_OK && error.item == BAD && l->done == COUNT && l->total == COUNT);
    CHECK(!strcmp(error.message, "item 41: coefficient 0 of polynomial 0 is NaN"));

    size_t shared = 0;
    options.verdicts = NULL;
    for (size_t i = 0; i < COUNT; i++) {
        size_t np = p_counts[i], nq = q_counts[i], nu = np > nq ? np : nq;
        double u[16] = {0}, v[16] = {0}, w[16] = {0};
        uvgcd_info info = UVGCD_INFO_INIT;
        uvgcd_status status = uvgcd_gcd(ps, np, qs, nq, &options, u, v, w, &info);
        CHECK(status == statuses[i] && (status != UVGCD_OK) == (i == BAD || i == EMPTY));
        CHECK(!memcmp(u, us, 16 * nu) && !memcmp(v, vs, 16 * np) && !memcmp(w, ws, 16 * nq));
        CHECK(counts[3 * i] == info.degree + !status && counts[3 * i + 1] == info.v_count && counts[3 * i + 2] == info.w_count);
        CHECK(distances[i] == info.distance && conditions[i] == info.condition);
        CHECK(!memcmp(&verdicts[i], &info.verdict, sizeof info.verdict));
        shared += info.degree > 0;
        ps += 2 * np, vs += 2 * np, qs += 2 * nq, ws += 2 * nq, us += 2 * nu;
    }
    CHECK(shared > 10);
}

/* There are more polynomials than the library takes in one part. Each coefficient is `width` doubles. */
static void roots_batch(uvgcd_solver *solver, size_t width) {
    enum { MANY = 4200 };
    size_t *counts = guarded(MANY * sizeof *counts, NULL), total = 0, room = 0;
    for (size_t i = 0; i < MANY; i++) {
        total += counts[i] = i == EMPTY ? 0 : 1 + i % 4;
        room += counts[i] ? counts[i] - 1 : 0;
    }
    double *ps = scattered(total, 4), *values = coefficients(room);
    for (size_t i = 0; width == 1 && i < total; i++) ps[i] = ps[2 * i];
    for (size_t i = 0, at = 0; i < MANY; at += width * counts[i++]) {
        if (i == BAD) ps[at] = INFINITY;
        if (width == 2 && i % 101 == 0) ps[at + 1] = 0.5;
    }
    size_t *multiplicities = guarded(room * sizeof(size_t), NULL), *root_counts = guarded(MANY * sizeof(size_t), NULL);
    double *distances = guarded(MANY * sizeof(double), NULL), *conditions = guarded(MANY * sizeof(double), NULL);
    uvgcd_status *statuses = guarded(MANY * sizeof *statuses, NULL);
    uvgcd_options options = UVGCD_OPTIONS_INIT;
    const double interval[] = {-1, INFINITY};
    if (width == 1) options.flags = UVGCD_FLAG_REAL_ARRAYS, options.interval = interval;
    uvgcd_verdict *verdicts = options.verdicts = guarded(MANY * sizeof *verdicts, NULL);
    CHECK(uvgcd_roots_batch(solver, MANY, guarded(width * total * sizeof *ps, ps), counts, &options, values, multiplicities,
                            root_counts, distances, conditions, statuses) == UVGCD_ERROR_BATCH);
    uvgcd_error error = UVGCD_ERROR_INIT;
    CHECK(uvgcd_solver_error(solver, &error) == UVGCD_OK && error.item == BAD && !strcmp(error.reason, "is infinite"));

    size_t same = 0;
    for (size_t i = 0; i < MANY; ps += width * counts[i++]) {
        size_t own = counts[i] ? counts[i] - 1 : 0, m[3] = {0}, count = 0;
        double z[6] = {0}, distance = 0, condition = 0;
        uvgcd_verdict verdict = {0, 0, 0, 0};
        options.verdicts = &verdict;
        uvgcd_status status = uvgcd_roots(NULL, ps, counts[i], &options, z, m, &count, &distance, &condition);
        same += status == statuses[i] && (status != UVGCD_OK) == (i == BAD || i == EMPTY) && count == root_counts[i] &&
                !memcmp(z, values, 16 * own) && !memcmp(m, multiplicities, own * sizeof *m) && distance == distances[i] &&
                condition == conditions[i] && !memcmp(&verdict, &verdicts[i], sizeof verdict);
        values += 2 * own, multiplicities += own;
    }
    CHECK(same == MANY);
    options.degree = 1;
    CHECK(uvgcd_roots_batch(NULL, 0, NULL, NULL, &options, NULL, NULL, NULL, NULL, NULL, NULL) == UVGCD_ERROR_DEGREE);
    CHECK(uvgcd_roots_batch(NULL, 0, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL) == UVGCD_OK);
    CHECK(uvgcd_roots_batch(NULL, 1, NULL, counts, NULL, NULL, NULL, NULL, NULL, NULL, NULL) == UVGCD_ERROR_NULL);
}

/* It would take many seconds. */
static void long_evaluation(uvgcd_solver *solver) {
    const size_t count = 200000;
    const double *f = scattered(count, 5);
    CHECK(uvgcd_evaluate(solver, NULL, NULL, 0, NULL, f, count, f, count, coefficients(count)) == UVGCD_ERROR_INTERRUPTED);
}

static uvgcd_status statuses_only(uvgcd_solver *solver, size_t count, const double *f, const size_t *counts,
                                  const uvgcd_options *options, uvgcd_status *statuses) {
    return uvgcd_gcd_batch(solver, count, f, counts, f ? f + 2 : f, counts, options, NULL, NULL, NULL, NULL, NULL, NULL, statuses);
}

int main(void) {
    uvgcd_solver *solver;
    listener l = {.thread = pthread_self()};
    CHECK(uvgcd_solver_create(&solver) == UVGCD_OK && uvgcd_solver_set_progress(solver, listen, &l) == UVGCD_OK);
    mixed_batch(solver, &l);
    for (size_t width = 1; width <= 2; width++) l.done = 0, roots_batch(solver, width);

    /* The middle pair would take minutes. */
    const size_t counts[] = {3, 500000, 3}, absurd[] = {3, SIZE_MAX};
    const double *f = scattered(500007, 3);
    uvgcd_status statuses[3];
    l.done = 0, l.stop = 1;
    CHECK(statuses_only(solver, 3, f, counts, NULL, statuses) == UVGCD_ERROR_INTERRUPTED);
    CHECK(statuses[0] == UVGCD_OK && statuses[1] == UVGCD_ERROR_INTERRUPTED);
    l.done = 0;
    long_evaluation(solver);

    uvgcd_options options = UVGCD_OPTIONS_INIT;
    options.tol = -1;
    CHECK(statuses_only(NULL, 1, f, counts, &options, NULL) == UVGCD_ERROR_TOLERANCE);
    CHECK(statuses_only(NULL, 0, NULL, NULL, NULL, NULL) == UVGCD_OK);
    CHECK(statuses_only(NULL, 1, NULL, counts, NULL, NULL) == UVGCD_ERROR_NULL);
    CHECK(statuses_only(NULL, 2, f, absurd, NULL, NULL) == UVGCD_ERROR_TOO_LARGE);
    CHECK(statuses_only(NULL, SIZE_MAX, f, counts, NULL, NULL) == UVGCD_ERROR_TOO_LARGE);
    return finish("batch");
}
