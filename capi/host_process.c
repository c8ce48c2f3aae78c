/* What concerns the whole process: unloading, fork, the limit on open files, and GOMAXPROCS. */
#include "host.h"

volatile uvgcd_status uvgcdRefusal = UVGCD_OK;
_Atomic int uvgcdRestored;
int uvgcdMaxProcs;

/* Go's threads cannot be stopped, so the module that holds their code must stay: the shared
 * library, or a plugin that was linked with the static one. */
static void pin_module(void);

#ifdef _WIN32
#include <windows.h>

static void pin_module(void) {
    HMODULE module;
    GetModuleHandleExW(GET_MODULE_HANDLE_EX_FLAG_FROM_ADDRESS | GET_MODULE_HANDLE_EX_FLAG_PIN,
                       (LPCWSTR)(void *)&uvgcdRestored, &module);
}

void uvgcdPrepareProcess(void) { pin_module(); }
void uvgcdRestoreProcess(void) { uvgcdRestored = 1; }

#else
#include <dlfcn.h>
#include <limits.h>
#include <pthread.h>
#include <stdlib.h>
#include <sys/resource.h>

/* Weak, so that no program needs -ldl for them. One that lacks them unloads nothing. */
#pragma weak dladdr
#pragma weak dlsym
#pragma weak dlerror

static void pin_module(void) {
    Dl_info module;
    if (!dladdr || !dlsym || !dlerror || !dladdr((void *)&uvgcdRestored, &module)) return;
    void *(*reopen)(const char *, int); /* by name, since a static link warns of dlopen */
    *(void **)&reopen = dlsym(RTLD_DEFAULT, "dlopen");
    if (!reopen || !reopen(module.dli_fname, RTLD_LAZY | RTLD_NOLOAD | RTLD_NODELETE)) dlerror(); /* it is the program */
}

/* A child has none of Go's threads, and would wait for them forever. */
static void note_fork(void) {
    if (uvgcdRefusal == UVGCD_OK) uvgcdRefusal = UVGCD_ERROR_FORKED;
}

sigset_t uvgcdHostSignals;

/* Go's syscall package raises this to the hard limit. That breaks select(), in child processes too. */
static struct rlimit open_files;
static int open_files_known;

static int positive_number(const char *text) {
    char *end;
    long number = text ? strtol(text, &end, 10) : 0;
    return number > 0 && number <= INT_MAX && !*end ? (int)number : 0;
}

void uvgcdPrepareProcess(void) {
    static const int faults[] = {SIGSEGV, SIGBUS, SIGFPE, SIGILL, SIGTRAP, SIGSYS};
    sigfillset(&uvgcdHostSignals);
    for (size_t i = 0; i < sizeof faults / sizeof *faults; i++) sigdelset(&uvgcdHostSignals, faults[i]);
    pin_module();
    pthread_atfork(NULL, NULL, note_fork);
    uvgcdMaxProcs = positive_number(getenv("GOMAXPROCS"));
    open_files_known = getrlimit(RLIMIT_NOFILE, &open_files) == 0;
}

void uvgcdRestoreProcess(void) {
    struct rlimit now;
    if (open_files_known && getrlimit(RLIMIT_NOFILE, &now) == 0 && now.rlim_cur != open_files.rlim_cur)
        setrlimit(RLIMIT_NOFILE, &open_files);
    uvgcdRestored = 1;
}
#endif
