"""Systems as the benchmark reads, writes and invents them."""
