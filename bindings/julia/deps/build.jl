# Builds the library into this folder. Pkg runs this when it installs the package.
#
# `Pkg.add(url = …, subdir = …)` installs the package's folder alone, without the Go sources.
# They are in the clone that Pkg keeps in its depot, so taking them needs no network.

using Libdl, LibGit2, Pkg

include("../src/abi.jl")
include("../src/loading.jl")

const PACKAGE = Base.UUID("fa43ab6d-56e0-477f-9989-0ceab2ca9ea6")
const SUBDIR = "bindings/julia"
const CHECKOUT = normpath(@__DIR__, "..", "..", "..")

# What Pkg.test needs of the repository's tests. The copies come from the same commit as the library.
const TEST_FILES = ("vectors.txt", "abi.txt")

# The result of a question to git, or nothing if git has no answer.
function attempt(ask)
    try
        return ask()
    catch failure
        failure isa Union{LibGit2.GitError,KeyError} || rethrow()
        return nothing
    end
end

# Where the versions of Pkg put what they fetch. The refs that the first clone made never move, so they come last.
const REF_PREFIXES = ("cache/heads/", "cache/tags/", "cache/", "remotes/cache/heads/", "remotes/cache/tags/", "remotes/origin/", "")

tree_of(commit) = LibGit2.peel(LibGit2.GitTree, commit)
repo_of(commit) = LibGit2.repository(tree_of(commit))

# The newest commit, up to the tracked revision, that holds the installed package, or else nothing.
# That is the revision itself, unless a manifest has recorded an older state of its branch.
function installed_commit(repo, installed)
    hash = LibGit2.GitHash(string(installed.tree_hash))
    attempt(() -> LibGit2.GitTree(repo, hash)) === nothing && return nothing
    for prefix in REF_PREFIXES
        tip = attempt(() -> LibGit2.peel(LibGit2.GitCommit, LibGit2.GitObject(repo, prefix * installed.git_revision)))
        tip === nothing && continue
        history = LibGit2.with(LibGit2.GitRevWalker(repo)) do walker
            LibGit2.map((id, _) -> id, walker; oid = LibGit2.GitHash(tip), by = LibGit2.Consts.SORT_TOPOLOGICAL)
        end
        for id in history
            commit = LibGit2.GitCommit(repo, id)
            attempt(() -> LibGit2.GitHash(tree_of(commit)[SUBDIR])) == hash && return commit
        end
    end
    return nothing
end

# The same, among all of Pkg's clones. They are known by the package's tree hash, since a manifest and
# a clone can spell one local path differently. Of several, that of the very URL wins, and then the newest.
function commit_in_clones(installed)
    folders = filter(isdir, joinpath.(DEPOT_PATH, "clones"))
    repos = [attempt(() -> GitRepo(path)) for folder in folders for path in readdir(folder; join = true)]
    commits = filter(!isnothing, [installed_commit(repo, installed) for repo in repos if repo !== nothing])
    origin(commit) = attempt(() -> LibGit2.url(LibGit2.get(LibGit2.GitRemote, repo_of(commit), "origin")))
    rank(commit) = (origin(commit) == installed.git_source, LibGit2.committer(commit).time)
    return isempty(commits) ? nothing : last(sort(commits; by = rank))
end

function commit_in_new_clone(installed, folder)
    try
        return installed_commit(LibGit2.clone(installed.git_source, folder; isbare = true), installed)
    catch failure
        failure isa LibGit2.GitError || rethrow()
        println(stderr, "Cloning $(installed.git_source) failed: $(failure.msg)")
        return nothing
    end
end

function extract(commit, folder)
    strategy = LibGit2.Consts.CHECKOUT_FORCE | LibGit2.Consts.CHECKOUT_DONT_UPDATE_INDEX
    GC.@preserve folder begin
        options = LibGit2.CheckoutOptions(checkout_strategy = strategy, target_directory = Base.unsafe_convert(Cstring, folder))
        LibGit2.checkout_tree(repo_of(commit), tree_of(commit); options)
    end
    return folder
end

# The root of the sources: the checkout that holds this package, or else a copy under `scratch`.
function find_sources(scratch)
    isfile(joinpath(CHECKOUT, "capi", "flags.mk")) && return CHECKOUT
    installed = get(Pkg.dependencies(), PACKAGE, nothing)
    if installed !== nothing && installed.git_source !== nothing
        commit = commit_in_clones(installed)
        commit === nothing && (commit = commit_in_new_clone(installed, joinpath(scratch, "clone")))
        commit === nothing || return extract(commit, joinpath(scratch, "sources"))
    end
    error("The Go sources of uvgcd were not found. Add this package from the whole repository, with " *
          "`subdir = \"$SUBDIR\"`, or set UVGCD_LIBRARY to the path of a library.")
end

# The command that capi/flags.mk describes.
function go_build(sources, output)
    lines = (match(r"^(\w+) = (.*)", line) for line in eachline(joinpath(sources, "capi", "flags.mk")))
    flags = Dict(line[1] => replace(line[2], "\$(ROOT)" => sources) for line in lines if line !== nothing)
    system = Sys.iswindows() ? "windows" : Sys.isapple() ? "darwin" : "linux"
    ldflags = "$(flags["GO_LDFLAGS"]) -extldflags '$(flags["LINK_FLAGS_$system"])'"
    command = `go build $(split(flags["GO_FLAGS"])) -buildmode=c-shared -ldflags $ldflags -o $output ./capi`
    return setenv(command, merge(Dict(ENV), Dict("CGO_ENABLED" => "1", "GOWORK" => "off")); dir = sources)
end

function build()
    if Sys.which("go") === nothing
        find_library() === nothing || return println("There is no Go, so UVGCD uses ", dlpath(open_library()))
        error("UVGCD builds its library with Go 1.24 or later, and there is no `go` on the PATH. Install Go and a C " *
              "compiler, then run `Pkg.build(\"UVGCD\")`. Or set UVGCD_LIBRARY to the path of a library.")
    end
    mktempdir() do scratch
        sources, output = find_sources(scratch), joinpath(scratch, LIBRARY_FILE)
        if !success(pipeline(go_build(sources, output); stdout, stderr))
            error("Go could not build the library; its messages are above. It needs Go 1.24 or later and a C compiler. " *
                  "Run `Pkg.build(\"UVGCD\")` to try again.")
        end
        # The old file is removed, not overwritten, since a running Julia may have it mapped.
        mv(output, joinpath(@__DIR__, LIBRARY_FILE); force = true)
        sources == CHECKOUT && return
        for name in TEST_FILES
            cp(joinpath(sources, "tests", name), joinpath(@__DIR__, name); force = true)
        end
    end
end

build()
