/* What concerns the whole process: unloading, fork, and the limit on open files. */
#include "host.h"

volatile uvgcd_status uvgcdRefusal = UVGCD_OK;
_Atomic int uvgcdRestored;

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
#include <pthread.h>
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

void uvgcdPrepareProcess(void) {
    static const int faults[] = {SIGSEGV, SIGBUS, SIGFPE, SIGILL, SIGTRAP, SIGSYS};
    sigfillset(&uvgcdHostSignals);
    for (size_t i = 0; i < sizeof faults / sizeof *faults; i++) sigdelset(&uvgcdHostSignals, faults[i]);
    pin_module();
    pthread_atfork(NULL, NULL, note_fork);
    open_files_known = getrlimit(RLIMIT_NOFILE, &open_files) == 0;
}

void uvgcdRestoreProcess(void) {
    struct rlimit now;
    if (open_files_known && getrlimit(RLIMIT_NOFILE, &now) == 0 && now.rlim_cur != open_files.rlim_cur)
        setrlimit(RLIMIT_NOFILE, &open_files);
    uvgcdRestored = 1;
}
#endif
