/* Runs tests/vectors.txt, with buffers of exactly the sizes that the header states. */
#include "check.h"

enum { MOST = 4, LONGEST = 64 };

typedef struct {
    char name[64], operation[32];
    double error;
    uvgcd_options options;
    size_t ins, weighted, outs;
    const double *in[MOST], *weights[MOST], *out[MOST];
    size_t in_counts[MOST], out_counts[MOST];
} vector;

static const double *read_numbers(const char *text, size_t *count, int width) {
    double numbers[2 * LONGEST] = {0};
    char *end;
    for (*count = 0; numbers[width * *count] = strtod(text, &end), end > text; ++*count, text = end)
        if (*end == ',') numbers[2 * *count + 1] = strtod(end + 1, &end);
    return guarded(width * *count * sizeof(double), numbers);
}

/* Compares a result whose entries take `width` doubles each. */
static void expect(const vector *v, size_t which, const double *got, size_t count, int width) {
    int same = count == v->out_counts[which];
    for (size_t i = 0; same && i < count; i++) {
        const double *want = v->out[which] + 2 * i;
        double size = hypot(want[0], want[1]), im = width == 2 ? got[2 * i + 1] : 0;
        same = hypot(got[width * i] - want[0], im - want[1]) <= v->error * (size ? size : 1);
    }
    check(same, v->name, __FILE__, __LINE__);
}

static void expect_padded(const vector *v, size_t which, const double *got, size_t count, size_t room) {
    expect(v, which, got, count, 2);
    for (size_t i = 2 * count; i < 2 * room; i++) CHECK(got[i] == 0);
}

static size_t expect_roots(const vector *v, const double *values, const size_t *multiplicities, size_t count) {
    double numbers[LONGEST];
    size_t total = 0;
    for (size_t i = 0; i < count; i++) numbers[i] = (double)multiplicities[i], total += multiplicities[i];
    expect(v, 0, values, count, 2);
    expect(v, 1, numbers, count, 1);
    return total;
}

static void run_gcd(const vector *v, uvgcd_solver *solver, size_t longest) {
    double *u = coefficients(longest), *cofactors[MOST];
    size_t *counts = guarded(v->ins * sizeof *counts, NULL);
    for (size_t i = 0; i < v->ins; i++) cofactors[i] = coefficients(v->in_counts[i]);
    uvgcd_info info = UVGCD_INFO_INIT;
    CHECK(uvgcd_gcd_many(solver, v->ins, v->in, v->in_counts, &v->options, u, cofactors, counts, &info) == UVGCD_OK);
    expect_padded(v, 0, u, info.degree + 1, longest);
    CHECK(counts[0] == info.v_count && counts[1] == info.w_count && info.condition > 0);
    if (v->ins > 2) return;
    double *again = coefficients(longest), *w = coefficients(v->in_counts[1]);
    CHECK(uvgcd_gcd(v->in[0], v->in_counts[0], v->in[1], v->in_counts[1], &v->options, again, NULL, w, NULL) == UVGCD_OK);
    CHECK(!memcmp(u, again, 16 * longest) && !memcmp(w, cofactors[1], 16 * v->in_counts[1]));
}

static void run(const vector *v, uvgcd_solver *solver) {
    const uvgcd_options *options = &v->options;
    size_t longest = 0, sum = 0, count = 0, other = 0, first = v->in_counts[0], last = v->in_counts[v->ins - 1];
    for (size_t i = 0; i < v->ins; i++) {
        sum += v->in_counts[i];
        if (v->in_counts[i] > longest) longest = v->in_counts[i];
    }
    double *values = coefficients(last - 1), *top = coefficients(first);
    size_t *multiplicities = guarded((last - 1) * sizeof *multiplicities, NULL);
    if (!strcmp(v->operation, "gcd")) {
        run_gcd(v, solver, longest);
    } else if (!strcmp(v->operation, "distances")) {
        double *distances = guarded(longest * sizeof *distances, NULL);
        CHECK(uvgcd_distances(solver, v->ins, v->in, v->in_counts, options, distances, &count) == UVGCD_OK);
        expect(v, 0, distances, count, 1);
    } else if (!strcmp(v->operation, "lcm")) {
        double *lcm = coefficients(sum);
        CHECK(uvgcd_lcm(solver, v->ins, v->in, v->in_counts, options, lcm, &count) == UVGCD_OK);
        expect_padded(v, 0, lcm, count, sum);
    } else if (!strcmp(v->operation, "cancel")) {
        double *bottom = coefficients(last);
        CHECK(uvgcd_cancel(solver, v->in[0], first, v->in[1], last, options, top, &count, bottom, &other) == UVGCD_OK);
        expect_padded(v, 0, top, count, first);
        expect_padded(v, 1, bottom, other, last);
    } else if (!strcmp(v->operation, "roots")) {
        double distance = -1, condition = -1;
        CHECK(uvgcd_roots(solver, v->in[0], first, options, values, multiplicities, &count, &distance, &condition) == UVGCD_OK);
        expect_roots(v, values, multiplicities, count);
        CHECK(distance >= 0 && distance <= options->tol && condition > 0);
    } else {
        double *residues = coefficients(last - 1);
        CHECK(uvgcd_partial_fractions(solver, v->in[0], first, v->in[1], last, options, values, multiplicities, &count,
                                      residues, top, &other) == UVGCD_OK);
        expect(v, 2, residues, expect_roots(v, values, multiplicities, count), 2);
        expect_padded(v, 3, top, other, first);
    }
}

static void start_case(vector *v, const char *line) {
    char tol[32], norm[32];
    *v = (vector){.options = UVGCD_OPTIONS_INIT};
    CHECK(sscanf(line, "case %63s %31s %31s %31s %td %lf", v->name, v->operation, tol, norm, &v->options.degree, &v->error) == 6);
    v->options.tol = strtod(tol, NULL);
    v->options.flags = strcmp(tol, "auto") ? 0 : UVGCD_FLAG_AUTO_TOL;
    if (!strcmp(norm, "relative")) v->options.norm = UVGCD_NORM_RELATIVE;
    if (!strcmp(norm, "absolute")) v->options.norm = UVGCD_NORM_ABSOLUTE;
}

int main(void) {
    FILE *file = fopen("tests/vectors.txt", "r");
    uvgcd_solver *solver;
    if (!file || uvgcd_solver_create(&solver) != UVGCD_OK) return 1;
    vector v = {.ins = 0};
    char line[4096];
    for (int more = 1; more;) {
        more = fgets(line, sizeof line, file) != NULL;
        size_t count;
        if ((!more || line[0] == '\n') && v.ins > 0) {
            run(&v, solver);
            run(&v, NULL);
            v.ins = 0;
        } else if (!strncmp(line, "case ", 5)) {
            start_case(&v, line);
        } else if (!strncmp(line, "in ", 3)) {
            v.in[v.ins] = read_numbers(line + 3, &v.in_counts[v.ins], 2), v.ins++;
        } else if (!strncmp(line, "out ", 4)) {
            v.out[v.outs] = read_numbers(line + 4, &v.out_counts[v.outs], 2), v.outs++;
        } else if (!strncmp(line, "weights ", 8)) {
            v.weights[v.weighted++] = read_numbers(line + 8, &count, 1);
            v.options.weights = v.weights;
        }
    }
    CHECK(uvgcd_solver_destroy(solver) == UVGCD_OK);
    return finish("vectors");
}
