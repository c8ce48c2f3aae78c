/* Conversions between the host's arrays and the library's, under either complex API.
 * The host frees what mxCalloc returns when the call ends. */
#ifndef UVGCD_MEX_ARRAYS_H
#define UVGCD_MEX_ARRAYS_H

#include <stdbool.h>
#include <string.h>

#include "mex.h"

static double *numbers(size_t count) { return mxCalloc(2 * count + 1, sizeof(double)); }
static size_t *integers(size_t count) { return mxCalloc(count + 1, sizeof(size_t)); }

static double entry(const void *data, bool is_single, size_t i) {
    return is_single ? ((const float *)data)[i] : ((const double *)data)[i];
}

/* A full array of doubles or singles, as complex doubles. */
static double *interleaved(const mxArray *array) {
    size_t count = mxGetNumberOfElements(array);
    bool is_single = mxIsSingle(array), is_complex = mxIsComplex(array);
    const void *re = mxGetData(array);
#if MX_HAS_INTERLEAVED_COMPLEX
    const void *im = re;
    size_t offset = is_complex;
#else
    const void *im = is_complex ? mxGetImagData(array) : NULL;
    size_t offset = 0;
#endif
    double *f = numbers(count);
    for (size_t i = 0, at = 0; i < count; i++, at += 1 + offset) {
        f[2 * i] = entry(re, is_single, at);
        if (is_complex) f[2 * i + 1] = entry(im, is_single, at + offset);
    }
    return f;
}

/* Reverses count complex numbers. */
static void reverse(double *f, size_t count) {
    for (size_t i = 0; i < count / 2; i++) {
        double first[2], *last = f + 2 * (count - 1 - i);
        memcpy(first, f + 2 * i, sizeof first), memcpy(f + 2 * i, last, sizeof first), memcpy(last, first, sizeof first);
    }
}

static size_t *as_integers(const mxArray *array) {
    size_t count = mxGetNumberOfElements(array), *x = integers(count);
    const double *given = mxGetData(array);
    for (size_t i = 0; i < count; i++) x[i] = (size_t)given[i];
    return x;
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

static mxArray *transposed(mxArray *row) {
    mxSetM(row, mxGetN(row));
    mxSetN(row, 1);
    return row;
}

static mxArray *new_struct(int count, const char **names, mxArray *const *values) {
    mxArray *array = mxCreateStructMatrix(1, 1, count, names);
    for (int i = 0; i < count; i++) mxSetFieldByNumber(array, 0, i, values[i]);
    return array;
}

#endif
