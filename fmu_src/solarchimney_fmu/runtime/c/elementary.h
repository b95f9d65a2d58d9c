/* exp, log and roots to 14 digits, from their series and without a branch. Below DBL_MIN, all is 0.

   Each replaces the values of an array, so that their long chains of operations overlap. */
#ifndef SC_ELEMENTARY_H
#define SC_ELEMENTARY_H

#include "real.h"

typedef union {
    sc_real real;
    sc_bits bits;
} sc_pun;

/* ln 2 in two parts. The first is so short that its product with an exponent is exact. */
#define SC_LN2_HIGH 0x1.62e42fee00000p-1
#define SC_LN2_LOW 0x1.a39ef35793c76p-33
/* A whole number that is added to this lands in its lowest bits. */
#define SC_ROUNDER 0x1.8p52
#define SC_EXPONENT_BIAS 1023

/* exp(x) = 2^n exp(r), where |r| is at most ln(2)/2. */
SC_INLINE void sc_exp_each(sc_real values[], int count) {
    for (int i = 0; i < count; i++) {
        sc_real x = values[i];
        sc_pun rounded = {x * 1.4426950408889634 + (SC_ROUNDER + SC_EXPONENT_BIAS)}, power;
        power.bits = rounded.bits << 52;
        sc_real n = rounded.real - (SC_ROUNDER + SC_EXPONENT_BIAS);
        sc_real r = x - n * SC_LN2_HIGH - n * SC_LN2_LOW, r2 = r * r, r4 = r2 * r2;
        sc_real low = (1.0 / 2 + 1.0 / 6 * r) + r2 * (1.0 / 24 + 1.0 / 120 * r);
        sc_real middle = (1.0 / 720 + 1.0 / 5040 * r) + r2 * (1.0 / 40320 + 1.0 / 362880 * r);
        sc_real high = 1.0 / 3628800 + 1.0 / 39916800 * r;
        sc_real found = power.real * (1.0 + (r + r2 * (low + r4 * (middle + r4 * high))));
        found = x < -708.0 ? (sc_real)0 : found;
        values[i] = x > 709.0 ? (sc_real)INFINITY : found;
    }
}

/* log(x) = n ln 2 + 2 artanh((m - 1) / (m + 1)), where m lies between sqrt(1/2) and sqrt(2). */
SC_INLINE void sc_log_each(sc_real values[], int count) {
    const uint64_t one = 0x3ff0000000000000, root_of_half = 0x3fe6a09e667f3bcd;
    for (int i = 0; i < count; i++) {
        sc_pun x = {values[i]}, m, rounded = {(sc_real)SC_ROUNDER};
        sc_bits exponent = (x.bits + (one - root_of_half)) >> 52;
        m.bits = x.bits + one - (exponent << 52);
        rounded.bits += exponent;
        sc_real n = rounded.real - (SC_ROUNDER + SC_EXPONENT_BIAS);
        sc_real s = (m.real - 1.0) / (m.real + 1.0), s2 = s * s, s4 = s2 * s2;
        sc_real low = (2.0 / 3 + 2.0 / 5 * s2) + s4 * (2.0 / 7 + 2.0 / 9 * s2);
        sc_real high = (2.0 / 11 + 2.0 / 13 * s2) + s4 * (2.0 / 15 + 2.0 / 17 * s2);
        sc_real found = n * (SC_LN2_HIGH + SC_LN2_LOW) + s * (2.0 + s2 * (low + s4 * s4 * high));
        found = x.real < DBL_MIN ? (sc_real)-INFINITY : found;
        found = x.real < 0.0 ? (sc_real)NAN : found;
        values[i] = x.real <= DBL_MAX ? found : x.real;
    }
}

/* The m-th power of y, for m up to 7. */
#define SC_POWER(y, m) \
    (((m) & 1 ? (y) : (sc_real)1) * ((m) & 2 ? (y) * (y) : (sc_real)1) * \
     ((m) & 4 ? (y) * (y) * ((y) * (y)) : (sc_real)1))

/* x^(m/n), for whole numbers 0 < m < n <= 6: the powers of convection laws, at half the cost of
   exp and log. It finds y = x^(-1/n). A number's bits are nearly its logarithm, which gives y
   within 4 %. Twice, the binomial series of (1 - e)^(-1/n) then mends e = 1 - x y^n. */
SC_INLINE void sc_root_each(sc_real values[], int count, int m, int n) {
    const double a = 1.0 / n, b = a * (a + 1) / 2, c = b * (a + 2) / 3, d = c * (a + 3) / 4;
    const double of_one = (SC_EXPONENT_BIAS - 0.05) * 0x1p32;
    for (int i = 0; i < count; i++) {
        sc_pun x = {values[i]}, guess = {(sc_real)SC_ROUNDER};
        guess.bits += x.bits >> 20;
        guess.real = (SC_ROUNDER + (1 + a) * of_one) - a * (guess.real - SC_ROUNDER);
        guess.bits <<= 20;
        sc_real y = guess.real, e = 1.0 - x.real * SC_POWER(y, n);
        y += y * e * ((a + b * e) + e * e * (c + d * e));
        e = 1.0 - x.real * SC_POWER(y, n);
        y += y * e * ((a + b * e) + e * e * c);
        sc_real found = x.real < DBL_MIN ? (sc_real)0 : x.real * SC_POWER(y, n - m);
        values[i] = x.real < 0.0 ? (sc_real)NAN : found;
    }
}

#endif
