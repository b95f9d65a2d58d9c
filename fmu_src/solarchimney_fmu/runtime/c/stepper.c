/* Rodas3 with error control (Sandu et al. 1997, Atmospheric Environment 31, 3459).

   It is a Rosenbrock method of order 3: L-stable like an implicit one, but with the exact Jacobian
   in place of an iteration that could fail to converge. */
#include <math.h>
#include <string.h>

#include "core.h"

enum { N = SC_STATES > 0 ? SC_STATES : 1 };

/* One sub-step of length h from x to next, with `left` seconds of the step still to go after it.
   Returns its error over the tolerance. */
static double attempt(const double x[N], const double rates[N], const double jacobian[],
                      const double constants[], double h, double left, double next[N]) {
    double factors[SC_FACTORS + 1], k1[N], k2[N], k3[N], k4[N], side[N];
    double per_h = 1 / h, shift = 2 * per_h;
    sc_factorise(jacobian, &shift, factors);

    sc_solve(factors, rates, k1);
    for (int i = 0; i < N; i++) side[i] = rates[i] + 4 * per_h * k1[i];
    sc_solve(factors, side, k2);

    for (int i = 0; i < N; i++) next[i] = x[i] + 2 * k1[i];
    sc_rates(next, constants, side);
    for (int i = 0; i < N; i++) side[i] += (k1[i] - k2[i]) * per_h;
    sc_solve(factors, side, k3);

    for (int i = 0; i < N; i++) next[i] += k3[i];
    sc_rates(next, constants, side);
    for (int i = 0; i < N; i++) side[i] += (k1[i] - k2[i] - 8.0 / 3 * k3[i]) * per_h;
    sc_solve(factors, side, k4);

    /* k4 is the error. The host sees only the step's end, and what a jump of the inputs sets off
       has mostly died away by then. Two implicit Euler steps tell how much of the error lasts. */
    shift = 2 / left;
    if (left > 0) {
        sc_factorise(jacobian, &shift, factors);
        sc_solve(factors, k4, k3);
        sc_solve(factors, k3, side);
    }
    double worst = 0;
    for (int i = 0; i < N; i++) {
        next[i] += k4[i];
        double lasting = fabs(k4[i]);
        if (left > 0) lasting = shift * shift * fabs(side[i]) + SC_TRANSIENT_WEIGHT * lasting;
        double error = lasting / (SC_TOLERANCE * (sc_nominals[i] + fabs(x[i])));
        if (!isfinite(next[i] + error)) return INFINITY;
        if (error > worst) worst = error;
    }
    return worst;
}

bool sc_integrate(double states[], const double constants[], double span, double *first_substep) {
    if (SC_STATES == 0) return true;
    double x[N], next[N], rates[N], jacobian[SC_JACOBIAN + 1];
    double remaining = span, h = *first_substep, strictness = 1;
    bool moved = true;
    memcpy(x, states, sizeof x);
    for (int attempts = 1; attempts <= SC_MAX_SUBSTEPS; attempts++) {
        if (attempts % SC_ATTEMPTS_BEFORE_TIGHTENING == 0 && strictness < SC_MAX_STRICTNESS)
            strictness *= 10;
        if (moved) sc_linearised(x, constants, rates, jacobian);
        bool is_last = 1.05 * h >= remaining;
        if (is_last) h = remaining;
        else if (2 * h > remaining) h = remaining / 2;
        double error = strictness * attempt(x, rates, jacobian, constants, h, remaining - h, next);
        double suited = h * fmin(fmax(0.9 / cbrt(error), 0.1), SC_MAX_GROWTH);
        moved = error <= 1;
        if (moved) {
            if (remaining == span) *first_substep = suited;
            memcpy(x, next, sizeof x);
            remaining -= h;
            if (is_last) {
                memcpy(states, x, sizeof x);
                return true;
            }
        }
        h = suited;
    }
    return false;
}
