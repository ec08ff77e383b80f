"""What is behind every door: the settings, the request that holds them, and the step that prepares a panel."""
