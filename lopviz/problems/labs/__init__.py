"""The problems of the labs, one for each kind of search space."""
