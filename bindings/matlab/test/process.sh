#!/bin/sh
# What only a fresh Octave on Linux can show. OCTAVE is the command that starts one.
set -eu
folder=$(cd "$(dirname "$0")/.." && pwd)
octave() { (cd "$folder" && timeout -s KILL 120 $OCTAVE --eval "$1"); }

# Ctrl-C stops a call that would take a quarter of an hour. It comes after system(),
# which in Octave strips SA_ONSTACK from the handler.
octave "
    randn('state', 1); f = randn(1, 1e6); g = randn(1, 1e6);
    uvgcd(1, 1);
    system(sprintf('(sleep 2; kill -INT %d) >/dev/null 2>&1 &', getpid()));
    unwind_protect
        uvgcd(f, g);
    unwind_protect_cleanup
        printf('stopped, then %d\n', numel(uvgcd([1 1], [2 2])));
    end_unwind_protect
" | grep -x 'stopped, then 2'

# The gateway is locked in memory.
octave "
    uvgcd(1, 1);
    clear all
    if strfind(fileread('/proc/self/maps'), 'uvgcd_mex'), disp('still loaded'); end
" | grep -x 'still loaded'

# Too little address space is an error, not an abort.
octave "
    used = str2double(regexp(fileread('/proc/self/status'), 'VmSize:\s*(\d+)', 'tokens', 'once'));
    system(sprintf('prlimit --pid %d --as=%.0f', getpid(), used * 1024 + 5e8));
    try, uvgcd(1, 1); catch failure, disp([failure.identifier ': ' failure.message]); end
" | grep '^uvgcd:memory: .*ulimit -v'
