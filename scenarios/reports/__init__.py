"""What a scenario found, and its forms: summary, JSON, files and pictures."""
