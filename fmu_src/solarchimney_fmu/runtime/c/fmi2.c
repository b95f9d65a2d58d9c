/* FMI 2.0, co-simulation and model exchange. */
#include "fmi2_api.h"

#include <string.h>

#include "core.h"

static void log_to_host(sc_instance *self, sc_status status, const char *message) {
    fmi2CallbackLogger log = (fmi2CallbackLogger)self->host_logger;
    bool is_error = status == SC_ERROR;
    log(self->host_environment, self->name, is_error ? fmi2Error : fmi2Warning,
        is_error ? "logStatusError" : "logStatusWarning", "%s", message);
}

/* FMI 2.0 expects a message with every error, whether logging is on or not. */
static sc_status set_logging(sc_instance *self, bool on, size_t count, const char *const names[]) {
    sc_status status = sc_set_logging(self, on, count, names);
    if (self) self->logs_errors = true;
    return status;
}

FMI2_Export const char *FMI(fmi2GetTypesPlatform)(void) { return "default"; }

FMI2_Export const char *FMI(fmi2GetVersion)(void) { return "2.0"; }

FMI2_Export fmi2Status FMI(fmi2SetDebugLogging)(void *self, int on, size_t count,
                                                const char *const names[]) {
    return set_logging(self, on, count, names);
}

FMI2_Export void *FMI(fmi2Instantiate)(const char *name, fmi2Type type, const char *guid,
                                       const char *resources, const fmi2CallbackFunctions *host,
                                       int visible, int logging_on) {
    sc_instance *self = sc_create(name);
    if (!self) return NULL;
    self->model_exchange = type == fmi2ModelExchange;
    self->log = log_to_host;
    set_logging(self, logging_on, 0, NULL);
    if (host) {
        self->host_logger = (void (*)(void))host->logger;
        self->host_environment = host->componentEnvironment;
    }
    return sc_check_token(self, guid);
}

FMI2_Export void FMI(fmi2FreeInstance)(void *self) { sc_free(self); }

/* The host's tolerance is ignored, so that every host gets the same numbers. */
FMI2_Export fmi2Status FMI(fmi2SetupExperiment)(void *self, int has_tolerance, double tolerance,
                                                double start, int has_stop, double stop) {
    return sc_set_time(self, SC_INSTANTIATED, start, "fmi2SetupExperiment");
}

FMI2_Export fmi2Status FMI(fmi2EnterInitializationMode)(void *self) {
    return sc_begin_initialising(self, "fmi2EnterInitializationMode");
}

FMI2_Export fmi2Status FMI(fmi2ExitInitializationMode)(void *self) {
    return sc_finish_initialising(self, "fmi2ExitInitializationMode");
}

FMI2_Export fmi2Status FMI(fmi2Terminate)(void *self) {
    return sc_switch_mode(self, SC_RUNNING, SC_TERMINATED, "fmi2Terminate");
}

FMI2_Export fmi2Status FMI(fmi2Reset)(void *self) { return sc_reset(self); }

FMI2_Export fmi2Status FMI(fmi2GetReal)(void *self, const uint32_t references[], size_t count,
                                        double values[]) {
    return sc_get(self, references, count, values);
}

FMI2_Export fmi2Status FMI(fmi2SetReal)(void *self, const uint32_t references[], size_t count,
                                        const double values[]) {
    return sc_set(self, references, count, values);
}

FMI2_Export fmi2Status FMI(fmi2GetDirectionalDerivative)(void *self, const uint32_t unknowns[],
                                                         size_t unknown_count,
                                                         const uint32_t knowns[],
                                                         size_t known_count, const double seed[],
                                                         double derivative[]) {
    return sc_directional_derivative(self, unknowns, unknown_count, knowns, known_count, seed,
                                     derivative);
}

/* Saved states */

FMI2_Export fmi2Status FMI(fmi2GetFMUstate)(void *self, void **saved) {
    return sc_save(self, saved);
}

FMI2_Export fmi2Status FMI(fmi2SetFMUstate)(void *self, void *saved) {
    return sc_restore(self, saved);
}

FMI2_Export fmi2Status FMI(fmi2FreeFMUstate)(void *self, void **saved) {
    return sc_free_snapshot(self, saved);
}

FMI2_Export fmi2Status FMI(fmi2SerializedFMUstateSize)(void *self, void *saved, size_t *size) {
    return sc_serialised_size(self, size);
}

FMI2_Export fmi2Status FMI(fmi2SerializeFMUstate)(void *self, void *saved, char bytes[],
                                                  size_t size) {
    return sc_serialise(self, saved, bytes, size);
}

FMI2_Export fmi2Status FMI(fmi2DeSerializeFMUstate)(void *self, const char bytes[], size_t size,
                                                    void **saved) {
    return sc_deserialise(self, bytes, size, saved);
}

/* Co-simulation */

FMI2_Export fmi2Status FMI(fmi2DoStep)(void *self, double time, double span, int no_earlier_state) {
    return sc_step(self, time, span);
}

FMI2_Export fmi2Status FMI(fmi2GetRealStatus)(void *instance, fmi2StatusKind kind, double *value) {
    sc_instance *self = instance;
    if (!self || !value || kind != fmi2LastSuccessfulTime) return fmi2Discard;
    *value = self->state.time;
    return fmi2OK;
}

FMI2_Export fmi2Status FMI(fmi2GetBooleanStatus)(void *self, fmi2StatusKind kind, int *value) {
    if (!self || !value || kind != fmi2Terminated) return fmi2Discard;
    *value = false;
    return fmi2OK;
}

/* Model exchange. The equations are smooth, so there are no events. */

FMI2_Export fmi2Status FMI(fmi2EnterEventMode)(void *self) {
    return sc_switch_mode(self, SC_EVENT | SC_CONTINUOUS, SC_EVENT, "fmi2EnterEventMode");
}

FMI2_Export fmi2Status FMI(fmi2NewDiscreteStates)(void *self, fmi2EventInfo *info) {
    if (!sc_allowed(self, SC_EVENT, "fmi2NewDiscreteStates") || !info) return fmi2Error;
    memset(info, 0, sizeof *info);
    info->valuesOfContinuousStatesChanged = sc_start_again(self);
    return fmi2OK;
}

FMI2_Export fmi2Status FMI(fmi2EnterContinuousTimeMode)(void *self) {
    return sc_begin_integrating(self, "fmi2EnterContinuousTimeMode");
}

FMI2_Export fmi2Status FMI(fmi2CompletedIntegratorStep)(void *self, int no_earlier_state,
                                                        int *has_event, int *terminate) {
    if (!sc_allowed(self, SC_CONTINUOUS, "fmi2CompletedIntegratorStep")) return fmi2Error;
    if (has_event) *has_event = false;
    if (terminate) *terminate = false;
    return fmi2OK;
}

FMI2_Export fmi2Status FMI(fmi2SetTime)(void *self, double time) {
    return sc_set_time(self, SC_ANY_MODE & ~(SC_STEPPING | SC_TERMINATED), time, "fmi2SetTime");
}

FMI2_Export fmi2Status FMI(fmi2SetContinuousStates)(void *self, const double states[],
                                                    size_t count) {
    return sc_set_states(self, states, count);
}

FMI2_Export fmi2Status FMI(fmi2GetContinuousStates)(void *self, double states[], size_t count) {
    return sc_get_states_or_rates(self, SC_FIRST_STATE, states, count);
}

FMI2_Export fmi2Status FMI(fmi2GetDerivatives)(void *self, double rates[], size_t count) {
    return sc_get_states_or_rates(self, SC_FIRST_RATE, rates, count);
}

FMI2_Export fmi2Status FMI(fmi2GetNominalsOfContinuousStates)(void *self, double nominals[],
                                                              size_t count) {
    if (!self || count != SC_STATES || (count && !nominals)) {
        return sc_fail(self, "Expected an array of %d nominal values.", SC_STATES);
    }
    for (size_t i = 0; i < count; i++) nominals[i] = sc_nominals[i];
    return fmi2OK;
}

FMI2_Export fmi2Status FMI(fmi2GetEventIndicators)(void *self, double indicators[], size_t count) {
    return self && count == 0 ? fmi2OK : sc_fail(self, "This FMU has no event indicators.");
}

/* Importers refuse a library that lacks any of the rest, though this model has no use for them. */
#define NO_VARIABLES(name, type)                                                            \
    FMI2_Export fmi2Status FMI(name)(void *self, const uint32_t references[], size_t count, \
                                     type values[]) {                                       \
        return sc_no_variables(self, count, #name);                                         \
    }
NO_VARIABLES(fmi2GetInteger, int)
NO_VARIABLES(fmi2GetBoolean, int)
NO_VARIABLES(fmi2GetString, const char *)
NO_VARIABLES(fmi2SetInteger, const int)
NO_VARIABLES(fmi2SetBoolean, const int)
NO_VARIABLES(fmi2SetString, const char *const)

#define UNSUPPORTED(name, ...) \
    FMI2_Export fmi2Status FMI(name)(__VA_ARGS__) { return sc_unsupported(self, #name); }
UNSUPPORTED(fmi2SetRealInputDerivatives, void *self, const uint32_t references[], size_t count,
            const int orders[], const double values[])
UNSUPPORTED(fmi2GetRealOutputDerivatives, void *self, const uint32_t references[], size_t count,
            const int orders[], double values[])
UNSUPPORTED(fmi2CancelStep, void *self)

#define NO_STATUS(name, type)                                                        \
    FMI2_Export fmi2Status FMI(name)(void *self, fmi2StatusKind kind, type *value) { \
        return fmi2Discard;                                                          \
    }
NO_STATUS(fmi2GetStatus, fmi2Status)
NO_STATUS(fmi2GetIntegerStatus, int)
NO_STATUS(fmi2GetStringStatus, const char *)
