/* The gateway behind the .m files, which check everything that the library does not.
 *
 *   [notice, verdict, out1, ...] = uvgcd_mex(operation, polys, options)
 *   answer = uvgcd_mex(polys)    whether the call above can take them as they are
 *
 * polys is a cell of full vectors of doubles or singles. options is the struct that parse_options.m
 * makes, whose text, if any, has a cell for each polynomial, as uvgcd_options has a pointer.
 * notice is empty, or a struct with the error or the warning. Each field of verdict has a row for each problem. */
#include <signal.h>

#include "problem.h"

/* Octave sets this on Ctrl-C. MATLAB has no documented equivalent. */
#if defined(__ELF__)
extern volatile sig_atomic_t octave_interrupt_state __attribute__((weak));
static int poll_host(const uvgcd_progress *progress) {
    (void)progress;
    return &octave_interrupt_state && octave_interrupt_state > 0;
}
#else
#define poll_host NULL
#endif

static uvgcd_solver *solver;

static void free_solver(void) {
    uvgcd_solver_destroy(solver);
    solver = NULL;
}

static const char *identifier(uvgcd_status status) {
    switch (status) {
    case UVGCD_ERROR_EMPTY: return "uvgcd:empty";
    case UVGCD_ERROR_NOT_FINITE: return "uvgcd:notFinite";
    case UVGCD_ERROR_ZERO: return "uvgcd:zero";
    case UVGCD_ERROR_TOLERANCE: return "uvgcd:tolerance";
    case UVGCD_ERROR_DEGREE: return "uvgcd:degree";
    case UVGCD_ERROR_WEIGHTS: return "uvgcd:weights";
    case UVGCD_ERROR_OPTION: return "uvgcd:option";
    case UVGCD_ERROR_TOO_LARGE: return "uvgcd:tooLarge";
    case UVGCD_ERROR_MEMORY: return "uvgcd:memory";
    case UVGCD_ERROR_RANGE: return "uvgcd:range";
    case UVGCD_ERROR_NOT_DIVISIBLE: return "uvgcd:notDivisible";
    case UVGCD_ERROR_SYNTAX: return "uvgcd:syntax";
    case UVGCD_ERROR_INTERRUPTED: return "uvgcd:interrupted";
    default: return "uvgcd:internal";
    }
}

/* ---- Operations. Each fills in its outputs, with zeros if it fails. ---- */

static mxArray *polynomial(const problem *p, double *f, size_t count) { return row(reordered(p, f, count), count); }
static mxArray *column(const double *z, size_t count) { return transposed(row(z, count)); }

/* The options of a call that cancels. Listing the poles takes time, so they ask for a report only if that output is wanted. */
static uvgcd_options reporting(const problem *p, int output) {
    uvgcd_options options = p->options;
    if (p->outputs <= output) return options;
    options.report = mxMalloc(sizeof *options.report);
    *options.report = (uvgcd_report){sizeof *options.report, numbers(p->sum), 0, 0};
    return options;
}

static mxArray *report(const uvgcd_options *options) {
    const uvgcd_report *r = options->report;
    if (!r) return NULL;
    mxArray *values[] = {column(r->removed, r->removed_count), mxCreateDoubleScalar(r->distance),
                         mxCreateLogicalScalar(options->verdicts->clear)};
    return new_struct(3, (const char *[]){"removed", "distance", "clear"}, values);
}

static uvgcd_status gcd(const problem *p, mxArray **out) {
    double *u = numbers(p->sum), **cofactors = mxCalloc(p->count + 1, sizeof *cofactors);
    size_t *counts = integers(p->count);
    for (size_t i = 0; i < p->count; i++) cofactors[i] = numbers(p->counts[i]);
    uvgcd_info info = UVGCD_INFO_INIT;
    uvgcd_status status = uvgcd_gcd_many(solver, p->count, p->polys, p->counts, &p->options, u, cofactors, counts, &info);
    out[0] = polynomial(p, u, status == UVGCD_OK ? info.degree + 1 : 0);
    out[1] = mxCreateCellMatrix(1, p->count);
    for (size_t i = 0; i < p->count; i++) mxSetCell(out[1], i, polynomial(p, cofactors[i], counts[i]));
    out[2] = mxCreateDoubleScalar(info.distance), out[3] = mxCreateDoubleScalar(info.condition);
    return status;
}

static uvgcd_status distances(const problem *p, mxArray **out) {
    double *found = numbers(p->sum);
    size_t count = 0;
    uvgcd_status status = uvgcd_distances(solver, p->count, p->polys, p->counts, &p->options, found, &count);
    out[0] = real_row(found, count);
    return status;
}

static uvgcd_status lcm(const problem *p, mxArray **out) {
    double *multiple = numbers(p->sum);
    size_t count = 0;
    uvgcd_status status = uvgcd_lcm(solver, p->count, p->polys, p->counts, &p->options, multiple, &count);
    out[0] = polynomial(p, multiple, count);
    return status;
}

static uvgcd_status cancel(const problem *p, mxArray **out) {
    double *num = numbers(p->sum), *den = numbers(p->sum);
    size_t num_count = 0, den_count = 0;
    uvgcd_options options = reporting(p, 2);
    uvgcd_status status = uvgcd_cancel(solver, p->polys[0], p->counts[0], p->polys[1], p->counts[1], &options, num,
                                       &num_count, den, &den_count);
    out[0] = polynomial(p, num, num_count), out[1] = polynomial(p, den, den_count), out[2] = report(&options);
    return status;
}

static uvgcd_status roots(const problem *p, mxArray **out) {
    double *values = numbers(p->sum), distance = 0, condition = 0;
    size_t *multiplicities = integers(p->sum), count = 0;
    uvgcd_status status = uvgcd_roots(solver, p->polys[0], p->counts[0], &p->options, values, multiplicities, &count,
                                      &distance, &condition);
    out[0] = column(values, count), out[1] = transposed(integer_row(multiplicities, count));
    out[2] = mxCreateDoubleScalar(distance), out[3] = mxCreateDoubleScalar(condition);
    return status;
}

/* options.values and options.multiplicities are what roots gave. */
static uvgcd_status radii(const problem *p, mxArray **out) {
    size_t count = mxGetNumberOfElements(setting(p, "values"));
    double *found;
    out[0] = new_row(count, &found);
    return uvgcd_radii(solver, p->polys[0], p->counts[0], &p->options, interleaved(setting(p, "values")),
                       as_integers(setting(p, "multiplicities")), count, found);
}

static uvgcd_status divide(const problem *p, mxArray **out) {
    double *quotient = numbers(p->sum), distance = 0;
    size_t count = 0;
    uvgcd_status status = uvgcd_divide(solver, p->polys[0], p->counts[0], p->polys[1], p->counts[1], &p->options, quotient,
                                       &count, &distance);
    out[0] = polynomial(p, quotient, count), out[1] = mxCreateDoubleScalar(distance);
    return status;
}

/* Where there is no c, polys[2] is NULL and counts[2] is 0, as spare elements. */
static uvgcd_status bezout(const problem *p, mxArray **out) {
    double *x = numbers(p->sum), *y = numbers(p->sum);
    size_t x_count = 0, y_count = 0;
    uvgcd_status status = uvgcd_bezout(solver, p->polys[0], p->counts[0], p->polys[1], p->counts[1], p->polys[2],
                                       p->counts[2], &p->options, x, &x_count, y, &y_count);
    out[0] = polynomial(p, x, x_count), out[1] = polynomial(p, y, y_count);
    return status;
}

typedef struct {
    double *poles, *residues, *polynomial;
    size_t *multiplicities, count, polynomial_count;
} expansion;

static expansion new_expansion(size_t room) {
    return (expansion){numbers(room), numbers(room), numbers(room), integers(room), 0, 0};
}

static uvgcd_status put_expansion(const problem *p, uvgcd_status status, const expansion *e, mxArray **out) {
    size_t degree = 0;
    for (size_t i = 0; i < e->count; i++) degree += e->multiplicities[i];
    out[0] = row(e->poles, e->count), out[1] = integer_row(e->multiplicities, e->count);
    out[2] = column(e->residues, degree), out[3] = polynomial(p, e->polynomial, e->polynomial_count);
    return status;
}

static uvgcd_status expand(const problem *p, mxArray **out, bool in_z) {
    expansion e = new_expansion(p->sum);
    uvgcd_status status = (in_z ? uvgcd_partial_fractions_z : uvgcd_partial_fractions)(
        solver, p->polys[0], p->counts[0], p->polys[1], p->counts[1], &p->options, e.poles, e.multiplicities, &e.count,
        e.residues, e.polynomial, &e.polynomial_count);
    return put_expansion(p, status, &e, out);
}

static uvgcd_status partial_fractions(const problem *p, mxArray **out) { return expand(p, out, false); }
static uvgcd_status partial_fractions_z(const problem *p, mxArray **out) { return expand(p, out, true); }

/* polys holds the poles, the residues, the ascending polynomial and the points, and options.counts the multiplicities. */
static uvgcd_status values_of(const problem *p, mxArray **out, bool in_z) {
    double *values = numbers(p->counts[3]);
    uvgcd_status status = (in_z ? uvgcd_evaluate_z : uvgcd_evaluate)(
        solver, p->polys[0], as_integers(setting(p, "counts")), p->counts[0], p->polys[1], p->polys[2], p->counts[2],
        p->polys[3], p->counts[3], values);
    out[0] = row(values, p->counts[3]);
    return status;
}

static uvgcd_status evaluate(const problem *p, mxArray **out) { return values_of(p, out, false); }
static uvgcd_status evaluate_z(const problem *p, mxArray **out) { return values_of(p, out, true); }

/* ---- Models. polys holds a, b, c and d for one input and one output, or the zeros, the poles and the gain. ---- */

#define STATE_SPACE(p) (p)->polys[0], (p)->polys[1], (p)->polys[2], (p)->polys[3]
#define ZPK(p) (p)->polys[0], (p)->counts[0], (p)->polys[1], (p)->counts[1], (p)->polys[2]

static uvgcd_status ss_cancel(const problem *p, mxArray **out) {
    size_t states = p->counts[1], num_count = 0, den_count = 0;
    double *num = numbers(states + 1), *den = numbers(states + 1);
    uvgcd_options options = reporting(p, 2);
    uvgcd_status status = uvgcd_ss_cancel(solver, states, 1, STATE_SPACE(p), &options, num, &num_count, den, &den_count);
    out[0] = polynomial(p, num, num_count), out[1] = polynomial(p, den, den_count), out[2] = report(&options);
    return status;
}

static uvgcd_status ss_roots(const problem *p, mxArray **out) {
    size_t states = p->counts[1], zero_count = 0, pole_count = 0;
    double *zeros = numbers(states), *poles = numbers(states), gain[2] = {0, 0};
    uvgcd_status status = uvgcd_ss_roots(solver, states, STATE_SPACE(p), &p->options, zeros, &zero_count, poles, &pole_count, gain);
    out[0] = column(zeros, zero_count), out[1] = column(poles, pole_count), out[2] = row(gain, 1);
    return status;
}

static uvgcd_status zpk_cancel(const problem *p, mxArray **out) {
    double *zeros = numbers(p->sum), *poles = numbers(p->sum);
    size_t zero_count = 0, pole_count = 0;
    uvgcd_options options = reporting(p, 2);
    uvgcd_status status = uvgcd_zpk_cancel(solver, ZPK(p), &options, zeros, &zero_count, poles, &pole_count);
    out[0] = column(zeros, zero_count), out[1] = column(poles, pole_count), out[2] = report(&options);
    return status;
}

static uvgcd_status ss_partial_fractions(const problem *p, mxArray **out) {
    expansion e = new_expansion(p->counts[1] + 1);
    memcpy(e.polynomial, p->polys[3], 2 * sizeof *e.polynomial);
    e.polynomial_count = 1;
    uvgcd_status status =
        uvgcd_ss_partial_fractions(solver, p->counts[1], STATE_SPACE(p), &p->options, e.poles, e.multiplicities, &e.count, e.residues);
    return put_expansion(p, status, &e, out);
}

static uvgcd_status zpk_partial_fractions(const problem *p, mxArray **out) {
    expansion e = new_expansion(p->sum);
    uvgcd_status status = uvgcd_zpk_partial_fractions(solver, ZPK(p), &p->options, e.poles, e.multiplicities, &e.count,
                                                      e.residues, e.polynomial, &e.polynomial_count);
    return put_expansion(p, status, &e, out);
}

/* ---- Batches. options.counts has a row for each problem, and a column for each argument.
 * The outputs are the distances, the conditions, the answers and their counts. ---- */

/* Marks each problem that failed by NaNs. */
static uvgcd_status end_batch(uvgcd_status status, size_t n, const uvgcd_status *statuses, double *distance,
                              double *condition) {
    for (size_t i = 0; i < n; i++)
        if (statuses[i] != UVGCD_OK) distance[i] = condition[i] = mxGetNaN();
    return status == UVGCD_ERROR_BATCH ? UVGCD_OK : status;
}

/* The answers are a cell with the columns u, v and w, empty where a pair failed. */
static uvgcd_status gcd_batch(const problem *p, mxArray **out) {
    size_t n = p->items, *counts = p->item_counts, *found = integers(3 * n), at[3] = {0, 0, 0};
    double *factors[] = {numbers(p->sum), numbers(p->sum), numbers(p->sum)}, *distance, *condition;
    uvgcd_status *statuses = mxCalloc(n + 1, sizeof *statuses);
    out[0] = new_row(n, &distance), out[1] = new_row(n, &condition), out[2] = mxCreateCellMatrix(n, 3);
    uvgcd_status status = uvgcd_gcd_batch(solver, n, p->polys[0], counts, p->polys[1], counts + n, &p->options, factors[0],
                                          factors[1], factors[2], found, distance, condition, statuses);
    for (size_t i = 0; i < n; i++) {
        size_t room[] = {counts[i] > counts[n + i] ? counts[i] : counts[n + i], counts[i], counts[n + i]};
        for (size_t j = 0; j < 3; at[j] += room[j], j++)
            mxSetCell(out[2], j * n + i, polynomial(p, factors[j] + 2 * at[j], found[3 * i + j]));
    }
    out[3] = integer_row(found, 3 * n);
    return end_batch(status, n, statuses, distance, condition);
}

/* The answers are a cell of two rows: all the roots end to end with no padding, and their multiplicities. */
static uvgcd_status roots_batch(const problem *p, mxArray **out) {
    size_t n = p->items, *counts = p->item_counts, *found = integers(n);
    size_t *multiplicities = integers(p->sum), from = 0, to = 0;
    double *values = numbers(p->sum), *distance, *condition;
    uvgcd_status *statuses = mxCalloc(n + 1, sizeof *statuses);
    out[0] = new_row(n, &distance), out[1] = new_row(n, &condition), out[2] = mxCreateCellMatrix(1, 2);
    uvgcd_status status = uvgcd_roots_batch(solver, n, p->polys[0], counts, &p->options, values, multiplicities, found,
                                            distance, condition, statuses);
    for (size_t i = 0; i < n; i++) {
        memmove(values + 2 * to, values + 2 * from, 2 * found[i] * sizeof *values);
        memmove(multiplicities + to, multiplicities + from, found[i] * sizeof *multiplicities);
        from += counts[i] ? counts[i] - 1 : 0, to += found[i];
    }
    mxSetCell(out[2], 0, row(values, to));
    mxSetCell(out[2], 1, integer_row(multiplicities, to));
    out[3] = integer_row(found, n);
    return end_batch(status, n, statuses, distance, condition);
}

/* ---- The gateway ---- */

static mxArray *verdicts(const problem *p) {
    size_t n = p->items;
    mxArray *fields[] = {mxCreateLogicalMatrix(n, 1), mxCreateDoubleMatrix(n, 1, mxREAL), mxCreateDoubleMatrix(n, 1, mxREAL),
                         mxCreateDoubleMatrix(n, 1, mxREAL)};
    mxLogical *clear = mxGetLogicals(fields[0]);
    double *lower_bound = mxGetData(fields[1]), *declined = mxGetData(fields[2]), *distance = mxGetData(fields[3]);
    for (size_t i = 0; i < n; i++) {
        const uvgcd_verdict *v = &p->options.verdicts[i];
        clear[i] = v->clear, lower_bound[i] = v->lower_bound, declined[i] = v->declined, distance[i] = v->declined_distance;
    }
    return new_struct(4, (const char *[]){"clear", "lowerBound", "declined", "declinedDistance"}, fields);
}

/* The polynomial and the index count from 1, in the caller's order, and are 0 where they do not apply. */
static mxArray *failure(const problem *p, layout kind, uvgcd_status status) {
    uvgcd_error error = UVGCD_ERROR_INIT;
    uvgcd_solver_error(solver, &error);
    if (kind == POLYNOMIALS && p->descending && error.index >= 0) error.index = (ptrdiff_t)p->counts[error.polynomial] - 1 - error.index;
    mxArray *values[] = {mxCreateString(identifier(status)), mxCreateString(*error.reason ? error.reason : uvgcd_strerror(status)),
                         mxCreateDoubleScalar((double)error.polynomial + 1), mxCreateDoubleScalar((double)error.index + 1)};
    return new_struct(4, (const char *[]){"identifier", "reason", "polynomial", "index"}, values);
}

/* The first warning, with its problem counted from 1 and the number of problems that have one, or else []. */
static mxArray *first_warning(const problem *p) {
    uvgcd_warning warning = UVGCD_WARNING_INIT;
    if (p->items != 1 || !p->options.verdicts->clear) uvgcd_solver_warning(solver, &warning);
    if (warning.count == 0) return mxCreateDoubleMatrix(0, 0, mxREAL);
    mxArray *values[] = {mxCreateString(warning.message), mxCreateDoubleScalar((double)warning.item + 1),
                         mxCreateDoubleScalar((double)warning.count)};
    return new_struct(3, (const char *[]){"message", "item", "count"}, values);
}

static void start(void) {
    /* Go's threads cannot be stopped, so `clear mex` must not unload their code. */
    if (!mexIsLocked()) mexLock();
    uvgcd_status status = uvgcd_solver_create(&solver);
    if (status == UVGCD_ERROR_MEMORY)
        mexErrMsgIdAndTxt(identifier(status), "uvgcd needs about 1.7 GB of free address space (ulimit -v) and "
                                              "130 MB of data (ulimit -d) to start; raise the limit and restart");
    if (status != UVGCD_OK) mexErrMsgIdAndTxt(identifier(status), "%s", uvgcd_strerror(status));
    uvgcd_solver_set_progress(solver, poll_host, NULL);
    mexAtExit(free_solver);
}

void mexFunction(int nlhs, mxArray *plhs[], int nrhs, const mxArray *prhs[]) {
    enum { MOST_OUTPUTS = 4 };
    static const struct {
        const char *name;
        layout kind;
        int outputs;
        uvgcd_status (*run)(const problem *, mxArray **);
    } operations[] = {
        {"gcd", POLYNOMIALS, 4, gcd},
        {"distances", POLYNOMIALS, 1, distances},
        {"lcm", POLYNOMIALS, 1, lcm},
        {"cancel", POLYNOMIALS, 3, cancel},
        {"divide", POLYNOMIALS, 2, divide},
        {"bezout", POLYNOMIALS, 2, bezout},
        {"roots", POLYNOMIALS, 4, roots},
        {"radii", POLYNOMIALS, 1, radii},
        {"partial_fractions", POLYNOMIALS, 4, partial_fractions},
        {"partial_fractions_z", POLYNOMIALS, 4, partial_fractions_z},
        {"evaluate", ARRAYS, 1, evaluate},
        {"evaluate_z", ARRAYS, 1, evaluate_z},
        {"ss_cancel", ARRAYS, 3, ss_cancel},
        {"ss_roots", ARRAYS, 3, ss_roots},
        {"ss_partial_fractions", ARRAYS, 4, ss_partial_fractions},
        {"zpk_cancel", ARRAYS, 3, zpk_cancel},
        {"zpk_partial_fractions", ARRAYS, 4, zpk_partial_fractions},
        {"gcd_batch", BATCH, 4, gcd_batch},
        {"roots_batch", BATCH, 4, roots_batch},
    };
    if (!solver) start();
    if (nrhs == 1) {
        plhs[0] = mxCreateLogicalScalar(are_readable(prhs[0]));
        return;
    }
    char name[32] = "";
    if (nrhs == 3 && nlhs >= 2 && mxIsCell(prhs[1]) && mxIsStruct(prhs[2])) mxGetString(prhs[0], name, sizeof name);
    for (size_t i = 0; i < sizeof operations / sizeof *operations; i++) {
        if (strcmp(name, operations[i].name) != 0 || nlhs - 2 > operations[i].outputs) continue;
        problem p = read_problem(prhs[1], prhs[2], operations[i].kind, nlhs - 2);
        mxArray *out[MOST_OUTPUTS];
        uvgcd_status status = operations[i].run(&p, out);
        plhs[0] = status == UVGCD_OK ? first_warning(&p) : failure(&p, operations[i].kind, status);
        plhs[1] = verdicts(&p);
        for (int j = 0; j < p.outputs; j++) plhs[j + 2] = out[j];
        return;
    }
    mexErrMsgIdAndTxt("uvgcd:internal", "uvgcd_mex is private to the uvgcd functions");
}
