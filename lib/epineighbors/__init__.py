"""Two models of an epidemic across a border: `seir` (Eksin et al.) and `quarantine` (Lampert)."""
