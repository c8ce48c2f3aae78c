/* uvgcd: the greatest common divisor of polynomials with inexact coefficients.
 *
 *     double p[] = {2, 0, 3, 0, 1, 0}, q[] = {3, 0, 4, 0, 1, 0}, u[6];
 *     uvgcd_info info = UVGCD_INFO_INIT;
 *     uvgcd_status status = uvgcd_gcd(p, 3, q, 3, NULL, u, NULL, NULL, &info);
 *     // info.degree is 1, and u is x + 1
 *
 * Polynomials. A polynomial is an array of doubles (re, im, re, im, ...), lowest
 * power first, with a count of coefficients. An array of `double _Complex` or
 * `std::complex<double>` passes with a cast. Zeros in the highest powers are
 * padding; zeros in the lowest powers are exact roots at 0. If every imaginary
 * part of a problem is zero, it is solved in real arithmetic. options.basis
 * selects Chebyshev or Bernstein coefficients in place of powers.
 *
 * Exact input. With the default tol, and no degree, weights or basis, a problem is exact if
 * each polynomial is given in options.text, or has only whole numbers below 2^53 (2^20 in
 * single precision). The GCDs, uvgcd_lcm, uvgcd_cancel, the roots and the partial fractions then
 * return the exact answer, rounded at the very end. It is clear, its distance is 0, and no dust
 * is removed. Roots that round alike come back as equal values, each with its own multiplicity.
 *
 * Buffers. The caller owns them all, and no pointer is kept after a call. Sizes
 * below are in coefficients, unless they say otherwise. A coefficient is two doubles,
 * or one with UVGCD_FLAG_REAL_ARRAYS. Any output may be NULL if it is not wanted.
 * Outputs are written only on success, and a polynomial is padded with zeros to the
 * stated size. Inputs are never written.
 *
 * Structs. Each starts with its own size, which its _INIT macro sets. Fields are
 * only ever added at the end, and those beyond a caller's size take their defaults.
 * The exception is uvgcd_verdict, which comes in arrays and will never grow.
 *
 * Threads. Calls may run on any number of threads, each with its own solver or
 * none. On one machine the same input always gives the same bits.
 */
#ifndef UVGCD_H
#define UVGCD_H

#include <stddef.h>
#include <stdint.h>

#ifndef UVGCD_API
#define UVGCD_API
#endif

#ifdef __cplusplus
extern "C" {
#endif

/* ---- Version and limits ---- */

#define UVGCD_VERSION_MAJOR 1 /* the ABI's version, as in the SONAME */
#define UVGCD_VERSION_MINOR 3
#define UVGCD_VERSION_PATCH 0
#define UVGCD_VERSION (UVGCD_VERSION_MAJOR * 10000 + UVGCD_VERSION_MINOR * 100 + UVGCD_VERSION_PATCH)

#define UVGCD_MAX_DEGREE 1000000 /* of one polynomial, counting its padding */
#define UVGCD_MAX_POLYNOMIALS 1000 /* in one problem */
#define UVGCD_MAX_BATCH 100000000 /* problems in one batch, or points in one evaluation */
#define UVGCD_MAX_DIGITS 100000 /* of a numerator, a denominator or a polynomial's common denominator, in text */
#define UVGCD_MAX_TOTAL_DIGITS 100000000 /* of a polynomial's numerators together, over that denominator */
#define UVGCD_MAX_STATES 500 /* of a state-space model */
#define UVGCD_MAX_ROOTS 100000 /* zeros, or poles, of a zero-pole model */

/* The UVGCD_VERSION of the library that is loaded. */
UVGCD_API int32_t uvgcd_version(void);

/* The vector instructions in use: "avx512", "avx2", "neon" or "portable".
 * Where the library cannot run, "unknown". */
UVGCD_API const char *uvgcd_kernels(void);

/* ---- Status ---- */

typedef int32_t uvgcd_status;

enum {
    UVGCD_OK = 0,
    UVGCD_ERROR_NULL = 1,         /* a required pointer is NULL */
    UVGCD_ERROR_EMPTY = 2,        /* no coefficients, or too few polynomials */
    UVGCD_ERROR_NOT_FINITE = 3,   /* a coefficient is NaN or infinite, or divides by zero */
    UVGCD_ERROR_ZERO = 4,         /* gcd(0, 0), a zero denominator or divisor, or the roots of 0 */
    UVGCD_ERROR_TOLERANCE = 5,    /* options.tol */
    UVGCD_ERROR_DEGREE = 6,       /* options.degree */
    UVGCD_ERROR_WEIGHTS = 7,      /* options.weights */
    UVGCD_ERROR_OPTION = 8,       /* any other option */
    UVGCD_ERROR_STRUCT_SIZE = 9,  /* a struct's size field is none that this library knows */
    UVGCD_ERROR_TOO_LARGE = 10,   /* past one of the UVGCD_MAX limits */
    UVGCD_ERROR_MEMORY = 11,      /* past options.memory_limit, or ulimit -v or -d left too little to start */
    UVGCD_ERROR_RANGE = 12,       /* the data or the result does not fit in doubles */
    UVGCD_ERROR_HANDLE = 13,      /* the solver was destroyed, or never created */
    UVGCD_ERROR_BUSY = 14,        /* the solver is in another call */
    UVGCD_ERROR_INTERRUPTED = 15, /* by uvgcd_solver_interrupt or the progress callback */
    UVGCD_ERROR_FORKED = 16,      /* this process was forked after the library was loaded */
    UVGCD_ERROR_BATCH = 17,       /* some problems of a batch failed; the rest are solved */
    UVGCD_ERROR_INTERNAL = 18,    /* a bug in the library */
    /* 19 is not assigned. */
    UVGCD_ERROR_NOT_DIVISIBLE = 20, /* in uvgcd_bezout, the GCD does not divide c */
    UVGCD_ERROR_SYNTAX = 21         /* an entry of options.text is not as many numbers as its count */
};

/* A static sentence that explains a status. Never NULL. */
UVGCD_API const char *uvgcd_strerror(uvgcd_status status);

/* ---- How far an answer can be trusted ---- */

typedef struct uvgcd_verdict {
    /* 1 if the data pins down each common or multiple root, so that moving it a little would have been
     * noticed, and no higher degree was passed over; else 0. How the degree was chosen does not matter. */
    int32_t clear;
    /* 0, unless the default passed over a common factor. That one lies within its reach but is not clear,
     * or is clear but lies only within the rounding of numbers with few digits. This is then its degree,
     * and uvgcd_solver_warning names a tol that takes it. For roots and poles, the factor is the one
     * that the polynomial shares with its derivative. */
    int32_t declined;
    double declined_distance; /* of that factor */
    /* Of a GCD, and proven: no polynomials nearer than this have a common factor of higher
     * degree. Above tol, it proves the degree. It is INFINITY at the highest degree, and 0
     * where nothing could be proven and in the other operations. */
    double lower_bound;
} uvgcd_verdict;

/* ---- What cancelling removed ---- */

typedef struct uvgcd_report {
    size_t size;
    /* Set by the caller: NULL, or room for as many complex numbers as there are poles, even with
     * UVGCD_FLAG_REAL_ARRAYS. They become the poles that went, dust included, sorted as by uvgcd_roots,
     * and each as often as it went. A state-space model's exactly hidden modes are not among them. */
    double *removed;
    size_t removed_count;
    /* That of the common factor, once dust is gone. For a model that cancels by its roots, it is the
     * widest gap between a pole and the zero that took it, relative to their size. */
    double distance;
} uvgcd_report;

#define UVGCD_REPORT_INIT { sizeof(uvgcd_report), NULL, 0, 0 }

/* ---- Options ---- */

/* The distance is the 2-norm of all changes to the coefficients, each divided by a scale. */
enum {
    UVGCD_NORM_ENVELOPE = 0, /* the Newton polygon: for rounded or printed coefficients */
    UVGCD_NORM_RELATIVE = 1, /* the polynomial's norm: for additive noise */
    UVGCD_NORM_ABSOLUTE = 2  /* 1 */
};

/* The basis of inputs and outputs. The distance is measured on those coefficients, and outside
 * the power basis UVGCD_NORM_ENVELOPE means UVGCD_NORM_RELATIVE. */
enum {
    UVGCD_BASIS_POWER = 0,
    UVGCD_BASIS_CHEBYSHEV = 1, /* on [-1, 1]; u has a leading coefficient of 1 */
    /* On [0, 1]; u has a largest coefficient of 1. The count sets the degree, so inputs have no padding. */
    UVGCD_BASIS_BERNSTEIN = 2,
    UVGCD_BASIS_LEGENDRE = 3 /* only uvgcd_convert takes it */
};

/* Which pole takes the place of those that options.merge_distance merges. */
enum {
    UVGCD_MERGE_MEAN = 0,
    UVGCD_MERGE_MIN = 1, /* by real and then imaginary part */
    UVGCD_MERGE_MAX = 2
};

/* Where the frequency axis of a ratio or a model lies. */
enum {
    UVGCD_TIME_UNKNOWN = 0,    /* both axes count */
    UVGCD_TIME_CONTINUOUS = 1, /* s = i*omega */
    UVGCD_TIME_SAMPLED = 2     /* the unit circle */
};

/* The floating-point type in which the caller held a polynomial. */
enum {
    UVGCD_PRECISION_DOUBLE = 0, /* or integers that doubles hold */
    UVGCD_PRECISION_SINGLE = 1, /* or anything coarser */
    UVGCD_PRECISION_LONG = 2    /* a longer type, whose numbers lost digits on their way to doubles */
};

enum {
    /* Ignore tol. Take a clear factor at the level of rounding, or else the degree after which the
     * distances take their widest step; the verdict says whether that is clear. Cancelling and
     * uvgcd_lcm take only a clear factor within 1e-4. */
    UVGCD_FLAG_AUTO_TOL = 1,
    /* Allow complex factors even if the data is real. */
    UVGCD_FLAG_COMPLEX = 2,
    /* Take a tol of UVGCD_DEFAULT_TOL literally, like any other number. */
    UVGCD_FLAG_LITERAL_TOL = 4,
    /* The data was rounded to single precision. The default then reaches to UVGCD_SINGLE_TOL,
     * and it and UVGCD_FLAG_AUTO_TOL allow for that rounding. A literal tol is unaffected. */
    UVGCD_FLAG_SINGLE = 8,
    /* Every polynomial, in or out, is an array of real doubles, one for each coefficient. Roots,
     * poles and residues are still complex. It excludes UVGCD_FLAG_COMPLEX. */
    UVGCD_FLAG_REAL_ARRAYS = 16,
    /* Take any doubles as exact. A call that cannot be exact fails with UVGCD_ERROR_TOLERANCE. */
    UVGCD_FLAG_EXACT = 32,
    /* Take nothing as exact, not even whole numbers or text. */
    UVGCD_FLAG_INEXACT = 64
};

#define UVGCD_DEFAULT_TOL 1e-12
#define UVGCD_SINGLE_TOL 1e-6
#define UVGCD_ANY_DEGREE (-1)

/* NULL options mean UVGCD_OPTIONS_INIT. Always start from that macro: a struct of zeros asks for
 * degree 0, and so finds no common factor.
 *
 * An operation takes some options (x), and refuses any other unless it ignores it (-).
 *
 *                               tol  auto exact norm degree weights basis interval text merge time report verdicts
 *   gcd, solver_gcd, gcd_many    x    x     x    x     x       x      x             x                       x
 *   gcd_batch                    x    x     x    x     x              x             x                       x
 *   distances                    -    -          x             x      x             x                     clear
 *   lcm                          x    x     x    x                    x             x                       x
 *   cancel, cancel_many          x    x     x    x     x       x      x             x          x     x      x
 *   roots, roots_batch           x    x     x    x                    x      x      x                       x
 *   radii                        -    -     -    -                    x      -      x
 *   partial_fractions            x    x     x    x                                  x     x                 x
 *   partial_fractions_z          x    x     x    x                                  x     x                 x
 *   bezout                       x    x          x                                  x                       x
 *   divide                       -               x                                  x                     clear
 *   deconvolve                   -    -     -    -             -      -      -      x     -    -     -
 *   convert                      -    -     -    -             -      x      -      x     -    -     -
 *   ss_cancel                    x    x     x    x                                             x     x      x
 *   ss_roots                          x     x    x                                             x     x      x
 *   zpk_cancel                   x          x    -                                             x     x      x
 *   ss_partial_fractions         x          x    -                                             x            x
 *   zpk_partial_fractions        x          x    -                                             x            x
 *
 * "auto" and "exact" are UVGCD_FLAG_AUTO_TOL and UVGCD_FLAG_EXACT. "clear" marks the operations that decide nothing,
 * and always write a clear verdict. */
typedef struct uvgcd_options {
    size_t size;
    /* The greatest distance at which a factor counts as common. For data with d
     * correct digits, use about 10^(1-d). 0 allows for rounding alone.
     * UVGCD_DEFAULT_TOL asks for a judgement: the highest degree within that
     * distance that is also clear. The verdict says if a higher one was declined. */
    double tol;
    int32_t norm;
    uint32_t flags;
    /* Ignore tol, and return the nearest common factor of this degree. */
    ptrdiff_t degree;
    /* NULL, or one pointer for each polynomial: NULL to keep the norm, or one positive
     * double for each coefficient, by which its change is multiplied. INFINITY pins the coefficient. */
    const double *const *weights;
    /* The most bytes of workspace for one problem; 0 means 2 GiB. */
    uint64_t memory_limit;
    /* The most threads for a batch; 0 means one for each core, within the CPU quota. */
    size_t threads;

    /* Since 1.1: */

    /* NULL, or two doubles a <= b, which may be infinite: return only the real roots in [a, b].
     * Every point there at which p is within the tolerance of 0 belongs to one. Each root has the
     * whole tolerance to itself, so the distance, their 2-norm, can exceed it. */
    const double *interval;
    /* An output: NULL, or room for the call's verdict, or in a batch for one for each problem. */
    uvgcd_verdict *verdicts;
    int64_t basis;

    /* Since 1.2: */

    /* NULL, or one pointer for each polynomial: NULL to read its doubles, or its coefficients with
     * commas between them, such as "3, -12/7, 1.5e-8, 0xff, 1/2+3i". Each means just what it says, so
     * 0.1 is 1/10. But one like 0x1.8p+1, as printf's %a writes it, is a double, and is exact only as those
     * are. There must be as many as the polynomial's count, and its array may be NULL. A problem that is not
     * exact takes the nearest doubles. In a batch the pointers run problem by problem, and a polynomial
     * in text keeps its place in any array. */
    const char *const *text;
    /* If positive, the partial fractions replace poles within this distance of each other by one,
     * as SciPy's residue does. That changes the ratio. */
    double merge_distance;
    int32_t merge_to;
    int32_t time;

    /* Since 1.3: */

    /* NULL, or a UVGCD_PRECISION for each polynomial. A model has one for each of a, b, c and d, or for
     * its zeros and its poles, and a batch one for all the ps and one for all the qs. Single precision
     * beside whole numbers counts as UVGCD_FLAG_SINGLE. */
    const int32_t *precisions;
    /* An output: NULL, or a struct for what cancelling removed. */
    uvgcd_report *report;
} uvgcd_options;

#define UVGCD_OPTIONS_INIT                                                                            \
    { sizeof(uvgcd_options), UVGCD_DEFAULT_TOL, UVGCD_NORM_ENVELOPE, 0, UVGCD_ANY_DEGREE, NULL, 0, 0, \
      NULL, NULL, UVGCD_BASIS_POWER, NULL, 0, UVGCD_MERGE_MEAN, UVGCD_TIME_UNKNOWN, NULL, NULL }

/* ---- The GCD in one call ---- */

typedef struct uvgcd_info {
    size_t size;
    size_t degree; /* of u, which has degree + 1 coefficients */
    /* Of the returned numbers' products from the data. A local minimum. */
    double distance;
    /* Estimates a first-order bound on the factors' relative error for each unit of distance. */
    double condition;
    size_t v_count, w_count; /* of the first two cofactors, without padding */
    uvgcd_verdict verdict;   /* since 1.1 */
} uvgcd_info;

#define UVGCD_INFO_INIT { sizeof(uvgcd_info), 0, 0, 0, 0, 0, { 0, 0, 0, 0 } }

/* Finds p ~ u*v and q ~ u*w with u of the highest degree within the tolerance.
 * u is monic, or led by a power of two where monic would leave the range of doubles.
 * Coprime data gives u = 1, and gcd(0, q) is q.
 *
 *   u: the larger of p_count and q_count    v: p_count    w: q_count */
UVGCD_API uvgcd_status uvgcd_gcd(const double *p, size_t p_count, const double *q, size_t q_count,
                                 const uvgcd_options *options, double *u, double *v, double *w,
                                 uvgcd_info *info);

/* ---- Solvers ---- */

/* A solver keeps its workspace between calls, explains its last error, reports
 * progress and can be interrupted. It serves one call at a time. Handles are
 * never reused, so a stale one is always caught. */
typedef struct uvgcd_solver uvgcd_solver;

UVGCD_API uvgcd_status uvgcd_solver_create(uvgcd_solver **solver);

/* Destroying NULL is harmless. */
UVGCD_API uvgcd_status uvgcd_solver_destroy(uvgcd_solver *solver);

/* Stops the call that the solver is running, if any. Any thread may call this,
 * but no signal handler. */
UVGCD_API uvgcd_status uvgcd_solver_interrupt(uvgcd_solver *solver);

typedef struct uvgcd_error {
    size_t size;
    /* Where the fault lies, counted from 0; each is -1 if it does not apply. */
    ptrdiff_t item;       /* the problem, in a batch */
    ptrdiff_t polynomial; /* or a model's array, in the order of the arguments */
    ptrdiff_t index;      /* the coefficient, or the entry of that array */
    char message[256];    /* "coefficient 2 of polynomial 0 is NaN"; empty after a success */
    char reason[256];     /* the same without the place, for wrappers: "is NaN" */
} uvgcd_error;

#define UVGCD_ERROR_INIT { sizeof(uvgcd_error), -1, -1, -1, "", "" }

/* Describes the outcome of the solver's last operation. */
UVGCD_API uvgcd_status uvgcd_solver_error(uvgcd_solver *solver, uvgcd_error *error);

typedef struct uvgcd_warning {
    size_t size;
    ptrdiff_t item;    /* in a batch, the first problem with a warning, which this describes; else -1 */
    size_t count;      /* of the problems with a warning; 0 if there is none */
    double tol;        /* with UVGCD_FLAG_LITERAL_TOL, it takes what was declined; 0 if nothing was */
    char message[512]; /* for the user, with no full stop; empty if there is no warning */
} uvgcd_warning;

#define UVGCD_WARNING_INIT { sizeof(uvgcd_warning), -1, 0, 0, "" }

/* What the user should be told of the solver's last operation, though it succeeded: that a factor was
 * declined, that tol is finer than doubles can honour, or that coefficients cannot hold a model.
 * An answer whose verdict is clear has no warning. */
UVGCD_API uvgcd_status uvgcd_solver_warning(uvgcd_solver *solver, uvgcd_warning *warning);

typedef struct uvgcd_progress {
    size_t size;
    /* Problems in a batch, degrees in uvgcd_distances, points in an evaluation, and 0 of 1 elsewhere. */
    size_t done, total;
    void *user_data;
} uvgcd_progress;

/* Runs on the calling thread about every 50 ms during a call, and at the end of a batch.
 * It returns 0 to go on and anything else to interrupt. It must not throw or longjmp. */
typedef int (*uvgcd_progress_callback)(const uvgcd_progress *progress);

/* A NULL callback turns reports off. The solver keeps both pointers. */
UVGCD_API uvgcd_status uvgcd_solver_set_progress(uvgcd_solver *solver, uvgcd_progress_callback callback,
                                                 void *user_data);

/* ---- Operations. Each takes a solver, or NULL to do without. ---- */

/* uvgcd_gcd on a solver. */
UVGCD_API uvgcd_status uvgcd_solver_gcd(uvgcd_solver *solver, const double *p, size_t p_count,
                                        const double *q, size_t q_count, const uvgcd_options *options,
                                        double *u, double *v, double *w, uvgcd_info *info);

/* The GCD of two or more polynomials, in one joint fit: polys[i] ~ u*cofactors[i].
 *
 *   u: the largest of counts    cofactors: count pointers, to counts[i] each
 *   cofactor_counts: count numbers */
UVGCD_API uvgcd_status uvgcd_gcd_many(uvgcd_solver *solver, size_t count, const double *const *polys,
                                      const size_t *counts, const uvgcd_options *options, double *u,
                                      double *const *cofactors, size_t *cofactor_counts, uvgcd_info *info);

/* distances[k] is the distance to a common factor of degree k or more, for k up to the
 * lowest degree among the polynomials. It is INFINITY where pins rule the degree out.
 *
 *   distances: as many doubles as the largest of counts; only *distance_count are written */
UVGCD_API uvgcd_status uvgcd_distances(uvgcd_solver *solver, size_t count, const double *const *polys,
                                       const size_t *counts, const uvgcd_options *options,
                                       double *distances, size_t *distance_count);

/* The monic least common multiple, or 0 if one of the polynomials is.
 *
 *   lcm: the sum of counts */
UVGCD_API uvgcd_status uvgcd_lcm(uvgcd_solver *solver, size_t count, const double *const *polys,
                                 const size_t *counts, const uvgcd_options *options, double *lcm,
                                 size_t *lcm_count);

/* num/den in lowest terms, with a monic denominator. A zero numerator gives 0/1.
 * With no literal tol and no weights it also removes dust, and keeps the response on the
 * axis of options.time: see "Cancelling" in docs/method.md.
 *
 *   new_num: num_count    new_den: den_count */
UVGCD_API uvgcd_status uvgcd_cancel(uvgcd_solver *solver, const double *num, size_t num_count,
                                    const double *den, size_t den_count, const uvgcd_options *options,
                                    double *new_num, size_t *new_num_count, double *new_den,
                                    size_t *new_den_count);

/* uvgcd_cancel for numerators that share a denominator, which is the last of the polynomials and
 * of the results. Only a factor of them all goes.
 *
 *   reduced: count pointers, to counts[i] each    reduced_counts: count numbers */
UVGCD_API uvgcd_status uvgcd_cancel_many(uvgcd_solver *solver, size_t count, const double *const *polys,
                                         const size_t *counts, const uvgcd_options *options,
                                         double *const *reduced, size_t *reduced_counts);

/* The distinct roots, sorted by real and then imaginary part, with their multiplicities:
 * the most multiple structure found that fits p within the tolerance, or else simple
 * roots. Those of real data are exactly real or in exactly conjugate pairs. The condition
 * bounds any root's relative error for each unit of distance, to first order.
 *
 *   values: p_count - 1    multiplicities: p_count - 1 numbers
 *   Only *root_count of each are written. */
UVGCD_API uvgcd_status uvgcd_roots(uvgcd_solver *solver, const double *p, size_t p_count,
                                   const uvgcd_options *options, double *values, size_t *multiplicities,
                                   size_t *root_count, double *distance, double *condition);

/* Proves how near some values are to roots: p, exactly as given, has at least multiplicities[i]
 * roots within radii[i] of values[i]. So a double root that may be two shows how far apart they are.
 * A radius is INFINITY where there are not so many. It takes the options and the results of
 * uvgcd_roots, in any basis, though the values may come from anywhere. It writes no verdict.
 *
 *   values: root_count    multiplicities: root_count numbers    radii: root_count doubles */
UVGCD_API uvgcd_status uvgcd_radii(uvgcd_solver *solver, const double *p, size_t p_count,
                                   const uvgcd_options *options, const double *values,
                                   const size_t *multiplicities, size_t root_count, double *radii);

/* num/den as a polynomial, which is 0 for a proper ratio, plus fractions. The poles are
 * the uvgcd_roots of den. The residues run pole by pole: those over (x - pole)^1 up to
 * (x - pole)^multiplicity.
 *
 *   poles, residues: den_count - 1    multiplicities: den_count - 1 numbers
 *   polynomial: num_count
 *   Only the poles found, and their residues, are written. */
UVGCD_API uvgcd_status uvgcd_partial_fractions(uvgcd_solver *solver, const double *num, size_t num_count,
                                               const double *den, size_t den_count,
                                               const uvgcd_options *options, double *poles,
                                               size_t *multiplicities, size_t *pole_count, double *residues,
                                               double *polynomial, size_t *polynomial_count);

/* uvgcd_partial_fractions for a filter b/a, in which b[i] and a[i] multiply z^-i. The residues
 * are over (1 - pole/z)^1 up to (1 - pole/z)^multiplicity, and direct[i] multiplies z^-i.
 *
 *   poles, residues: a_count - 1    multiplicities: a_count - 1 numbers    direct: b_count */
UVGCD_API uvgcd_status uvgcd_partial_fractions_z(uvgcd_solver *solver, const double *b, size_t b_count,
                                                 const double *a, size_t a_count, const uvgcd_options *options,
                                                 double *poles, size_t *multiplicities, size_t *pole_count,
                                                 double *residues, double *direct, size_t *direct_count);

/* The values, at count complex points, of an expansion as uvgcd_partial_fractions wrote it.
 * The value at a pole is not finite. An interrupted call has written some of the values.
 * There are no options, so the polynomial part is complex, like all the rest.
 *
 *   points, values: count */
UVGCD_API uvgcd_status uvgcd_evaluate(uvgcd_solver *solver, const double *poles, const size_t *multiplicities,
                                      size_t pole_count, const double *residues, const double *polynomial,
                                      size_t polynomial_count, const double *points, size_t count, double *values);

/* uvgcd_evaluate for an expansion from uvgcd_partial_fractions_z. The points are values of z. */
UVGCD_API uvgcd_status uvgcd_evaluate_z(uvgcd_solver *solver, const double *poles, const size_t *multiplicities,
                                        size_t pole_count, const double *residues, const double *direct,
                                        size_t direct_count, const double *points, size_t count, double *values);

/* The quotient for which u*quotient is nearest to p, and that distance. This is least squares,
 * and stable where long division is not.
 *
 *   quotient: p_count */
UVGCD_API uvgcd_status uvgcd_divide(uvgcd_solver *solver, const double *p, size_t p_count, const double *u,
                                    size_t u_count, const uvgcd_options *options, double *quotient,
                                    size_t *quotient_count, double *distance);

/* The samples whose convolution with the divisor is nearest to the signal by least squares, and the
 * signal less that convolution. Zeros at either end are samples, not padding. It writes no verdict.
 *
 *   quotient: signal_count - divisor_count + 1, or none for a longer divisor    remainder: signal_count */
UVGCD_API uvgcd_status uvgcd_deconvolve(uvgcd_solver *solver, const double *signal, size_t signal_count,
                                        const double *divisor, size_t divisor_count, const uvgcd_options *options,
                                        double *quotient, double *remainder);

/* Solves p*x + q*y = c with deg y < deg p - deg u, where u is the GCD of p and q, which must
 * divide c. A c of NULL, with a c_count of 0, means u.
 *
 *   x, y: the largest of p_count, q_count and c_count */
UVGCD_API uvgcd_status uvgcd_bezout(uvgcd_solver *solver, const double *p, size_t p_count, const double *q,
                                    size_t q_count, const double *c, size_t c_count, const uvgcd_options *options,
                                    double *x, size_t *x_count, double *y, size_t *y_count);

/* The coefficients of p(shift + scale*t) in another basis. That takes a series on any interval to
 * one that the other operations solve, and back. p is in options.basis: powers, Chebyshev or
 * Legendre. The result is in powers or Chebyshev. It writes no verdict.
 *
 *   converted: p_count */
UVGCD_API uvgcd_status uvgcd_convert(uvgcd_solver *solver, const double *p, size_t p_count,
                                     const uvgcd_options *options, int64_t basis, double shift, double scale,
                                     double *converted);

/* ---- State-space models ----
 *
 * The model x' = a*x + b*u, y = c*x + d*u has one input; take more one column at a time. Its matrices lie
 * row by row, and their entries are as a polynomial's coefficients are. With no states, a, b and c may be NULL.
 *
 *   a: states*states    b: states    c: outputs*states    d: outputs
 *
 * Its transfer functions are found in exact arithmetic, so modes that are exactly hidden never appear.
 * Matrices of whole numbers, or any with UVGCD_FLAG_EXACT, get just that answer. No function on
 * a model takes a degree, weights, a basis or text. */

/* A numerator for each output, and their least common denominator, which is monic. With the default tol it
 * also removes what rounding left in inexact matrices: zeros near infinity, and modes that coincide with a
 * zero of every output. If coefficients in doubles cannot hold the response, there is a warning.
 * Any other tol is literal, on the rounded coefficients.
 *
 *   nums: states + 1 for each output in turn    num_counts: outputs numbers    den: states + 1 */
UVGCD_API uvgcd_status uvgcd_ss_cancel(uvgcd_solver *solver, size_t states, size_t outputs, const double *a,
                                       const double *b, const double *c, const double *d,
                                       const uvgcd_options *options, double *nums, size_t *num_counts, double *den,
                                       size_t *den_count);

/* The same for one output, as a zero-pole model that was never rounded to coefficients. The roots are
 * sorted as by uvgcd_roots. It takes no literal tol.
 *
 *   zeros, poles: states; only their counts are written    gain: one complex number */
UVGCD_API uvgcd_status uvgcd_ss_roots(uvgcd_solver *solver, size_t states, const double *a, const double *b,
                                      const double *c, const double *d, const uvgcd_options *options, double *zeros,
                                      size_t *zero_count, double *poles, size_t *pole_count, double *gain);

/* uvgcd_partial_fractions for one output, whose polynomial part is d. A mode that is only nearly hidden
 * stays, with a residue near 0. A repeated pole that rounding has scattered comes back whole. A literal
 * tol is as in uvgcd_zpk_partial_fractions.
 *
 *   poles, residues: states    multiplicities: states numbers */
UVGCD_API uvgcd_status uvgcd_ss_partial_fractions(uvgcd_solver *solver, size_t states, const double *a,
                                                  const double *b, const double *c, const double *d,
                                                  const uvgcd_options *options, double *poles,
                                                  size_t *multiplicities, size_t *pole_count, double *residues);

/* ---- Zero-pole models ----
 *
 * The model is gain*prod(x - zeros[i]) / prod(x - poles[i]), with a repeated root listed as often as it
 * occurs. The gain and the roots are complex numbers, even with UVGCD_FLAG_REAL_ARRAYS. The model is real if
 * its gain is, and its roots come in exactly conjugate pairs. */

/* The zeros and poles that do not coincide. Here tol is a distance between roots, relative to the pole's
 * modulus, and the default stands for 1e-10. Roots that take no part keep their bits and their order, and
 * a real model stays real. A repeated root that rounding has scattered cancels by its mean, where that
 * keeps the response on the axis of options.time. A gain of 0 leaves no roots.
 *
 *   new_zeros: zero_count    new_poles: pole_count    Only the new counts are written. */
UVGCD_API uvgcd_status uvgcd_zpk_cancel(uvgcd_solver *solver, const double *zeros, size_t zero_count,
                                        const double *poles, size_t pole_count, const double *gain,
                                        const uvgcd_options *options, double *new_zeros, size_t *new_zero_count,
                                        double *new_poles, size_t *new_pole_count);

/* uvgcd_partial_fractions from the roots themselves. Equal poles are one pole, and so are those whose
 * product lies within a literal tol of a power. With UVGCD_FLAG_REAL_ARRAYS the polynomial part must be real.
 *
 *   distinct_poles, residues: pole_count    multiplicities: pole_count numbers    polynomial: zero_count + 1 */
UVGCD_API uvgcd_status uvgcd_zpk_partial_fractions(uvgcd_solver *solver, const double *zeros, size_t zero_count,
                                                   const double *poles, size_t pole_count, const double *gain,
                                                   const uvgcd_options *options, double *distinct_poles,
                                                   size_t *multiplicities, size_t *distinct_count, double *residues,
                                                   double *polynomial, size_t *polynomial_count);

/* ---- Batches ---- */

/* uvgcd_gcd for count pairs, spread over the cores, with the same bits as single calls.
 * The polynomials lie end to end in ps and qs, and so do the results, each in a buffer
 * of the size that uvgcd_gcd takes.
 *
 * A bad pair fails alone: it gets its own status and zeros for results, the call returns
 * UVGCD_ERROR_BATCH, and the solver's error describes the first such pair. After
 * UVGCD_ERROR_INTERRUPTED too, the statuses tell which pairs are solved.
 *
 *   us: the larger of p_counts[i] and q_counts[i], summed    vs: as ps    ws: as qs
 *   result_counts: 3*count numbers, the counts of u, v and w for each pair in turn
 *   distances, conditions: count doubles    statuses: count statuses */
UVGCD_API uvgcd_status uvgcd_gcd_batch(uvgcd_solver *solver, size_t count, const double *ps,
                                       const size_t *p_counts, const double *qs, const size_t *q_counts,
                                       const uvgcd_options *options, double *us, double *vs, double *ws,
                                       size_t *result_counts, double *distances, double *conditions,
                                       uvgcd_status *statuses);

/* uvgcd_roots for count polynomials, which lie end to end in ps. Results, failures and
 * interruptions are as in uvgcd_gcd_batch, and each polynomial's roots and multiplicities
 * are padded with zeros to the size that uvgcd_roots takes.
 *
 *   values: p_counts[i] - 1, or 0 for a count of 0, summed    multiplicities: as many numbers
 *   root_counts: count numbers    distances, conditions: count doubles    statuses: count statuses */
UVGCD_API uvgcd_status uvgcd_roots_batch(uvgcd_solver *solver, size_t count, const double *ps,
                                         const size_t *p_counts, const uvgcd_options *options, double *values,
                                         size_t *multiplicities, size_t *root_counts, double *distances,
                                         double *conditions, uvgcd_status *statuses);

#ifdef __cplusplus
}
#endif

#endif /* UVGCD_H */
