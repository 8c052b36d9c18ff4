"""What compiled loops need, whatever they compute: Numba, its cache, threads and vectors."""
