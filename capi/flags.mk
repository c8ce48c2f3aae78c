# How the library is built. The Makefile includes this file, and the Python and Julia packages
# read it, so it holds plain NAME = VALUE lines alone. From the root of the sources:
#
#     go build GO_FLAGS -buildmode=c-shared -ldflags "GO_LDFLAGS -extldflags 'LINK_FLAGS_<os>'" ./capi

# Stamping the revision fails in a checkout that another user owns.
GO_FLAGS = -trimpath -buildvcs=false

# Without asynchronous preemption Go sends no SIGURG, which stays the host's. Go's own way of
# following a CPU quota keeps files open, so host_quota_linux.go reads it instead.
GO_LDFLAGS = -w -X=runtime.godebugDefault=asyncpreemptoff=1,containermaxprocs=0,updatemaxprocs=0

LINK_FLAGS_linux = -Wl,--version-script=capi/exports.map
LINK_FLAGS_darwin = -Wl,-exported_symbol,_uvgcd_*
LINK_FLAGS_windows = -static-libgcc
