#!/bin/sh
# Ctrl-C stops a call that would take a quarter of an hour. It comes after system(),
# which in Octave strips SA_ONSTACK from the handler.
timeout -s KILL 120 $OCTAVE --eval "
    addpath('$(dirname "$0")/..');
    randn('state', 1); f = randn(1, 1e6); g = randn(1, 1e6);
    uvgcd(1, 1);
    system(sprintf('(sleep 2; kill -INT %d) >/dev/null 2>&1 &', getpid()));
    unwind_protect
        uvgcd(f, g);
    unwind_protect_cleanup
        printf('stopped, then %d\n', numel(uvgcd([1 1], [2 2])));
    end_unwind_protect
" | grep -x 'stopped, then 2'
