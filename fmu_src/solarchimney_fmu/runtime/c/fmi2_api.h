/* The importer's fmi2Functions.h, which has the last word on the functions' names. If there is none
   on the include path, the little that the adapter needs of it. */
#ifdef __has_include
#if !__has_include("fmi2Functions.h")
#define SC_NO_FMI_HEADERS
#endif
#endif

#ifndef SC_NO_FMI_HEADERS
#include "fmi2Functions.h"
#define FMI(name) name /* which the header has made a macro */
#else
#include <stddef.h>

#include "real.h"

#if defined FMI2_FUNCTION_PREFIX && !defined FMI2_OVERRIDE_FUNCTION_PREFIX
#define FMI2_ACTUAL_FUNCTION_PREFIX FMI2_FUNCTION_PREFIX
#endif
#ifdef FMI2_ACTUAL_FUNCTION_PREFIX
#define FMI(name) SC_JOIN(FMI2_ACTUAL_FUNCTION_PREFIX, name)
#else
#define FMI(name) name
#endif
#ifndef FMI2_Export
#define FMI2_Export SC_EXPORT
#endif

typedef enum { fmi2OK = 0, fmi2Warning = 1, fmi2Discard = 2, fmi2Error = 3 } fmi2Status;
typedef enum { fmi2ModelExchange = 0, fmi2CoSimulation = 1 } fmi2Type;
typedef enum { fmi2LastSuccessfulTime = 2, fmi2Terminated = 3 } fmi2StatusKind;

typedef void (*fmi2CallbackLogger)(void *environment, const char *instance, fmi2Status,
                                   const char *category, const char *format, ...);

typedef struct {
    fmi2CallbackLogger logger;
    void (*unused[3])(void);
    void *componentEnvironment;
} fmi2CallbackFunctions;

typedef struct {
    int unused[3], valuesOfContinuousStatesChanged, nextEventTimeDefined;
    double nextEventTime;
} fmi2EventInfo;
#endif
