# Lets UVGCD.cancel take the systems of ControlSystemsBase.
module UVGCDControlSystemsBaseExt

using ControlSystemsBase: AbstractStateSpace, Continuous, SisoRational, SisoZpk, StateSpace, TransferFunction, denvec, isdiscrete,
                          numvec, ssdata, timeevol
using UVGCD: UVGCD, CancelReport, Problem, Reduction, Settings, refuse

"""
    UVGCD.cancel(sys; tol, norm = :envelope, degree, weights, full_output, memory_limit)

Return a system of ControlSystemsBase in lowest terms, channel by channel, with its sample time.

- A `tf` comes back as one. Its `weights` descend, as its coefficients do.
- A `zpk` comes back as one, as from `zpk_cancel`. There `tol` is a distance between roots.
- An `ss` comes back as a `tf`, as from `ss_cancel`.

Only a `tf` takes `degree` and `weights`. With `full_output = Val(true)` it returns `reduced, reports`, with
a matrix that holds a [`CancelReport`](@ref) for each channel.
"""
function UVGCD.cancel(sys::Union{TransferFunction,AbstractStateSpace}; tol = nothing, norm = :envelope, degree = nothing,
                      weights = nothing, full_output = Val(false), order = :descending, memory_limit = nothing)
    if !(sys isa TransferFunction && eltype(sys.matrix) <: SisoRational) && (degree !== nothing || weights !== nothing)
        refuse("only a tf takes degree or weights; pass tf(sys)")
    end
    Settings(; order)    # a system has its own, but a misspelt one is still an error
    settings = Settings(; tol, norm, degree, memory_limit, time = isdiscrete(sys) ? :sampled : :continuous, order = :descending)
    wanted = UVGCD.is_wanted(full_output)
    channels = Matrix{Reduction{channel_type(sys)}}(undef, size(sys, 1), size(sys, 2))
    for at in CartesianIndices(channels)
        try
            channels[at] = reduce_channel(sys, at[1], at[2], settings, weights, wanted)
        catch fault
            fault isa ArgumentError && length(channels) > 1 ? refuse("$(channel_name(at)): $(fault.msg)") : rethrow()
        end
    end
    warn_once(channels)
    reduced = TransferFunction(channel_type(sys)[channel.reduced for channel in channels], timeevol(sys))
    return UVGCD.is_wanted(full_output) ? (reduced, CancelReport[channel.report for channel in channels]) : reduced
end

channel_name(at::CartesianIndex) = "sys[$(at[1]), $(at[2])]"

function warn_once(channels)
    places = findall(channel -> channel.ambiguity.count > 0, channels)
    isempty(places) && return
    others = length(places) > 1 ? " (and $(length(places) - 1) more)" : ""
    UVGCD.warn(channels[places[1]].ambiguity, length(channels) > 1 ? "$(channel_name(places[1]))$others: " : "")
end

double(::Type{T}) where {T} = T <: Real ? Float64 : ComplexF64

channel_type(::TransferFunction{<:Any,<:SisoRational{T}}) where {T} = SisoRational{double(T)}
channel_type(::TransferFunction{<:Any,<:SisoZpk{T}}) where {T} = SisoZpk{double(T),ComplexF64}
channel_type(sys::AbstractStateSpace) = SisoRational{UVGCD.number_type(ssdata(sys))}

with_channel(channel, found::Reduction) = Reduction(channel, found.report, found.ambiguity)

function reduce_channel(sys::TransferFunction{<:Any,<:SisoRational}, i, j, settings, weights, wanted)
    num, den = numvec(sys.matrix[i, j]), denvec(sys.matrix[i, j])
    found = UVGCD.solve_cancel(Problem((isempty(num) ? zeros(eltype(num), 1) : num, den), ("num", "den"), settings, weights), wanted)
    return with_channel(channel_type(sys)(found.reduced...), found)
end

function reduce_channel(sys::TransferFunction{<:Any,<:SisoZpk}, i, j, settings, _, wanted)
    channel = sys.matrix[i, j]
    found = UVGCD.solve_zpk_cancel(UVGCD.zero_pole(channel.z, channel.p, channel.k, settings), wanted)
    return with_channel(channel_type(sys)(found.reduced..., channel.k), found)
end

function reduce_channel(sys::AbstractStateSpace, i, j, settings, _, wanted)
    A, B, C, D = ssdata(sys)
    found = UVGCD.solve_ss_cancel(UVGCD.state_space(A, B[:, j], C[i, :], D[i:i, j], 1, settings), wanted)
    nums, den = found.reduced
    return with_channel(channel_type(sys)(nums[1], den), found)
end

if UVGCD.is_precompiling()
    for S in (SisoRational{Float64}, SisoRational{Int}, SisoZpk{Float64,ComplexF64})
        precompile(UVGCD.cancel, (TransferFunction{Continuous,S},))
    end
    precompile(UVGCD.cancel, (StateSpace{Continuous,Float64},))
end

end
