/* Rodas3 with error control (Sandu et al. 1997, Atmospheric Environment 31, 3459).

   It is a Rosenbrock method of order 3: L-stable like an implicit one, but with the exact Jacobian
   in place of an iteration that could fail to converge. */
#include <math.h>
#include <string.h>

#include "core.h"

enum { N = SC_STATES > 0 ? SC_STATES : 1 };

/* LU decomposition in place, with row pivoting. A singular matrix leaves infinities, which the
   error test then rejects. */
static void decompose(double matrix[N][N], int pivots[N]) {
    for (int k = 0; k < N; k++) {
        int pivot = k;
        for (int i = k + 1; i < N; i++) {
            if (fabs(matrix[i][k]) > fabs(matrix[pivot][k])) pivot = i;
        }
        pivots[k] = pivot;
        for (int j = 0; j < N && pivot != k; j++) {
            double swapped = matrix[k][j];
            matrix[k][j] = matrix[pivot][j];
            matrix[pivot][j] = swapped;
        }
        matrix[k][k] = 1 / matrix[k][k];
        for (int i = k + 1; i < N; i++) {
            if (matrix[i][k] == 0) continue;
            double factor = matrix[i][k] *= matrix[k][k];
            for (int j = k + 1; j < N; j++) matrix[i][j] -= factor * matrix[k][j];
        }
    }
}

static void solve(double matrix[N][N], const int pivots[N], double vector[N]) {
    for (int i = 0; i < N; i++) {
        double sum = vector[pivots[i]];
        vector[pivots[i]] = vector[i];
        for (int j = 0; j < i; j++) sum -= matrix[i][j] * vector[j];
        vector[i] = sum;
    }
    for (int i = N - 1; i >= 0; i--) {
        double sum = vector[i];
        for (int j = i + 1; j < N; j++) sum -= matrix[i][j] * vector[j];
        vector[i] = sum * matrix[i][i];
    }
}

/* One sub-step of length h from x to next. Returns its error over the tolerance. */
static double attempt(const double x[N], const double rates[N], const double jacobian[N * N],
                      const double constants[], double h, double next[N]) {
    double matrix[N][N], k1[N], k2[N], k3[N], k4[N];
    int pivots[N];
    for (int i = 0; i < N; i++) {
        for (int j = 0; j < N; j++) matrix[i][j] = -jacobian[i * N + j];
        matrix[i][i] += 2 / h;
    }
    decompose(matrix, pivots);

    memcpy(k1, rates, sizeof k1);
    solve(matrix, pivots, k1);
    for (int i = 0; i < N; i++) k2[i] = rates[i] + 4 * k1[i] / h;
    solve(matrix, pivots, k2);

    for (int i = 0; i < N; i++) next[i] = x[i] + 2 * k1[i];
    sc_rates(next, constants, k3);
    for (int i = 0; i < N; i++) k3[i] += (k1[i] - k2[i]) / h;
    solve(matrix, pivots, k3);

    for (int i = 0; i < N; i++) next[i] += k3[i];
    sc_rates(next, constants, k4);
    for (int i = 0; i < N; i++) k4[i] += (k1[i] - k2[i] - 8.0 / 3 * k3[i]) / h;
    solve(matrix, pivots, k4);

    double worst = 0;
    for (int i = 0; i < N; i++) {
        next[i] += k4[i];
        if (!isfinite(next[i])) return INFINITY;
        double error = fabs(k4[i]) / (SC_TOLERANCE * (sc_nominals[i] + fabs(x[i])));
        if (error > worst) worst = error;
    }
    return worst;
}

bool sc_integrate(double states[], const double constants[], double span, double *first_substep) {
    if (SC_STATES == 0) return true;
    double x[N], next[N], rates[N], jacobian[N * N];
    double remaining = span, h = *first_substep;
    bool moved = true;
    memcpy(x, states, sizeof x);
    for (int attempts = 0; attempts < SC_MOST_SUBSTEPS; attempts++) {
        if (moved) sc_linearised(x, constants, rates, jacobian);
        bool is_last = 1.05 * h >= remaining;
        if (is_last) h = remaining;
        double error = attempt(x, rates, jacobian, constants, h, next);
        double suited = h * fmin(fmax(0.9 / cbrt(error), 0.1), 6.0);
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
