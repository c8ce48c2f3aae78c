/* Holds the library to the header's table of operations against options. */
#include "check.h"

enum { ROOM = 32, COLUMNS = 13 };

/* Both nearly have the root 1, and q nearly has it twice. */
static const double p[] = {2.0001, 0, -3, 0, 1, 0}, q[] = {1.00001, 0, -2, 0, 1, 0};
static const double a[] = {1, 0, 0, 0, 0, 0, 1.00001, 0}, b[] = {1, 0, 1, 0}, d[] = {0, 0};
static const double zeros[] = {1.0001, 0}, poles[] = {1, 0, 1.00001, 0};
static const double *const polys[] = {p, q};
static const size_t counts[] = {3, 3}, ones[] = {1, 1};

typedef struct {
    double x[ROOM], y[ROOM], z[ROOM], distance, condition;
    size_t m[ROOM], n[3];
} outputs;

static uvgcd_status call(const char *name, const uvgcd_options *o, outputs *out) {
    memset(out, 0, sizeof *out);
    double *x = out->x, *y = out->y, *z = out->z, *both[] = {y, z};
    size_t *m = out->m, *n = out->n;
#define OPERATION(operation, ...) \
    if (!strcmp(name, #operation)) return uvgcd_##operation(__VA_ARGS__)
    OPERATION(gcd, p, 3, q, 3, o, x, y, z, NULL);
    OPERATION(solver_gcd, NULL, p, 3, q, 3, o, x, y, z, NULL);
    OPERATION(gcd_many, NULL, 2, polys, counts, o, x, both, n, NULL);
    OPERATION(gcd_batch, NULL, 1, p, counts, q, counts, o, x, y, z, n, &out->distance, NULL, NULL);
    OPERATION(distances, NULL, 2, polys, counts, o, x, n);
    OPERATION(lcm, NULL, 2, polys, counts, o, x, n);
    OPERATION(cancel, NULL, p, 3, q, 3, o, x, n, y, n + 1);
    OPERATION(cancel_many, NULL, 2, polys, counts, o, both, n);
    OPERATION(roots, NULL, q, 3, o, x, m, n, &out->distance, &out->condition);
    OPERATION(roots_batch, NULL, 1, q, counts, o, x, m, n, &out->distance, &out->condition, NULL);
    OPERATION(radii, NULL, q, 3, o, poles, ones, 2, x);
    OPERATION(partial_fractions, NULL, p, 3, q, 3, o, x, m, n, y, z, n + 1);
    OPERATION(partial_fractions_z, NULL, p, 3, q, 3, o, x, m, n, y, z, n + 1);
    OPERATION(bezout, NULL, p, 3, q, 3, NULL, 0, o, x, n, y, n + 1);
    OPERATION(divide, NULL, p, 3, q, 3, o, x, n, &out->distance);
    OPERATION(deconvolve, NULL, p, 3, q, 3, o, x, y);
    OPERATION(convert, NULL, p, 3, o, UVGCD_BASIS_POWER, 0, 1, x);
    OPERATION(ss_cancel, NULL, 2, 1, a, b, b, d, o, x, n, y, n + 1);
    OPERATION(ss_roots, NULL, 2, a, b, b, d, o, x, n, y, n + 1, z);
    OPERATION(ss_partial_fractions, NULL, 2, a, b, b, d, o, x, m, n, y);
    OPERATION(zpk_cancel, NULL, zeros, 1, poles, 2, b, o, x, n, y, n + 1);
    OPERATION(zpk_partial_fractions, NULL, zeros, 1, poles, 2, b, o, x, m, n, y, z, n + 1);
    printf("the table names %s, which is no operation\n", name);
    exit(1);
}

static uvgcd_options with(const char *option) {
    static const double weight[] = {1, 2, 3}, *const weights[] = {weight, weight}, interval[] = {0, 5};
    static const char *const text[] = {"1, 5, 2", "1, 3, 7"};
    static double removed[ROOM];
    static uvgcd_report report = {sizeof report, removed, 0, 0};
    uvgcd_options o = UVGCD_OPTIONS_INIT;
    if (!strcmp(option, "tol")) o.tol = 1e-3;
    else if (!strcmp(option, "auto")) o.flags = UVGCD_FLAG_AUTO_TOL;
    else if (!strcmp(option, "exact")) o.flags = UVGCD_FLAG_EXACT;
    else if (!strcmp(option, "norm")) o.norm = UVGCD_NORM_ABSOLUTE;
    else if (!strcmp(option, "degree")) o.degree = 1;
    else if (!strcmp(option, "weights")) o.weights = weights;
    else if (!strcmp(option, "basis")) o.basis = UVGCD_BASIS_CHEBYSHEV;
    else if (!strcmp(option, "interval")) o.interval = interval;
    else if (!strcmp(option, "text")) o.text = text;
    else if (!strcmp(option, "merge")) o.merge_distance = 0.1;
    else if (!strcmp(option, "time")) o.time = UVGCD_TIME_SAMPLED;
    else if (!strcmp(option, "report")) o.report = &report;
    else CHECK(!strcmp(option, "verdicts"));
    return o;
}

/* Whether taking the option has to change the answers to the problems above. */
static int shows(const char *option) { return strstr("tol degree text merge", option) != NULL; }

/* The mark is 'x', '-', 'c' for "clear", or a blank. */
static void check_entry(const char *operation, const char *option, char mark) {
    uvgcd_options o = with(option);
    uvgcd_verdict verdict = {-1, -1, 0, 0};
    o.verdicts = &verdict;
    outputs plain, got;
    CHECK(call(operation, NULL, &plain) == UVGCD_OK);
    int taken = call(operation, &o, &got) == UVGCD_OK, same = !memcmp(&plain, &got, sizeof got), holds;
    if (!strcmp(option, "verdicts")) holds = taken && (mark == ' ' ? verdict.clear == -1 : mark == 'c' ? verdict.clear == 1 : verdict.clear >= 0);
    else holds = mark == ' ' ? !taken : mark == '-' ? taken && same : taken && !(same && shows(option));
    char what[128];
    snprintf(what, sizeof what, "%s has '%c' for %s, and %s it", operation, mark, option, !taken ? "refuses" : same ? "may ignore" : "heeds");
    check(holds, what, __FILE__, __LINE__);
}

/* An entry is the first mark under its heading. */
static void check_row(char *row, const char *headings) {
    size_t length = strlen(row), first = strspn(headings, " *");
    char marks[COLUMNS], options[COLUMNS][16];
    int used = 0;
    for (size_t j = 0, at = first; j < COLUMNS; j++, at += strspn(headings + at, " ")) {
        CHECK(sscanf(headings + at, "%15s%n", options[j], &used) == 1);
        marks[j] = ' ';
        for (size_t end = at + (size_t)used; at < end; at++)
            if (marks[j] == ' ' && at < length && row[at] != '\n') marks[j] = row[at];
    }
    row[first] = 0;
    for (char *operation = strtok(row, " *,"); operation; operation = strtok(NULL, " *,"))
        for (size_t j = 0; j < COLUMNS; j++) check_entry(operation, options[j], marks[j]);
}

int main(void) {
    FILE *header = fopen("include/uvgcd.h", "r");
    char headings[256] = "", row[256];
    while (header && !strstr(headings, "tol  auto exact") && fgets(headings, sizeof headings, header)) continue;
    while (header && fgets(row, sizeof row, header) && strlen(row) > strlen(" *\r\n")) check_row(row, headings);
    return finish("options");
}
