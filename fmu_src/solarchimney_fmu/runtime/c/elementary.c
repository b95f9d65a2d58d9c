/* exp and log to 14 digits, from their series and without a branch. Below DBL_MIN, all is 0. */
#include "equations.h"

typedef union {
    sc_real real;
    sc_bits bits;
} pun;

/* ln 2 in two parts. The first is so short that its product with an exponent is exact. */
static const double LN2_HIGH = 0x1.62e42fee00000p-1, LN2_LOW = 0x1.a39ef35793c76p-33;
/* A whole number that is added to this lands in its lowest bits, with an exponent's bias. */
static const double ROUNDER = 0x1.8p52 + 1023;

/* exp(x) = 2^n exp(r), where |r| is at most ln(2)/2. */
void sc_exp_each(sc_real values[], int count) {
    for (int i = 0; i < count; i++) {
        sc_real x = values[i];
        pun rounded = {x * 1.4426950408889634 + ROUNDER}, power;
        power.bits = rounded.bits << 52;
        sc_real n = rounded.real - ROUNDER, r = x - n * LN2_HIGH - n * LN2_LOW;
        sc_real r2 = r * r, r4 = r2 * r2;
        sc_real low = (1.0 / 2 + 1.0 / 6 * r) + r2 * (1.0 / 24 + 1.0 / 120 * r);
        sc_real middle = (1.0 / 720 + 1.0 / 5040 * r) + r2 * (1.0 / 40320 + 1.0 / 362880 * r);
        sc_real high = 1.0 / 3628800 + 1.0 / 39916800 * r;
        sc_real found = power.real * (1.0 + (r + r2 * (low + r4 * (middle + r4 * high))));
        found = x < -708.0 ? (sc_real)0 : found;
        values[i] = x > 709.0 ? (sc_real)INFINITY : found;
    }
}

/* log(x) = n ln 2 + 2 artanh((m - 1) / (m + 1)), where m lies between sqrt(1/2) and sqrt(2). */
void sc_log_each(sc_real values[], int count) {
    const uint64_t one = 0x3ff0000000000000, root_of_half = 0x3fe6a09e667f3bcd;
    for (int i = 0; i < count; i++) {
        pun x = {values[i]}, m, rounded = {(sc_real)0x1.8p52};
        sc_bits exponent = (x.bits + (one - root_of_half)) >> 52;
        m.bits = x.bits + one - (exponent << 52);
        rounded.bits += exponent;
        sc_real n = rounded.real - ROUNDER, s = (m.real - 1.0) / (m.real + 1.0);
        sc_real s2 = s * s, s4 = s2 * s2;
        sc_real low = (2.0 / 3 + 2.0 / 5 * s2) + s4 * (2.0 / 7 + 2.0 / 9 * s2);
        sc_real high = (2.0 / 11 + 2.0 / 13 * s2) + s4 * (2.0 / 15 + 2.0 / 17 * s2);
        sc_real found = n * (LN2_HIGH + LN2_LOW) + s * (2.0 + s2 * (low + s4 * s4 * high));
        found = x.real < DBL_MIN ? (sc_real)-INFINITY : found;
        found = x.real < 0.0 ? (sc_real)NAN : found;
        values[i] = x.real <= DBL_MAX ? found : x.real;
    }
}
