"""Where input files come from: the user's disk, or public repositories at pinned commits."""
