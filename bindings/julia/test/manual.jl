# Runs the Julia snippets of the README and the manual. Each page has a module of its own, and "# warns" marks each warning.

IN_CHECKOUT || skipped("the manual", "the package is not in a checkout")

pages = IN_CHECKOUT ? [joinpath(CHECKOUT, "README.md"); readdir(joinpath(CHECKOUT, "docs"); join = true)] : String[]

@testset "the snippets of $(basename(page))" for page in filter(page -> endswith(page, ".md") && occursin("```julia", read(page, String)), pages)
    scope = Module()
    for block in eachmatch(r"^```julia\n(.*?)^```$"ms, read(page, String))
        package = match(r"^using (Polynomials|ControlSystemsBase)"m, block[1])
        if package === nothing || can_extend(package[1])
            _, warnings = with_warnings(() -> include_string(scope, block[1], page))
            @test length(warnings) == count("# warns", block[1])
        else
            skipped("the snippet for $(package[1])", "they need that package and Julia 1.9")
        end
    end
end
