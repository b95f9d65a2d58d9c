/* A whole run in one call, so that a long series never passes through Python step by step. */
#include "core.h"

/* `inputs` has a row of SC_INPUTS values for each step. `results` gets a row of the `wanted`
   variables at the end of each step. Returns the number of steps done. */
SC_EXPORT size_t sc_series(const double parameters[], const double inputs[], size_t steps,
                           double start, double span, const uint32_t wanted[], size_t count,
                           double results[]) {
    const char *call = "A series";
    uint32_t references[SC_FIRST_STATE];
    for (uint32_t i = 0; i < SC_FIRST_STATE; i++) references[i] = i;
    sc_instance *self = sc_create("series");
    bool ready = sc_set(self, references, SC_PARAMETERS, parameters) == SC_OK &&
                 sc_switch_mode(self, SC_INSTANTIATED, SC_INITIALISING, call) == SC_OK &&
                 sc_finish_initialising(self, call) == SC_OK;
    size_t done = 0;
    while (ready && done < steps &&
           sc_set(self, references + SC_FIRST_INPUT, SC_INPUTS, inputs + done * SC_INPUTS) == SC_OK &&
           sc_step(self, start + (double)done * span, span) == SC_OK &&
           sc_get(self, wanted, count, results + done * count) == SC_OK) {
        done++;
    }
    sc_free(self);
    return done;
}
