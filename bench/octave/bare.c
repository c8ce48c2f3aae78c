/* bare(calls, p) runs uvgcd_roots so many times on a reused solver, and bare(calls, p, q) runs uvgcd_solver_gcd.
 * The polynomials are real and short, with the lowest power first. */
#include "mex.h"
#include "uvgcd.h"

enum { LONGEST = 64 };

void mexFunction(int nlhs, mxArray *plhs[], int nrhs, const mxArray *prhs[]) {
    static uvgcd_solver *solver;
    static double u[2 * LONGEST], v[LONGEST], w[LONGEST];
    static size_t multiplicities[LONGEST];
    (void)nlhs, (void)plhs;
    if (!solver) mexLock(), uvgcd_solver_create(&solver);
    const double *p = mxGetData(prhs[1]), *q = mxGetData(prhs[nrhs - 1]);
    size_t p_count = mxGetNumberOfElements(prhs[1]), q_count = mxGetNumberOfElements(prhs[nrhs - 1]), count;
    if (p_count > LONGEST || q_count > LONGEST) mexErrMsgTxt("the polynomials are too long");
    uvgcd_options options = UVGCD_OPTIONS_INIT;
    uvgcd_info info = UVGCD_INFO_INIT;
    options.flags = UVGCD_FLAG_REAL_ARRAYS;
    for (int calls = (int)mxGetScalar(prhs[0]); calls > 0; calls--) {
        uvgcd_status status = nrhs == 2 ? uvgcd_roots(solver, p, p_count, &options, u, multiplicities, &count, v, w)
                                        : uvgcd_solver_gcd(solver, p, p_count, q, q_count, &options, u, v, w, &info);
        if (status != UVGCD_OK) mexErrMsgTxt(uvgcd_strerror(status));
    }
}
