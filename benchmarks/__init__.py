"""Speed against baselines, and the coverage of the intervals. See docs/performance.md."""
