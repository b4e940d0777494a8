"""The Classroom: the labs, the race, the landscape and the lessons."""
