/* FMI 3.0 co-simulation. */
#include "core.h"

#ifdef FMI3_FUNCTION_PREFIX /* set by a host that compiles these sources into itself */
#define JOIN(prefix, name) prefix##name
#define PREFIXED(prefix, name) JOIN(prefix, name)
#define FMI(name) PREFIXED(FMI3_FUNCTION_PREFIX, name)
#else
#define FMI(name) name
#endif

/* FMI 3 makes time a variable. Its value reference follows the model's own. */
enum { TIME = SC_VARIABLES };

typedef void (*logger)(void *environment, int status, const char *category, const char *message);

static void log_to_host(sc_instance *self, sc_status status, const char *message) {
    bool is_error = status == SC_ERROR;
    ((logger)self->host_logger)(self->host_environment, is_error ? 3 : 1,
                                is_error ? "logStatusError" : "logStatusWarning", message);
}

static bool one_value_each(sc_instance *self, size_t references, size_t values) {
    if (self && references == values) return true;
    sc_fail(self, "Every variable is a scalar, so each value reference takes one value.");
    return false;
}

SC_EXPORT const char *FMI(fmi3GetVersion)(void) { return "3.0"; }

SC_EXPORT int FMI(fmi3SetDebugLogging)(void *self, bool on, size_t count,
                                       const char *const names[]) {
    return self ? SC_OK : SC_ERROR;
}

SC_EXPORT void *FMI(fmi3InstantiateCoSimulation)(const char *name, const char *token,
                                                 const char *resources, bool visible,
                                                 bool logging_on, bool uses_event_mode,
                                                 bool may_return_early,
                                                 const uint32_t intermediates[], size_t count,
                                                 void *environment, logger log,
                                                 void (*intermediate_update)(void)) {
    sc_instance *self = sc_create(name);
    if (!self) return NULL;
    self->log = log_to_host;
    self->host_logger = (void (*)(void))log;
    self->host_environment = environment;
    return sc_check_token(self, token);
}

SC_EXPORT void FMI(fmi3FreeInstance)(void *self) { sc_free(self); }

SC_EXPORT int FMI(fmi3EnterInitializationMode)(void *self, bool has_tolerance, double tolerance,
                                               double start, bool has_stop, double stop) {
    const char *call = "fmi3EnterInitializationMode";
    if (sc_set_time(self, SC_INSTANTIATED, start, call) != SC_OK) return SC_ERROR;
    return sc_switch_mode(self, SC_INSTANTIATED, SC_INITIALISING, call);
}

SC_EXPORT int FMI(fmi3ExitInitializationMode)(void *self) {
    return sc_finish_initialising(self, "fmi3ExitInitializationMode");
}

SC_EXPORT int FMI(fmi3Terminate)(void *self) {
    return sc_switch_mode(self, SC_RUNNING, SC_TERMINATED, "fmi3Terminate");
}

SC_EXPORT int FMI(fmi3Reset)(void *self) { return sc_reset(self); }

SC_EXPORT int FMI(fmi3GetFloat64)(sc_instance *self, const uint32_t references[], size_t count,
                                  double values[], size_t value_count) {
    if (!one_value_each(self, count, value_count)) return SC_ERROR;
    if (!references || !values) return sc_get(self, references, count, values);
    sc_status status = SC_OK;
    for (size_t i = 0; i < count && status == SC_OK; i++) {
        if (references[i] == TIME) values[i] = self->state.time;
        else status = sc_get(self, references + i, 1, values + i);
    }
    return status;
}

SC_EXPORT int FMI(fmi3SetFloat64)(void *self, const uint32_t references[], size_t count,
                                  const double values[], size_t value_count) {
    if (!one_value_each(self, count, value_count)) return SC_ERROR;
    return sc_set(self, references, count, values);
}

SC_EXPORT int FMI(fmi3DoStep)(sc_instance *self, double time, double span, bool no_earlier_state,
                              bool *has_event, bool *terminate, bool *returned_early,
                              double *time_reached) {
    sc_status status = sc_step(self, time, span);
    if (has_event) *has_event = false;
    if (terminate) *terminate = false;
    if (returned_early) *returned_early = false;
    if (time_reached && self) *time_reached = self->state.time;
    return status;
}

SC_EXPORT int FMI(fmi3GetDirectionalDerivative)(void *self, const uint32_t unknowns[],
                                                size_t unknown_count, const uint32_t knowns[],
                                                size_t known_count, const double seed[],
                                                size_t seed_count, double derivative[],
                                                size_t derivative_count) {
    if (!one_value_each(self, known_count, seed_count) ||
        !one_value_each(self, unknown_count, derivative_count)) {
        return SC_ERROR;
    }
    return sc_directional_derivative(self, unknowns, unknown_count, knowns, known_count, seed,
                                     derivative);
}

/* Saved states */

SC_EXPORT int FMI(fmi3GetFMUState)(void *self, void **saved) { return sc_save(self, saved); }

SC_EXPORT int FMI(fmi3SetFMUState)(void *self, void *saved) { return sc_restore(self, saved); }

SC_EXPORT int FMI(fmi3FreeFMUState)(void *self, void **saved) {
    return sc_free_snapshot(self, saved);
}

SC_EXPORT int FMI(fmi3SerializedFMUStateSize)(void *self, void *saved, size_t *size) {
    return sc_serialised_size(self, size);
}

SC_EXPORT int FMI(fmi3SerializeFMUState)(void *self, void *saved, uint8_t bytes[], size_t size) {
    return sc_serialise(self, saved, bytes, size);
}

SC_EXPORT int FMI(fmi3DeserializeFMUState)(void *self, const uint8_t bytes[], size_t size,
                                           void **saved) {
    return sc_deserialise(self, bytes, size, saved);
}

/* The standard asks for every function of every interface and type, used or not. */

SC_EXPORT void *FMI(fmi3InstantiateModelExchange)(void) { return NULL; }

SC_EXPORT void *FMI(fmi3InstantiateScheduledExecution)(void) { return NULL; }

#define NO_VARIABLES(type)                                                                   \
    SC_EXPORT int FMI(fmi3Get##type)(void *self, const uint32_t references[], size_t count) { \
        return sc_no_variables(self, count, "fmi3Get" #type);                                \
    }                                                                                        \
    SC_EXPORT int FMI(fmi3Set##type)(void *self, const uint32_t references[], size_t count) { \
        return sc_no_variables(self, count, "fmi3Set" #type);                                \
    }
NO_VARIABLES(Float32)
NO_VARIABLES(Int8)
NO_VARIABLES(UInt8)
NO_VARIABLES(Int16)
NO_VARIABLES(UInt16)
NO_VARIABLES(Int32)
NO_VARIABLES(UInt32)
NO_VARIABLES(Int64)
NO_VARIABLES(UInt64)
NO_VARIABLES(Boolean)
NO_VARIABLES(String)
NO_VARIABLES(Binary)
NO_VARIABLES(Clock)

#define UNSUPPORTED(name) \
    SC_EXPORT int FMI(name)(void *self) { return sc_unsupported(self, #name); }
UNSUPPORTED(fmi3EnterEventMode)
UNSUPPORTED(fmi3EnterStepMode)
UNSUPPORTED(fmi3EnterConfigurationMode)
UNSUPPORTED(fmi3ExitConfigurationMode)
UNSUPPORTED(fmi3GetNumberOfVariableDependencies)
UNSUPPORTED(fmi3GetVariableDependencies)
UNSUPPORTED(fmi3GetAdjointDerivative)
UNSUPPORTED(fmi3GetOutputDerivatives)
UNSUPPORTED(fmi3GetIntervalDecimal)
UNSUPPORTED(fmi3GetIntervalFraction)
UNSUPPORTED(fmi3GetShiftDecimal)
UNSUPPORTED(fmi3GetShiftFraction)
UNSUPPORTED(fmi3SetIntervalDecimal)
UNSUPPORTED(fmi3SetIntervalFraction)
UNSUPPORTED(fmi3SetShiftDecimal)
UNSUPPORTED(fmi3SetShiftFraction)
UNSUPPORTED(fmi3EvaluateDiscreteStates)
UNSUPPORTED(fmi3UpdateDiscreteStates)
UNSUPPORTED(fmi3EnterContinuousTimeMode)
UNSUPPORTED(fmi3CompletedIntegratorStep)
UNSUPPORTED(fmi3SetTime)
UNSUPPORTED(fmi3SetContinuousStates)
UNSUPPORTED(fmi3GetContinuousStates)
UNSUPPORTED(fmi3GetContinuousStateDerivatives)
UNSUPPORTED(fmi3GetNominalsOfContinuousStates)
UNSUPPORTED(fmi3GetNumberOfContinuousStates)
UNSUPPORTED(fmi3GetEventIndicators)
UNSUPPORTED(fmi3GetNumberOfEventIndicators)
UNSUPPORTED(fmi3ActivateModelPartition)
