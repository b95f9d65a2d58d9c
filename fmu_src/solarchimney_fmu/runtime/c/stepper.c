/* Rodas3 with error control (Sandu et al. 1997, Atmospheric Environment 31, 3459).

   It is a Rosenbrock method of order 3: L-stable like an implicit one, but with the exact Jacobian
   in place of an iteration that could fail to converge. */
#include "stepper.h"

enum { N = SC_STATE_SLOTS };

/* One sub-step from x to next. Its error over the tolerance is not finite if the result is not. */
static void attempt(const sc_stepper *self, const sc_real constants[], const sc_real fixed[],
                    sc_real next[N], sc_real *error) {
    const sc_real *x = self->x, *rates = self->rates;
    sc_real factors[SC_FACTORS + 1], to_the_end[SC_FACTORS + 1], k1[N], k2[N], k3[N], k4[N], side[N];
    sc_real per_h = 1.0 / self->h, shift = 2.0 * per_h, left = self->remaining - self->h;
    sc_factorise(self->jacobian, &shift, factors);
    sc_mask goes_on = left > 0.0;
    shift = 2.0 / (goes_on ? left : self->h);
    if (sc_any(goes_on)) sc_factorise(self->jacobian, &shift, to_the_end);

    sc_solve(factors, rates, k1);
    for (int i = 0; i < SC_STATES; i++) side[i] = rates[i] + 4.0 * per_h * k1[i];
    sc_solve(factors, side, k2);

    for (int i = 0; i < SC_STATES; i++) next[i] = x[i] + 2.0 * k1[i];
    sc_rates(next, constants, fixed, side);
    for (int i = 0; i < SC_STATES; i++) side[i] += (k1[i] - k2[i]) * per_h;
    sc_solve(factors, side, k3);

    for (int i = 0; i < SC_STATES; i++) next[i] += k3[i];
    sc_rates(next, constants, fixed, side);
    for (int i = 0; i < SC_STATES; i++) side[i] += (k1[i] - k2[i] - 8.0 / 3 * k3[i]) * per_h;
    sc_solve(factors, side, k4);

    /* k4 is the error. The host sees only the step's end, and what a jump of the inputs sets off
       has mostly died away by then. Two implicit Euler steps tell how much of the error lasts. */
    if (sc_any(goes_on)) {
        sc_solve(to_the_end, k4, k3);
        sc_solve(to_the_end, k3, side);
    }
    sc_real worst = 0, sum = 0;
    for (int i = 0; i < SC_STATES; i++) {
        next[i] += k4[i];
        sc_real now = sc_abs(k4[i]);
        sc_real lasting = shift * shift * sc_abs(side[i]) + SC_TRANSIENT_WEIGHT * now;
        sc_real own = (goes_on ? lasting : now) / (SC_TOLERANCE * (sc_nominals[i] + sc_abs(x[i])));
        worst = sc_max(own, worst);
        sum += next[i] + own;
    }
    *error = sc_abs(sum) <= DBL_MAX ? worst : (sc_real)INFINITY;
}

void sc_substep(sc_stepper *self, const sc_real constants[], const sc_real fixed[]) {
    sc_mask begins = self->attempts == 0.0;
    sc_mask is_stuck = (!begins) & (!self->moved) & (self->h < SC_SHORTEST_SUBSTEP);
    sc_mask afresh = begins | is_stuck;
    if (sc_any(afresh)) {
        for (int i = 0; i < SC_STATES; i++) self->x[i] = afresh ? self->states[i] : self->x[i];
        self->remaining = afresh ? self->span : self->remaining;
        self->h = afresh ? self->first_substep : self->h;
        self->strictness = begins ? (sc_real)1 : self->strictness;
        self->tightening_at = begins ? (sc_real)SC_ATTEMPTS_BEFORE_TIGHTENING : self->tightening_at;
        self->left_before = begins ? self->span : self->left_before;
    }
    self->attempts += 1.0;
    sc_mask is_due = self->attempts == self->tightening_at;
    sc_mask is_slow = is_due & (self->left_before - self->remaining < SC_STEADY_PROGRESS * self->span);
    self->left_before = is_due ? self->remaining : self->left_before;
    sc_mask tightens = (is_slow | is_stuck) & (self->strictness < SC_MAX_STRICTNESS);
    self->strictness *= tightens ? (sc_real)10 : (sc_real)1;
    self->tightening_at += SC_FLAG(is_due) * SC_ATTEMPTS_BEFORE_TIGHTENING;

    if (sc_any(afresh | self->moved)) {
        sc_linearised(self->x, constants, fixed, self->rates, self->jacobian);
    }
    sc_mask is_last = 1.05 * self->h >= self->remaining;
    self->h = is_last ? self->remaining : sc_min(self->remaining / 2.0, self->h);
    sc_real next[N], error;
    attempt(self, constants, fixed, next, &error);
    error *= self->strictness;

    sc_real root = sc_min(error, 1e6);
    sc_root_each(&root, 1, 1, 3);
    sc_real growth = sc_max(0.9 / root, 0.1);
    sc_real suited = self->h * sc_min(growth, SC_MAX_GROWTH);

    sc_mask moved = self->moved = error <= 1.0, arrived = moved & is_last;
    sc_mask is_first = moved & (self->remaining == self->span);
    self->first_substep = is_first ? suited : self->first_substep;
    self->remaining -= moved ? self->h : (sc_real)0;
    self->h = suited;
    for (int i = 0; i < SC_STATES; i++) {
        self->x[i] = moved ? next[i] : self->x[i];
        self->states[i] = arrived ? next[i] : self->states[i];
    }
    self->failed = !arrived & (self->attempts == SC_MAX_SUBSTEPS);
    self->ended = arrived | self->failed;
    self->attempts = self->ended ? (sc_real)0 : self->attempts;
}
