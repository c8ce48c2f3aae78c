/* Usage: limits LIBRARY. The limits on open files, memory and processor time. */
#include "scenario.h"

#include <fcntl.h>
#include <sched.h>
#include <sys/mount.h>
#include <sys/resource.h>
#include <sys/stat.h>

/* Go polls a standard stream that is non-blocking, and any process that shares ours, such as Julia, can make it so. */
static void load_with_blocking_streams(void) {
    int output = dup(STDOUT_FILENO), null = open("/dev/null", O_RDWR);
    for (int stream = STDIN_FILENO; stream <= STDERR_FILENO; stream++) CHECK(dup2(null, stream) == stream);
    load_library();
    CHECK(small_call()); /* on a stalled machine, loading stops waiting for Go, which may still be reading a file */
    CHECK(dup2(output, STDOUT_FILENO) == STDOUT_FILENO && close(output) == 0 && close(null) == 0);
}

static int open_descriptors(void) {
    int count = 0;
    for (int descriptor = 0; descriptor < 100; descriptor++) count += fcntl(descriptor, F_GETFD) != -1;
    return count;
}

static void open_files_are_kept(void) {
    struct rlimit files;
    CHECK(getrlimit(RLIMIT_NOFILE, &files) == 0 && files.rlim_max > 101);
    files.rlim_cur = 100;
    CHECK(setrlimit(RLIMIT_NOFILE, &files) == 0);
    int before = open_descriptors();
    load_with_blocking_streams();
    CHECK(getrlimit(RLIMIT_NOFILE, &files) == 0 && files.rlim_cur == 100);
    CHECK(open_descriptors() == before);
    CHECK(system("test $(ulimit -n) = 100") == 0);
}

/* docs/embedding.md gives the figures. Between the two either outcome is right, but never a crash. */
static const struct memory_limit {
    int resource;
    const char *in_use; /* finds it in /proc/self/statm */
    rlim_t too_few, enough;
} ADDRESS_SPACE = {RLIMIT_AS, "%lu", 1600, 1700}, DATA = {RLIMIT_DATA, "%*u %*u %*u %*u %*u %lu", 120, 130}, *limited;

static rlim_t spare_megabytes;

static void leave_spare_memory(void) {
    unsigned long pages = 0;
    FILE *status = fopen("/proc/self/statm", "r");
    CHECK(status && fscanf(status, limited->in_use, &pages) == 1 && fclose(status) == 0);
    rlim_t limit = pages * page_size() + (spare_megabytes << 20);
    CHECK(setrlimit(limited->resource, &(struct rlimit){limit, limit}) == 0);
}

static void starts_or_refuses(void) {
    leave_spare_memory();
    setenv("GOMAXPROCS", "2", 1); /* each further core needs more */
    load_library();
    uvgcd_solver *solver;
    struct sigaction fault;
    uvgcd_status status = library.create(&solver);
    if (status == UVGCD_OK) {
        CHECK(spare_megabytes > limited->too_few && small_call() && batch_call(NULL, 200, 30) == UVGCD_OK);
    } else {
        CHECK(spare_megabytes < limited->enough && status == UVGCD_ERROR_MEMORY && !solver && !small_call());
        CHECK(sigaction(SIGSEGV, NULL, &fault) == 0 && fault.sa_handler == SIG_DFL);
    }
}

/* `ulimit -s 524288` sets this default as a program starts. */
static void starts_with_huge_stacks(void) {
    pthread_attr_t huge;
    CHECK(pthread_attr_init(&huge) == 0 && pthread_attr_setstacksize(&huge, 512 << 20) == 0 && pthread_setattr_default_np(&huge) == 0);
    spare_megabytes = 2 * limited->enough;
    starts_or_refuses();
}

static int write_file(const char *path, const char *text) {
    FILE *file = fopen(path, "w");
    return file && (fputs(text, file) >= 0) & (fclose(file) == 0);
}

enum { NOT_ALLOWED = 77 };

/* Covers the cgroups with a mock, for this process alone. */
static void mock_half_a_core(void) {
    char user[64], group[64];
    snprintf(user, sizeof user, "0 %u 1", (unsigned)geteuid());
    snprintf(group, sizeof group, "0 %u 1", (unsigned)getegid());
    int alone = unshare(CLONE_NEWNS) == 0 ||
                (unshare(CLONE_NEWUSER | CLONE_NEWNS) == 0 && write_file("/proc/self/setgroups", "deny") &&
                 write_file("/proc/self/uid_map", user) && write_file("/proc/self/gid_map", group));
    if (!alone || mount(NULL, "/", NULL, MS_REC | MS_PRIVATE, NULL) != 0 || mount("mock", "/sys/fs/cgroup", "tmpfs", 0, NULL) != 0)
        _exit(NOT_ALLOWED);
    CHECK(write_file("/sys/fs/cgroup/cpu.max", "50000 100000\n") && mkdir("/sys/fs/cgroup/cpu", 0755) == 0);
    CHECK(write_file("/sys/fs/cgroup/cpu/cpu.cfs_quota_us", "50000\n") && write_file("/sys/fs/cgroup/cpu/cpu.cfs_period_us", "100000\n"));
}

/* Go's trace of its scheduler says how many threads may compute at once. */
static void batch_follows_the_quota(void) {
    mock_half_a_core();
    FILE *trace = tmpfile();
    CHECK(trace && dup2(fileno(trace), STDERR_FILENO) >= 0 && fcntl(STDERR_FILENO, F_SETFL, O_APPEND) == 0);
    unsetenv("GOMAXPROCS");
    set_for_go("GODEBUG=schedtrace=5");
    load_library();
    stop_call(start_call(endless_batch));
    close(STDERR_FILENO);
    rewind(trace);
    int threads = 0;
    for (char line[512]; fgets(line, sizeof line, trace);)
        if (strchr(line, '\n')) sscanf(line, "SCHED %*dms: gomaxprocs=%d", &threads);
    CHECK(threads == 1);
}

int main(int argc, char **argv) {
    library_path = argv[argc - 1];
    SCENARIO(open_files_are_kept);
    limited = &ADDRESS_SPACE;
    for (spare_megabytes = 100; spare_megabytes < 2000; spare_megabytes += spare_megabytes < 1600 ? 300 : 13) SCENARIO(starts_or_refuses);
    SCENARIO(starts_with_huge_stacks);
    limited = &DATA;
    for (spare_megabytes = 10; spare_megabytes < 160; spare_megabytes += 7) SCENARIO(starts_or_refuses);
    SCENARIO(starts_with_huge_stacks);
    int quota = outcome(batch_follows_the_quota);
    if (WIFEXITED(quota) && WEXITSTATUS(quota) == NOT_ALLOWED) {
        puts("SKIPPED: the CPU quota, whose mock needs a mount namespace");
    } else {
        CHECK(quota == 0);
    }
    return finish("limits");
}
