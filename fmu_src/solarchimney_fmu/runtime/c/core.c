/* An instance's life: modes, values, initialisation and steps. */
#include "core.h"

#include <math.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "stepper.h"

enum { MESSAGE_SIZE = 320 };

sc_instance *sc_create(const char *name) {
    if (!name) name = "";
    sc_instance *self = calloc(1, sizeof *self + strlen(name) + 1);
    if (!self) return NULL;
    strcpy(self->name, name);
    self->logs_warnings = self->logs_errors = true;
    sc_reset(self);
    return self;
}

sc_instance *sc_check_token(sc_instance *self, const char *token) {
    if (token && strcmp(token, sc_token) == 0) return self;
    sc_fail(self, "The modelDescription.xml does not belong to this binary.");
    sc_free(self);
    return NULL;
}

void sc_free(sc_instance *self) { free(self); }

void sc_forget(sc_instance *self, sc_change change) {
    self->has_rates = self->has_outputs = false;
    if (change >= SC_INPUTS_CHANGED) self->has_constants = false;
    if (change >= SC_ALL_CHANGED) self->has_fixed = false;
}

sc_status sc_set_logging(sc_instance *self, bool on, size_t count, const char *const categories[]) {
    if (!self) return SC_ERROR;
    if (count && !categories) return sc_fail(self, "The log categories are a null pointer.");
    if (!count) self->logs_warnings = self->logs_errors = on;
    for (size_t i = 0; i < count; i++) {
        /* Some hosts name categories that the FMU does not declare, logAll among them. */
        const char *name = categories[i] ? categories[i] : "";
        bool is_all = strcmp(name, "logAll") == 0;
        if (is_all || strcmp(name, "logStatusWarning") == 0) self->logs_warnings = on;
        if (is_all || strcmp(name, "logStatusError") == 0) self->logs_errors = on;
    }
    return SC_OK;
}

static void report(sc_instance *self, sc_status status, const char *format, va_list arguments) {
    char message[MESSAGE_SIZE];
    vsnprintf(message, sizeof message, format, arguments);
    if (self->host_logger) self->log(self, status, message);
}

sc_status sc_fail(sc_instance *self, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    if (self && self->logs_errors) report(self, SC_ERROR, format, arguments);
    va_end(arguments);
    return SC_ERROR;
}

/* A fault that the run survives. The call still returns OK: EnergyPlus stops at anything else. */
static void warn_once(sc_instance *self, uint8_t *logged, const char *format, ...) {
    if (*logged || !self->logs_warnings) return;
    *logged = true;
    va_list arguments;
    va_start(arguments, format);
    report(self, SC_OK, format, arguments);
    va_end(arguments);
}

bool sc_allowed(sc_instance *self, int modes, const char *call) {
    if (!self) return false;
    if (self->state.mode & modes) return true;
    const char *when = "while the model is running in this mode";
    if (self->state.mode == SC_INSTANTIATED) when = "before initialisation";
    if (self->state.mode == SC_INITIALISING) when = "during initialisation";
    if (self->state.mode == SC_TERMINATED) when = "after termination";
    sc_fail(self, "%s is not allowed %s.", call, when);
    return false;
}

sc_status sc_switch_mode(sc_instance *self, int from, sc_mode to, const char *call) {
    if (!sc_allowed(self, from, call)) return SC_ERROR;
    self->state.mode = to;
    return SC_OK;
}

sc_status sc_unsupported(sc_instance *self, const char *call) {
    return sc_fail(self, "%s is not supported by this FMU.", call);
}

sc_status sc_no_variables(sc_instance *self, size_t count, const char *call) {
    if (self && count == 0) return SC_OK;
    return sc_fail(self, "%s: every variable of this FMU is a 64-bit real.", call);
}

sc_status sc_reset(sc_instance *self) {
    if (!self) return SC_ERROR;
    memset(&self->state, 0, sizeof self->state);
    for (int i = 0; i < SC_FIRST_STATE; i++) self->state.value[i] = sc_declarations[i].start;
    self->state.mode = SC_INSTANTIATED;
    self->state.first_substep = 1;
    sc_forget(self, SC_ALL_CHANGED);
    return SC_OK;
}

sc_status sc_set_time(sc_instance *self, int modes, double time, const char *call) {
    if (!sc_allowed(self, modes, call)) return SC_ERROR;
    if (!isfinite(time)) return sc_fail(self, "%s: the time is %g.", call, time);
    self->state.time = time;
    return SC_OK;
}

static bool in_range(uint32_t reference, double value) {
    const sc_declaration *declared = &sc_declarations[reference];
    return value >= declared->minimum && value <= declared->maximum;
}

static bool parameters_are_valid(sc_instance *self) {
    bool valid = true;
    for (uint32_t i = 0; i < SC_PARAMETERS; i++) {
        if (in_range(i, self->state.value[i])) continue;
        const sc_declaration *declared = &sc_declarations[i];
        sc_fail(self, "Parameter %s is %g; it must be from %g to %g.", declared->name,
                self->state.value[i], declared->minimum, declared->maximum);
        valid = false;
    }
    if (!valid) return false;
    double margins[SC_REQUIREMENTS + 1];
    sc_margins(self->state.value, margins);
    for (int i = 0; i < SC_REQUIREMENTS; i++) {
        if (margins[i] >= 0) continue;
        sc_fail(self, "%s", sc_problems[i]);
        valid = false;
    }
    return valid;
}

static void start_states(sc_instance *self) {
    sc_state *state = &self->state;
    sc_initial(&state->time, state->value, state->start);
    memcpy(state->value + SC_FIRST_STATE, state->start, SC_STATES * sizeof(double));
    sc_forget(self, SC_STATES_CHANGED);
}

/* Model exchange, between initialisation and the first time in continuous-time mode. The import of
   OpenModelica 1.26 goes on initialising here: it sets the parameters, may set its first inputs,
   and initialises anew at each step of a homotopy. */
static bool is_about_to_integrate(const sc_instance *self) {
    return self && self->state.mode == SC_EVENT && !self->state.has_stepped;
}

static bool has_been_given_inputs(const sc_instance *self) {
    for (int i = SC_FIRST_INPUT; i < SC_FIRST_STATE; i++) {
        if (self->state.value[i] != sc_declarations[i].start) return true;
    }
    return false;
}

sc_status sc_begin_initialising(sc_instance *self, const char *call) {
    int from = is_about_to_integrate(self) ? SC_EVENT : SC_INSTANTIATED;
    if (sc_switch_mode(self, from, SC_INITIALISING, call) != SC_OK) return SC_ERROR;
    self->state.host_has_states = false;
    return SC_OK;
}

sc_status sc_finish_initialising(sc_instance *self, const char *call) {
    if (!sc_allowed(self, SC_INITIALISING, call) || !parameters_are_valid(self)) return SC_ERROR;
    start_states(self);
    self->state.mode = self->model_exchange ? SC_EVENT : SC_STEPPING;
    self->state.start_is_open = self->model_exchange && !has_been_given_inputs(self);
    return SC_OK;
}

static const double *constants(sc_instance *self) {
    if (!self->has_fixed) sc_fixed(self->state.value, self->fixed);
    if (!self->has_constants) {
        sc_constants(self->state.value + SC_FIRST_INPUT, self->fixed, self->constants);
    }
    self->has_fixed = self->has_constants = true;
    return self->constants;
}

static bool all_finite(const double values[], int count) {
    for (int i = 0; i < count; i++) {
        if (!isfinite(values[i])) return false;
    }
    return true;
}

sc_status sc_evaluate(sc_instance *self, uint32_t reference) {
    sc_state *state = &self->state;
    double *states = state->value + SC_FIRST_STATE;
    if (state->mode == SC_INITIALISING) {
        if (!parameters_are_valid(self)) return SC_ERROR;
        start_states(self);
    } else if (state->start_is_open && !state->host_has_states) {
        start_states(self);
    }
    if (reference < SC_FIRST_RATE) return SC_OK;
    bool is_rate = reference < SC_FIRST_OUTPUT;
    if (is_rate && !self->has_rates) {
        sc_rates(states, constants(self), self->fixed, state->value + SC_FIRST_RATE);
        self->has_rates = all_finite(state->value + SC_FIRST_RATE, SC_STATES);
    }
    if (!is_rate && !self->has_outputs) {
        sc_outputs(states, constants(self), self->fixed, state->value + SC_FIRST_OUTPUT);
        double *status = &state->value[SC_VARIABLES - 1];
        if (memchr(state->input_is_bad, true, SC_INPUTS)) *status += SC_STATUS_BAD_INPUT;
        if (state->step_failed) *status += SC_STATUS_STEP_FAILED;
        self->has_outputs = all_finite(state->value + SC_FIRST_OUTPUT, SC_OUTPUTS);
    }
    /* Only a host's own solver can try states that give no value; it takes this to step back. */
    return (is_rate ? self->has_rates : self->has_outputs) ? SC_OK : SC_DISCARD;
}

bool sc_references_are_valid(sc_instance *self, const uint32_t references[], size_t count,
                             const void *values, uint32_t first, uint32_t end) {
    if (count && (!references || !values)) {
        sc_fail(self, "An array of value references or of values is a null pointer.");
        return false;
    }
    for (size_t i = 0; i < count; i++) {
        if (references[i] >= first && references[i] < end) continue;
        sc_fail(self, "Value reference %lu is not valid in this call.",
                (unsigned long)references[i]);
        return false;
    }
    return true;
}

sc_status sc_get(sc_instance *self, const uint32_t references[], size_t count, double values[]) {
    if (!self || !sc_references_are_valid(self, references, count, values, 0, SC_VARIABLES)) {
        return SC_ERROR;
    }
    for (size_t i = 0; i < count; i++) {
        if (references[i] >= SC_FIRST_STATE) {
            if (!sc_allowed(self, SC_READABLE, "Reading a calculated variable")) return SC_ERROR;
            sc_status status = sc_evaluate(self, references[i]);
            if (status != SC_OK) return status;
            if (references[i] < SC_FIRST_RATE) self->state.host_has_states = true;
        }
        values[i] = self->state.value[references[i]];
    }
    return SC_OK;
}

static void set_input(sc_instance *self, uint32_t reference, double value) {
    sc_state *state = &self->state;
    const sc_declaration *declared = &sc_declarations[reference];
    uint32_t input = reference - SC_FIRST_INPUT;
    state->input_is_bad[input] = !in_range(reference, value);
    if (isfinite(value)) {
        state->value[reference] = fmin(fmax(value, declared->minimum), declared->maximum);
    }
    if (state->input_is_bad[input]) {
        warn_once(self, &state->input_logged[input],
                  "Input %s is %g, outside %g to %g; %g is used. This is logged once; "
                  "the status output marks every such step.",
                  declared->name, value, declared->minimum, declared->maximum,
                  state->value[reference]);
    }
}

static void assign(sc_instance *self, const uint32_t references[], size_t count,
                   const double values[]) {
    for (size_t i = 0; i < count; i++) {
        bool is_input = references[i] >= SC_FIRST_INPUT && references[i] < SC_FIRST_STATE;
        if (is_input) set_input(self, references[i], values[i]);
        else self->state.value[references[i]] = values[i];
        if (references[i] >= SC_FIRST_STATE) self->state.host_has_states = true;
        sc_forget(self, references[i] < SC_FIRST_INPUT ? SC_ALL_CHANGED
                        : is_input                     ? SC_INPUTS_CHANGED
                                                       : SC_STATES_CHANGED);
    }
}

/* Initialisation has ended, so the parameters are checked at once. */
static sc_status assign_late_parameters(sc_instance *self, const uint32_t references[],
                                        size_t count, const double values[]) {
    sc_state before = self->state;
    assign(self, references, count, values);
    self->state.start_is_open = true;
    if (parameters_are_valid(self)) return SC_OK;
    self->state = before;
    return SC_ERROR;
}

sc_status sc_set(sc_instance *self, const uint32_t references[], size_t count,
                 const double values[]) {
    if (!sc_allowed(self, SC_ANY_MODE & ~SC_TERMINATED, "Setting a variable")) return SC_ERROR;
    /* Some hosts that integrate the model, such as CasADi, set its states this way too. */
    uint32_t end = self->state.mode & (SC_EVENT | SC_CONTINUOUS) ? SC_FIRST_RATE : SC_FIRST_STATE;
    if (!sc_references_are_valid(self, references, count, values, 0, end)) return SC_ERROR;
    for (size_t i = 0; i < count; i++) {
        if (references[i] < SC_FIRST_INPUT && (self->state.mode & SC_RUNNING)) {
            if (is_about_to_integrate(self)) {
                return assign_late_parameters(self, references, count, values);
            }
            return sc_fail(self, "Parameter %s cannot be set after initialisation.",
                           sc_declarations[references[i]].name);
        }
    }
    assign(self, references, count, values);
    return SC_OK;
}

sc_status sc_step(sc_instance *self, double time, double span) {
    if (!sc_allowed(self, SC_STEPPING, "A step")) return SC_ERROR;
    if (!isfinite(time) || !isfinite(span) || span < 0) {
        return sc_fail(self, "A step of %g s from time %g s is not possible.", span, time);
    }
    if (span == 0) return SC_OK;
    sc_state *state = &self->state;
    state->time = time;
    /* EnergyPlus initialises before it sets any input, so these are the first real ones. */
    if (!state->has_stepped) start_states(self);
    state->has_stepped = true;

    sc_stepper stepper = {.span = span, .first_substep = state->first_substep};
    memcpy(stepper.states, state->value + SC_FIRST_STATE, SC_STATES * sizeof(double));
    while (!stepper.ended) sc_substep(&stepper, constants(self), self->fixed);
    memcpy(state->value + SC_FIRST_STATE, stepper.states, SC_STATES * sizeof(double));
    state->first_substep = stepper.first_substep;
    state->step_failed = stepper.failed;
    if (state->step_failed) {
        warn_once(self, &state->failure_logged,
                  "The step from time %g s failed and the states are held. This is logged once; "
                  "the status output marks every such step.",
                  time);
    }
    state->time = time + span;
    sc_forget(self, SC_STATES_CHANGED);
    return SC_OK;
}

static bool holds_states(sc_instance *self, const double values[], size_t count) {
    if (count == SC_STATES && (values || !count)) return true;
    sc_fail(self, "Expected an array of %d states.", SC_STATES);
    return false;
}

sc_status sc_set_states(sc_instance *self, const double states[], size_t count) {
    if (!sc_allowed(self, SC_EVENT | SC_CONTINUOUS, "Setting the states") ||
        !holds_states(self, states, count)) {
        return SC_ERROR;
    }
    for (size_t i = 0; i < count; i++) self->state.value[SC_FIRST_STATE + i] = states[i];
    self->state.host_has_states = true;
    sc_forget(self, SC_STATES_CHANGED);
    return SC_OK;
}

sc_status sc_get_states_or_rates(sc_instance *self, int first, double values[], size_t count) {
    if (!sc_allowed(self, SC_READABLE, "Reading the states or their derivatives") ||
        !holds_states(self, values, count)) {
        return SC_ERROR;
    }
    sc_status status = sc_evaluate(self, first);
    for (size_t i = 0; i < count; i++) values[i] = self->state.value[first + i];
    if (first == SC_FIRST_STATE) self->state.host_has_states = true;
    return status;
}

/* A host that hands back the states that it read has not chosen its own. Its solver may have moved
   them a little on the way to the first event. */
static bool host_chose_states(const sc_state *state) {
    for (int i = 0; i < SC_STATES; i++) {
        double moved = fabs(state->value[SC_FIRST_STATE + i] - state->start[i]);
        if (moved > 1e-4 * (sc_nominals[i] + fabs(state->start[i]))) return true;
    }
    return false;
}

bool sc_start_again(sc_instance *self) {
    sc_state *state = &self->state;
    if (!is_about_to_integrate(self) || !state->start_is_open || host_chose_states(state)) {
        return false;
    }
    double before[SC_STATE_SLOTS];
    memcpy(before, state->value + SC_FIRST_STATE, SC_STATES * sizeof(double));
    start_states(self);
    return memcmp(before, state->start, SC_STATES * sizeof(double)) != 0;
}

sc_status sc_begin_integrating(sc_instance *self, const char *call) {
    if (sc_switch_mode(self, SC_EVENT, SC_CONTINUOUS, call) != SC_OK) return SC_ERROR;
    self->state.has_stepped = true;
    return SC_OK;
}
