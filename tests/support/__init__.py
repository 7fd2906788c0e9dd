"""What the Python tests, the accuracy run and the benchmark share."""
