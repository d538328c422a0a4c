"""The pages of the four analyses, each on the explorer's current election."""
