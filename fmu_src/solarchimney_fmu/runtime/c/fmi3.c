/* FMI 3.0 co-simulation. */
#include "fmi3_api.h"

#include "core.h"

/* FMI 3 makes time a variable. Its value reference follows the model's own. */
enum { TIME = SC_VARIABLES };

static void log_to_host(sc_instance *self, sc_status status, const char *message) {
    fmi3LogMessageCallback log = (fmi3LogMessageCallback)self->host_logger;
    bool is_error = status == SC_ERROR;
    log(self->host_environment, is_error ? fmi3Error : fmi3Warning,
        is_error ? "logStatusError" : "logStatusWarning", message);
}

static bool one_value_each(sc_instance *self, size_t references, size_t values) {
    if (self && references == values) return true;
    sc_fail(self, "Every variable is a scalar, so each value reference takes one value.");
    return false;
}

FMI3_Export const char *FMI(fmi3GetVersion)(void) { return "3.0"; }

FMI3_Export fmi3Status FMI(fmi3SetDebugLogging)(void *self, bool on, size_t count,
                                                const char *const names[]) {
    return sc_set_logging(self, on, count, names);
}

FMI3_Export void *FMI(fmi3InstantiateCoSimulation)(const char *name, const char *token,
                                                   const char *resources, bool visible,
                                                   bool logging_on, bool uses_event_mode,
                                                   bool may_return_early,
                                                   const uint32_t intermediates[], size_t count,
                                                   void *environment, fmi3LogMessageCallback log,
                                                   fmi3IntermediateUpdateCallback update) {
    sc_instance *self = sc_create(name);
    if (!self) return NULL;
    self->log = log_to_host;
    self->host_logger = (void (*)(void))log;
    self->host_environment = environment;
    /* A failed instantiation must give its reason. Nothing else may be logged while it is off. */
    self = sc_check_token(self, token);
    sc_set_logging(self, logging_on, 0, NULL);
    return self;
}

FMI3_Export void FMI(fmi3FreeInstance)(void *self) { sc_free(self); }

FMI3_Export fmi3Status FMI(fmi3EnterInitializationMode)(void *self, bool has_tolerance,
                                                        double tolerance, double start,
                                                        bool has_stop, double stop) {
    const char *call = "fmi3EnterInitializationMode";
    if (sc_set_time(self, SC_INSTANTIATED, start, call) != fmi3OK) return fmi3Error;
    return sc_switch_mode(self, SC_INSTANTIATED, SC_INITIALISING, call);
}

FMI3_Export fmi3Status FMI(fmi3ExitInitializationMode)(void *self) {
    return sc_finish_initialising(self, "fmi3ExitInitializationMode");
}

FMI3_Export fmi3Status FMI(fmi3Terminate)(void *self) {
    return sc_switch_mode(self, SC_RUNNING, SC_TERMINATED, "fmi3Terminate");
}

FMI3_Export fmi3Status FMI(fmi3Reset)(void *self) { return sc_reset(self); }

FMI3_Export fmi3Status FMI(fmi3GetFloat64)(void *instance, const uint32_t references[],
                                           size_t count, double values[], size_t value_count) {
    sc_instance *self = instance;
    if (!one_value_each(self, count, value_count)) return fmi3Error;
    if (!references || !values) return sc_get(self, references, count, values);
    sc_status status = fmi3OK;
    for (size_t i = 0; i < count && status == fmi3OK; i++) {
        if (references[i] == TIME) values[i] = self->state.time;
        else status = sc_get(self, references + i, 1, values + i);
    }
    return status;
}

FMI3_Export fmi3Status FMI(fmi3SetFloat64)(void *self, const uint32_t references[], size_t count,
                                           const double values[], size_t value_count) {
    if (!one_value_each(self, count, value_count)) return fmi3Error;
    return sc_set(self, references, count, values);
}

FMI3_Export fmi3Status FMI(fmi3DoStep)(void *instance, double time, double span,
                                       bool no_earlier_state, bool *has_event, bool *terminate,
                                       bool *returned_early, double *time_reached) {
    sc_instance *self = instance;
    sc_status status = sc_step(self, time, span);
    if (has_event) *has_event = false;
    if (terminate) *terminate = false;
    if (returned_early) *returned_early = false;
    if (time_reached && self) *time_reached = self->state.time;
    return status;
}

FMI3_Export fmi3Status FMI(fmi3GetDirectionalDerivative)(void *self, const uint32_t unknowns[],
                                                         size_t unknown_count,
                                                         const uint32_t knowns[],
                                                         size_t known_count, const double seed[],
                                                         size_t seed_count, double derivative[],
                                                         size_t derivative_count) {
    if (!one_value_each(self, known_count, seed_count) ||
        !one_value_each(self, unknown_count, derivative_count)) {
        return fmi3Error;
    }
    return sc_directional_derivative(self, unknowns, unknown_count, knowns, known_count, seed,
                                     derivative);
}

/* Saved states */

FMI3_Export fmi3Status FMI(fmi3GetFMUState)(void *self, void **saved) {
    return sc_save(self, saved);
}

FMI3_Export fmi3Status FMI(fmi3SetFMUState)(void *self, void *saved) {
    return sc_restore(self, saved);
}

FMI3_Export fmi3Status FMI(fmi3FreeFMUState)(void *self, void **saved) {
    return sc_free_snapshot(self, saved);
}

FMI3_Export fmi3Status FMI(fmi3SerializedFMUStateSize)(void *self, void *saved, size_t *size) {
    return sc_serialised_size(self, size);
}

FMI3_Export fmi3Status FMI(fmi3SerializeFMUState)(void *self, void *saved, uint8_t bytes[],
                                                  size_t size) {
    return sc_serialise(self, saved, bytes, size);
}

FMI3_Export fmi3Status FMI(fmi3DeserializeFMUState)(void *self, const uint8_t bytes[], size_t size,
                                                    void **saved) {
    return sc_deserialise(self, bytes, size, saved);
}

/* The standard asks for every function of every interface and type, used or not. */

FMI3_Export void *FMI(fmi3InstantiateModelExchange)(const char *name, const char *token,
                                                    const char *resources, bool visible,
                                                    bool logging_on, void *environment,
                                                    fmi3LogMessageCallback log) {
    return NULL;
}

FMI3_Export void *FMI(fmi3InstantiateScheduledExecution)(const char *name, const char *token,
                                                         const char *resources, bool visible,
                                                         bool logging_on, void *environment,
                                                         fmi3LogMessageCallback log,
                                                         fmi3ClockUpdateCallback update,
                                                         fmi3LockPreemptionCallback lock,
                                                         fmi3UnlockPreemptionCallback unlock) {
    return NULL;
}

#define REFERENCES const uint32_t references[], size_t count
#define NO_VARIABLES(name, ...)                                             \
    FMI3_Export fmi3Status FMI(name)(void *self, REFERENCES, __VA_ARGS__) { \
        return sc_no_variables(self, count, #name);                         \
    }
#define NONE_OF_TYPE(name, type)                                   \
    NO_VARIABLES(fmi3Get##name, type values[], size_t value_count) \
    NO_VARIABLES(fmi3Set##name, type const values[], size_t value_count)
NONE_OF_TYPE(Float32, float)
NONE_OF_TYPE(Int8, int8_t)
NONE_OF_TYPE(UInt8, uint8_t)
NONE_OF_TYPE(Int16, int16_t)
NONE_OF_TYPE(UInt16, uint16_t)
NONE_OF_TYPE(Int32, int32_t)
NONE_OF_TYPE(UInt32, uint32_t)
NONE_OF_TYPE(Int64, int64_t)
NONE_OF_TYPE(UInt64, uint64_t)
NONE_OF_TYPE(Boolean, bool)
NONE_OF_TYPE(String, const char *)
NO_VARIABLES(fmi3GetBinary, size_t sizes[], const uint8_t *values[], size_t value_count)
NO_VARIABLES(fmi3SetBinary, const size_t sizes[], const uint8_t *const values[], size_t value_count)
NO_VARIABLES(fmi3GetClock, bool values[])
NO_VARIABLES(fmi3SetClock, const bool values[])

#define UNSUPPORTED(name, ...) \
    FMI3_Export fmi3Status FMI(name)(__VA_ARGS__) { return sc_unsupported(self, #name); }
UNSUPPORTED(fmi3EnterEventMode, void *self)
UNSUPPORTED(fmi3EnterStepMode, void *self)
UNSUPPORTED(fmi3EnterConfigurationMode, void *self)
UNSUPPORTED(fmi3ExitConfigurationMode, void *self)
UNSUPPORTED(fmi3GetNumberOfVariableDependencies, void *self, uint32_t reference, size_t *count)
UNSUPPORTED(fmi3GetVariableDependencies, void *self, uint32_t unknown, size_t elements[],
            uint32_t knowns[], size_t known_elements[], fmi3DependencyKind kinds[], size_t count)
UNSUPPORTED(fmi3GetAdjointDerivative, void *self, REFERENCES, const uint32_t knowns[],
            size_t known_count, const double seed[], size_t seed_count, double derivative[],
            size_t derivative_count)
UNSUPPORTED(fmi3GetOutputDerivatives, void *self, REFERENCES, const int32_t orders[],
            double values[], size_t value_count)
UNSUPPORTED(fmi3GetIntervalDecimal, void *self, REFERENCES, double intervals[],
            fmi3IntervalQualifier qualifiers[])
UNSUPPORTED(fmi3GetIntervalFraction, void *self, REFERENCES, uint64_t ticks[],
            uint64_t per_second[], fmi3IntervalQualifier qualifiers[])
UNSUPPORTED(fmi3GetShiftDecimal, void *self, REFERENCES, double shifts[])
UNSUPPORTED(fmi3GetShiftFraction, void *self, REFERENCES, uint64_t ticks[], uint64_t per_second[])
UNSUPPORTED(fmi3SetIntervalDecimal, void *self, REFERENCES, const double intervals[])
UNSUPPORTED(fmi3SetIntervalFraction, void *self, REFERENCES, const uint64_t ticks[],
            const uint64_t per_second[])
UNSUPPORTED(fmi3SetShiftDecimal, void *self, REFERENCES, const double shifts[])
UNSUPPORTED(fmi3SetShiftFraction, void *self, REFERENCES, const uint64_t ticks[],
            const uint64_t per_second[])
UNSUPPORTED(fmi3EvaluateDiscreteStates, void *self)
UNSUPPORTED(fmi3UpdateDiscreteStates, void *self, bool *again, bool *terminate,
            bool *nominals_changed, bool *states_changed, bool *has_next_time, double *next_time)
UNSUPPORTED(fmi3EnterContinuousTimeMode, void *self)
UNSUPPORTED(fmi3CompletedIntegratorStep, void *self, bool no_earlier_state, bool *has_event,
            bool *terminate)
UNSUPPORTED(fmi3SetTime, void *self, double time)
UNSUPPORTED(fmi3SetContinuousStates, void *self, const double states[], size_t count)
UNSUPPORTED(fmi3GetContinuousStates, void *self, double states[], size_t count)
UNSUPPORTED(fmi3GetContinuousStateDerivatives, void *self, double rates[], size_t count)
UNSUPPORTED(fmi3GetNominalsOfContinuousStates, void *self, double nominals[], size_t count)
UNSUPPORTED(fmi3GetNumberOfContinuousStates, void *self, size_t *count)
UNSUPPORTED(fmi3GetEventIndicators, void *self, double indicators[], size_t count)
UNSUPPORTED(fmi3GetNumberOfEventIndicators, void *self, size_t *count)
UNSUPPORTED(fmi3ActivateModelPartition, void *self, uint32_t clock, double time)
