import re

import pytest


@pytest.mark.parametrize(
    ("name", "expected"),
    [
        ("cancel_transfer_function", r"order 5 becomes order 2\n.*differ by at most \d\.\de-1[3-6]"),
        ("multiple_roots", r"1\.0{12}  x20\n.*2\.0{12}  x14\n.*3\.0{12}  x10\n.*4\.0{12}  x5\n"),
        ("blind_deconvolution", r"200 samples.*relative error \d\.\de-0[6-8]"),
        ("dask_batch", "2000 of 2000 pairs"),
    ],
)
def test_example(run_python, checkout, name, expected):
    assert re.search(expected, run_python(checkout / f"examples/{name}.py"), flags=re.DOTALL)


@pytest.mark.parametrize(
    ("name", "picture", "expected"),
    [
        ("plot_distances", "distances.png", ""),
        ("bezier_tangent", "bezier_tangent.png", r"t = 0\.160{10}, multiplicity 2\nt = 0\.9\d+, multiplicity 1\n"),
    ],
)
def test_picture(run_python, checkout, tmp_path, name, picture, expected):
    assert re.fullmatch(expected, run_python(checkout / f"examples/{name}.py"))
    assert (tmp_path / picture).read_bytes().startswith(b"\x89PNG")


def test_the_comparison_in_the_manual(run_python, checkout):
    """On one seed, cancel and residue get nearly all right, and cancel harms none."""
    printed = run_python("-B", checkout / "bench/accuracy.py", "1")
    totals = re.findall(r"^\| All .*", printed, flags=re.MULTILINE)
    systems, models, expansions = (re.findall(r"\d+", row) for row in totals)
    assert int(models[1]) >= 0.97 * int(models[0]) and int(models[2]) == 0
    assert int(systems[1]) >= 0.97 * int(systems[0]) and int(systems[2]) == 0
    assert int(expansions[1]) >= 0.97 * int(expansions[0])


def test_the_exact_roots_in_the_manual(run_python, checkout):
    """Each is FLINT's, to the last bit."""
    rows = [line.split(" | ") for line in run_python("-B", checkout / "bench/exact.py").splitlines()[3:]]
    assert len(rows) > 5 and all(row[1] == row[2] and row[3] == "0" for row in rows)


# Each page is a doctest of its own, which must show the warnings that its reader would get.
RUN_PAGES = """
import doctest, sys, uvgcd, warnings
warnings.simplefilter("ignore")
warnings.simplefilter("always", uvgcd.AmbiguityWarning)
warnings.showwarning = lambda message, category, *_: category is uvgcd.AmbiguityWarning and print(
    f"AmbiguityWarning: {message}")
flags = doctest.ELLIPSIS | doctest.NORMALIZE_WHITESPACE
results = [doctest.testfile(page, module_relative=False, encoding="utf-8", optionflags=flags) for page in sys.argv[1:]]
print(sum(result.attempted for result in results))
sys.exit(any(result.failed for result in results))
"""


@pytest.fixture
def pages(checkout):
    return [checkout / "README.md", checkout / "bindings/python/README.md", *sorted(checkout.glob("docs/*.md"))]


def test_manual(run_python, pages):
    prompts = sum(page.read_text("utf-8").count("\n>>> ") for page in pages)
    assert int(run_python("-c", RUN_PAGES, *pages)) == prompts > 50


def test_the_links_in_the_manual(pages):
    def anchors(page):
        headings = re.findall(r"^#+ (.*)", page.read_text("utf-8"), flags=re.MULTILINE)
        return [re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings]

    for page in pages:
        for path, anchor in re.findall(r"\]\(([\w./-]*)#?([\w-]*)\)", page.read_text("utf-8")):
            target = page.parent / path if path else page
            assert target.exists() and (not anchor or anchor in anchors(target)), f"{page.name}: {path}#{anchor}"
