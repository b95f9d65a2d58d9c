/* The time stepper. In a batch each lane is at its own time, and takes its own sub-steps. */
#ifndef SC_STEPPER_H
#define SC_STEPPER_H

#include "equations.h"

/* C has no empty arrays. */
enum { SC_STATE_SLOTS = SC_STATES > 0 ? SC_STATES : 1 };
/* What the runtime adds to the output `status`. */
enum { SC_STATUS_BAD_INPUT = 1, SC_STATUS_STEP_FAILED = 2 };

typedef struct {
    /* Set these to begin, and `attempts` to 0. After a step they are ready for the next. */
    sc_real states[SC_STATE_SLOTS];
    sc_real span;
    sc_real first_substep; /* what suited the start of the last step */
    sc_real attempts;
    /* Whether the last sub-step ended a step; and whether that failed, and the states are held. */
    sc_mask ended, failed;

    sc_real x[SC_STATE_SLOTS], rates[SC_STATE_SLOTS], jacobian[SC_JACOBIAN + 1];
    sc_real remaining, h, strictness, tightening_at, left_before;
    sc_mask moved;
} sc_stepper;

/* Tries one sub-step. */
void sc_substep(sc_stepper *, const sc_real constants[], const sc_real fixed[]);

#endif
