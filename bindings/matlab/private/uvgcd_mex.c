/* The gateway behind the .m files, which check and convert everything first.
 *
 *   [failure, out1, ...] = uvgcd_mex(operation, polys, options)
 *
 * polys is a cell of full double vectors, lowest power first; in a batch, the ps and
 * the qs end to end. options is the struct that parse_options.m makes. failure is
 * empty, or {identifier, reason, polynomial, index} with the last two counted from 0. */
#include <signal.h>
#include <string.h>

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

/* `clear mex` frees the solver. The library stays loaded, as Go's threads need. */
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
    case UVGCD_ERROR_INTERRUPTED: return "uvgcd:interrupted";
    default: return "uvgcd:internal";
    }
}

/* ---- Conversions. The host frees what mxCalloc returns when the call ends. ---- */

static double *numbers(size_t count) { return mxCalloc(2 * count + 1, sizeof(double)); }
static size_t *integers(size_t count) { return mxCalloc(count + 1, sizeof(size_t)); }

static const double *interleaved(const mxArray *array) {
    size_t count = mxGetNumberOfElements(array);
#if MX_HAS_INTERLEAVED_COMPLEX
    if (mxIsComplex(array)) return (const double *)mxGetComplexDoubles(array);
    const double *re = mxGetDoubles(array), *im = NULL;
#else
    const double *re = mxGetPr(array), *im = mxIsComplex(array) ? mxGetPi(array) : NULL;
#endif
    double *f = numbers(count);
    for (size_t i = 0; i < count; i++) f[2 * i] = re[i], f[2 * i + 1] = im ? im[i] : 0;
    return f;
}

static mxArray *new_row(size_t count, double **re) {
    mxArray *array = mxCreateDoubleMatrix(1, count, mxREAL);
    *re = mxGetData(array);
    return array;
}

/* A row, which is real if all its numbers are. */
static mxArray *row(const double *f, size_t count) {
    size_t reals = 0;
    while (reals < count && f[2 * reals + 1] == 0) reals++;
    double *re;
    if (reals == count) {
        mxArray *array = new_row(count, &re);
        for (size_t i = 0; i < count; i++) re[i] = f[2 * i];
        return array;
    }
#if MX_HAS_INTERLEAVED_COMPLEX
    /* The data is attached afterwards, since Octave 7 allocates only half of it. */
    mxArray *array = mxCreateDoubleMatrix(1, 0, mxCOMPLEX);
    mxSetComplexDoubles(array, memcpy(mxMalloc(2 * count * sizeof *f), f, 2 * count * sizeof *f));
    mxSetN(array, count);
#else
    mxArray *array = mxCreateDoubleMatrix(1, count, mxCOMPLEX);
    re = mxGetPr(array);
    double *im = mxGetPi(array);
    for (size_t i = 0; i < count; i++) re[i] = f[2 * i], im[i] = f[2 * i + 1];
#endif
    return array;
}

static mxArray *real_row(const double *x, size_t count) {
    double *re;
    mxArray *array = new_row(count, &re);
    for (size_t i = 0; i < count; i++) re[i] = x[i];
    return array;
}

static mxArray *integer_row(const size_t *x, size_t count) {
    double *re;
    mxArray *array = new_row(count, &re);
    for (size_t i = 0; i < count; i++) re[i] = (double)x[i];
    return array;
}

/* ---- Operations ---- */

typedef struct {
    size_t count, sum, *counts;
    const double **polys;
    uvgcd_options options;
    const mxArray *settings;
} problem;

static const mxArray *setting(const problem *p, const char *name) { return mxGetField(p->settings, 0, name); }
static double number(const problem *p, const char *name) { return mxGetScalar(setting(p, name)); }

static problem read_problem(const mxArray *polys, const mxArray *settings) {
    problem p = {mxGetNumberOfElements(polys), 0, NULL, NULL, UVGCD_OPTIONS_INIT, settings};
    p.counts = integers(p.count), p.polys = mxCalloc(p.count + 1, sizeof *p.polys);
    for (size_t i = 0; i < p.count; i++) {
        p.sum += p.counts[i] = mxGetNumberOfElements(mxGetCell(polys, i));
        p.polys[i] = interleaved(mxGetCell(polys, i));
    }
    static const int32_t norms[] = {UVGCD_NORM_ENVELOPE, UVGCD_NORM_RELATIVE, UVGCD_NORM_ABSOLUTE};
    p.options.tol = number(&p, "tol");
    p.options.norm = norms[(int)number(&p, "norm") - 1];
    p.options.flags = (number(&p, "auto") ? UVGCD_FLAG_AUTO_TOL : 0) | (number(&p, "complex") ? UVGCD_FLAG_COMPLEX : 0);
    if (!mxIsEmpty(setting(&p, "degree"))) p.options.degree = (ptrdiff_t)number(&p, "degree");
    if (!mxIsEmpty(setting(&p, "memorylimit"))) p.options.memory_limit = (uint64_t)number(&p, "memorylimit");
    if (!mxIsEmpty(setting(&p, "threads"))) p.options.threads = (size_t)number(&p, "threads");
    if (!mxIsEmpty(setting(&p, "weights"))) {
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

static uvgcd_status partial_fractions(const problem *p, mxArray **out) {
    double *poles = numbers(p->sum), *residues = numbers(p->sum), *polynomial = numbers(p->sum);
    size_t *multiplicities = integers(p->sum), count = 0, polynomial_count = 0, degree = 0;
    uvgcd_status status = uvgcd_partial_fractions(solver, p->polys[0], p->counts[0], p->polys[1], p->counts[1], &p->options,
                                                  poles, multiplicities, &count, residues, polynomial, &polynomial_count);
    for (size_t i = 0; i < count; i++) degree += multiplicities[i];
    out[0] = row(poles, count), out[1] = integer_row(multiplicities, count);
    out[2] = row(residues, degree), out[3] = row(polynomial, polynomial_count);
    return status;
}

/* options.counts has a column for the ps and one for the qs. The factors come back as a
 * cell with the columns u, v and w, empty where a pair failed. */
static uvgcd_status batch(const problem *p, mxArray **out) {
    size_t n = mxGetM(setting(p, "counts")), *counts = integers(2 * n), *found = integers(3 * n), at[3] = {0, 0, 0};
    const double *given = mxGetData(setting(p, "counts"));
    for (size_t i = 0; i < 2 * n; i++) counts[i] = (size_t)given[i];
    double *factors[] = {numbers(p->sum), numbers(p->sum), numbers(p->sum)}, *distance, *condition;
    out[0] = mxCreateCellMatrix(n, 3), out[1] = new_row(n, &distance), out[2] = new_row(n, &condition);
    uvgcd_status status = uvgcd_gcd_batch(solver, n, p->polys[0], counts, p->polys[1], counts + n, &p->options, factors[0],
                                          factors[1], factors[2], found, distance, condition, NULL);
    for (size_t i = 0; i < n; i++) {
        size_t room[] = {counts[i] > counts[n + i] ? counts[i] : counts[n + i], counts[i], counts[n + i]};
        for (size_t j = 0; j < 3; at[j] += room[j], j++)
            mxSetCell(out[0], j * n + i, row(factors[j] + 2 * at[j], found[3 * i + j]));
    }
    return status == UVGCD_ERROR_BATCH ? UVGCD_OK : status;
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
    } operations[] = {{"gcd", 4, gcd},       {"distances", 1, distances},
                      {"lcm", 1, lcm},       {"cancel", 2, cancel},
                      {"roots", 4, roots},   {"partial_fractions", 4, partial_fractions},
                      {"batch", 3, batch}};
    if (!solver) {
        uvgcd_status status = uvgcd_solver_create(&solver);
        if (status != UVGCD_OK) mexErrMsgIdAndTxt(identifier(status), "%s", uvgcd_strerror(status));
        uvgcd_solver_set_progress(solver, poll_host, NULL);
        mexAtExit(free_solver);
    }
    char name[32] = "";
    if (nrhs == 3 && mxIsCell(prhs[1]) && mxIsStruct(prhs[2])) mxGetString(prhs[0], name, sizeof name);
    for (size_t i = 0; i < sizeof operations / sizeof *operations; i++) {
        if (strcmp(name, operations[i].name) != 0 || nlhs != operations[i].outputs + 1) continue;
        problem p = read_problem(prhs[1], prhs[2]);
        plhs[0] = describe(operations[i].run(&p, plhs + 1));
        return;
    }
    mexErrMsgIdAndTxt("uvgcd:internal", "uvgcd_mex is private to the uvgcd functions");
}
