"""Measures the figures of docs/performance.md. Start it with scripts/benchmark."""
