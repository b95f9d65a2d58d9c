/* A careless host: 2000 instances on four threads, with every mistake that an FMU can survive.
   It is compiled together with one adapter, whose number is FMI_VERSION. */
#include <math.h>
#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#if FMI_VERSION == 1
#include "fmi1.c"
#define NEW(name, token) FMI(fmiInstantiateSlave)(name, token, NULL, NULL, 0, 0, 0, (callbacks){0}, 0)
#define START(fmu) FMI(fmiInitializeSlave)(fmu, 0, 0, 0)
#define STEP(fmu, span) FMI(fmiDoStep)(fmu, 0, span, 1)
#define GET(fmu, which, value) FMI(fmiGetReal)(fmu, which, 1, value)
#define SET(fmu, which, value) FMI(fmiSetReal)(fmu, which, 1, value)
#define FREE FMI(fmiFreeSlaveInstance)
#elif FMI_VERSION == 2
#include "fmi2.c"
#define NEW(name, token) fmi2Instantiate(name, 1, token, NULL, NULL, 0, 0)
#define START(fmu) (fmi2EnterInitializationMode(fmu) || fmi2ExitInitializationMode(fmu))
#define STEP(fmu, span) fmi2DoStep(fmu, 0, span, 1)
#define GET(fmu, which, value) fmi2GetReal(fmu, which, 1, value)
#define SET(fmu, which, value) fmi2SetReal(fmu, which, 1, value)
#define SLOPE(fmu, of, by, seed, slope) fmi2GetDirectionalDerivative(fmu, of, 1, by, 1, seed, slope)
#define STATE(verb) fmi2##verb##FMUstate
#define STATE_SIZE fmi2SerializedFMUstateSize
#define READ fmi2DeSerializeFMUstate
#define FREE fmi2FreeInstance
#else
#include "fmi3.c"
#define NEW(name, token) \
    fmi3InstantiateCoSimulation(name, token, NULL, 0, 0, 0, 0, NULL, 0, NULL, NULL, NULL)
#define START(fmu) (fmi3EnterInitializationMode(fmu, 0, 0, 0, 0, 0) || fmi3ExitInitializationMode(fmu))
#define STEP(fmu, span) fmi3DoStep(fmu, 0, span, 1, NULL, NULL, NULL, NULL)
#define GET(fmu, which, value) fmi3GetFloat64(fmu, which, 1, value, 1)
#define SET(fmu, which, value) fmi3SetFloat64(fmu, which, 1, value, 1)
#define SLOPE(fmu, of, by, seed, slope) \
    fmi3GetDirectionalDerivative(fmu, of, 1, by, 1, seed, 1, slope, 1)
#define STATE(verb) fmi3##verb##FMUState
#define STATE_SIZE fmi3SerializedFMUStateSize
#define READ fmi3DeserializeFMUState
#define FREE fmi3FreeInstance
#endif

#define EXPECT(condition) \
    if (!(condition)) exit((fprintf(stderr, "line %d: %s\n", __LINE__, #condition), 1))

enum { THREADS = 4, CYCLES = 500 };
static const uint32_t sun = IRRADIANCE, flow = MASS_FLOW;

#if FMI_VERSION > 1
static void mistreat_states(void *fmu, int cycle) {
    void *saved = NULL, *read = NULL;
    size_t size;
    EXPECT(!STATE(Get)(fmu, &saved) && !STATE(Get)(fmu, &saved) && !STATE_SIZE(fmu, saved, &size));
    void *bytes = malloc(size);
    EXPECT(STATE(Get)(fmu, NULL) && STATE(Set)(fmu, NULL) && STATE(Set)(NULL, saved));
    EXPECT(STATE(Serialize)(fmu, saved, bytes, size - 1) && STATE(Serialize)(fmu, saved, NULL, size));
    EXPECT(!STATE(Serialize)(fmu, saved, bytes, size));
    EXPECT(READ(fmu, bytes, size - 1, &read) && READ(fmu, NULL, size, &read) && !read);
    ((char *)bytes)[7 * cycle % size] ^= 4;
    EXPECT(READ(fmu, bytes, size, &read) && !read);
    ((char *)bytes)[7 * cycle % size] ^= 4;
    EXPECT(!READ(fmu, bytes, size, &read) && !STEP(fmu, 1) && !STATE(Set)(fmu, read));
    EXPECT(!STATE(Free)(fmu, &read) && !STATE(Free)(fmu, &saved) && !STATE(Free)(fmu, &saved));
    free(bytes);

    double seed = 1, slope;
    uint32_t wrong = UINT32_MAX;
    EXPECT(SLOPE(fmu, &wrong, &sun, &seed, &slope) && SLOPE(fmu, &flow, &wrong, &seed, &slope));
    EXPECT(SLOPE(fmu, &flow, &sun, NULL, NULL) && !SLOPE(fmu, &flow, &sun, &seed, &slope));
}
#endif

static void *cycles(void *result) {
    for (int cycle = 0; cycle < CYCLES; cycle++) {
        double value = 700, nan = NAN;
        uint32_t wrong = cycle % 2 ? UINT32_MAX : SC_VARIABLES + 1;
        EXPECT(!NEW("x", "another") && !NEW("x", NULL));
        EXPECT(START(NULL) && STEP(NULL, 1) && GET(NULL, &sun, &value) && SET(NULL, &sun, &value));
        FREE(NULL);

        void *fmu = NEW(cycle % 2 ? "%s%n" : NULL, sc_token);
        EXPECT(fmu && STEP(fmu, 1) && !START(fmu) && START(fmu));
        EXPECT(GET(fmu, &wrong, &value) && SET(fmu, &wrong, &value) && SET(fmu, &flow, &value));
        EXPECT(GET(fmu, NULL, &value) && GET(fmu, &sun, NULL) && SET(fmu, &sun, NULL));
        EXPECT(STEP(fmu, -1) && STEP(fmu, nan) && !SET(fmu, &sun, &nan));
        value = 700;
        EXPECT(!SET(fmu, &sun, &value) && !STEP(fmu, 600));
#if FMI_VERSION > 1
        mistreat_states(fmu, cycle);
#endif
        EXPECT(!GET(fmu, &flow, &value) && (cycle == 0 || value == *(double *)result));
        *(double *)result = value;
        FREE(fmu);
    }
    return NULL;
}

int main(void) {
    pthread_t threads[THREADS];
    double flows[THREADS];
    for (int i = 0; i < THREADS; i++) EXPECT(!pthread_create(threads + i, NULL, cycles, flows + i));
    for (int i = 0; i < THREADS; i++) EXPECT(!pthread_join(threads[i], NULL) && flows[i] == flows[0]);
    printf("%.17g\n", flows[0]);
    return 0;
}
