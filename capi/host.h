/* What the parts of the host's guard share: host.go and the host*.c files. */
#ifndef UVGCD_HOST_H
#define UVGCD_HOST_H

#ifndef _GNU_SOURCE
#define _GNU_SOURCE
#endif
#include "bridge.h"

#ifndef _WIN32
#include <signal.h>
#endif

/* UVGCD_OK, or why Go cannot run in this process. */
extern volatile uvgcd_status uvgcdRefusal;

/* Runs before the Go runtime starts. It notes what Go will change, and keeps the library loaded. */
void uvgcdPrepareProcess(void);

/* Go calls this when all its packages have started. It undoes what they did to the process. */
void uvgcdRestoreProcess(void);
extern _Atomic int uvgcdRestored;

#ifndef _WIN32
/* Every signal but those that an instruction raises, which cannot wait. */
extern sigset_t uvgcdHostSignals;
#endif

/* GOMAXPROCS as it is at load, or 0. Except on Windows, Go sees only the environment that the process began with. */
extern int uvgcdMaxProcs;

#ifdef __linux__
/* Go's own thread-local variable is of this kind, so it asks no more of the loader. */
#define THREAD_LOCAL __thread __attribute__((tls_model("initial-exec")))

/* Go's constructor runs between these two. */
void uvgcdBeginLoading(void);
void uvgcdFinishLoading(void);

/* Comes before a thread's first operation, with the host's signals already blocked. */
void uvgcdIntroduceThread(void);
extern THREAD_LOCAL int uvgcdThreadKnown;

/* A thread that has the host's signals blocked calls the first before it first enters Go, and learns
 * whether they will stay blocked. If it comes back, it calls the second. */
int uvgcdPrepareMask(void);
void uvgcdSettleMask(void);

/* The threads whose masks this copy has prepared and has yet to mend. It is right only during loading. */
extern _Atomic int uvgcdMasksPending;

/* Installs a handler for SIGSEGV or SIGBUS that gives each fault to the side whose code raised it. */
void uvgcdShareFault(int number, const struct sigaction *host, const struct sigaction *go);
#else
static inline void uvgcdBeginLoading(void) {}
static inline void uvgcdFinishLoading(void) {}
#define THREAD_LOCAL __thread
#endif

/* Whether the thread is running the library's code, and not the host's. */
extern THREAD_LOCAL int uvgcdInGo;

#endif
