/* A host with every floating-point setting that Go does not expect. */
#ifndef FPMODE_H
#define FPMODE_H

#include "check.h"

#include <fenv.h>

#if defined(__x86_64__)
#include <xmmintrin.h>
static inline unsigned long control(void) { return _mm_getcsr(); }
static inline void flush_to_zero(void) { _mm_setcsr(_mm_getcsr() | 0x8040); }
static inline void trap_on_errors(void) { _mm_setcsr(_mm_getcsr() & ~(_MM_MASK_INVALID | _MM_MASK_DIV_ZERO | _MM_MASK_OVERFLOW | _MM_MASK_UNDERFLOW)); }
#elif defined(__aarch64__)
static inline unsigned long control(void) { return __builtin_aarch64_get_fpcr(); }
static inline void flush_to_zero(void) { __builtin_aarch64_set_fpcr(__builtin_aarch64_get_fpcr() | 1u << 24); }
static inline void trap_on_errors(void) { feenableexcept(FE_INVALID | FE_DIVBYZERO | FE_OVERFLOW | FE_UNDERFLOW); }
#endif

static inline unsigned long enter_odd_mode(void) {
    feclearexcept(FE_ALL_EXCEPT);
    fesetround(FE_UPWARD);
    trap_on_errors();
    flush_to_zero();
    return control();
}

/* The subnormals vanish under flush-to-zero, and the rest shows the rounding mode. */
#define SUBNORMAL_P ((const double[]){0x2p-1070, 0, 0x3p-1070, 0, 0x1p-1070, 0})
#define INEXACT_Q ((const double[]){0.3, 0, 0.4, 0, 0.1, 0})

#endif
