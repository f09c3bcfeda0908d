"""The survival of smolts through the Delta to Chipps Island, by month and by where they reared."""
