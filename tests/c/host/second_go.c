/* Usage: second_go NEIGHBOUR LIBRARY. Another Go library, which needs its own SIGURG, in either order. */
#include "scenario.h"

static const char *neighbour_path;
static int (*collect_while_spinning)(void);

static void load_neighbour(void) {
    *(void **)&collect_while_spinning = dlsym(open_or_exit(neighbour_path), "collectWhileSpinning");
    CHECK(collect_while_spinning());
}

static void use_both(void) {
    for (int i = 0; i < 5; i++) {
        CHECK(small_call() && collect_while_spinning() && batch_call(NULL, 200, 30) == UVGCD_OK);
        on_new_thread(check_small_call);
    }
    background call = start_call(endless_call);
    CHECK(collect_while_spinning());
    stop_call(call);
}

static void neighbour_first(void) {
    load_neighbour();
    load_library();
    use_both();
}

static void neighbour_second(void) {
    load_library();
    load_neighbour();
    use_both();
}

int main(int argc, char **argv) {
    if (argc != 3) return 2;
    neighbour_path = argv[1], library_path = argv[2];
    SCENARIO(neighbour_first);
    SCENARIO(neighbour_second);
    return finish("second_go");
}
