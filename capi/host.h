/* What the parts of the host's guard share: host.c, host_process.c, host_linux.c and host.go. */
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

#ifdef __linux__
/* Go's constructor runs between these two. */
void uvgcdBeginLoading(void);
void uvgcdFinishLoading(void);

/* Runs a thread's first operation, with the host's signals already blocked. `host_mask` is the
 * mask that they replaced. `*known` is cleared when the thread ends. */
uvgcd_status uvgcdFirstCall(operation *run, arguments *args, const sigset_t *host_mask, int *known);

/* Go's own thread-local variable is of this kind, so it asks no more of the loader. */
#define THREAD_LOCAL __thread __attribute__((tls_model("initial-exec")))
#else
static inline void uvgcdBeginLoading(void) {}
static inline void uvgcdFinishLoading(void) {}
#define THREAD_LOCAL __thread
#endif

#endif
