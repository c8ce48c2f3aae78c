# Finds the library and loads it, at the first call.

const LOCK = ReentrantLock()
const LIBRARY = Ref(C_NULL)
const LIBRARY_FILE = (Sys.iswindows() ? "uvgcd." : "libuvgcd.") * Libdl.dlext

# The checkout's library, the one that deps/build.jl made, or else the system's. Nothing if there is none.
function find_library()
    haskey(ENV, "UVGCD_LIBRARY") && return dlopen(ENV["UVGCD_LIBRARY"])
    package = dirname(@__DIR__)
    for candidate in (joinpath(package, "..", "..", "build", LIBRARY_FILE), joinpath(package, "deps", LIBRARY_FILE),
                      "libuvgcd.so.$VERSION_MAJOR", LIBRARY_FILE)
        library = dlopen(candidate; throw_error = false)
        library === nothing || return library
    end
    return nothing
end

function open_library()
    library = find_library()
    library === nothing && error("libuvgcd was not found. With Go 1.24 or later and a C compiler on the PATH, run " *
                                 "`Pkg.build(\"UVGCD\")`, or `make` in a checkout. Or set UVGCD_LIBRARY to its path.")
    major, minor = divrem(ccall(dlsym(library, :uvgcd_version), Int32, ()) ÷ 100, 100)
    if major != VERSION_MAJOR || minor < VERSION_MINOR
        error("$(dlpath(library)) is uvgcd $major.$minor, and this package needs $VERSION_MAJOR.$VERSION_MINOR " *
              "or a later $VERSION_MAJOR.x")
    end
    return library
end

function symbol(name::Symbol)
    lock(LOCK) do
        LIBRARY[] == C_NULL && (LIBRARY[] = open_library())
        dlsym(LIBRARY[], name)
    end
end
