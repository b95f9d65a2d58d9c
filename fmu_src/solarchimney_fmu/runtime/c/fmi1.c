/* FMI 1.0 co-simulation, the only kind that EnergyPlus imports. */
#include "core.h"
#include "identifier.h" /* generated: SC_IDENTIFIER */

#define FMI(name) SC_JOIN(SC_IDENTIFIER, _##name)

typedef void (*logger)(void *component, const char *instance, int status, const char *category,
                       const char *format, ...);

typedef struct {
    logger log;
    void *(*allocate)(size_t, size_t);
    void (*free)(void *);
    void (*step_finished)(void *, int);
} callbacks;

static void log_to_host(sc_instance *self, sc_status status, const char *message) {
    bool is_error = status == SC_ERROR;
    ((logger)self->host_logger)(self, self->name, is_error ? 3 : 1, is_error ? "error" : "warning",
                                "%s", message);
}

SC_EXPORT const char *FMI(fmiGetTypesPlatform)(void) { return "standard32"; }

SC_EXPORT const char *FMI(fmiGetVersion)(void) { return "1.0"; }

SC_EXPORT void *FMI(fmiInstantiateSlave)(const char *name, const char *guid, const char *location,
                                         const char *mime_type, double timeout, char visible,
                                         char interactive, callbacks host, char logging_on) {
    sc_instance *self = sc_create(name);
    if (!self) return NULL;
    self->log = log_to_host;
    self->host_logger = (void (*)(void))host.log;
    /* FMI 1.0 has no call that starts initialisation, and hosts read outputs before it ends. */
    self->state.mode = SC_INITIALISING;
    return sc_check_token(self, guid);
}

/* The stop time is ignored: EnergyPlus steps past the one that it announces. */
SC_EXPORT int FMI(fmiInitializeSlave)(void *self, double start, char has_stop, double stop) {
    const char *call = "fmiInitializeSlave";
    if (sc_set_time(self, SC_INITIALISING, start, call) != SC_OK) return SC_ERROR;
    return sc_finish_initialising(self, call);
}

SC_EXPORT int FMI(fmiDoStep)(void *self, double time, double span, char is_new_step) {
    return is_new_step ? sc_step(self, time, span) : sc_unsupported(self, "Repeating a step");
}

SC_EXPORT int FMI(fmiGetReal)(void *self, const uint32_t references[], size_t count,
                              double values[]) {
    return sc_get(self, references, count, values);
}

SC_EXPORT int FMI(fmiSetReal)(void *self, const uint32_t references[], size_t count,
                              const double values[]) {
    return sc_set(self, references, count, values);
}

SC_EXPORT int FMI(fmiTerminateSlave)(void *self) {
    return sc_switch_mode(self, SC_RUNNING, SC_TERMINATED, "fmiTerminateSlave");
}

SC_EXPORT int FMI(fmiResetSlave)(void *self) {
    sc_reset(self);
    return sc_switch_mode(self, SC_INSTANTIATED, SC_INITIALISING, "fmiResetSlave");
}

SC_EXPORT void FMI(fmiFreeSlaveInstance)(void *self) { sc_free(self); }

/* Errors and warnings are not debug messages, and EnergyPlus's users need them either way. */
SC_EXPORT int FMI(fmiSetDebugLogging)(void *self, char on) { return self ? SC_OK : SC_ERROR; }

/* Importers refuse a library that lacks any of the rest, though this model has no use for them. */
#define NO_VARIABLES(name)                                                                      \
    SC_EXPORT int FMI(name)(void *self, const uint32_t references[], size_t count, void *values) { \
        return sc_no_variables(self, count, #name);                                             \
    }
NO_VARIABLES(fmiGetInteger)
NO_VARIABLES(fmiGetBoolean)
NO_VARIABLES(fmiGetString)
NO_VARIABLES(fmiSetInteger)
NO_VARIABLES(fmiSetBoolean)
NO_VARIABLES(fmiSetString)

#define UNSUPPORTED(name) \
    SC_EXPORT int FMI(name)(void *self) { return sc_unsupported(self, #name); }
UNSUPPORTED(fmiSetRealInputDerivatives)
UNSUPPORTED(fmiGetRealOutputDerivatives)
UNSUPPORTED(fmiCancelStep)

#define NO_STATUS(name) \
    SC_EXPORT int FMI(name)(void *self, int kind, void *value) { return SC_DISCARD; }
NO_STATUS(fmiGetStatus)
NO_STATUS(fmiGetRealStatus)
NO_STATUS(fmiGetIntegerStatus)
NO_STATUS(fmiGetBooleanStatus)
NO_STATUS(fmiGetStringStatus)
