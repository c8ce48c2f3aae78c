import numpy as np
import pytest
import uvgcd


def planted(count):
    rng = np.random.default_rng(0)
    factors = rng.standard_normal((count, 3, 4))
    return np.array([np.convolve(u, v) for u, v, _ in factors]), np.array([np.convolve(u, w) for u, _, w in factors])


def assert_same_bits(batch, ps, qs, **options):
    assert len(batch) == len(ps)
    for i, result in enumerate(batch):
        single = uvgcd.gcd(ps[i], qs[i], **options)
        assert [f.tobytes() for f in (result.u, *result.cofactors)] == [
            f.tobytes() for f in (single.u, single.v, single.w)
        ]
        assert (batch.degree[i], batch.distance[i], result.condition) == (
            single.degree,
            single.distance,
            single.condition,
        )


@pytest.mark.parametrize("options", [{}, {"order": "descending", "norm": "relative"}, {"tol": "auto"}])
@pytest.mark.parametrize("threads", [None, 1])
def test_rows_of_arrays(options, threads):
    ps, qs = planted(50)
    batch = uvgcd.gcd_batch(ps, qs, threads=threads, **options)
    assert_same_bits(batch, ps, qs, **options)
    assert set(batch.degree) == {3} and batch[-1].degree == 3 and len(batch[2:5]) == 3


def test_lists_of_unequal_lengths_and_types():
    ps = [[2, 3, 1], np.array([2, 1, 2, 1], complex), np.poly1d([1, 1]), [1j, 1], [0]]
    qs = [[3, 4, 1, 0], [-3, 1, -3, 1], [1, 1], [1, 0, 1], [2, 4]]
    reports = []
    assert_same_bits(uvgcd.gcd_batch(ps, qs, progress=lambda *report: reports.append(report)), ps, qs)
    assert reports == sorted(reports) and reports[-1] == (5, 5)


def test_a_bad_pair_fails_alone():
    batch = uvgcd.gcd_batch([[1, 1], [1, np.nan], "12", [0], [], [2, 2]], [[1, 1], [1], [1], [0], [1], [1, 1]])
    assert batch.degree.tolist() == [1, -1, -1, -1, -1, 1] and np.isnan(batch.distance[1:5]).all()
    assert {i: str(error).split(";")[0].split(",")[0] for i, error in batch.errors.items()} == {
        1: "ps[1][1] is NaN",
        2: "ps[2] is text",
        3: "pair 3: every polynomial is zero",
        4: "ps[4] has no coefficients",
    }
    assert batch[5].u.tolist() == [1, 1]
    with pytest.raises(ValueError, match="NaN"):
        batch[1]


def test_masked_rows_fail():
    ps = np.ma.array([[1, 1], [1, 1]], mask=[[0, 0], [0, 1]])
    assert uvgcd.gcd_batch(ps, np.ones((2, 2))).degree.tolist() == [1, -1]


def test_bad_batches():
    assert len(uvgcd.gcd_batch([], [])) == 0
    for ps, options, message in (
        ([[1], [2]], {}, "partner"),
        (np.ones(3), {}, "each row"),
        ([1], {}, "single number"),
        ([[1]], {"tol": -1}, "tol"),
        ([[1]], {"threads": 0}, "threads"),
    ):
        with pytest.raises(ValueError, match=message):
            uvgcd.gcd_batch(ps, [[1]], **options)


def test_progress_bar(capsys):
    uvgcd.gcd_batch(*planted(20), progress=True)
    assert "20/20" in capsys.readouterr().err


def test_an_exception_in_progress_cancels():
    endless = np.random.default_rng(0).standard_normal((2, 1, 500_000))

    def stop(done, total):
        raise TimeoutError(f"{done} of {total}")

    with pytest.raises(TimeoutError, match="0 of 1"):
        uvgcd.gcd_batch(*endless, progress=stop)
    assert uvgcd.gcd([1, 1], [1, 1]).degree == 1
