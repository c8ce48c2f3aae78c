/* What the C tests share. */
#ifndef CHECK_H
#define CHECK_H

#define _GNU_SOURCE
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

#include "../../include/uvgcd.h"

static _Atomic int passed, failed;

static inline void check(int holds, const char *what, const char *file, int line) {
    if (holds) {
        passed++;
    } else {
        failed++;
        printf("%s:%d: failed: %s\n", file, line, what);
    }
}

#define CHECK(condition) check(condition, #condition, __FILE__, __LINE__)

static inline int finish(const char *name) {
    printf("%s: %d passed, %d failed\n", name, passed, failed);
    return failed > 0 || passed == 0;
}

/* Memory that ends at a page which cannot be touched, so that an overrun is a crash.
 * Given contents, it is read-only too. Sanitizers do not see into Go; this does. */
static inline void *guarded(size_t bytes, const void *contents) {
    size_t page = (size_t)sysconf(_SC_PAGESIZE), room = (bytes / page + 1) * page;
    char *start = mmap(NULL, room + page, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    if (start == MAP_FAILED || mprotect(start + room, page, PROT_NONE)) abort();
    memset(start, 0x7f, room);
    if (contents) {
        memcpy(start + room - bytes, contents, bytes);
        if (mprotect(start, room, PROT_READ)) abort();
    }
    return start + room - bytes;
}

static inline double *coefficients(size_t count) { return guarded(2 * count * sizeof(double), NULL); }

/* A real polynomial with patternless coefficients. */
static inline double *scattered(size_t count, uint64_t seed) {
    double *f = coefficients(count);
    for (size_t i = 0; i < count; i++) {
        seed = seed * 6364136223846793005u + 1442695040888963407u;
        f[2 * i] = (double)(seed >> 11) / 0x1p52 - 1, f[2 * i + 1] = 0;
    }
    return f;
}

/* (x + 1)(x + 2) and (x + 1)(x + 3) */
#define SMALL_P ((const double[]){2, 0, 3, 0, 1, 0})
#define SMALL_Q ((const double[]){3, 0, 4, 0, 1, 0})

#endif
