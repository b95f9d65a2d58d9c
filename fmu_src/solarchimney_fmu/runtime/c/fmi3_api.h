/* The importer's fmi3Functions.h, which has the last word on the functions' names. If there is none
   on the include path, the little that the adapter needs of it. */
#ifdef __has_include
#if !__has_include("fmi3Functions.h")
#define SC_NO_FMI_HEADERS
#endif
#endif

#ifndef SC_NO_FMI_HEADERS
#include "fmi3Functions.h"
#define FMI(name) name /* which the header has made a macro */
#else
#include "real.h"

#if defined FMI3_FUNCTION_PREFIX && !defined FMI3_OVERRIDE_FUNCTION_PREFIX
#define FMI3_ACTUAL_FUNCTION_PREFIX FMI3_FUNCTION_PREFIX
#endif
#ifdef FMI3_ACTUAL_FUNCTION_PREFIX
#define FMI(name) SC_JOIN(FMI3_ACTUAL_FUNCTION_PREFIX, name)
#else
#define FMI(name) name
#endif
#ifndef FMI3_Export
#define FMI3_Export SC_EXPORT
#endif

typedef enum { fmi3OK = 0, fmi3Warning = 1, fmi3Error = 3 } fmi3Status;
typedef void (*fmi3LogMessageCallback)(void *environment, fmi3Status, const char *category,
                                       const char *message);

/* Only in arguments that this FMU ignores. */
typedef int fmi3DependencyKind, fmi3IntervalQualifier;
typedef void (*fmi3IntermediateUpdateCallback)(void), (*fmi3ClockUpdateCallback)(void),
    (*fmi3LockPreemptionCallback)(void), (*fmi3UnlockPreemptionCallback)(void);
#endif
