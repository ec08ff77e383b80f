"""Stage 2: give each column a role, and keep the funds."""
