/* Usage: loading LIBRARY. Loads it in an odd floating-point mode, then unloads and reloads it.
 * LIBRARY is the shared library, or a plugin that holds the static one. */
#include "fpmode.h"

#ifdef _WIN32
#include <windows.h>
static void *load(const char *path) { return LoadLibraryA(path); }
static int unload(void *library) { return FreeLibrary(library); }
static int is_loaded(const char *path) { return GetModuleHandleA(path) != NULL; }
static void *find(void *library, const char *name) { return (void *)(uintptr_t)GetProcAddress(library, name); }
#else
#include <dlfcn.h>
static void *load(const char *path) { return dlopen(path, RTLD_NOW); }
static int unload(void *library) { return dlclose(library) == 0; }
static int is_loaded(const char *path) {
    void *library = dlopen(path, RTLD_NOW | RTLD_NOLOAD);
    return library && unload(library);
}
static void *find(void *library, const char *name) { return dlsym(library, name); }
#endif

int main(int argc, char **argv) {
    double first = -1;
    for (int round = 0; argc == 2 && round < 5; round++) {
        unsigned long mode = round ? control() : enter_odd_mode();
        void *library = load(argv[1]);
        CHECK(library && control() == mode);
        if (!library) break;
        __typeof__(uvgcd_gcd) *gcd;
        __typeof__(uvgcd_gcd_batch) *batch;
        *(void **)&gcd = find(library, "uvgcd_gcd");
        *(void **)&batch = find(library, "uvgcd_gcd_batch");

        /* A batch runs on Go's own threads, which must not have inherited the mode. */
        size_t count = 3, counts[3];
        double condition;
        uvgcd_info info = UVGCD_INFO_INIT;
        for (int i = 0; i < 50; i++) {
            CHECK(batch(NULL, 1, SUBNORMAL_P, &count, INEXACT_Q, &count, NULL, NULL, NULL, NULL, counts, NULL, &condition, NULL) == UVGCD_OK);
            CHECK(gcd(SUBNORMAL_P, 3, INEXACT_Q, 3, NULL, NULL, NULL, NULL, &info) == UVGCD_OK);
            CHECK(counts[0] == 2 && info.degree == 1 && condition == info.condition);
        }
        if (round == 0) first = condition;
        CHECK(condition == first && unload(library) && is_loaded(argv[1]));
        fesetenv(FE_DFL_ENV);
        usleep(20000); /* Go's threads run on, in code that must still be mapped */
    }
    return finish("loading");
}
