# The warning for an answer that the default tolerance passed over.

is_clear(verdict::CVerdict) = verdict.clear != 0

# `subject` is :factor or :roots. For roots, the declined degree is that of gcd(p, p′).
function describe_declined(verdict::CVerdict, subject::Symbol, flags::Int, dropped::Bool)
    what = subject === :roots ? "multiple roots, $(verdict.declined) fewer distinct ones than the degree," :
                                "a common factor of degree $(verdict.declined)"
    return "declined $what at distance $(round(verdict.declined_distance; sigdigits = 2)), which the data does not " *
           "clearly support; tol = $(flags & FLAG_SINGLE != 0 ? "1e-6" : "1e-12") takes it" *
           (dropped ? ". Digits were dropped in rounding the coefficients to doubles; integers and rationals keep theirs" : "")
end

warn_ambiguous(message) = @warn message _id = :uvgcd_ambiguity

# Returns the verdict of a solved problem, and warns if it declined something.
function judge(problem::Problem, subject::Symbol)
    verdict = problem.options.verdicts[1]
    verdict.declined > 0 && warn_ambiguous(describe_declined(verdict, subject, problem.reading.flags, problem.reading.dropped))
    return verdict
end
