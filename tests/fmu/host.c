/* A plain FMI 2.0 host: host LIBRARY GUID INPUT OUTPUT RESOURCES_URI. It ramps the input up over
   twelve steps, and prints the output after each. */
#include <stdio.h>
#include <stdlib.h>
#ifdef _WIN32
#include <windows.h>
#define OPEN(path) LoadLibraryA(path)
#define FIND(library, name) GetProcAddress(library, name)
#else
#include <dlfcn.h>
#define OPEN(path) dlopen(path, RTLD_NOW)
#define FIND(library, name) dlsym(library, name)
#endif
#define CALL(result, name, ...) ((result(*)(__VA_ARGS__))FIND(library, #name))

int main(int count, char **arguments) {
    void *library = count == 6 ? OPEN(arguments[1]) : NULL;
    if (!library) return 1;
    unsigned input = atoi(arguments[3]), output = atoi(arguments[4]);
    void *callbacks[5] = {0};
    void *fmu = CALL(void *, fmi2Instantiate, char *, int, char *, char *, void *, int, int)(
        "c", 1, arguments[2], arguments[5], callbacks, 0, 0);
    int status = !fmu || CALL(int, fmi2EnterInitializationMode, void *)(fmu) ||
                 CALL(int, fmi2ExitInitializationMode, void *)(fmu);
    for (int step = 0; step < 12 && !status; step++) {
        double value = 80.0 * step;
        status = CALL(int, fmi2SetReal, void *, unsigned *, size_t, double *)(fmu, &input, 1, &value) ||
                 CALL(int, fmi2DoStep, void *, double, double, int)(fmu, 600.0 * step, 600, 1) ||
                 CALL(int, fmi2GetReal, void *, unsigned *, size_t, double *)(fmu, &output, 1, &value);
        printf("%.17g\n", value);
    }
    CALL(void, fmi2FreeInstance, void *)(fmu);
    return status;
}
