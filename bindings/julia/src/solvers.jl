# Calls the library on a solver handle.

mutable struct Solver
    handle::Ptr{Cvoid}
    interrupted::Bool
end

# Idle solvers are kept for reuse, so that each call has one to itself.
const IDLE = Solver[]

# An exception must not unwind through Go, so Ctrl-C is let in only here, where it is caught.
function poll(progress::Ptr{CProgress})::Cint
    try
        reenable_sigint(() -> nothing)
        return 0
    catch
        (unsafe_pointer_to_objref(unsafe_load(progress).user_data)::Solver).interrupted = true
        return 1
    end
end

function take_solver()
    solver = lock(() -> isempty(IDLE) ? nothing : pop!(IDLE), LOCK)
    solver === nothing || return solver
    handle = Ref(C_NULL)
    status = ccall(symbol(:uvgcd_solver_create), Int32, (Ptr{Ptr{Cvoid}},), handle)
    if status == ERROR_MEMORY
        error("uvgcd needs about 1.7 GB of free address space (ulimit -v) and 130 MB of data (ulimit -d) to start; " *
              "raise the limit and restart Julia")
    end
    status == OK || error(unsafe_string(ccall(symbol(:uvgcd_strerror), Cstring, (Int32,), status)))
    solver = Solver(handle[], false)
    ccall(symbol(:uvgcd_solver_set_progress), Int32, (Ptr{Cvoid}, Ptr{Cvoid}, Ptr{Cvoid}),
          solver.handle, @cfunction(poll, Cint, (Ptr{CProgress},)), pointer_from_objref(solver))
    return solver
end

function explain(solver::Solver, status, names)
    blank = ntuple(_ -> 0x00, 256)
    report = Ref(CError(sizeof(CError), -1, -1, -1, blank, blank))
    ccall(symbol(:uvgcd_solver_error), Int32, (Ptr{Cvoid}, Ref{CError}), solver.handle, report)
    e = report[]
    message = String(collect(UInt8, Iterators.takewhile(!iszero, e.reason)))
    if e.polynomial >= 0
        message = string(names[e.polynomial + 1], e.index >= 0 ? "[$(e.index + 1)] " : " ", message)
    end
    return status in (ERROR_MEMORY, ERROR_FORKED, ERROR_INTERNAL) ? ErrorException(message) : ArgumentError(message)
end

# Runs `invoke(function pointer, handle)` and throws for its status. The names are the polynomials'.
function call(invoke, name::Symbol, names)
    f, solver = symbol(name), take_solver()
    try
        solver.interrupted = false
        status = disable_sigint(() -> invoke(f, solver.handle))
        solver.interrupted && throw(InterruptException())
        status in (OK, ERROR_BATCH) || throw(explain(solver, status, names))
    finally
        lock(() -> push!(IDLE, solver), LOCK)
    end
    return nothing
end
