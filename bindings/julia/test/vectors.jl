# Runs tests/vectors.txt, whose first lines give its format.

function read_cases()
    cases = []
    for words in split.(something(shared_lines("vectors.txt"), String[]))
        (isempty(words) || words[1] == "#") && continue
        if words[1] == "case"
            push!(cases, Dict{String,Any}("header" => words[2:end], "in" => [], "weights" => [], "out" => []))
        elseif words[1] in ("in", "weights", "out")
            numbers = ComplexF64[complex(parse.(Float64, split(word, ","))...) for word in words[2:end]]
            push!(cases[end][words[1]], isreal(numbers) ? real(numbers) : numbers)
        elseif words[1] == "text"
            fraction(text) = //(parse.(BigInt, split(text * "/1", "/")[1:2])...)
            numbers = [complex(fraction.(split(word, ","))...) for word in words[2:end]]
            push!(cases[end]["in"], isreal(numbers) ? real(numbers) : numbers)
        elseif words[1] in ("single", "interval", "verdict", "lower_bound", "radii")
            cases[end][words[1]] = parse.(Float64, words[2:end])
        elseif words[1] == "basis"
            cases[end]["basis"] = Symbol(words[2])
        else
            error("unknown line in vectors.txt: $(words[1])")
        end
    end
    return cases
end

function keywords_of(case)
    _, operation, tol, norm, degree = case["header"]
    keywords = Dict{Symbol,Any}(Symbol(name) => case[name] for name in ("basis", "interval") if haskey(case, name))
    keywords[:norm] = Symbol(norm)
    operation in ("distances", "divide") || tol == "none" || (keywords[:tol] = tol in ("auto", "exact") ? Symbol(tol) : parse(Float64, tol))
    degree == "-1" || (keywords[:degree] = parse(Int, degree))
    isempty(case["weights"]) || (keywords[:weights] = case["weights"])
    return keywords
end

outputs(r::UVGCD.GCDResult) = [r.u]
outputs(r::UVGCD.RootsResult) = [r.values, r.multiplicities]
outputs(r::UVGCD.PartialFractions) = [r.poles, r.multiplicities, vcat(r.residues...), r.polynomial]
outputs(r::UVGCD.Division) = [r.quotient, [r.distance]]
outputs(r::Tuple) = collect(r)
outputs(r::Vector) = [r]

@testset "vector $(case["header"][1])" for case in read_cases()
    operation, error, keywords = case["header"][2], parse(Float64, case["header"][6]), keywords_of(case)
    inputs = [haskey(case, "single") ? (isreal(p) ? Float32 : ComplexF32).(p) : p for p in case["in"]]
    points = startswith(operation, "evaluate") ? pop!(inputs) : nothing
    solve = getfield(UVGCD, Symbol(replace(operation, "evaluate" => "partial_fractions")))
    r, warnings = with_warnings(() -> solve(inputs...; keywords...))

    found = points === nothing ? outputs(r) : [r(points)]
    @test length.(found) == length.(case["out"])
    for (got, want) in zip(found, case["out"])
        @test all((got .== want) .| (abs.(got .- want) .<= error .* ifelse.(want .== 0, 1, abs.(want))))
    end

    clear, declined = get(case, "verdict", (nothing, 0))
    @test length(warnings) == (declined > 0)
    @test all(text -> occursin(Regex("(degree|lower by) $(Int(declined))\\b.*tol = \\d"), text), warnings)
    clear !== nothing && hasproperty(r, :clear) && @test r.clear == clear
    haskey(case, "radii") && @test case["radii"][1] <= maximum(r.radii) <= case["radii"][2]
    haskey(case, "lower_bound") && @test case["lower_bound"][1] <= r.lower_bound <= case["lower_bound"][2]

    if operation == "roots" || operation == "gcd" && length(inputs) == 2 && isempty(case["weights"])
        solve_batch = getfield(UVGCD, Symbol(operation, "_batch"))
        batch, batch_warnings = with_warnings(() -> solve_batch(([p, p] for p in inputs)...; keywords...))
        @test batch == [r, r] && length(batch_warnings) == length(warnings)
        haskey(case, "radii") && @test batch.radii == [r.radii; r.radii]
    end
end
