/* Directional derivatives. Only a host asks for them, and they take the longest to compile. */
#include "core.h"
#include "tangents.h" /* generated */

sc_status sc_directional_derivative(sc_instance *self, const uint32_t unknowns[],
                                    size_t unknown_count, const uint32_t knowns[],
                                    size_t known_count, const double seed[], double derivative[]) {
    if (!sc_allowed(self, SC_READABLE, "A directional derivative") ||
        !sc_references_are_valid(self, knowns, known_count, seed, 0, SC_FIRST_RATE) ||
        !sc_references_are_valid(self, unknowns, unknown_count, derivative, SC_FIRST_STATE,
                                 SC_VARIABLES)) {
        return SC_ERROR;
    }
    sc_status status = sc_evaluate(self, SC_FIRST_OUTPUT);
    if (status != SC_OK) return status;

    double change[SC_VARIABLES] = {0}, of_start[SC_STATES + 1];
    for (size_t i = 0; i < known_count; i++) change[knowns[i]] += seed[i];
    if (self->state.mode == SC_INITIALISING) { /* the states still follow the inputs */
        sc_initial_tangent(self->state.value, change, of_start);
        for (int i = 0; i < SC_STATES; i++) change[SC_FIRST_STATE + i] += of_start[i];
    }
    sc_results_tangent(self->state.value, change, change + SC_FIRST_RATE);
    for (size_t i = 0; i < unknown_count; i++) derivative[i] = change[unknowns[i]];
    return SC_OK;
}
