/* The gateway behind the .m files, which check and convert everything first.
 *
 *   [failure, verdicts, out1, ...] = uvgcd_mex(operation, polys, options)
 *
 * polys is a cell of full double vectors, lowest power first; in a batch, the ps and
 * the qs end to end. options is the struct that parse_options.m makes, whose text is empty
 * or has a cell for each polynomial, as uvgcd_options has a pointer. failure is
 * empty, or {identifier, reason, polynomial, index} with the last two counted from 0.
 * verdicts has a row for each problem, with the fields of uvgcd_verdict. */
#include <signal.h>
#include <stdbool.h>
#include <string.h>

#include "arrays.h"
#include "mex.h"
#include "uvgcd.h"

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

/* ---- Operations ---- */

typedef struct {
    size_t count, sum, *counts, verdict_count;
    const double **polys;
    uvgcd_options options;
    const mxArray *settings;
} problem;

static const mxArray *setting(const problem *p, const char *name) { return mxGetField(p->settings, 0, name); }
static double number(const problem *p, const char *name) { return mxGetScalar(setting(p, name)); }

static bool given(const problem *p, const char *name) { return !mxIsEmpty(setting(p, name)); }

static problem read_problem(const mxArray *polys, const mxArray *settings, bool batch) {
    problem p = {mxGetNumberOfElements(polys), 0, NULL, 1, NULL, UVGCD_OPTIONS_INIT, settings};
    p.counts = integers(p.count), p.polys = mxCalloc(p.count + 1, sizeof *p.polys);
    for (size_t i = 0; i < p.count; i++) {
        p.sum += p.counts[i] = mxGetNumberOfElements(mxGetCell(polys, i));
        p.polys[i] = interleaved(mxGetCell(polys, i));
    }
    static const int32_t norms[] = {UVGCD_NORM_ENVELOPE, UVGCD_NORM_RELATIVE, UVGCD_NORM_ABSOLUTE};
    static const int64_t bases[] = {UVGCD_BASIS_POWER, UVGCD_BASIS_CHEBYSHEV, UVGCD_BASIS_BERNSTEIN};
    if (batch) p.verdict_count = mxGetM(setting(&p, "counts"));
    p.options.verdicts = mxCalloc(p.verdict_count + 1, sizeof *p.options.verdicts);
    p.options.basis = bases[(int)number(&p, "basis") - 1];
    p.options.norm = norms[(int)number(&p, "norm") - 1];
    p.options.flags = (number(&p, "auto") ? UVGCD_FLAG_AUTO_TOL : 0) | (number(&p, "complex") ? UVGCD_FLAG_COMPLEX : 0) |
                      (number(&p, "single") ? UVGCD_FLAG_SINGLE : 0) | (given(&p, "tol") ? UVGCD_FLAG_LITERAL_TOL : 0);
    p.options.flags |= (number(&p, "exact") ? UVGCD_FLAG_EXACT : 0) | (number(&p, "inexact") ? UVGCD_FLAG_INEXACT : 0);
    if (given(&p, "text")) {
        size_t count = mxGetNumberOfElements(setting(&p, "text"));
        const char **text = mxCalloc(count, sizeof *text);
        for (size_t i = 0; i < count; i++) {
            const mxArray *entry = mxGetCell(setting(&p, "text"), i);
            if (!entry || !mxIsChar(entry)) continue;
            size_t room = mxGetNumberOfElements(entry) + 1;
            char *letters = mxCalloc(room, 1);
            mxGetString(entry, letters, room);
            text[i] = letters;
        }
        p.options.text = text;
    }
    p.options.time = (int32_t)number(&p, "time");
    if (given(&p, "tol")) p.options.tol = number(&p, "tol");
    if (given(&p, "interval")) p.options.interval = mxGetData(setting(&p, "interval"));
    if (given(&p, "degree")) p.options.degree = (ptrdiff_t)number(&p, "degree");
    if (given(&p, "memorylimit")) p.options.memory_limit = (uint64_t)number(&p, "memorylimit");
    if (given(&p, "threads")) p.options.threads = (size_t)number(&p, "threads");
    if (given(&p, "weights")) {
        const double **weights = mxCalloc(p.count + 1, sizeof *weights);
        for (size_t i = 0; i < p.count; i++) {
            const mxArray *entry = mxGetCell(setting(&p, "weights"), i);
            weights[i] = mxIsEmpty(entry) ? NULL : mxGetData(entry);
        }
        p.options.weights = weights;
    }
    return p;
}

/* Each fills in its outputs, with zeros if it fails. */

static uvgcd_status gcd(const problem *p, mxArray **out) {
    double *u = numbers(p->sum), **cofactors = mxCalloc(p->count + 1, sizeof *cofactors);
    size_t *counts = integers(p->count);
    for (size_t i = 0; i < p->count; i++) cofactors[i] = numbers(p->counts[i]);
    uvgcd_info info = UVGCD_INFO_INIT;
    uvgcd_status status = uvgcd_gcd_many(solver, p->count, p->polys, p->counts, &p->options, u, cofactors, counts, &info);
    out[0] = row(u, status == UVGCD_OK ? info.degree + 1 : 0);
    out[1] = mxCreateCellMatrix(1, p->count);
    for (size_t i = 0; i < p->count; i++) mxSetCell(out[1], i, row(cofactors[i], counts[i]));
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
    out[0] = row(multiple, count);
    return status;
}

static uvgcd_status cancel(const problem *p, mxArray **out) {
    double *num = numbers(p->sum), *den = numbers(p->sum);
    size_t num_count = 0, den_count = 0;
    uvgcd_status status = uvgcd_cancel(solver, p->polys[0], p->counts[0], p->polys[1], p->counts[1], &p->options, num,
                                       &num_count, den, &den_count);
    out[0] = row(num, num_count), out[1] = row(den, den_count);
    return status;
}

static uvgcd_status roots(const problem *p, mxArray **out) {
    double *values = numbers(p->sum), distance = 0, condition = 0;
    size_t *multiplicities = integers(p->sum), count = 0;
    uvgcd_status status = uvgcd_roots(solver, p->polys[0], p->counts[0], &p->options, values, multiplicities, &count,
                                      &distance, &condition);
    out[0] = row(values, count), out[1] = integer_row(multiplicities, count);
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
    out[0] = row(quotient, count), out[1] = mxCreateDoubleScalar(distance);
    return status;
}

/* Where there is no c, polys[2] is NULL and counts[2] is 0, since both have a spare element. */
static uvgcd_status bezout(const problem *p, mxArray **out) {
    double *x = numbers(p->sum), *y = numbers(p->sum);
    size_t x_count = 0, y_count = 0;
    uvgcd_status status = uvgcd_bezout(solver, p->polys[0], p->counts[0], p->polys[1], p->counts[1], p->polys[2],
                                       p->counts[2], &p->options, x, &x_count, y, &y_count);
    out[0] = row(x, x_count), out[1] = row(y, y_count);
    return status;
}

typedef struct {
    double *poles, *residues, *polynomial;
    size_t *multiplicities, count, polynomial_count;
} expansion;

static expansion new_expansion(size_t room) {
    return (expansion){numbers(room), numbers(room), numbers(room), integers(room), 0, 0};
}

static uvgcd_status put_expansion(uvgcd_status status, const expansion *e, mxArray **out) {
    size_t degree = 0;
    for (size_t i = 0; i < e->count; i++) degree += e->multiplicities[i];
    out[0] = row(e->poles, e->count), out[1] = integer_row(e->multiplicities, e->count);
    out[2] = row(e->residues, degree), out[3] = row(e->polynomial, e->polynomial_count);
    return status;
}

static uvgcd_status expand(const problem *p, mxArray **out, bool in_z) {
    expansion e = new_expansion(p->sum);
    uvgcd_status status = (in_z ? uvgcd_partial_fractions_z : uvgcd_partial_fractions)(
        solver, p->polys[0], p->counts[0], p->polys[1], p->counts[1], &p->options, e.poles, e.multiplicities, &e.count,
        e.residues, e.polynomial, &e.polynomial_count);
    return put_expansion(status, &e, out);
}

static uvgcd_status partial_fractions(const problem *p, mxArray **out) { return expand(p, out, false); }
static uvgcd_status partial_fractions_z(const problem *p, mxArray **out) { return expand(p, out, true); }

/* polys holds the poles, the residues, the polynomial and the points, and options.counts the multiplicities. */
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

#define STATE_SPACE(p) (p)->polys[0], (p)->polys[1], (p)->polys[2], (p)->polys[3], &(p)->options
#define ZPK(p) (p)->polys[0], (p)->counts[0], (p)->polys[1], (p)->counts[1], (p)->polys[2], &(p)->options

static uvgcd_status ss_cancel(const problem *p, mxArray **out) {
    size_t states = p->counts[1], num_count = 0, den_count = 0;
    double *num = numbers(states + 1), *den = numbers(states + 1);
    uvgcd_status status = uvgcd_ss_cancel(solver, states, 1, STATE_SPACE(p), num, &num_count, den, &den_count);
    out[0] = row(num, num_count), out[1] = row(den, den_count);
    return status;
}

static uvgcd_status zpk_cancel(const problem *p, mxArray **out) {
    double *zeros = numbers(p->sum), *poles = numbers(p->sum);
    size_t zero_count = 0, pole_count = 0;
    uvgcd_status status = uvgcd_zpk_cancel(solver, ZPK(p), zeros, &zero_count, poles, &pole_count);
    out[0] = row(zeros, zero_count), out[1] = row(poles, pole_count);
    return status;
}

static uvgcd_status ss_partial_fractions(const problem *p, mxArray **out) {
    expansion e = new_expansion(p->counts[1] + 1);
    memcpy(e.polynomial, p->polys[3], 2 * sizeof *e.polynomial);
    e.polynomial_count = 1;
    return put_expansion(
        uvgcd_ss_partial_fractions(solver, p->counts[1], STATE_SPACE(p), e.poles, e.multiplicities, &e.count, e.residues), &e, out);
}

static uvgcd_status zpk_partial_fractions(const problem *p, mxArray **out) {
    expansion e = new_expansion(p->sum);
    return put_expansion(uvgcd_zpk_partial_fractions(solver, ZPK(p), e.poles, e.multiplicities, &e.count, e.residues,
                                                     e.polynomial, &e.polynomial_count), &e, out);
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
    size_t n = p->verdict_count, *counts = as_integers(setting(p, "counts")), *found = integers(3 * n), at[3] = {0, 0, 0};
    double *factors[] = {numbers(p->sum), numbers(p->sum), numbers(p->sum)}, *distance, *condition;
    uvgcd_status *statuses = mxCalloc(n + 1, sizeof *statuses);
    out[0] = new_row(n, &distance), out[1] = new_row(n, &condition), out[2] = mxCreateCellMatrix(n, 3);
    uvgcd_status status = uvgcd_gcd_batch(solver, n, p->polys[0], counts, p->polys[1], counts + n, &p->options, factors[0],
                                          factors[1], factors[2], found, distance, condition, statuses);
    for (size_t i = 0; i < n; i++) {
        size_t room[] = {counts[i] > counts[n + i] ? counts[i] : counts[n + i], counts[i], counts[n + i]};
        for (size_t j = 0; j < 3; at[j] += room[j], j++)
            mxSetCell(out[2], j * n + i, row(factors[j] + 2 * at[j], found[3 * i + j]));
    }
    out[3] = integer_row(found, 3 * n);
    return end_batch(status, n, statuses, distance, condition);
}

/* The answers are a cell of two rows: all the roots end to end with no padding, and their multiplicities. */
static uvgcd_status roots_batch(const problem *p, mxArray **out) {
    size_t n = p->verdict_count, *counts = as_integers(setting(p, "counts")), *found = integers(n);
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
    size_t n = p->verdict_count;
    mxArray *array = mxCreateDoubleMatrix(n, 4, mxREAL);
    double *x = mxGetData(array);
    for (size_t i = 0; i < n; i++) {
        const uvgcd_verdict *v = &p->options.verdicts[i];
        x[i] = v->clear, x[n + i] = v->declined, x[2 * n + i] = v->declined_distance, x[3 * n + i] = v->lower_bound;
    }
    return array;
}

static mxArray *describe(uvgcd_status status) {
    if (status == UVGCD_OK) return mxCreateCellMatrix(0, 0);
    uvgcd_error error = UVGCD_ERROR_INIT;
    uvgcd_solver_error(solver, &error);
    mxArray *failure = mxCreateCellMatrix(1, 4);
    mxSetCell(failure, 0, mxCreateString(identifier(status)));
    mxSetCell(failure, 1, mxCreateString(*error.reason ? error.reason : uvgcd_strerror(status)));
    mxSetCell(failure, 2, mxCreateDoubleScalar((double)error.polynomial));
    mxSetCell(failure, 3, mxCreateDoubleScalar((double)error.index));
    return failure;
}

void mexFunction(int nlhs, mxArray *plhs[], int nrhs, const mxArray *prhs[]) {
    static const struct {
        const char *name;
        int outputs;
        uvgcd_status (*run)(const problem *, mxArray **);
    } operations[] = {
        {"gcd", 4, gcd},
        {"distances", 1, distances},
        {"lcm", 1, lcm},
        {"cancel", 2, cancel},
        {"divide", 2, divide},
        {"bezout", 2, bezout},
        {"roots", 4, roots},
        {"radii", 1, radii},
        {"partial_fractions", 4, partial_fractions},
        {"partial_fractions_z", 4, partial_fractions_z},
        {"evaluate", 1, evaluate},
        {"evaluate_z", 1, evaluate_z},
        {"ss_cancel", 2, ss_cancel},
        {"ss_partial_fractions", 4, ss_partial_fractions},
        {"zpk_cancel", 2, zpk_cancel},
        {"zpk_partial_fractions", 4, zpk_partial_fractions},
        {"gcd_batch", 4, gcd_batch},
        {"roots_batch", 4, roots_batch},
    };
    /* Go's threads cannot be stopped, so `clear mex` must not unload their code. */
    if (!mexIsLocked()) mexLock();
    if (!solver) {
        uvgcd_status status = uvgcd_solver_create(&solver);
        if (status == UVGCD_ERROR_MEMORY)
            mexErrMsgIdAndTxt(identifier(status), "uvgcd needs about 1.7 GB of free address space (ulimit -v) and "
                                                  "130 MB of data (ulimit -d) to start; raise the limit and restart");
        if (status != UVGCD_OK) mexErrMsgIdAndTxt(identifier(status), "%s", uvgcd_strerror(status));
        uvgcd_solver_set_progress(solver, poll_host, NULL);
        mexAtExit(free_solver);
    }
    char name[32] = "";
    if (nrhs == 3 && mxIsCell(prhs[1]) && mxIsStruct(prhs[2])) mxGetString(prhs[0], name, sizeof name);
    for (size_t i = 0; i < sizeof operations / sizeof *operations; i++) {
        if (strcmp(name, operations[i].name) != 0 || nlhs != operations[i].outputs + 2) continue;
        problem p = read_problem(prhs[1], prhs[2], strstr(name, "_batch") != NULL);
        plhs[0] = describe(operations[i].run(&p, plhs + 2));
        plhs[1] = verdicts(&p);
        return;
    }
    mexErrMsgIdAndTxt("uvgcd:internal", "uvgcd_mex is private to the uvgcd functions");
}
