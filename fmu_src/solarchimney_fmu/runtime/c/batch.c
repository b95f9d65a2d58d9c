/* Many runs of one model at once, a run to a lane. Each gives what series.c gives for it alone.

   The lanes drift apart in time. So what is worked out once a step, before and after the stepper,
   is worked out for one run at a time, on a block of SC_LANES of its steps. */
#include <stddef.h>
#include <string.h>

#include "stepper.h"

typedef struct {
    const double *values;
    size_t stride; /* 0 if one value holds throughout */
    double minimum, maximum; /* finite */
    double held; /* the last that was a number */
} column;

/* The caller's, and `_Run` in simulation/batch.py. */
typedef struct {
    const double *parameters;
    column *inputs;
    const uint32_t *wanted; /* among the outputs */
    double *results;        /* a row of `steps` values for each of those */
    size_t count, steps;
    double start, span;
    size_t done; /* steps; fewer than all at the end, if the next has no value */
    enum { NEW, RUNNING, FINISHED } stage;
} run;

typedef struct {
    sc_real constants[SC_CONSTANTS], states[SC_STATE_SLOTS], status;
} block;

typedef struct {
    sc_stepper stepper;
    sc_real constants[SC_CONSTANTS], fixed[SC_FIXED];
    block blocks[SC_LANES];
} batch;

SC_EXPORT const size_t sc_batch_size = sizeof(batch);

static void spread_fixed(const batch *self, int lane, sc_real fixed[]) {
    for (int i = 0; i < SC_FIXED; i++) fixed[i] = self->fixed[i][lane];
}

/* Takes an input as an FMU does: held if it is not a number, and kept in range. */
static void take(column *input, const run *own, sc_real *values, sc_real *status) {
    const double *next = input->values + own->done * input->stride;
    if (own->done + SC_LANES <= own->steps) {
        if (input->stride) memcpy(values, next, sizeof *values);
        else *values = *next;
        if (!sc_any(!((*values >= input->minimum) & (*values <= input->maximum)))) {
            input->held = (*values)[SC_LANES - 1];
            return;
        }
    }
    for (size_t k = 0; k < SC_LANES; k++) {
        double value = own->done + k < own->steps ? next[k * input->stride] : input->held;
        if (isfinite(value)) input->held = fmin(fmax(value, input->minimum), input->maximum);
        if (value != input->held) (*status)[k] = SC_STATUS_BAD_INPUT;
        (*values)[k] = input->held;
    }
}

static void open_block(batch *self, int lane, run *own, sc_real inputs[]) {
    block *steps = &self->blocks[lane];
    steps->status = 0;
    for (int i = 0; i < SC_INPUTS; i++) take(&own->inputs[i], own, &inputs[i], &steps->status);
    sc_real fixed[SC_FIXED];
    spread_fixed(self, lane, fixed);
    sc_constants(inputs, fixed, steps->constants);
}

static void begin_step(batch *self, int lane, const run *own) {
    const sc_real *of_block = self->blocks[lane].constants;
    size_t k = own->done % SC_LANES;
    for (int i = 0; i < SC_CONSTANTS; i++) self->constants[i][lane] = of_block[i][k];
}

static void begin_run(batch *self, int lane, run *own) {
    sc_real given[SC_PARAMETERS + SC_INPUTS], fixed[SC_FIXED], states[SC_STATE_SLOTS];
    sc_real time = own->start;
    for (int i = 0; i < SC_PARAMETERS; i++) given[i] = own->parameters[i];
    sc_fixed(given, fixed);
    for (int i = 0; i < SC_FIXED; i++) self->fixed[i][lane] = fixed[i][0];
    open_block(self, lane, own, given + SC_PARAMETERS);
    sc_initial(&time, given, states);
    for (int i = 0; i < SC_STATES; i++) self->stepper.states[i][lane] = states[i][0];
    self->stepper.span[lane] = own->span;
    self->stepper.first_substep[lane] = 1;
    self->stepper.attempts[lane] = 0;
    own->stage = RUNNING;
    begin_step(self, lane, own);
}

static void close_block(batch *self, int lane, run *own) {
    const block *steps = &self->blocks[lane];
    sc_real fixed[SC_FIXED], outputs[SC_OUTPUTS], zero_if_finite = 0;
    spread_fixed(self, lane, fixed);
    sc_outputs(steps->states, steps->constants, fixed, outputs);
    outputs[SC_OUTPUTS - 1] += steps->status;
    for (int i = 0; i < SC_OUTPUTS; i++) zero_if_finite += outputs[i] * 0.0;
    size_t first = (own->done - 1) / SC_LANES * SC_LANES, end = first;
    while (end < own->done && zero_if_finite[end - first] == 0) end++;
    for (size_t i = 0; i < own->count; i++) {
        double *row = own->results + i * own->steps + first;
        if (end - first == SC_LANES) memcpy(row, &outputs[own->wanted[i]], sizeof(sc_real));
        else memcpy(row, &outputs[own->wanted[i]], (end - first) * sizeof(double));
    }
    if (end < own->done || end == own->steps) own->stage = FINISHED;
    own->done = end;
}

static void end_step(batch *self, int lane, run *own) {
    block *steps = &self->blocks[lane];
    size_t k = own->done++ % SC_LANES;
    for (int i = 0; i < SC_STATES; i++) steps->states[i][k] = self->stepper.states[i][lane];
    if (self->stepper.failed[lane]) steps->status[k] += SC_STATUS_STEP_FAILED;
    if (k == SC_LANES - 1 || own->done == own->steps) {
        sc_real inputs[SC_INPUTS];
        close_block(self, lane, own);
        if (own->stage == FINISHED) return;
        open_block(self, lane, own, inputs);
    }
    begin_step(self, lane, own);
}

/* Goes on until a run is finished. The caller then puts a new one in its lane, or NULL, and calls
   again. `self` starts as zeros, and at least one lane has a run. */
SC_EXPORT void sc_batch(batch *self, run *const runs[SC_LANES]) {
    unsigned in_use = 0;
    for (int lane = 0; lane < SC_LANES; lane++) {
        if (runs[lane]) in_use |= 1u << lane;
        if (runs[lane] && runs[lane]->stage == NEW) begin_run(self, lane, runs[lane]);
    }
    for (bool is_any_finished = false; !is_any_finished;) {
        sc_substep(&self->stepper, self->constants, self->fixed);
        /* A branch for each lane would often be guessed wrong. */
        unsigned ended = 0;
        for (int lane = 0; lane < SC_LANES; lane++) ended |= self->stepper.ended[lane] & 1 << lane;
        for (ended &= in_use; ended; ended &= ended - 1) {
            int lane = __builtin_ctz(ended);
            end_step(self, lane, runs[lane]);
            is_any_finished |= runs[lane]->stage == FINISHED;
        }
    }
}
