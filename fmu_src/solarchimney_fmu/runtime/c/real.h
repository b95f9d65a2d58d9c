/* The type that equations are worked out in: one double, or a double for each design of a batch.

   Both get the same operations, among them our own exp and log, so both give the same bits. An FMU
   needs only C99. A batch needs Clang's vectors, on which `?:` picks lane by lane. */
#ifndef SC_REAL_H
#define SC_REAL_H

#include <float.h>
#include <math.h>
#include <stdbool.h>
#include <stdint.h>

#include "prefix.h" /* generated: it keeps the names of two FMUs apart in one program */

#ifdef __FAST_MATH__
#error "The equations need exact rounding and NaN. Compile them without -ffast-math."
#endif

#ifdef _WIN32
#define SC_EXPORT __declspec(dllexport)
#else
#define SC_EXPORT __attribute__((visibility("default")))
#endif

#define SC_PASTE(prefix, name) prefix##name
#define SC_JOIN(prefix, name) SC_PASTE(prefix, name) /* after expanding both */

#ifdef __GNUC__
#define SC_INLINE static inline __attribute__((always_inline))
#else
#define SC_INLINE static inline
#endif

#ifndef SC_LANES
#define SC_LANES 1
typedef double sc_real;
typedef uint64_t sc_bits;
typedef bool sc_mask;
#define SC_LANE(value, lane) (value)
#define SC_BY_LANE_1(function, x) function(x)
#define SC_BY_LANE_2(function, x, y) function(x, y)
#define sc_sqrt sqrt
#define sc_abs fabs
#define sc_any(mask) (mask)
#else
typedef double sc_real __attribute__((ext_vector_type(SC_LANES)));
typedef uint64_t sc_bits __attribute__((ext_vector_type(SC_LANES)));
typedef __typeof__((sc_real)0 < (sc_real)0) sc_mask;
#define SC_LANE(value, lane) (value)[lane]
#define SC_BY_LANE(call) \
    ({ sc_real all; for (int lane = 0; lane < SC_LANES; lane++) all[lane] = call; all; })
#define SC_BY_LANE_1(function, x) SC_BY_LANE(function((x)[lane]))
#define SC_BY_LANE_2(function, x, y) SC_BY_LANE(function((x)[lane], (y)[lane]))
#define sc_sqrt __builtin_elementwise_sqrt
#define sc_abs __builtin_elementwise_abs
#define sc_any(mask) (__builtin_reduce_or(mask) != 0)
#endif

#define SC_FLAG(condition) ((condition) ? (sc_real)1 : (sc_real)0)
#define sc_min(a, b) ((a) < (b) ? (sc_real)(a) : (sc_real)(b))
#define sc_max(a, b) ((a) > (b) ? (sc_real)(a) : (sc_real)(b))

#endif
