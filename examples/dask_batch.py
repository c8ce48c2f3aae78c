"""Map gcd_batch over a Dask cluster. For other machines, give Client your scheduler's address."""

import numpy as np
import uvgcd
from dask.distributed import Client, LocalCluster


def main() -> None:
    factors = np.random.default_rng(0).standard_normal((2000, 3, 6))
    ps = np.array([np.convolve(u, v) for u, v, _ in factors])
    qs = np.array([np.convolve(u, w) for u, _, w in factors])

    cluster = LocalCluster(n_workers=2, threads_per_worker=1, host="127.0.0.1", dashboard_address=None)
    with cluster, Client(cluster) as client:
        # Dask already runs a task on each core, so each batch keeps to one thread.
        batches = client.gather(client.map(uvgcd.gcd_batch, np.split(ps, 8), np.split(qs, 8), threads=1))

    degrees = np.concatenate([batch.degree for batch in batches])
    print(f"{np.count_nonzero(degrees == 5)} of {len(degrees)} pairs share a factor of degree 5")


if __name__ == "__main__":
    main()
