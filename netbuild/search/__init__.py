"""A situation and a goal -> the best ties, with a bound. It knows no words for people."""
