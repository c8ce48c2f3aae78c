/* Usage: loading LIBRARY. Loads it in an odd floating-point mode, then unloads and reloads it. */
#include "fpmode.h"

#include <dlfcn.h>

int main(int argc, char **argv) {
    double first = -1;
    for (int round = 0; argc == 2 && round < 5; round++) {
        unsigned long mode = round ? control() : enter_odd_mode();
        void *library = dlopen(argv[1], RTLD_NOW);
        CHECK(library && control() == mode);
        __typeof__(uvgcd_gcd) *gcd;
        __typeof__(uvgcd_gcd_batch) *batch;
        *(void **)&gcd = dlsym(library, "uvgcd_gcd");
        *(void **)&batch = dlsym(library, "uvgcd_gcd_batch");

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
        CHECK(condition == first && dlclose(library) == 0);
        fesetenv(FE_DFL_ENV);
        usleep(20000); /* Go's threads run on, in code that must still be mapped */
    }
    return finish("loading");
}
