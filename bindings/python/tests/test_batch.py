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
        assert (
            (batch.clear[i], batch.lower_bound[i])
            == (result.clear, result.lower_bound)
            == (single.clear, single.lower_bound)
        )


def assert_same_roots(batch, ps, **options):
    assert len(batch) == len(ps)
    for i, result in enumerate(batch):
        single, count = uvgcd.roots(ps[i], **options), batch.counts[i]
        assert repr(result) == repr(single) and result.values.tobytes() == single.values.tobytes()
        assert np.array_equal(batch.values[i, :count], single.values) and np.isnan(batch.values[i, count:]).all()
        assert np.trim_zeros(batch.multiplicities[i]).tolist() == single.multiplicities.tolist()
        assert (batch.distance[i], batch.condition[i], batch.clear[i]) == (
            single.distance,
            single.condition,
            single.clear,
        )


@pytest.mark.parametrize("options", [{}, {"order": "descending", "norm": "relative"}, {"tol": "auto"}, {"degree": 3}])
@pytest.mark.parametrize("threads", [None, 1])
def test_rows_of_arrays(options, threads):
    ps, qs = planted(50)
    batch = uvgcd.gcd_batch(ps, qs, threads=threads, **options)
    assert_same_bits(batch, ps, qs, **options)
    assert set(batch.degree) == {3} and batch[-1].degree == 3 and len(batch[2:5]) == 3


def test_a_batch_longer_than_the_librarys_parts_with_both_number_types():
    rng = np.random.default_rng(0)
    planted_roots = rng.standard_normal(80_000) + 1j * rng.integers(0, 2, 80_000)
    ps = np.c_[-planted_roots, np.ones(80_000)]
    ps[70_000] = np.nan
    batch, expected = uvgcd.roots_batch(ps), np.where(np.arange(80_000) == 70_000, np.nan, planted_roots)
    assert list(batch.errors) == [70_000]
    assert np.allclose(batch.values[:, 0], expected, rtol=1e-15, atol=0, equal_nan=True)


def test_lists_of_unequal_lengths_and_types():
    ps = [[2, 3, 1], np.array([2, 1, 2, 1], complex), np.poly1d([1, 1]), [1j, 1], [0]]
    qs = [[3, 4, 1, 0], [-3, 1, -3, 1], [1, 1], [1, 0, 1], [2, 4]]
    reports = []
    assert_same_bits(uvgcd.gcd_batch(ps, qs, progress=lambda *report: reports.append(report)), ps, qs)
    assert reports == sorted(reports) and reports[-1] == (5, 5)


@pytest.mark.parametrize(
    "layout", [np.asfortranarray, np.complex128, np.float32, lambda f: np.broadcast_to(f[0], f.shape)]
)
def test_tables_of_any_type_and_layout(layout):
    ps, qs = map(layout, planted(5))
    assert_same_bits(uvgcd.gcd_batch(ps, qs), ps, qs)
    assert_same_roots(uvgcd.roots_batch(ps), ps)


@pytest.mark.parametrize(
    "options", [{}, {"order": "descending"}, {"interval": (0, 1)}, {"basis": "bernstein"}, {"basis": "chebyshev"}]
)
def test_roots_of_rows(options):
    ps = np.array([np.convolve(np.convolve(u, u), v) for u, v in np.random.default_rng(0).standard_normal((40, 2, 3))])
    batch = uvgcd.roots_batch(ps, **options)
    assert_same_roots(batch, ps, **options)
    assert batch.values.shape == (40, 6) and batch.values.dtype == (float if "interval" in options else complex)


def test_roots_agree_with_eigenvalues():
    ps = np.c_[np.random.default_rng(0).standard_normal((5000, 4)), np.ones(5000)]
    companions = np.tile(np.eye(4, k=-1), (len(ps), 1, 1))
    companions[:, :, -1] = -ps[:, :4]
    assert abs(uvgcd.roots_batch(ps).values - np.sort(np.linalg.eigvals(companions))).max() < 1e-10


def test_roots_of_lists_of_unequal_lengths_and_types():
    ps = [
        [2, 3, 1],
        [1j, 1],
        [7],
        np.poly1d([1, -2, 1]),
        np.float32([1, 0, 1]),
        np.array([1, 1], complex),
        [0, 0, 1, 0],
    ]
    reports = []
    assert_same_roots(uvgcd.roots_batch(ps, progress=lambda *report: reports.append(report)), ps)
    assert reports == sorted(reports) and reports[-1] == (7, 7)


def test_a_bad_polynomial_fails_alone():
    batch = uvgcd.roots_batch([[1, 1], [1, np.nan], "12", [0, 0], [], [4, 2]])
    assert batch.counts.tolist() == [1, 0, 0, 0, 0, 1] and not batch.clear[1:5].any()
    assert np.array_equal(batch.values[:, 0], [-1, *[np.nan] * 4, -2], equal_nan=True)
    assert [str(error).split(";")[0].split(",")[0] for error in batch.errors.values()] == [
        "ps[1][1] is NaN",
        "ps[2] is text",
        "ps[3] is zero",
        "ps[4] has no coefficients",
    ]
    with pytest.raises(TypeError, match="text"):
        batch[2]


def test_batches_with_no_roots():
    for ps in ([], np.empty((0, 3)), np.ones((2, 1)), np.empty((2, 0)), ["x"]):
        batch = uvgcd.roots_batch(ps)
        assert len(batch.values) == len(ps) and batch.multiplicities.size == 0 and not batch.counts.any()


def test_a_degree_that_one_pair_lacks():
    batch = uvgcd.gcd_batch([[2, 3, 1], [1, 1]], [[3, 4, 1], [2, 1]], degree=2)
    assert batch.degree.tolist() == [2, -1] and str(batch.errors[1]).startswith("pair 1: degree is 2")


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
