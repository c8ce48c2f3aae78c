# Calls the library on a solver handle, and passes on its errors and warnings.

mutable struct Solver
    handle::Ptr{Cvoid}
    interrupted::Bool
    signal_flag::Ptr{Cint}
    functions::Dict{Symbol,Ptr{Cvoid}}    # those that it has called
end

# Idle solvers are kept for reuse, so that each call has one to itself.
const IDLE = Solver[]
const IDLE_LOCK = Threads.SpinLock()

# A ccall whose signature follows from its arguments: an integer is a size_t, and an array or a Ref a pointer.
@inline @generated function foreign(f::Ptr{Cvoid}, arguments...)
    types = Any[]
    for A in arguments
        push!(types, A <: Integer ? Csize_t : A <: Union{Float64,Ptr} ? A : A === Options ? Ptr{COptions} : Ptr{eltype(A)})
    end
    return :(ccall(f, Int32, ($(types...),), $(Any[:(arguments[$i]) for i in eachindex(types)]...)))
end

@noinline function_named(name::Symbol, solver::Solver) = get!(() -> symbol(name), solver.functions, name)

# Julia raises Ctrl-C on its first thread alone. If that one sleeps, as it may while it waits for a spawned call,
# only this flag shows it. The flag is no public interface, so a Julia may lack it.
function signal_flag()
    try
        return cglobal(:jl_signal_pending, Cint)
    catch
        return Ptr{Cint}(C_NULL)
    end
end

# An exception must not unwind through Go, so Ctrl-C is let in only here, where it is caught.
# A collection that another thread has begun waits for this too.
function poll(progress::Ptr{CProgress})::Cint
    solver = unsafe_pointer_to_objref(unsafe_load(progress).user_data)::Solver
    try
        reenable_sigint(GC.safepoint)
        solver.interrupted |= Threads.threadid() != 1 && solver.signal_flag != C_NULL && unsafe_load(solver.signal_flag) != 0
    catch
        solver.interrupted = true
    end
    return solver.interrupted
end

@noinline function new_solver()
    handle = Ref(C_NULL)
    status = foreign(symbol(:uvgcd_solver_create), handle)
    if status == ERROR_MEMORY
        error("uvgcd needs about 1.7 GB of free address space (ulimit -v) and 130 MB of data (ulimit -d) to start; " *
              "raise the limit and restart Julia")
    end
    status == OK || error(unsafe_string(ccall(symbol(:uvgcd_strerror), Cstring, (Int32,), status)))
    solver = Solver(handle[], false, signal_flag(), Dict{Symbol,Ptr{Cvoid}}())
    foreign(symbol(:uvgcd_solver_set_progress), solver.handle, @cfunction(poll, Cint, (Ptr{CProgress},)), pointer_from_objref(solver))
    return solver
end

# These two run with Ctrl-C held off, so nothing can throw while they have the lock.
@noinline function take_solver()
    lock(IDLE_LOCK)
    solver = isempty(IDLE) ? nothing : pop!(IDLE)
    unlock(IDLE_LOCK)
    return solver === nothing ? new_solver() : solver
end

function give_back(solver::Solver)
    solver.interrupted = false
    lock(IDLE_LOCK)
    push!(IDLE, solver)
    unlock(IDLE_LOCK)
end

# Has the library fill in a struct, and returns that with the string in its last field.
function ask(solver::Solver, name::Symbol, ::Type{S}) where {S}
    bytes = zeros(UInt8, sizeof(S))
    GC.@preserve bytes begin
        unsafe_store!(Ptr{Csize_t}(pointer(bytes)), sizeof(S))
        foreign(function_named(name, solver), solver.handle, bytes)
        return unsafe_load(Ptr{S}(pointer(bytes))), unsafe_string(pointer(bytes) + fieldoffset(S, fieldcount(S)))
    end
end

# `place(subject, i, j)` names entry j of input i as the user knows it, or with a j of 0 the input.
function failure(solver::Solver, status::Int32, @nospecialize(subject))
    fault, message = ask(solver, :uvgcd_solver_error, CError)
    if fault.polynomial >= 0 && subject !== nothing
        message = string(place(subject, fault.polynomial + 1, fault.index + 1), " ", message)
    end
    return status in (ERROR_MEMORY, ERROR_FORKED, ERROR_INTERNAL) ? ErrorException(message) : ArgumentError(message)
end

# The library's warning for the first of so many problems that have one.
struct Ambiguity
    count::Int
    first::Int
    message::String
end

const UNAMBIGUOUS = Ambiguity(0, 0, "")

# Ends a call: gives the solver back, and then throws or returns the Ambiguity.
@noinline function conclude(solver::Solver, status::Int32, options::Options, @nospecialize(subject))
    fault, ambiguity = nothing, UNAMBIGUOUS
    if solver.interrupted
        fault = InterruptException()
    elseif status != OK && status != ERROR_BATCH
        fault = Base.invokelatest(failure, solver, status, subject)
    elseif !is_clear(options)
        warning, message = ask(solver, :uvgcd_solver_warning, CWarning)
        ambiguity = Ambiguity(warning.count, warning.item + 1, message)
    end
    give_back(solver)
    return fault === nothing ? ambiguity : throw(fault)
end

# Calls a function on a solver and the arguments. It is inlined, so that Refs among those stay on the stack.
@inline function call(name::Symbol, options::Options, subject, arguments::Vararg{Any,N}) where {N}
    @inline function solve()
        solver = take_solver()
        return conclude(solver, foreign(function_named(name, solver), solver.handle, arguments...), options, subject)
    end
    return disable_sigint(solve)
end

function log_warning(message::String)
    @warn replace(replace(message, "tol=" => "tol = "), "ss2zpk" => "UVGCD.ss_roots") _id = :uvgcd_ambiguity
end

# The logger's code is compiled only once it is needed.
@noinline function warn(ambiguity::Ambiguity, prefix::String = "")
    ambiguity.count > 0 && Base.invokelatest(log_warning, prefix * ambiguity.message)
    return nothing
end
