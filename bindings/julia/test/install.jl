# Installs the package as a user does, from a local git URL into an empty depot, with no network.
# It needs git and Go, and Go's modules as `make` leaves them in its cache. Pkg 1.5 also insists on finding curl or wget.

using Test

const ROOT = normpath(@__DIR__, "..", "..", "..")
const CALL = "using UVGCD; print(UVGCD.gcd([2, 3, 1], [3, 4, 1]).u, ' ', UVGCD.Libdl.dlpath(UVGCD.LIBRARY[]))"

# Without the depots that come with Julia, each new one would spend minutes compiling the standard library.
const BUNDLED_DEPOTS = [normpath(Sys.BINDIR, "..", "share", "julia")]

# Nothing here runs for long enough to repay compiling it.
const UNCOMPILED = `--compile=min -O0 --compiled-modules=$(VERSION < v"1.11" ? "no" : "existing")`

git(folder, arguments...) = run(`git -C $folder -c user.name=test -c user.email=test -c commit.gpgsign=false $arguments`)

# A repository of the working tree, so that what is not yet committed is tested too.
function make_repository(folder)
    foreach(mkpath, joinpath.(folder, ("bindings", "tests")))
    for path in ("core", "capi", "include", "go.mod", "go.sum", "bindings/julia", "tests/vectors.txt", "tests/abi.txt", ".gitignore")
        cp(joinpath(ROOT, path), joinpath(folder, path))
    end
    git(folder, "init", "-q")
    git(folder, "add", ".")
    git(folder, "commit", "-qm", "First")
    return folder
end

# With no registry at all, Pkg would fetch the public one.
function make_depot(folder)
    registry = mkpath(joinpath(folder, "registries", "Empty"))
    write(joinpath(registry, "Registry.toml"), "name = \"Empty\"\nuuid = \"$(Base.UUID(1))\"\nrepo = \"\"\n[packages]\n")
    return folder
end

# A folder of links to every program on the PATH but Go.
function path_without_go(folder)
    mkpath(folder)
    for source in filter(isdir, split(ENV["PATH"], ':')), name in readdir(source)
        name == "go" || islink(joinpath(folder, name)) || symlink(joinpath(source, name), joinpath(folder, name))
    end
    return folder
end

# Everything that a program prints. Its environment is the depot's own, and UVGCD_LIBRARY is unset.
function julia(depot, program; variables...)
    setup = "using Pkg; Pkg.offline(true); Pkg.activate(joinpath(DEPOT_PATH[1], \"project\")); "
    command = ignorestatus(`$(Base.julia_cmd()) --startup-file=no $UNCOMPILED -e $(setup * program)`)
    output = IOBuffer()
    withenv("JULIA_DEPOT_PATH" => join([depot; BUNDLED_DEPOTS], ':'), "JULIA_PKG_SERVER" => "", "GOPROXY" => "off", "GOFLAGS" => nothing,
            "JULIA_PKG_PRECOMPILE_AUTO" => "0", "UVGCD_LIBRARY" => nothing, (string(name) => value for (name, value) in variables)...) do
        run(pipeline(command; stdout = output, stderr = output))
    end
    return String(take!(output))
end

# The library must be the one that was built in the depot.
works(output, depot) = occursin("[1.0, 1.0] " * joinpath(depot, "packages", "UVGCD"), output) || error(output)

@testset "Pkg.add" begin
    mktempdir() do scratch
        repository = make_repository(joinpath(scratch, "uvgcd.git"))
        add = "Pkg.add(url = $(repr("file://" * repository)), subdir = \"bindings/julia\"); "
        first, second, third = make_depot.(joinpath.(scratch, ("with a space", "second", "third")))

        @testset "leaves a package that works, and that Pkg.test can test" begin
            # These are the tests that need files from outside the package.
            output = julia(first, add * CALL * "; Pkg.test(\"UVGCD\"; test_args = [\"vectors\", \"interface\"])")
            @test works(output, first)
            @test occursin("tests passed", output) && !occursin("SKIPPED", output) || error(output)
        end

        @testset "without Go, says what to do, and that works with the URL gone" begin
            no_go = path_without_go(joinpath(scratch, "bin"))
            output = julia(second, add; PATH = no_go)
            @test occursin("there is no `go` on the PATH", output) && occursin("Pkg.build(\"UVGCD\")", output)
            @test occursin("With Go 1.24 or later", julia(second, CALL; PATH = no_go))
            mv(repository, repository * ".away")
            @test works(julia(second, "Pkg.build(\"UVGCD\"); " * CALL), second)
            mv(repository * ".away", repository)
        end

        @testset "takes the fetched sources from clones as later versions of Pkg leave them" begin
            clone = only(readdir(joinpath(second, "clones"); join = true))
            stale = cp(clone, joinpath(second, "clones", "stale"))
            write(joinpath(repository, "capi", "mark"), "the fetched sources")
            git(repository, "add", ".")
            withenv(() -> git(repository, "commit", "-qm", "Change capi alone"), "GIT_COMMITTER_DATE" => "2090-01-01T00:00:00")
            # Pkg 1.13 fetches into refs/cache. From 1.7, a clone's origin is a local path as it was typed.
            git(clone, "fetch", "-q", "origin", "+refs/heads/*:refs/cache/heads/*")
            foreach(folder -> git(folder, "remote", "set-url", "origin", "."), (clone, stale))

            tools = mkpath(joinpath(scratch, "tools"))
            write(joinpath(tools, "go"), "#!/bin/sh\ncat capi/mark; exit 1\n")
            chmod(joinpath(tools, "go"), 0o755)
            mv(repository, repository * ".away")
            @test occursin("the fetched sources", julia(second, "Pkg.build(\"UVGCD\")"; PATH = tools * ":" * ENV["PATH"]))
            mv(repository * ".away", repository)
        end

        @testset "a manifest gets the sources of its own commit, after the branch has moved on" begin
            write(joinpath(repository, "capi", "main.go"), "not Go")
            write(joinpath(repository, "bindings", "julia", "src", "UVGCD.jl"), "not Julia")
            git(repository, "commit", "-qam", "Second")
            cp(joinpath(first, "project"), joinpath(third, "project"))
            @test works(julia(third, "Pkg.instantiate(); " * CALL), third)
        end

        @testset "clones again where Pkg's clone is gone" begin
            rm(joinpath(third, "clones"); recursive = true)
            deps = joinpath(only(readdir(joinpath(third, "packages", "UVGCD"); join = true)), "deps")
            rm(only(filter(path -> occursin("uvgcd.", basename(path)), readdir(deps; join = true))))
            @test works(julia(third, "Pkg.build(\"UVGCD\"); " * CALL), third)
        end
    end
end
