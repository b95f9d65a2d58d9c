/* Steps two FMUs, south and east, whose sources are linked into it:
   two_fmus TOKEN INPUT OUTPUT TOKEN INPUT OUTPUT. It ramps each input up over twelve steps, and
   prints both outputs after each. FMI_VERSION is 2 or 3. */
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>

#if FMI_VERSION == 2
#include "fmi2FunctionTypes.h"
#define DECLARE(fmu, name) fmi2##name##TYPE fmu##_fmi2##name;
#define IMPORT(fmu) \
    DECLARE(fmu, Instantiate) DECLARE(fmu, EnterInitializationMode) \
    DECLARE(fmu, ExitInitializationMode) DECLARE(fmu, SetReal) DECLARE(fmu, GetReal) \
    DECLARE(fmu, DoStep)
#define NEW(fmu, token) fmu##_fmi2Instantiate(#fmu, fmi2CoSimulation, token, "", NULL, 0, 0)
#define START(fmu) (fmu##_fmi2EnterInitializationMode(fmu) || fmu##_fmi2ExitInitializationMode(fmu))
#define STEP(fmu, time, input, output, value) \
    (fmu##_fmi2SetReal(fmu, input, 1, value) || fmu##_fmi2DoStep(fmu, time, 600, 1) || \
     fmu##_fmi2GetReal(fmu, output, 1, value))
#else
#include "fmi3FunctionTypes.h"
#define DECLARE(fmu, name) fmi3##name##TYPE fmu##_fmi3##name;
#define IMPORT(fmu) \
    DECLARE(fmu, InstantiateCoSimulation) DECLARE(fmu, EnterInitializationMode) \
    DECLARE(fmu, ExitInitializationMode) DECLARE(fmu, SetFloat64) DECLARE(fmu, GetFloat64) \
    DECLARE(fmu, DoStep)
#define NEW(fmu, token) \
    fmu##_fmi3InstantiateCoSimulation(#fmu, token, NULL, 0, 0, 0, 0, NULL, 0, NULL, NULL, NULL)
#define START(fmu) \
    (fmu##_fmi3EnterInitializationMode(fmu, 0, 0, 0, 0, 0) || fmu##_fmi3ExitInitializationMode(fmu))
#define STEP(fmu, time, input, output, value) \
    (fmu##_fmi3SetFloat64(fmu, input, 1, value, 1) || \
     fmu##_fmi3DoStep(fmu, time, 600, 1, NULL, NULL, NULL, NULL) || \
     fmu##_fmi3GetFloat64(fmu, output, 1, value, 1))
#endif

IMPORT(south)
IMPORT(east)

int main(int count, char **arguments) {
    if (count != 7) return 1;
    unsigned inputs[] = {atoi(arguments[2]), atoi(arguments[5])};
    unsigned outputs[] = {atoi(arguments[3]), atoi(arguments[6])};
    void *south = NEW(south, arguments[1]), *east = NEW(east, arguments[4]);
    if (START(south) || START(east)) return 1;
    for (int step = 0; step < 12; step++) {
        double values[] = {80.0 * step, 80.0 * step};
        if (STEP(south, 600.0 * step, inputs, outputs, values) ||
            STEP(east, 600.0 * step, inputs + 1, outputs + 1, values + 1)) {
            return 1;
        }
        printf("%.17g %.17g\n", values[0], values[1]);
    }
    return 0;
}
