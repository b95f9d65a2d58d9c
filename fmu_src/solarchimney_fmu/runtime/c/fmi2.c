/* FMI 2.0, co-simulation and model exchange. */
#include <string.h>

#include "core.h"

#ifdef FMI2_FUNCTION_PREFIX /* set by a host that compiles these sources into itself */
#define JOIN(prefix, name) prefix##name
#define PREFIXED(prefix, name) JOIN(prefix, name)
#define FMI(name) PREFIXED(FMI2_FUNCTION_PREFIX, name)
#else
#define FMI(name) name
#endif

enum { MODEL_EXCHANGE = 0, LAST_SUCCESSFUL_TIME = 2, TERMINATED = 3 };

typedef void (*logger)(void *environment, const char *instance, int status, const char *category,
                       const char *format, ...);

typedef struct {
    logger log;
    void *(*allocate)(size_t, size_t);
    void (*free)(void *);
    void (*step_finished)(void *, int);
    void *environment;
} callbacks;

typedef struct {
    int new_discrete_states_needed, terminate, nominals_changed, states_changed, has_next_time;
    double next_time;
} event_info;

static void log_to_host(sc_instance *self, sc_status status, const char *message) {
    bool is_error = status == SC_ERROR;
    ((logger)self->host_logger)(self->host_environment, self->name, is_error ? 3 : 1,
                                is_error ? "logStatusError" : "logStatusWarning", "%s", message);
}

SC_EXPORT const char *FMI(fmi2GetTypesPlatform)(void) { return "default"; }

SC_EXPORT const char *FMI(fmi2GetVersion)(void) { return "2.0"; }

SC_EXPORT int FMI(fmi2SetDebugLogging)(void *self, int on, size_t count, const char *const names[]) {
    return self ? SC_OK : SC_ERROR;
}

SC_EXPORT void *FMI(fmi2Instantiate)(const char *name, int type, const char *guid,
                                     const char *resources, const callbacks *host, int visible,
                                     int logging_on) {
    sc_instance *self = sc_create(name);
    if (!self) return NULL;
    self->model_exchange = type == MODEL_EXCHANGE;
    self->log = log_to_host;
    if (host) {
        self->host_logger = (void (*)(void))host->log;
        self->host_environment = host->environment;
    }
    return sc_check_token(self, guid);
}

SC_EXPORT void FMI(fmi2FreeInstance)(void *self) { sc_free(self); }

/* The host's tolerance is ignored, so that every host gets the same numbers. */
SC_EXPORT int FMI(fmi2SetupExperiment)(void *self, int has_tolerance, double tolerance,
                                       double start, int has_stop, double stop) {
    return sc_set_time(self, SC_INSTANTIATED, start, "fmi2SetupExperiment");
}

SC_EXPORT int FMI(fmi2EnterInitializationMode)(void *self) {
    return sc_begin_initialising(self, "fmi2EnterInitializationMode");
}

SC_EXPORT int FMI(fmi2ExitInitializationMode)(void *self) {
    return sc_finish_initialising(self, "fmi2ExitInitializationMode");
}

SC_EXPORT int FMI(fmi2Terminate)(void *self) {
    return sc_switch_mode(self, SC_RUNNING, SC_TERMINATED, "fmi2Terminate");
}

SC_EXPORT int FMI(fmi2Reset)(void *self) { return sc_reset(self); }

SC_EXPORT int FMI(fmi2GetReal)(void *self, const uint32_t references[], size_t count,
                               double values[]) {
    return sc_get(self, references, count, values);
}

SC_EXPORT int FMI(fmi2SetReal)(void *self, const uint32_t references[], size_t count,
                               const double values[]) {
    return sc_set(self, references, count, values);
}

SC_EXPORT int FMI(fmi2GetDirectionalDerivative)(void *self, const uint32_t unknowns[],
                                                size_t unknown_count, const uint32_t knowns[],
                                                size_t known_count, const double seed[],
                                                double derivative[]) {
    return sc_directional_derivative(self, unknowns, unknown_count, knowns, known_count, seed,
                                     derivative);
}

/* Saved states */

SC_EXPORT int FMI(fmi2GetFMUstate)(void *self, void **saved) { return sc_save(self, saved); }

SC_EXPORT int FMI(fmi2SetFMUstate)(void *self, void *saved) { return sc_restore(self, saved); }

SC_EXPORT int FMI(fmi2FreeFMUstate)(void *self, void **saved) {
    return sc_free_snapshot(self, saved);
}

SC_EXPORT int FMI(fmi2SerializedFMUstateSize)(void *self, void *saved, size_t *size) {
    return sc_serialised_size(self, size);
}

SC_EXPORT int FMI(fmi2SerializeFMUstate)(void *self, void *saved, char bytes[], size_t size) {
    return sc_serialise(self, saved, bytes, size);
}

SC_EXPORT int FMI(fmi2DeSerializeFMUstate)(void *self, const char bytes[], size_t size,
                                           void **saved) {
    return sc_deserialise(self, bytes, size, saved);
}

/* Co-simulation */

SC_EXPORT int FMI(fmi2DoStep)(void *self, double time, double span, int no_earlier_state) {
    return sc_step(self, time, span);
}

SC_EXPORT int FMI(fmi2GetRealStatus)(sc_instance *self, int kind, double *value) {
    if (!self || !value || kind != LAST_SUCCESSFUL_TIME) return SC_DISCARD;
    *value = self->state.time;
    return SC_OK;
}

SC_EXPORT int FMI(fmi2GetBooleanStatus)(void *self, int kind, int *value) {
    if (!self || !value || kind != TERMINATED) return SC_DISCARD;
    *value = false;
    return SC_OK;
}

/* Model exchange. The equations are smooth, so there are no events. */

SC_EXPORT int FMI(fmi2EnterEventMode)(void *self) {
    return sc_switch_mode(self, SC_EVENT | SC_CONTINUOUS, SC_EVENT, "fmi2EnterEventMode");
}

SC_EXPORT int FMI(fmi2NewDiscreteStates)(void *self, event_info *info) {
    if (!sc_allowed(self, SC_EVENT, "fmi2NewDiscreteStates") || !info) return SC_ERROR;
    memset(info, 0, sizeof *info);
    info->states_changed = sc_start_again(self);
    return SC_OK;
}

SC_EXPORT int FMI(fmi2EnterContinuousTimeMode)(void *self) {
    return sc_begin_integrating(self, "fmi2EnterContinuousTimeMode");
}

SC_EXPORT int FMI(fmi2CompletedIntegratorStep)(void *self, int no_earlier_state, int *has_event,
                                               int *terminate) {
    if (!sc_allowed(self, SC_CONTINUOUS, "fmi2CompletedIntegratorStep")) return SC_ERROR;
    if (has_event) *has_event = false;
    if (terminate) *terminate = false;
    return SC_OK;
}

SC_EXPORT int FMI(fmi2SetTime)(void *self, double time) {
    return sc_set_time(self, SC_ANY_MODE & ~(SC_STEPPING | SC_TERMINATED), time, "fmi2SetTime");
}

SC_EXPORT int FMI(fmi2SetContinuousStates)(void *self, const double states[], size_t count) {
    return sc_set_states(self, states, count);
}

SC_EXPORT int FMI(fmi2GetContinuousStates)(void *self, double states[], size_t count) {
    return sc_get_states_or_rates(self, SC_FIRST_STATE, states, count);
}

SC_EXPORT int FMI(fmi2GetDerivatives)(void *self, double rates[], size_t count) {
    return sc_get_states_or_rates(self, SC_FIRST_RATE, rates, count);
}

SC_EXPORT int FMI(fmi2GetNominalsOfContinuousStates)(void *self, double nominals[], size_t count) {
    if (!self || count != SC_STATES || (count && !nominals)) {
        return sc_fail(self, "Expected an array of %d nominal values.", SC_STATES);
    }
    for (size_t i = 0; i < count; i++) nominals[i] = sc_nominals[i];
    return SC_OK;
}

SC_EXPORT int FMI(fmi2GetEventIndicators)(void *self, double indicators[], size_t count) {
    return self && count == 0 ? SC_OK : sc_fail(self, "This FMU has no event indicators.");
}

/* Importers refuse a library that lacks any of the rest, though this model has no use for them. */
#define NO_VARIABLES(name)                                                                      \
    SC_EXPORT int FMI(name)(void *self, const uint32_t references[], size_t count, void *values) { \
        return sc_no_variables(self, count, #name);                                             \
    }
NO_VARIABLES(fmi2GetInteger)
NO_VARIABLES(fmi2GetBoolean)
NO_VARIABLES(fmi2GetString)
NO_VARIABLES(fmi2SetInteger)
NO_VARIABLES(fmi2SetBoolean)
NO_VARIABLES(fmi2SetString)

#define UNSUPPORTED(name) \
    SC_EXPORT int FMI(name)(void *self) { return sc_unsupported(self, #name); }
UNSUPPORTED(fmi2SetRealInputDerivatives)
UNSUPPORTED(fmi2GetRealOutputDerivatives)
UNSUPPORTED(fmi2CancelStep)

#define NO_STATUS(name) \
    SC_EXPORT int FMI(name)(void *self, int kind, void *value) { return SC_DISCARD; }
NO_STATUS(fmi2GetStatus)
NO_STATUS(fmi2GetIntegerStatus)
NO_STATUS(fmi2GetStringStatus)
