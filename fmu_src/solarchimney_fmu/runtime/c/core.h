/* One running model, with no FMI types in sight. Each FMI version is a thin adapter over this. */
#ifndef SC_CORE_H
#define SC_CORE_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "equations.h" /* generated: the sizes and the model's functions */

/* A value reference is an index into one array that holds these five blocks. */
enum {
    SC_FIRST_INPUT = SC_PARAMETERS,
    SC_FIRST_STATE = SC_FIRST_INPUT + SC_INPUTS,
    SC_FIRST_RATE = SC_FIRST_STATE + SC_STATES,
    SC_FIRST_OUTPUT = SC_FIRST_RATE + SC_STATES,
    SC_VARIABLES = SC_FIRST_OUTPUT + SC_OUTPUTS
};

/* All FMI versions number their statuses like this. */
typedef int sc_status;
enum { SC_OK = 0, SC_DISCARD = 2, SC_ERROR = 3 };

/* Bits, so that a call can name all the modes in which it is legal. */
typedef enum {
    SC_INSTANTIATED = 1,
    SC_INITIALISING = 2,
    SC_STEPPING = 4,   /* co-simulation */
    SC_EVENT = 8,      /* model exchange */
    SC_CONTINUOUS = 16, /* model exchange */
    SC_TERMINATED = 32,
    SC_RUNNING = SC_STEPPING | SC_EVENT | SC_CONTINUOUS,
    SC_READABLE = SC_INITIALISING | SC_RUNNING | SC_TERMINATED,
    SC_ANY_MODE = SC_INSTANTIATED | SC_READABLE
} sc_mode;

typedef struct {
    const char *name;
    double start, minimum, maximum;
} sc_declaration;

/* Generated, in design.c: the parameters and inputs, and the token in modelDescription.xml. */
extern const sc_declaration sc_declarations[SC_FIRST_STATE];
extern const char sc_token[];

/* Everything that changes in a run. It holds no pointer, so a copy is a snapshot. */
typedef struct {
    double value[SC_VARIABLES];
    double start[SC_STATES + 1]; /* the states as the FMU last started them */
    double time;
    double first_substep; /* what suited the start of the last step */
    uint8_t mode;
    uint8_t has_stepped; /* or, in model exchange, has been in continuous-time mode */
    uint8_t start_is_open; /* model exchange: the inputs or the parameters come late */
    uint8_t host_has_states; /* it has read or set them */
    uint8_t step_failed;
    uint8_t failure_logged;
    uint8_t input_is_bad[SC_INPUTS];
    uint8_t input_logged[SC_INPUTS];
} sc_state;

typedef struct sc_instance sc_instance;
struct sc_instance {
    sc_state state;
    /* What has been worked out from the state, and which of it is still up to date. */
    double fixed[SC_FIXED], constants[SC_CONSTANTS];
    bool has_fixed, has_constants, has_rates, has_outputs;
    bool model_exchange;
    /* The adapter's way to the host's log, and what it needs for that. */
    void (*log)(sc_instance *, sc_status, const char *message);
    void (*host_logger)(void);
    void *host_environment;
    bool logs_warnings, logs_errors;
    char name[];
};

/* Returns NULL if memory is short. The caller sets the logger, then checks the token. */
sc_instance *sc_create(const char *name);
/* Returns the instance, or frees it and returns NULL if the token is another FMU's. */
sc_instance *sc_check_token(sc_instance *, const char *token);
void sc_free(sc_instance *);

/* After a change to the states, to the inputs as well, or to anything. */
typedef enum { SC_STATES_CHANGED, SC_INPUTS_CHANGED, SC_ALL_CHANGED } sc_change;
void sc_forget(sc_instance *, sc_change);

/* Switches the named log categories on or off, or all if there is no name. */
sc_status sc_set_logging(sc_instance *, bool on, size_t count, const char *const categories[]);
/* Logs the message and returns SC_ERROR. The instance stays as it was. */
sc_status sc_fail(sc_instance *, const char *format, ...);
/* Whether there is an instance and it is in one of the modes. If not, logs the call's name. */
bool sc_allowed(sc_instance *, int modes, const char *call);
sc_status sc_switch_mode(sc_instance *, int from, sc_mode to, const char *call);
sc_status sc_unsupported(sc_instance *, const char *call);
/* For the getters and setters of types that the model has no variable of. */
sc_status sc_no_variables(sc_instance *, size_t count, const char *call);

/* Whether each is from `first` up to before `end`. If not, logs why. */
bool sc_references_are_valid(sc_instance *, const uint32_t references[], size_t count,
                             const void *values, uint32_t first, uint32_t end);
/* Brings up to date the block that this state, rate or output is in. */
sc_status sc_evaluate(sc_instance *, uint32_t reference);

sc_status sc_reset(sc_instance *);
sc_status sc_set_time(sc_instance *, int modes, double time, const char *call);
sc_status sc_begin_initialising(sc_instance *, const char *call);
sc_status sc_finish_initialising(sc_instance *, const char *call);
sc_status sc_get(sc_instance *, const uint32_t references[], size_t count, double values[]);
sc_status sc_set(sc_instance *, const uint32_t references[], size_t count, const double values[]);
sc_status sc_step(sc_instance *, double time, double span);

/* For hosts that integrate the model themselves. */
sc_status sc_set_states(sc_instance *, const double states[], size_t count);
sc_status sc_get_states_or_rates(sc_instance *, int first, double values[], size_t count);
/* At an event: starts the states from inputs that came late. Returns whether they changed. */
bool sc_start_again(sc_instance *);
sc_status sc_begin_integrating(sc_instance *, const char *call);

/* derivative.c */
sc_status sc_directional_derivative(sc_instance *, const uint32_t unknowns[], size_t unknown_count,
                                    const uint32_t knowns[], size_t known_count,
                                    const double seed[], double derivative[]);

/* snapshot.c */
sc_status sc_save(sc_instance *, void **snapshot);
sc_status sc_restore(sc_instance *, const void *snapshot);
sc_status sc_free_snapshot(sc_instance *, void **snapshot);
sc_status sc_serialised_size(sc_instance *, size_t *size);
sc_status sc_serialise(sc_instance *, const void *snapshot, void *bytes, size_t size);
sc_status sc_deserialise(sc_instance *, const void *bytes, size_t size, void **snapshot);

#endif
