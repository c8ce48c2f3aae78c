/* Runs tests/vectors.txt, with buffers of exactly the sizes that the header states. */
#include "check.h"

enum { MOST = 5, LONGEST = 128 };

typedef struct {
    char name[64], operation[32];
    double error;
    uvgcd_options options;
    size_t ins, weighted, outs;
    int width; /* doubles in a coefficient */
    const double *in[MOST], *weights[MOST], *out[MOST], *bounds, *radii;
    const char *text[MOST]; /* where in is NULL */
    size_t in_counts[MOST], out_counts[MOST];
    int clear, declined; /* clear is -1 if the case does not say */
} vector;

#define EXPECT(v, condition) check(condition, (v)->name, __FILE__, __LINE__)

static const double *read_numbers(const char *text, size_t *count, int width) {
    double numbers[2 * LONGEST] = {0};
    char *end;
    for (*count = 0; numbers[width * *count] = strtod(text, &end), end > text; ++*count, text = end)
        if (*end == ',') numbers[2 * *count + 1] = strtod(end + 1, &end);
    return guarded(width * *count * sizeof(double), numbers);
}

/* Turns "1/2,-3 4" into "1/2-3i,4". */
static const char *read_text(const char *words, size_t *count) {
    char text[8192], *to = text, word[2048];
    int length;
    for (*count = 0; sscanf(words, "%2047s%n", word, &length) == 1; ++*count, words += length) {
        char *im = strchr(word, ',');
        if (im) *im++ = 0;
        to += sprintf(to, "%s%s%s%s%s", *count ? "," : "", word, im && *im != '-' ? "+" : "", im ? im : "", im ? "i" : "");
    }
    return guarded(strlen(text) + 1, text);
}

static int is(const vector *v, const char *operation) { return !strcmp(v->operation, operation); }

static double *polynomial(const vector *v, size_t count) { return guarded(v->width * count * sizeof(double), NULL); }

static size_t *numbers(size_t count) { return guarded(count * sizeof(size_t), NULL); }

/* Compares a result whose entries take `width` doubles each. */
static void expect(const vector *v, size_t which, const double *got, size_t count, int width) {
    int same = count == v->out_counts[which];
    for (size_t i = 0; same && i < count; i++) {
        const double *want = v->out[which] + 2 * i;
        double size = hypot(want[0], want[1]), im = width == 2 ? got[2 * i + 1] : 0;
        same = hypot(got[width * i] - want[0], im - want[1]) <= v->error * (size ? size : 1);
    }
    EXPECT(v, same);
}

static void expect_padded(const vector *v, size_t which, const double *got, size_t count, size_t room) {
    expect(v, which, got, count, v->width);
    for (size_t i = v->width * count; i < v->width * room; i++) EXPECT(v, got[i] == 0);
}

static size_t expect_roots(const vector *v, const double *values, const size_t *multiplicities, size_t count) {
    double numbers[LONGEST];
    size_t total = 0;
    for (size_t i = 0; i < count; i++) numbers[i] = (double)multiplicities[i], total += multiplicities[i];
    expect(v, 0, values, count, 2);
    expect(v, 1, numbers, count, 1);
    return total;
}

/* Checks the verdict of the last call, and spoils it for the next. */
static void expect_verdict(const vector *v) {
    uvgcd_verdict *got = v->options.verdicts;
    double reach = v->options.flags & UVGCD_FLAG_SINGLE ? UVGCD_SINGLE_TOL : UVGCD_DEFAULT_TOL;
    if (strstr(v->name, "default-reports")) reach = 1e-4; /* the coarsest rounding of short numbers that counts */
    EXPECT(v, got->declined == v->declined && (v->clear < 0 || got->clear == v->clear));
    EXPECT(v, got->declined ? got->declined_distance <= 1.1 * reach : got->declined_distance == 0);
    if (v->bounds) EXPECT(v, v->bounds[0] <= got->lower_bound && got->lower_bound <= v->bounds[1]);
    memset(got, 0x7f, sizeof *got);
}

static void run_gcd(const vector *v, uvgcd_solver *solver, size_t longest) {
    double *u = polynomial(v, longest), *cofactors[MOST];
    size_t *counts = numbers(v->ins), bytes = v->width * sizeof(double);
    for (size_t i = 0; i < v->ins; i++) cofactors[i] = polynomial(v, v->in_counts[i]);
    uvgcd_info info = UVGCD_INFO_INIT;
    EXPECT(v, uvgcd_gcd_many(solver, v->ins, v->in, v->in_counts, &v->options, u, cofactors, counts, &info) == UVGCD_OK);
    expect_padded(v, 0, u, info.degree + 1, longest);
    EXPECT(v, counts[0] == info.v_count && counts[1] == info.w_count && info.condition > 0);
    EXPECT(v, !memcmp(&info.verdict, v->options.verdicts, sizeof info.verdict));
    if (v->ins > 2) return;
    expect_verdict(v);
    const size_t *sizes = v->in_counts;
    double *again = polynomial(v, longest), *w = polynomial(v, sizes[1]);
    EXPECT(v, uvgcd_gcd(v->in[0], sizes[0], v->in[1], sizes[1], &v->options, again, NULL, w, NULL) == UVGCD_OK);
    EXPECT(v, !memcmp(u, again, bytes * longest) && !memcmp(w, cofactors[1], bytes * sizes[1]));
    if (v->weighted) return;
    expect_verdict(v);
    again = polynomial(v, longest), w = polynomial(v, sizes[1]);
    EXPECT(v, uvgcd_gcd_batch(solver, 1, v->in[0], sizes, v->in[1], sizes + 1, &v->options, again, NULL, w, NULL, NULL, NULL,
                              NULL) == UVGCD_OK);
    EXPECT(v, !memcmp(u, again, bytes * longest) && !memcmp(w, cofactors[1], bytes * sizes[1]));
}

static void run_roots(const vector *v, uvgcd_solver *solver) {
    size_t room = v->in_counts[0] - 1, *multiplicities = numbers(room), count = 0, batch_count = 0;
    double *values = coefficients(room), *again = coefficients(room), distance = -1, condition = -1;
    EXPECT(v, uvgcd_roots(solver, v->in[0], room + 1, &v->options, values, multiplicities, &count, &distance, &condition) == UVGCD_OK);
    expect_roots(v, values, multiplicities, count);
    int has_tol = !(v->options.flags & (UVGCD_FLAG_AUTO_TOL | UVGCD_FLAG_SINGLE));
    EXPECT(v, distance >= 0 && (!has_tol || distance <= v->options.tol) && (condition > 0 || count == 0));
    if (v->radii) {
        double *radii = guarded(count * sizeof *radii, NULL), largest = 0;
        EXPECT(v, uvgcd_radii(solver, v->in[0], room + 1, &v->options, values, multiplicities, count, radii) == UVGCD_OK);
        for (size_t i = 0; i < count; i++) largest = fmax(largest, radii[i]);
        EXPECT(v, v->radii[0] <= largest && largest <= v->radii[1]);
    }
    expect_verdict(v);
    multiplicities = numbers(room);
    EXPECT(v, uvgcd_roots_batch(solver, 1, v->in[0], v->in_counts, &v->options, again, multiplicities, &batch_count, NULL, NULL,
                                NULL) == UVGCD_OK);
    expect_roots(v, again, multiplicities, batch_count);
    EXPECT(v, !memcmp(values, again, 16 * count));
}

static void run_expansion(const vector *v, uvgcd_solver *solver) {
    int in_z = strstr(v->operation, "_z") != NULL;
    size_t top = v->in_counts[0], room = v->in_counts[1] - 1, *multiplicities = numbers(room), count = 0, whole_count = 0;
    double *poles = coefficients(room), *residues = coefficients(room), *whole = polynomial(v, top);
    EXPECT(v, (in_z ? uvgcd_partial_fractions_z : uvgcd_partial_fractions)(solver, v->in[0], top, v->in[1], room + 1, &v->options,
              poles, multiplicities, &count, residues, whole, &whole_count) == UVGCD_OK);
    if (v->ins == 2) {
        expect(v, 2, residues, expect_roots(v, poles, multiplicities, count), 2);
        expect_padded(v, 3, whole, whole_count, top);
        return;
    }
    double *values = coefficients(v->in_counts[2]);
    EXPECT(v, (in_z ? uvgcd_evaluate_z : uvgcd_evaluate)(solver, poles, multiplicities, count, residues, whole, whole_count,
              v->in[2], v->in_counts[2], values) == UVGCD_OK);
    expect(v, 0, values, v->in_counts[2], 2);
}

static void run(const vector *v, uvgcd_solver *solver) {
    const uvgcd_options *options = &v->options;
    const double *p = v->in[0], *q = v->in[1];
    size_t longest = 0, sum = 0, count = 0, other = 0, p_count = v->in_counts[0], q_count = v->in_counts[1];
    for (size_t i = 0; i < v->ins; i++) {
        sum += v->in_counts[i];
        if (v->in_counts[i] > longest) longest = v->in_counts[i];
    }
    if (is(v, "gcd")) {
        run_gcd(v, solver, longest);
    } else if (is(v, "distances")) {
        double *distances = guarded(longest * sizeof *distances, NULL);
        EXPECT(v, uvgcd_distances(solver, v->ins, v->in, v->in_counts, options, distances, &count) == UVGCD_OK);
        expect(v, 0, distances, count, 1);
    } else if (is(v, "lcm")) {
        double *lcm = polynomial(v, sum);
        EXPECT(v, uvgcd_lcm(solver, v->ins, v->in, v->in_counts, options, lcm, &count) == UVGCD_OK);
        expect_padded(v, 0, lcm, count, sum);
    } else if (is(v, "cancel")) {
        double *top = polynomial(v, p_count), *bottom = polynomial(v, q_count);
        EXPECT(v, uvgcd_cancel(solver, p, p_count, q, q_count, options, top, &count, bottom, &other) == UVGCD_OK);
        expect_padded(v, 0, top, count, p_count);
        expect_padded(v, 1, bottom, other, q_count);
    } else if (is(v, "divide")) {
        double *quotient = polynomial(v, p_count), distance = -1;
        EXPECT(v, uvgcd_divide(solver, p, p_count, q, q_count, options, quotient, &count, &distance) == UVGCD_OK);
        expect_padded(v, 0, quotient, count, p_count);
        expect(v, 1, &distance, 1, 1);
    } else if (is(v, "bezout")) {
        double *x = polynomial(v, longest), *y = polynomial(v, longest);
        EXPECT(v, uvgcd_bezout(solver, p, p_count, q, q_count, v->in[2], v->in_counts[2], options, x, &count, y, &other) == UVGCD_OK);
        expect_padded(v, 0, x, count, longest);
        expect_padded(v, 1, y, other, longest);
    } else if (is(v, "roots")) {
        run_roots(v, solver);
    } else {
        run_expansion(v, solver);
    }
    expect_verdict(v);
}

/* Copies the inputs with `width` doubles to a coefficient, in the case's precision. It fails if that drops an imaginary part. */
static int lay_out(vector *v, int width) {
    for (size_t i = 0; i < v->ins; i++) {
        if (v->text[i] && width == 1 && strchr(v->text[i], 'i')) return 0;
        if (v->text[i]) continue;
        double f[2 * LONGEST];
        for (size_t j = 0; j < 2 * v->in_counts[i]; j++) {
            double x = v->options.flags & UVGCD_FLAG_SINGLE ? (float)v->in[i][j] : v->in[i][j];
            if (width == 2 || j % 2 == 0) f[j * width / 2] = x;
            else if (x != 0) return 0;
        }
        v->in[i] = guarded(width * v->in_counts[i] * sizeof *f, f);
    }
    v->width = width;
    if (width == 1) v->options.flags |= UVGCD_FLAG_REAL_ARRAYS;
    return 1;
}

static void start_case(vector *v, const char *line) {
    char tol[32], norm[32];
    *v = (vector){.options = UVGCD_OPTIONS_INIT, .clear = -1};
    CHECK(sscanf(line, "case %63s %31s %31s %31s %td %lf", v->name, v->operation, tol, norm, &v->options.degree, &v->error) == 6);
    v->options.verdicts = guarded(sizeof(uvgcd_verdict), NULL);
    if (!strcmp(tol, "auto")) v->options.flags = UVGCD_FLAG_AUTO_TOL;
    else if (!strcmp(tol, "exact")) v->options.flags = UVGCD_FLAG_EXACT;
    else if (strcmp(tol, "none")) v->options.tol = strtod(tol, NULL), v->options.flags = UVGCD_FLAG_LITERAL_TOL;
    if (!strcmp(norm, "relative")) v->options.norm = UVGCD_NORM_RELATIVE;
    if (!strcmp(norm, "absolute")) v->options.norm = UVGCD_NORM_ABSOLUTE;
}

static void read_line(vector *v, const char *line) {
    char key[32] = "#";
    int length = 0;
    sscanf(line, "%31s%n", key, &length);
    const char *rest = line + length;
    size_t count;
    if (!strcmp(key, "case")) {
        start_case(v, line);
    } else if (!strcmp(key, "in")) {
        v->in[v->ins] = read_numbers(rest, &v->in_counts[v->ins], 2), v->ins++;
    } else if (!strcmp(key, "text")) {
        v->text[v->ins] = read_text(rest, &v->in_counts[v->ins]), v->ins++;
        v->options.text = v->text;
    } else if (!strcmp(key, "radii")) {
        v->radii = read_numbers(rest, &count, 1);
    } else if (!strcmp(key, "out")) {
        v->out[v->outs] = read_numbers(rest, &v->out_counts[v->outs], 2), v->outs++;
    } else if (!strcmp(key, "weights")) {
        v->weights[v->weighted++] = read_numbers(rest, &count, 1);
        v->options.weights = v->weights;
    } else if (!strcmp(key, "single")) {
        v->options.flags |= UVGCD_FLAG_SINGLE;
    } else if (!strcmp(key, "basis")) {
        v->options.basis = strstr(rest, "chebyshev") ? UVGCD_BASIS_CHEBYSHEV : UVGCD_BASIS_BERNSTEIN;
    } else if (!strcmp(key, "interval")) {
        v->options.interval = read_numbers(rest, &count, 1);
    } else if (!strcmp(key, "lower_bound")) {
        v->bounds = read_numbers(rest, &count, 1);
    } else if (!strcmp(key, "verdict")) {
        CHECK(sscanf(rest, "%d %d", &v->clear, &v->declined) == 2);
    } else {
        CHECK(key[0] == '#');
    }
}

int main(void) {
    FILE *file = fopen("tests/vectors.txt", "r");
    uvgcd_solver *solver;
    if (!file || uvgcd_solver_create(&solver) != UVGCD_OK) return 1;
    vector v = {.ins = 0};
    char line[4096];
    for (int more = 1; more;) {
        more = fgets(line, sizeof line, file) != NULL;
        if (more) read_line(&v, line);
        if ((more && line[0] != '\n') || v.ins == 0) continue;
        CHECK(lay_out(&v, 2));
        run(&v, solver);
        run(&v, NULL);
        if (!strstr(v.operation, "evaluate") && lay_out(&v, 1)) run(&v, solver); /* evaluation takes no flags */
        v.ins = 0;
    }
    CHECK(uvgcd_solver_destroy(solver) == UVGCD_OK);
    return finish("vectors");
}
