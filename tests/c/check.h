/* What the C tests share. */
#ifndef CHECK_H
#define CHECK_H

#define _GNU_SOURCE
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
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

enum page_access { UNTOUCHABLE, READ_ONLY };

#ifdef _WIN32
/* Declared here, since windows.h takes many common words for its macros. */
__declspec(dllimport) void *VirtualAlloc(void *, size_t, unsigned long, unsigned long);
__declspec(dllimport) int VirtualProtect(void *, size_t, unsigned long, unsigned long *);

static inline size_t page_size(void) { return 4096; }
static inline char *new_pages(size_t bytes) { return VirtualAlloc(NULL, bytes, 0x3000 /* commit, reserve */, 4 /* read, write */); }
static inline int restrict_pages(char *start, size_t bytes, enum page_access access) {
    return VirtualProtect(start, bytes, access == READ_ONLY ? 2 : 1, &(unsigned long){0});
}
#else
#include <sys/mman.h>

static inline size_t page_size(void) { return (size_t)sysconf(_SC_PAGESIZE); }
static inline char *new_pages(size_t bytes) {
    char *start = mmap(NULL, bytes, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    return start == MAP_FAILED ? NULL : start;
}
static inline int restrict_pages(char *start, size_t bytes, enum page_access access) {
    return mprotect(start, bytes, access == READ_ONLY ? PROT_READ : PROT_NONE) == 0;
}
#endif

/* Memory that ends at a page which cannot be touched, so that an overrun is a crash.
 * Given contents, it is read-only too. Sanitizers do not see into Go; this does. */
static inline void *guarded(size_t bytes, const void *contents) {
    size_t page = page_size(), room = (bytes / page + 1) * page;
    char *start = new_pages(room + page);
    if (!start || !restrict_pages(start + room, page, UNTOUCHABLE)) abort();
    memset(start, 0x7f, room);
    if (contents) {
        memcpy(start + room - bytes, contents, bytes);
        if (!restrict_pages(start, room, READ_ONLY)) abort();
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
