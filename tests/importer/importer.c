/*
 * A small FMI 2.0 importer, which shares nothing with the product. It takes one command from each line of its standard input, and
 * prints values, log messages and every status but fmi2OK.
 *
 *   importer LIBRARY GUID RESOURCES_URI
 *
 *   load | unload                 the library
 *   new I | use I | free          an instance; the commands below act on the one in use
 *   enter START | exit | terminate | reset
 *   set REFERENCE VALUE ... | get REFERENCE ... | step TIME SIZE
 *   save | restore                the one state
 *   write FILE | read FILE        that state, serialised
 */
#include <dlfcn.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { MAX_INSTANCES = 8, MAX_VALUES = 4096, MAX_STATE = 1 << 24, CO_SIMULATION = 1 };

typedef struct {
    void (*logger)(void *, const char *, int, const char *, const char *, ...);
    void *(*allocate)(size_t, size_t);
    void (*release)(void *);
    void (*step_finished)(void *, int);
    void *environment;
} Callbacks;

static void *library, *instances[MAX_INSTANCES], *state;
static int (*set_real)(void *, const unsigned *, size_t, const double *);
static int (*get_real)(void *, const unsigned *, size_t, double *);
static int (*do_step)(void *, double, double, int);

static void logger(void *environment, const char *name, int status, const char *category, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    printf("%s %s %d %s: ", (const char *)environment, name, status, category);
    vprintf(format, arguments);
    putchar('\n');
    va_end(arguments);
}

static void *function(const char *name)
{
    char full[64];
    snprintf(full, sizeof full, "fmi2%s", name);
    void *found = dlsym(library, full);
    if (!found) {
        fprintf(stderr, "The library lacks %s.\n", full);
        exit(1);
    }
    return found;
}

#define CALL(name, parameters, ...) ((int(*) parameters)function(name))(__VA_ARGS__)

static void load(const char *path)
{
    static const char *const others[] = {
        "SetDebugLogging", "GetInteger", "GetBoolean", "GetString", "SetInteger", "SetBoolean", "SetString", "GetDirectionalDerivative",
        "SetRealInputDerivatives", "GetRealOutputDerivatives", "CancelStep", "GetStatus", "GetRealStatus", "GetIntegerStatus",
        "GetBooleanStatus", "GetStringStatus",
    };
    if (!(library = dlopen(path, RTLD_NOW | RTLD_LOCAL))) {
        fprintf(stderr, "%s\n", dlerror());
        exit(1);
    }
    for (size_t i = 0; i < sizeof others / sizeof *others; i++) function(others[i]);
    set_real = function("SetReal");
    get_real = function("GetReal");
    do_step = function("DoStep");
    const char *(*version)(void) = function("GetVersion"), *(*platform)(void) = function("GetTypesPlatform");
    printf("FMI %s %s\n", version(), platform());
}

static const char *word(void) { return strtok(NULL, " \n"); }

static double number(void) { return strtod(word(), NULL); }

static int set(void *instance)
{
    static unsigned references[MAX_VALUES];
    static double values[MAX_VALUES];
    size_t count = 0;
    for (const char *next; count < MAX_VALUES && (next = word()); count++) {
        references[count] = strtoul(next, NULL, 10);
        values[count] = number();
    }
    return set_real(instance, references, count, values);
}

static int get(void *instance)
{
    static unsigned references[MAX_VALUES];
    static double values[MAX_VALUES];
    size_t count = 0;
    for (const char *next; count < MAX_VALUES && (next = word()); count++) references[count] = strtoul(next, NULL, 10);
    int status = get_real(instance, references, count, values);
    for (size_t i = 0; status == 0 && i < count; i++) printf("%.17g%c", values[i], i + 1 < count ? ',' : '\n');
    return status;
}

static int write_state(void *instance, const char *path)
{
    static char bytes[MAX_STATE];
    size_t size = 0;
    int status = CALL("SerializedFMUstateSize", (void *, void *, size_t *), instance, state, &size);
    if (status == 0) status = CALL("SerializeFMUstate", (void *, void *, char *, size_t), instance, state, bytes, size);
    FILE *file = fopen(path, "wb");
    fwrite(bytes, 1, size, file);
    fclose(file);
    return status;
}

static int read_state(void *instance, const char *path)
{
    static char bytes[MAX_STATE];
    FILE *file = fopen(path, "rb");
    size_t size = fread(bytes, 1, sizeof bytes, file);
    fclose(file);
    CALL("FreeFMUstate", (void *, void **), instance, &state);
    return CALL("DeSerializeFMUstate", (void *, const char *, size_t, void **), instance, bytes, size, &state);
}

int main(int count, char **arguments)
{
    static char line[1 << 18];
    const Callbacks callbacks = { logger, calloc, free, NULL, "log" };
    void **instance = instances;
    if (count != 4) return 2;

    while (fgets(line, sizeof line, stdin)) {
        const char *command = strtok(line, " \n");
        int status = 0;
#define IS(name) (strcmp(command, name) == 0)
        if (!command) continue;
        if (IS("set")) status = set(*instance);
        else if (IS("get")) status = get(*instance);
        else if (IS("step")) {
            double time = number();
            status = do_step(*instance, time, number(), 1);
        } else if (IS("load")) load(arguments[1]);
        else if (IS("unload")) status = dlclose(library);
        else if (IS("use")) instance = &instances[(int)number()];
        else if (IS("new")) {
            void *(*instantiate)(const char *, int, const char *, const char *, const Callbacks *, int, int) = function("Instantiate");
            instance = &instances[(int)number()];
            status = (*instance = instantiate("plant", CO_SIMULATION, arguments[2], arguments[3], &callbacks, 0, 0)) ? 0 : -1;
        } else if (IS("free")) ((void (*)(void *))function("FreeInstance"))(*instance);
        else if (IS("enter")) {
            status = CALL("SetupExperiment", (void *, int, double, double, int, double), *instance, 0, 0, number(), 0, 0);
            if (status == 0) status = CALL("EnterInitializationMode", (void *), *instance);
        } else if (IS("exit")) status = CALL("ExitInitializationMode", (void *), *instance);
        else if (IS("terminate")) status = CALL("Terminate", (void *), *instance);
        else if (IS("reset")) status = CALL("Reset", (void *), *instance);
        else if (IS("save")) status = CALL("GetFMUstate", (void *, void **), *instance, &state);
        else if (IS("restore")) status = CALL("SetFMUstate", (void *, void *), *instance, state);
        else if (IS("write")) status = write_state(*instance, word());
        else if (IS("read")) status = read_state(*instance, word());
        else return 2;
        if (status != 0) printf("%s: status %d\n", command, status);
    }
    return 0;
}
