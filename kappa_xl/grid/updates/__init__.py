"""Later deliveries: blocks and files that are joined to a history by the funds' names."""
