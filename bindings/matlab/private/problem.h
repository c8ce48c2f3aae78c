/* Reads the gateway's arguments, as uvgcd.h wants them. */
#ifndef UVGCD_MEX_PROBLEM_H
#define UVGCD_MEX_PROBLEM_H

#include "arrays.h"
#include "uvgcd.h"

typedef enum {
    POLYNOMIALS, /* each array is one */
    BATCH,       /* each holds one for every problem, end to end */
    ARRAYS       /* of a model or an expansion, which are read in the order given */
} layout;

typedef struct {
    size_t count, sum, *counts; /* of the arrays, and of their numbers */
    const double **polys;
    size_t items, *item_counts; /* the problems, and in a batch their polynomials' counts, array by array */
    bool descending;            /* the caller's polynomials have the highest power first */
    int outputs;                /* that the caller wants of the operation */
    uvgcd_options options;
    const mxArray *settings;
} problem;

/* Whether a cell array holds only polynomials that need no conversion. */
static bool are_readable(const mxArray *polys) {
    if (!mxIsCell(polys)) return false;
    for (size_t i = 0, count = mxGetNumberOfElements(polys); i < count; i++) {
        const mxArray *f = mxGetCell(polys, i);
        if (!f || !(mxIsDouble(f) || mxIsSingle(f)) || mxIsSparse(f)) return false;
        size_t length = mxGetNumberOfElements(f);
        if (length > UVGCD_MAX_DEGREE + 1 || mxGetNumberOfDimensions(f) > 2 || (mxGetM(f) != 1 && mxGetN(f) != 1)) return false;
    }
    return true;
}

static const mxArray *setting(const problem *p, const char *name) { return mxGetField(p->settings, 0, name); }
static bool given(const problem *p, const char *name) { return setting(p, name) && !mxIsEmpty(setting(p, name)); }

static double number(const problem *p, const char *name, double otherwise) {
    return given(p, name) ? mxGetScalar(setting(p, name)) : otherwise;
}

/* Turns a polynomial from the caller's order to the library's, or back. */
static double *reordered(const problem *p, double *f, size_t count) {
    if (p->descending) reverse(f, count);
    return f;
}

static const char *const *read_text(const mxArray *cells) {
    size_t count = mxGetNumberOfElements(cells);
    const char **text = mxCalloc(count, sizeof *text);
    for (size_t i = 0; i < count; i++) {
        const mxArray *words = mxGetCell(cells, i);
        if (!words || !mxIsChar(words)) continue;
        size_t room = mxGetNumberOfElements(words) + 1;
        char *letters = mxCalloc(room, 1);
        mxGetString(words, letters, room);
        text[i] = letters;
    }
    return text;
}

static const double *const *read_weights(const problem *p, const mxArray *cells) {
    const double **weights = mxCalloc(p->count + 1, sizeof *weights);
    for (size_t i = 0; i < p->count; i++) {
        if (mxIsEmpty(mxGetCell(cells, i))) continue;
        double *x = reordered(p, interleaved(mxGetCell(cells, i)), p->counts[i]);
        for (size_t j = 0; j < p->counts[i]; j++) x[j] = x[2 * j];
        weights[i] = x;
    }
    return weights;
}

static void read_options(problem *p) {
    static const int32_t norms[] = {UVGCD_NORM_ENVELOPE, UVGCD_NORM_RELATIVE, UVGCD_NORM_ABSOLUTE};
    static const int64_t bases[] = {UVGCD_BASIS_POWER, UVGCD_BASIS_CHEBYSHEV, UVGCD_BASIS_BERNSTEIN};
    uvgcd_options *o = &p->options;
    o->verdicts = mxCalloc(p->items + 1, sizeof *o->verdicts);
    o->basis = bases[(int)number(p, "basis", 1) - 1];
    o->norm = norms[(int)number(p, "norm", 1) - 1];
    o->flags = (number(p, "auto", 0) ? UVGCD_FLAG_AUTO_TOL : 0) | (number(p, "complex", 0) ? UVGCD_FLAG_COMPLEX : 0) |
               (number(p, "exact", 0) ? UVGCD_FLAG_EXACT : 0) | (given(p, "tol") ? UVGCD_FLAG_LITERAL_TOL : 0);
    o->tol = number(p, "tol", UVGCD_DEFAULT_TOL);
    o->degree = (ptrdiff_t)number(p, "degree", UVGCD_ANY_DEGREE);
    o->time = (int32_t)number(p, "time", UVGCD_TIME_UNKNOWN);
    o->memory_limit = (uint64_t)number(p, "memorylimit", 0);
    o->threads = (size_t)number(p, "threads", 0);
    if (given(p, "interval")) o->interval = mxGetData(setting(p, "interval"));
    if (given(p, "text")) o->text = read_text(setting(p, "text"));
    if (given(p, "weights")) o->weights = read_weights(p, setting(p, "weights"));
}

/* Every list has a spare element, which is 0. */
static problem read_problem(const mxArray *polys, const mxArray *settings, layout kind, int outputs) {
    problem p = {.count = mxGetNumberOfElements(polys), .items = 1, .outputs = outputs, .options = UVGCD_OPTIONS_INIT, .settings = settings};
    p.descending = number(&p, "descending", 0);
    p.item_counts = p.counts = integers(p.count), p.polys = mxCalloc(p.count + 1, sizeof *p.polys);
    if (kind == BATCH) p.items = mxGetM(setting(&p, "counts")), p.item_counts = as_integers(setting(&p, "counts"));
    int32_t *precisions = mxCalloc(p.count + 1, sizeof *precisions);
    for (size_t i = 0; i < p.count; i++) {
        const mxArray *array = mxGetCell(polys, i);
        double *f = interleaved(array);
        p.polys[i] = f, p.sum += p.counts[i] = mxGetNumberOfElements(array);
        if (mxIsSingle(array)) precisions[i] = UVGCD_PRECISION_SINGLE, p.options.precisions = precisions;
        for (size_t j = 0; kind != ARRAYS && j < p.items; j++) {
            size_t count = p.item_counts[i * p.items + j];
            f = reordered(&p, f, count) + 2 * count;
        }
    }
    read_options(&p);
    return p;
}

#endif
