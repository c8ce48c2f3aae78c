# How the library is built. The Makefile includes this file, and the Python and Julia packages
# read it, so it holds plain NAME = VALUE lines alone. A reader replaces $(ROOT) by the absolute
# path of the sources, and runs there:
#
#     go build GO_FLAGS -buildmode=c-shared -ldflags "GO_LDFLAGS -extldflags 'LINK_FLAGS_<os>'" ./capi

# Stamping the revision fails in a checkout that another user owns.
GO_FLAGS = -trimpath -buildvcs=false
GO_LDFLAGS = -w

LINK_FLAGS_linux = "-Wl,--version-script=$(ROOT)/capi/exports.map"
LINK_FLAGS_darwin = -Wl,-exported_symbol,_uvgcd_*
LINK_FLAGS_windows = -static-libgcc
